"""Looks into the deviations of the data: which come from constants, and which from a factor."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from ..magnitudes.array import UncertainArray
from ..magnitudes.rows import Identity, Indices, all_in_one_row, correlate, normalise
from ..magnitudes.scalar import Scalar
from ..magnitudes.sources import AdjustedConstants, Floats
from ..magnitudes.terms import LinearTerm, as_term, merge


def covariances(array: UncertainArray, number: Scalar) -> Floats:
    """Return the covariance of each element with the number, in one dimension."""
    total, others = np.zeros(array.size), number.terms
    for term in array.terms:
        for other in others:
            if not term.rows.groups.isdisjoint(other.rows.groups):
                flat = term.flat(array.shape)
                index = all_in_one_row(1) if term.index is None else flat.index
                r = correlate(term.rows, index, other.rows, all_in_one_row(len(index)))
                total += np.where(r == 0, 0.0, flat.weights) * r * other.weights
    return total


def live_terms(array: UncertainArray) -> list[LinearTerm]:
    return [term for term in array.terms if np.any(term.weights)]


def is_error_bars(term: LinearTerm, count: int) -> bool:
    """Whether this alone shows that the term gives each element a source of its own."""
    index = term.flat((count,)).index
    return isinstance(term.rows, Identity) and bool((index[1:] > index[:-1]).all())


def scaled_apart_from_constants(data: UncertainArray, factor: float) -> UncertainArray:
    terms = []
    for term in data.terms:
        groups = term.rows.groups
        constants = [group for group in groups if isinstance(group, AdjustedConstants)]
        if not constants:
            terms.append(term.scaled(factor))
        elif len(constants) == len(groups):
            terms.append(term)
        else:
            flat = term.flat(data.shape)
            index = flat.index[:1] if term.index is None else flat.index
            rows, columns, values = term.rows.entries(index)
            own = np.concatenate([g.first_column + np.arange(g.size) for g in constants])
            values = np.where(np.isin(columns, own), values, factor * values)
            scaled = as_term(*normalise((rows, columns, values), len(index), groups), index.shape)
            terms.append(scaled.scaled(flat.weights))
    return UncertainArray(data.nominal, terms)


def common_factors(data: UncertainArray) -> list[LinearTerm]:
    """Return how the deviations that the data share would grow if each datum were larger by 1.

    A factor's deviation is in proportion to each datum, and so to its noise. Taken as it stands,
    it lets a fit shrink the scatter by shrinking all the data (Peelle's puzzle).
    """
    count, found, rest = data.size, [], []
    for term in live_terms(data):
        weights = term.flat(data.shape).weights
        if term.index is None and len(users := np.flatnonzero(weights)) > 1:
            slopes = np.zeros(count)
            slopes[users] = _slopes(np.zeros_like(users), data.nominal[users], weights[users])
            found.append(LinearTerm(slopes, term.rows))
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
