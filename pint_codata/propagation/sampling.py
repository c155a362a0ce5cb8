"""Draws values from their joint normal distribution."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from numbers import Real

import numpy as np
from pint.facets.plain import PlainQuantity

from ..formulas.formula import as_quantity
from ..magnitudes.array import UncertainArray
from ..magnitudes.memory import require_memory
from ..magnitudes.sources import Floats
from ..registries import chosen_registry
from ..units.access import Given, registry_of
from ..units.conversion.operands import any_uncertain
from ..units.objects import Quantity


def sample(
    values: Iterable[Given], count: int, seed: int | np.random.Generator | None = None
) -> list[Quantity[Floats]]:
    """Return `count` joint draws of the `values`, each as a plain array along a new first axis.

    `seed` makes them repeatable. Plain numbers convert by nominal factors, so first put the values
    in the units that the formula needs.

    >>> (x,) = pc.sample([ureg.measured("0.0(1) m")], 100_000, seed=1)
    >>> print(f"{(x**2).std():.3f~}")
    0.014 m ** 2
    """
    if isinstance(values, PlainQuantity | str | Mapping):
        raise TypeError("give the values as a list, such as [q1, q2]")
    if isinstance(count, bool) or not isinstance(count, Real) or count < 1 or count % 1:
        raise ValueError(f"count must be a whole number of at least 1, not {count!r}")
    values, count = list(values), int(count)
    registry = chosen_registry(None, values)
    any_uncertain(registry, values)  # raises if years mix
    quantities = [as_quantity(registry, value) for value in values]
    arrays = [UncertainArray.of(quantity.magnitude) for quantity in quantities]
    terms = [[term.flat(array.shape) for term in array.terms] for array in arrays]

    # Elements that share a row, as those of a constant times an array do, share its draw.
    distinct = [[np.unique(term.index, return_inverse=True) for term in own] for own in terms]
    entries = [
        [term.rows.entries(used) for term, (used, _) in zip(own, places, strict=True)]
        for own, places in zip(terms, distinct, strict=True)
    ]
    columns = np.concatenate([np.zeros(0, np.int64), *(part[1] for own in entries for part in own)])
    size = count * max(len(columns), sum(array.size for array in arrays))
    require_memory(size, f"the {size:,} numbers of this sample", working_copies=3)
    known = np.unique(columns)
    normals = np.random.default_rng(seed).standard_normal((len(known), count))

    drawn = []
    for quantity, array, *parts in zip(quantities, arrays, terms, distinct, entries, strict=True):
        deviations = np.zeros((array.size, count))
        for term, (used, places), (rows, sources, slopes) in zip(*parts, strict=True):
            by_row = np.zeros((len(used), count))
            np.add.at(by_row, rows, slopes[:, None] * normals[known.searchsorted(sources)])
            deviations += term.weights[:, None] * by_row[places]
        magnitude = array.nominal + deviations.T.reshape(count, *array.shape)
        drawn.append(registry_of(quantity).Quantity(magnitude, quantity.units))
    return drawn
