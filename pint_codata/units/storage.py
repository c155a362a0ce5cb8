"""Pickles quantities and units with their registry; docs/architecture.md gives the format.

Stored pickles call `restore` by this module's path, so neither may move.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal

from ..magnitudes.storage import FORMAT_VERSION, Reduced, check_version
from .access import Magnitude, known_units, registry_of, units_of

if TYPE_CHECKING:
    from .base import QuantityBase, Registry, UnitBase

Kind = Literal["Quantity", "Unit", "Measurement"]


def stored(kind: Kind, owner: QuantityBase | UnitBase, *magnitude: Magnitude) -> Reduced:
    return restore, (FORMAT_VERSION, kind, registry_of(owner), dict(units_of(owner)), *magnitude)


def restore(
    version: int,
    kind: Kind,
    registry: Registry,
    units: dict[str, float],
    *magnitude: Magnitude,
) -> QuantityBase | UnitBase:
    check_version(version)
    return getattr(registry, kind)(*magnitude, known_units(registry, units))
