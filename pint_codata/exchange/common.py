"""What writing and reading JSON share."""

from __future__ import annotations

import math

from pint.util import UnitsContainer

from ..registries import CodataRegistry
from ..units.access import Powers
from ..units.conversion.factors import Expansion

FORMAT, JSON_VERSION = "pint-codata", 1
#: JSON has no such numbers, so they are text.
NON_FINITE = {"NaN": math.nan, "Infinity": math.inf, "-Infinity": -math.inf}


def in_stock_units(registry: CodataRegistry, units: Powers) -> tuple[float, UnitsContainer]:
    """Return units as a factor times units that no user has defined, as far as they can be."""
    factor, stock = 1.0, registry.UnitsContainer()
    for name, power in units.items():
        definition, passed = (
            registry._definition_of(name),
            Expansion({name: 1}, registry._definition_of).passed,
        )
        if passed.keys().isdisjoint(registry._added_lines) or not definition.is_multiplicative:
            stock = stock.add(definition.name, power)
        else:
            scale, inner = in_stock_units(registry, definition.reference or {})
            factor *= (scale * getattr(definition.converter, "scale", 1)) ** power
            stock *= inner**power
    return factor, stock
