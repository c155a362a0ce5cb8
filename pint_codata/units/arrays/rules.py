"""The units of NumPy's functions where Pint has no rule, or one that loses a unit."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from pint.facets.plain import PlainQuantity

from ...magnitudes.dispatch import Implementation, Option
from ...magnitudes.terms import Axes
from ..access import Magnitude, UnitLike, registry_of
from ..base import QuantityBase
from ..conversion.operands import magnitude_of
from ..values.deviations import difference_unit

RULES: dict[Implementation, Implementation] = {}


def _rule(function: Implementation) -> Callable[[Implementation], Implementation]:
    return lambda rule: RULES.setdefault(function, rule)


def _quantities(*values: Magnitude) -> list[QuantityBase]:
    """Return all as quantities, of the registry that one of them has."""
    registry = registry_of(next(x for x in values if isinstance(x, PlainQuantity)))
    return [x if isinstance(x, QuantityBase) else registry.Quantity(x) for x in values]


def _like(model: QuantityBase, magnitude: Magnitude, units: UnitLike) -> QuantityBase:
    return registry_of(model).Quantity(magnitude, units)


@_rule(np.average)
def _average(
    a: Magnitude,
    axis: Axes = None,
    weights: Magnitude = None,
    returned: bool = False,
    **options: Option,
) -> QuantityBase | tuple[QuantityBase, Magnitude]:
    a, _ = _quantities(a, 1 if weights is None else weights)
    mean, total = np.average(a.magnitude, axis, magnitude_of(weights), returned=True, **options)
    total = _like(a, total, weights.units) if isinstance(weights, PlainQuantity) else total
    return (_like(a, mean, a.units), total) if returned else _like(a, mean, a.units)


@_rule(np.ptp)
def _ptp(a: QuantityBase, *given: Option, **options: Option) -> QuantityBase:
    return _like(a, np.ptp(a.magnitude, *given, **options), difference_unit(a))
