"""Pickles quantities and units with their registry; docs/architecture.md gives the format.

Stored pickles call `restore` by this module's path, so neither may move.
"""

from typing import Any

from ..magnitudes.storage import FORMAT_VERSION, check_version
from .access import registry_of, units_of


def stored(kind: str, owner: Any, *magnitude: Any) -> tuple[Any, ...]:
    return restore, (FORMAT_VERSION, kind, registry_of(owner), dict(units_of(owner)), *magnitude)


def restore(version: int, kind: str, registry: Any, units: dict[str, Any], *magnitude: Any) -> Any:
    check_version(version)
    return getattr(registry, kind)(*magnitude, known_units(registry, units))


def known_units(registry: Any, units: Any) -> Any:
    """Return powers of unit names as the registry's own, or raise if it lacks one."""
    known = registry.UnitsContainer()
    for name, power in units.items():
        known = known.add(registry.get_name(name), power)
    return known
