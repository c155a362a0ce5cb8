"""Prepares quantities to meet: one registry, and correlated conversions if any is uncertain."""

from collections.abc import Iterable
from typing import Any

import pint
from pint.facets.plain import PlainQuantity

from ..data.names import UNIT_SYMBOLS_KEPT
from ..magnitudes.array import holds_uncertain, is_uncertain, made_uncertain
from .access import assemble, registry_of, require_same_registry, units_of


def magnitude_of(value: Any) -> Any:
    return value.magnitude if isinstance(value, PlainQuantity) else value


def promoted(value: Any) -> Any:
    """Return a plain quantity as an exact uncertain one, which converts by correlated factors."""
    if isinstance(value, PlainQuantity):
        if is_uncertain(value.magnitude):
            return value
        magnitude = made_uncertain(value.magnitude)
        return assemble(registry_of(value).Quantity, magnitude, units_of(value))
    if type(value) in (list, tuple) and _is_nest(value):
        return type(value)(map(promoted, value))
    return made_uncertain(value) if holds_uncertain(value) else value


def any_uncertain(registry: Any, values: Iterable[Any]) -> bool:
    """Whether any is uncertain, looking into lists. Raise if any is of another registry."""
    found = False
    for value in values:
        if isinstance(value, PlainQuantity):
            if registry_of(value) is not registry:
                require_same_registry(registry, value)
            found |= is_uncertain(value.magnitude)
        elif type(value) in (list, tuple) and _is_nest(value):
            found |= any_uncertain(registry, value)
        else:
            require_same_registry(registry, value)
            found |= holds_uncertain(value)
    return found


def _is_nest(values: list[Any] | tuple[Any, ...]) -> bool:
    """Whether there is more in a list than bare numbers."""
    return any(issubclass(kind, (PlainQuantity, list, tuple)) for kind in set(map(type, values)))


def annotate(error: pint.DimensionalityError) -> None:
    """Say so if the mismatch may come from taking the unit h, G or F for the constant."""
    for symbol, (unit, constant) in UNIT_SYMBOLS_KEPT.items():
        sides = (error.units1, error.units2)
        if any(isinstance(side, pint.util.UnitsContainer) and unit in side for side in sides):
            hint = f". As a unit, {symbol} is the {unit}; {constant} is constants.{symbol}"
            error.extra_msg = error.extra_msg.removesuffix(hint) + hint
