"""Arrays whose elements share a few sources, at two sizes: time and memory should grow alike."""

from collections.abc import Callable

import numpy as np

import pint_codata as pc

from .timing import Job

ureg = pc.registry()


def _on_spectra(work: Callable[[list[pc.Quantity]], pc.Quantity]) -> Callable[[int], Job]:
    def make(count: int) -> Job:
        counts = np.random.default_rng(1).uniform(100, 200, (9, count))
        spectra = [ureg.measured(own, np.sqrt(own), "1/s") for own in counts]
        return lambda: work(spectra).error

    return make


def _normalised(spectra: list[pc.Quantity]) -> pc.Quantity:
    return ureg.Quantity(np.stack([s / s.sum() for s in spectra]))


def _centred(spectra: list[pc.Quantity]) -> pc.Quantity:
    return ureg.Quantity(np.stack([s - s.mean() for s in spectra]))


def _row_by_row(spectra: list[pc.Quantity]) -> pc.Quantity:
    stack = ureg.Quantity(np.stack(spectra))
    for row in stack:
        row -= row.mean()
    return stack


_SIZES = (10**3, 10**4)
GROWING = [
    ("Nine normalised spectra, stacked", _on_spectra(_normalised), _SIZES),
    ("Mean of nine centred spectra", _on_spectra(lambda s: _centred(s).mean(axis=0)), _SIZES),
    ("Nine spectra centred in place", _on_spectra(_row_by_row), _SIZES),
]
