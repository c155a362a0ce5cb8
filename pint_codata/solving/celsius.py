"""Settles what a value in °C is where it stands in the equation, before that is rearranged."""

from __future__ import annotations

from contextlib import suppress

import numpy as np
import pint

from ..formulas.arithmetic import Evaluation
from ..formulas.formula import as_quantity
from ..formulas.leaves import is_unit
from ..text.tree import Node
from ..units.objects import Quantity, Unit
from ..units.values.deviations import has_offset
from .equation import EquationReading
from .unit_choice import unit_of


def scale_of(reading: EquationReading, unit: Unit | None) -> Unit | None:
    """Return °C or °F, if the values, the text or the unknown's `unit` has one."""
    leaves = reading.leaves
    values = [] if unit is None else [leaves.registry.Quantity(1, unit)]
    values += [own.quantity for own in leaves.symbols.values() if own.quantity is not None]
    values += [leaves.value(word) for word in reading.tree.words() if is_unit(word)]
    return next((value.units for value in values if has_offset(value)), None)


def rises_in(reading: EquationReading, unit: Unit | None) -> list[Node]:
    """Return the parts that `evaluate` takes as rises, and refuse what it refuses."""
    leaves, sides = (
        reading.leaves,
        (reading.tree,) if not reading.unknown else reading.tree.children,
    )
    if reading.unknown:
        registry = leaves.registry
        unit = unit_of(registry, reading.inferred(reading.tree)) if unit is None else unit
        # An array of NaN passes through any function.
        leaves = reading.leaves_at(as_quantity(registry, registry.Quantity([np.nan], unit)))
    evaluation = Evaluation(leaves)
    for side in sides:
        with suppress(pint.PintError):
            evaluation.value(side)
    return evaluation.rises


def holds_at(reading: EquationReading, value: Quantity) -> bool:
    """Whether `evaluate` finds the sides equal with this value for the unknown."""
    sides = map(Evaluation(reading.leaves_at(value)).value, reading.tree.children)
    left, right = (side.value.to_root_units().magnitude for side in sides)
    return bool(np.allclose(left, right, rtol=1e-9, atol=0, equal_nan=True))
