"""Finds the uncertain factors that data share, which would bias a fit."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from ..errors import warn_of_reading
from ..magnitudes.array import UncertainArray
from ..magnitudes.rows import Indices, normalise
from ..magnitudes.sources import Floats
from ..magnitudes.terms import LinearTerm, as_term, merge
from .deviations import is_error_bars, live_terms
from .linearised import Linearised


def common_factors(data: UncertainArray, parts: Indices) -> list[LinearTerm]:
    """Return how the deviations that the data share would grow if each datum were larger by 1.

    A factor's deviation is in proportion to each datum, and so to its noise. Taken as it stands,
    it lets a fit shrink the scatter by shrinking all the data (Peelle's puzzle).
    `parts` says which data were given together.
    """
    count, found, rest = data.size, [], []
    for term in live_terms(data):
        weights = term.flat(data.shape).weights
        if term.index is None and len(users := np.flatnonzero(weights)) > 1:
            slope = _slopes(np.zeros_like(users), data.nominal[users], weights[users])[0]
            # A reading of 0 has the factor too, though no deviation shows it.
            line = weights[users[0]] + slope * (data.nominal - data.nominal[users[0]])
            is_zero = (np.abs(line) < 1e-11 * np.abs(weights).max()) & np.isin(parts, parts[users])
            found.append(LinearTerm(slope * ((weights != 0) | is_zero), term.rows))
        elif not is_error_bars(term, count):
            rest.append(term)
    if rest:
        merged = merge(rest, data.shape).flat(data.shape)
        rows, columns, values = merged.rows.entries(merged.index)
        sources = np.unique(columns, return_inverse=True)[1]
        slopes = _slopes(sources, data.nominal[rows], values * merged.weights[rows])
        entries = normalise((rows, columns, slopes), count, merged.rows.groups)
        found.append(as_term(*entries, data.shape))
    return [term for term in found if np.any(term.weights)]


def _slopes(sources: Indices, data: Floats, deviations: Floats) -> Floats:
    """Return the slope of each source's deviations against the data, or 0 if that is no line."""

    def total(numbers: Floats | NDArray[np.bool_]) -> Floats:
        return np.bincount(sources, numbers).astype(float)[sources]

    def extreme(ufunc: np.ufunc, numbers: Floats) -> Floats:
        found = np.empty(sources.max() + 1)
        found[sources] = numbers
        ufunc.at(found, sources, numbers)
        return found[sources]

    def is_constant(numbers: Floats, size: Floats) -> NDArray[np.bool_]:
        return extreme(np.maximum, numbers) - extreme(np.minimum, numbers) <= 1e-11 * size

    low, high = extreme(np.minimum, data), extreme(np.maximum, data)
    ratios = deviations / data
    is_proportional = (low < high) & np.isfinite(ratios) & is_constant(ratios, np.abs(ratios))
    # With an offset as well, as in °C, it takes three different data to tell.
    is_low, is_high = data == low, data == high
    rise = total(deviations * is_high) / total(is_high) - total(deviations * is_low) / total(is_low)
    slopes, size = rise / (high - low), extreme(np.maximum, np.abs(deviations))
    is_line = (total(~is_low & ~is_high) > 0) & (np.abs(rise) > 1e-8 * size)
    is_line &= is_constant(deviations - slopes * (data - low), size)
    return np.where(is_proportional, ratios, np.where(is_line, slopes, 0.0))


def warn_of_hidden_factors(
    here: Linearised, residuals: UncertainArray, data: UncertainArray, known: list[LinearTerm]
) -> None:
    """Warn if the fit explains the scatter by another uncertainty that the data share."""
    shared = [
        term.rows
        for term in data.terms
        if term.index is None and not any(term.rows.is_same(factor.rows) for factor in known)
    ]
    for term in residuals.terms:
        if any(map(term.rows.is_same, shared)) and np.count_nonzero(term.weights) > 1:
            weights = term.flat(data.shape).weights
            white = here.unexplained(here.whitening(weights))
            shift, size = abs(white @ here.white), np.linalg.norm(white)
            follows_data = abs(np.corrcoef(weights, data.nominal)[0, 1]) > 0.9
            holds_noise = follows_data and white[1:] @ white[:-1] < size**2 / 2
            if shift > 0.3 and (holds_noise or shift > 3 * here.scatter * size):
                warn_of_reading(
                    f"the fit moves an uncertainty that the data share by {shift:.1f} σ. If it is "
                    "that of a common factor g, the result is biased: give the data without it, "
                    "and divide the model by the keyword g"
                )
