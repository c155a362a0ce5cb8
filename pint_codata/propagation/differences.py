"""Finds a derivative by finite differences, with a step that suits the function."""

from __future__ import annotations

import sys
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from ..magnitudes.sources import Floats

_EPSILON = sys.float_info.epsilon
_AGREEMENT, _SHRINK, _GROW = 1e-7, 8.0, 1e3

#: For a step, the values of the function and the step that was really taken; None where it fails.
Probe = Callable[[float], tuple[Floats, float] | None]


def derivative(probe: Probe, centre: Floats, relative: float) -> tuple[Floats, bool]:
    """Return the slopes at the step 0, and whether they settled.

    Steps count in standard deviations, and `relative` is one of them over the input's value. They
    start large, above a solver's noise, and shrink until two in a row agree.
    """
    step = max(0.1, 1e-4 / relative)
    first = _slopes(probe, centre, step)
    # An effect that is lost in the rounding of the result needs a larger step.
    for _ in range(3):
        is_faint = first is not None and np.all(np.abs(first[0]) * step < 1e-9 * np.abs(centre))
        if not is_faint or (relative < 1 and step * _GROW * relative > 0.1):
            break
        if (larger := _slopes(probe, centre, step * _GROW)) is None:
            break
        first, step = larger, step * _GROW

    smallest = max(1e-6, 64 * _EPSILON / relative)
    best, error = np.full(centre.shape, np.nan), np.full(centre.shape, np.inf)
    previous, largest = first, np.zeros(centre.shape) if first is None else np.abs(first[0])
    while (step := step / _SHRINK) >= smallest:
        current = _slopes(probe, centre, step)
        if current is not None and previous is not None:
            (slopes, is_flat), size = current, np.maximum(np.abs(current[0]), np.abs(previous[0]))
            largest = np.maximum(largest, size)
            with np.errstate(all="ignore"):
                own = (np.abs(slopes - previous[0]) + _EPSILON * np.abs(centre) / step) / size
            # No slope is an answer only if no larger step showed one, and no peak lies between.
            own = np.where(
                size == 0, np.where(largest > 0, np.inf, np.where(is_flat, 0.0, 0.5)), own
            )
            is_better = own <= 1.01 * error
            refined = slopes + (slopes - previous[0]) / (_SHRINK**2 - 1)
            best, error = np.where(is_better, refined, best), np.where(is_better, own, error)
            if np.all((error < _AGREEMENT) | ((error < 1e-3) & (own > 4 * error))):
                break
        previous = current
    is_settled = (
        (error < 0.05) | (np.abs(best) <= 1e-3 * largest) | (np.abs(best) <= 1e-13 * np.abs(centre))
    )
    return best, bool(np.all(is_settled | np.isnan(centre)))


def _slopes(probe: Probe, centre: Floats, step: float) -> tuple[Floats, NDArray[np.bool_]] | None:
    """Return the difference quotients, one-sided if need be, and where nothing changed at all."""
    sides = probe(step), probe(-step)
    if not any(sides):
        return None
    (above, up), (below, down) = (side or (centre, 0.0) for side in sides)
    noise = 4 * _EPSILON * np.abs(centre)
    with np.errstate(invalid="ignore"):
        change = np.where(np.abs(above - below) > noise, above - below, 0.0)
        return change / (up - down), ~(np.abs(above - centre) > noise)
