"""Finds a derivative by finite differences, at the scale of the input's own deviation."""

from __future__ import annotations

import math
import sys
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..magnitudes.sources import Floats

_EPSILON = sys.float_info.epsilon
#: Of one step to the next. It is irrational, so that no oscillation keeps time with the steps.
_RATIO = math.e**2
_SETTLED = 1e-6

#: For a step, the values of the function and the step that was really taken; None where it fails.
Probe = Callable[[float], tuple[Floats, float] | None]


class Derivative(NamedTuple):
    """For each result, in its change over one standard deviation of the input."""

    slope: Floats
    #: How unsure the slope is; at a kink, half the jump.
    error: Floats
    #: How far the function has left its tangent, one deviation away.
    bend: Floats


class _Secants(NamedTuple):
    """The mean of the secants to either side, half their difference, and their rounding."""

    mean: Floats
    split: Floats
    noise: Floats
    is_one_sided: bool


@np.errstate(all="ignore")
def derivative(probe: Probe, centre: Floats, relative: float) -> Derivative:
    """Steps count in standard deviations, and `relative` is one of them over the input's value.

    They shrink from 1 until two in a row agree. Only if noise prevents that do they grow, and
    then the slope must stay within what the smaller steps allow.
    """
    smallest = max(1e-7, 4 * _EPSILON / relative)
    first = max(1.0, 1.01 * _RATIO * smallest)
    at_first = _secants(probe, centre, first)
    slope, error, doubt = (np.full(centre.shape, x) for x in (np.nan, np.inf, np.inf))

    step, outer, has_changed = first, at_first, np.zeros(centre.shape, bool)
    while (step := step / _RATIO) >= smallest:
        inner = _secants(probe, centre, step)
        if outer and inner:
            new, new_error, size = _compared(outer, inner)
            # A solver's result stands still under small steps, which says nothing of its slope.
            new_doubt = np.where(size > 0, new_error / size, np.where(has_changed, np.inf, 0.0))
            has_changed |= size > 0
            is_better = new_doubt <= 1.01 * doubt
            for best, own in ((slope, new), (error, new_error), (doubt, new_doubt)):
                best[is_better] = own[is_better]
            is_in_noise = (inner.noise > error) | ((doubt < 1e-3) & (new_doubt > 4 * doubt))
            if np.all((doubt < _SETTLED) | is_in_noise | np.isnan(centre)):
                break
        outer = inner

    is_still = not has_changed.any()
    is_open = (doubt > _SETTLED) | is_still
    step, inner, largest = first, at_first, (1e9 if relative >= 1 else 1e-2 / relative)
    while is_open.any() and inner and (step := step * _RATIO) <= largest:
        if not (outer := _secants(probe, centre, step)):
            break
        new, new_error, size = _compared(outer, inner)
        is_news = is_still & (slope == 0) & (new_error < 1e-2 * size)
        is_open &= (np.abs(new - slope) <= 4 * (error + new_error)) | is_news | (slope == 0)
        is_sharper = (np.abs(new - slope) <= 4 * error) & (new_error < error)
        is_better = is_open & (is_sharper | is_news)
        slope[is_better], error[is_better] = new[is_better], new_error[is_better]
        is_open &= ~(error < _SETTLED * np.abs(slope))
        inner = outer

    if at_first is None or at_first.is_one_sided:
        return Derivative(slope, error, np.zeros(centre.shape))
    bend = np.abs(at_first.mean - slope) + np.abs(at_first.split)
    return Derivative(slope, error, bend)


def _compared(outer: _Secants, inner: _Secants) -> tuple[Floats, Floats, Floats]:
    """Return the slope that two steps extrapolate to, its error, and the size of the secants."""
    change = inner.mean - outer.mean
    # Curvature splits the secants in proportion to the step; what is left is a kink.
    kink = (_RATIO * inner.split - outer.split) / (_RATIO - 1)
    return (
        inner.mean + change / (_RATIO**2 - 1),
        np.abs(change) + np.abs(kink) + inner.noise,
        np.maximum(*(np.abs(x.mean) + np.abs(x.split) for x in (outer, inner))),
    )


def _secants(probe: Probe, centre: Floats, step: float) -> _Secants | None:
    if not (sides := [side for side in (probe(step), probe(-step)) if side]):
        return None
    rounding = 2 * _EPSILON * np.abs(centre)
    slopes = [np.where(np.abs(y - centre) > rounding, y - centre, 0.0) / x for y, x in sides]
    above, below = slopes[0], slopes[-1]
    return _Secants((above + below) / 2, (above - below) / 2, rounding / step, len(sides) == 1)
