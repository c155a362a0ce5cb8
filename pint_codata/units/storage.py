"""Pickles quantities and units with their registry; docs/architecture.md gives the format.

Stored pickles call `restore` by this module's path, so neither may move.
"""

from __future__ import annotations

import math
import threading
from collections.abc import Mapping
from contextlib import suppress
from typing import TYPE_CHECKING, Literal

import pint

from ..magnitudes.storage import FORMAT_VERSION, Reduced, check_version
from .access import Magnitude, known_units, registry_of, units_of
from .conversion.factors import Expansion

if TYPE_CHECKING:
    from .base import QuantityBase, Registry, UnitBase

_reading = threading.local()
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
    known = known_units(registry, units)
    if disputed := getattr(_reading, "disputed", {}).get(id(registry)):
        for name in disputed.keys() & Expansion(known, registry._definition_of).passed:
            raise ValueError(
                f"this pickle takes {name} as {disputed[name]}, but here it is defined as "
                f"{registry._added_lines[name]!r}; load it before defining {name}"
            )
    return getattr(registry, kind)(*magnitude, known)


def note_definitions(registry: Registry, stored_lines: Mapping[str, str]) -> None:
    """Note which units the pickle now being read defines otherwise; only their use is refused."""
    vars(_reading).setdefault("disputed", {})[id(registry)] = {
        name: repr(stored_lines[name]) if name in stored_lines else "the stock unit"
        for name, line in registry._added_lines.items()
        if not _is_same_size(registry, line, stored_lines.get(name))
    }


def _is_same_size(registry: Registry, line: str, other: str | None) -> bool:
    if other is None or line == other:
        return other is not None
    with suppress(pint.PintError, ValueError, IndexError):
        a, b = (registry.Quantity(registry(text.split("=")[1])) for text in (line, other))
        return math.isclose((a / b).m_as(""), 1, rel_tol=1e-14)
    return False
