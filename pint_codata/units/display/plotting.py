"""Lets matplotlib draw an uncertain quantity at its nominal value."""

from typing import Any

import matplotlib.units
from pint.matplotlib import PintConverter

from ...magnitudes.array import nominal_of


class NominalConverter(PintConverter):
    def convert(self, value: Any, unit: Any, axis: Any) -> Any:
        if hasattr(value, "units"):
            return getattr(value, "value", value).m_as(unit)
        return nominal_of(super().convert(value, unit, axis))


def set_up(registry: Any, enable: bool) -> None:
    for kind in (registry.Quantity, registry.Measurement):
        if enable:
            matplotlib.units.registry[kind] = NominalConverter(registry)
        else:
            matplotlib.units.registry.pop(kind, None)
