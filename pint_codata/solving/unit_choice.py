"""Chooses the unit of an answer for which none was asked."""

from __future__ import annotations

import re
from collections.abc import Sequence
from weakref import WeakKeyDictionary

from pint.util import UnitsContainer

from ..formulas.dimension import Dimension, rational
from ..units.access import Powers, powers_of, registry_of, units_of
from ..units.base import PlainRegistryBase
from ..units.conversion.simplifying import simplified_units
from ..units.definitions.year import YearRegistry
from ..units.objects import Quantity, Unit

_PER_SECOND = [{"hertz": 1}, {"second": -1}, {"radian": 1, "second": -1}]
_RATES = {"(?:f|ν|nu)": "Hz", "(?:ω|Ω|[oO]mega)": "rad/s"}
_ANGLES = ["radian", "degree", "arcminute", "arcsecond", "milliradian"]
_BASE_UNITS = "kg m s A K mol cd".split()
# Finding simpler units costs more than a formula's value.
_SIMPLIFIED: WeakKeyDictionary[PlainRegistryBase, dict[UnitsContainer, UnitsContainer]]
_SIMPLIFIED = WeakKeyDictionary()


def _simplified(registry: PlainRegistryBase, units: UnitsContainer) -> UnitsContainer:
    known = _SIMPLIFIED.setdefault(registry, {})
    if units not in known:
        known[units] = simplified_units(registry, units)
    return known[units]


def with_whole_powers(value: Quantity) -> Quantity:
    """Make a volume of (V^1.4)^(1/1.4), whose powers of units are off by their rounding."""
    if all(power % 0.5 == 0 for _, power in powers_of(value)):
        return value
    registry, powers = registry_of(value), Dimension.of(value.dimensionality)
    if any(power.denominator > 2 for power in powers.values()):
        return value
    roots = value.to_base_units()
    whole = {name: float(p) for name, own in powers_of(roots) if (p := rational(own))}
    return registry.Quantity(roots.magnitude, registry.UnitsContainer(whole))


def in_simple_units(value: Quantity, name: str, given: Sequence[Quantity]) -> Quantity:
    """Return the value of the symbol `name`, with regard to the units of the `given` values."""
    registry, own = registry_of(value), units_of(value)
    units = _simplified(registry, own)
    if units in _PER_SECOND:
        # These are all the same to Pint, and only the name tells a frequency from a decay rate.
        named = (
            unit for stem, unit in _RATES.items() if re.fullmatch(rf"Δ?{stem}(?:[_\d].*)?", name)
        )
        return value.to(next(named, own if own in _PER_SECOND else "1/s"))
    if list(own) == ["radian"] and own != {"radian": 1}:
        return value.to("")
    if own == {"radian": 1} and any("degree" in units_of(q) for q in given):
        return value.to("degree")
    if (dimensions := Dimension.of(value.dimensionality)) and list(own.values()) != [1]:
        alike = (units_of(q) for q in given if q.dimensionality == value.dimensionality)
        if (usual := next(alike, None)) is not None and "[temperature]" not in dimensions:
            return value.to(usual)
        # An arc r θ is a length, and θ/ω a time; but an angular acceleration keeps its angle.
        powers: Powers = units
        is_rate = dimensions.keys() == {"[time]"} and dimensions["[time]"] < 0
        if not is_rate and (angles := [x for x in _ANGLES if powers.get(x, 0) > 0]):
            units = _simplified(registry, units.remove(angles))
    return value if units == own else value.to(units)


def unit_of(registry: YearRegistry, dimension: Dimension) -> Unit:
    bases = {next(iter(registry.get_dimensionality(x))): registry.get_name(x) for x in _BASE_UNITS}
    powers = {bases[base]: float(power) for base, power in dimension.items() if base in bases}
    return registry.Unit(simplified_units(registry, registry.UnitsContainer(powers)))
