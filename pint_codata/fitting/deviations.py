"""Looks into the deviations of an array: what they rest on, and how they covary."""

from __future__ import annotations

import numpy as np

from ..magnitudes.array import UncertainArray
from ..magnitudes.rows import Identity, all_in_one_row, correlate, normalise
from ..magnitudes.scalar import Scalar
from ..magnitudes.sources import AdjustedConstants, Floats
from ..magnitudes.terms import LinearTerm, as_term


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
