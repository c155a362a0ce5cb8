"""Lets matplotlib draw an uncertain quantity at its nominal value."""

from __future__ import annotations

import matplotlib.units
from matplotlib.axis import Axis
from pint.matplotlib import PintConverter

from ...magnitudes.array import nominal_of
from ..access import Magnitude, Numbers, UnitLike
from ..base import RegistryBase


class NominalConverter(PintConverter):
    def convert(self, value: Magnitude, unit: UnitLike, axis: Axis) -> Numbers:
        if hasattr(value, "units"):
            return (value.value if hasattr(value, "value") else value).m_as(unit)
        return nominal_of(super().convert(value, unit, axis))


def set_up(registry: RegistryBase, enable: bool) -> None:
    for kind in (registry.Quantity, registry.Measurement):
        if enable:
            matplotlib.units.registry[kind] = NominalConverter(registry)
        else:
            matplotlib.units.registry.pop(kind, None)
