"""The public registry, its shared instances, and how a pickle finds its registry again.

Stored pickles call `restore` by this module's path, so neither may move.
"""

from collections.abc import Iterable
from functools import lru_cache
from typing import TYPE_CHECKING, Any
from weakref import WeakValueDictionary

from pint.facets.plain import PlainQuantity

from .data.adjustment import Auxiliary, Digits, Edition
from .dimensions.analysing import DimensionsRegistry
from .fitting.adjusting import FittingRegistry
from .formulas.evaluating import FormulaRegistry
from .magnitudes.sources import LOCK
from .magnitudes.storage import FORMAT_VERSION, Reduced, check_version
from .solving.calculating import CalculatingRegistry
from .units import objects
from .units.access import registry_of, require_same_registry
from .units.contexts.equivalents import EquivalentsRegistry
from .units.contexts.threads import ThreadedContextRegistry
from .units.conversion.correlated import ConversionRegistry
from .units.definitions.year import YearRegistry
from .units.display.showing import DisplayRegistry
from .units.parsing.pint_text import ParsingRegistry
from .units.storage import define_new_units, note_writer
from .units.values.entry import ValuesRegistry

_shared: dict[Edition, "CodataRegistry"] = {}
_pickled: WeakValueDictionary[bytes, "CodataRegistry"] = WeakValueDictionary()


class CodataRegistry(
    CalculatingRegistry,
    FittingRegistry,
    DimensionsRegistry,
    FormulaRegistry,
    ValuesRegistry,
    ParsingRegistry,
    DisplayRegistry,
    ThreadedContextRegistry,
    ConversionRegistry,
    EquivalentsRegistry,
    YearRegistry,
):
    """A private registry of one adjustment, in which you may define units of your own.

    `year`, `digits` and `auxiliary` are as in `registry`; `pint_options` are those of
    pint.UnitRegistry.

    >>> own = pc.CodataRegistry(1986)
    >>> own.define("positronium_mass = 2 * m_e")
    >>> print(own.measured("1 positronium_mass").to("MeV/c**2"))
    1.02199813(31) MeV/c**2
    """

    # base.pyi declares their types.
    if not TYPE_CHECKING:
        Quantity, Unit, Measurement = objects.Quantity, objects.Unit, objects.Measurement

    def __reduce__(self) -> Reduced:
        uid, options = private_identifier(self), {}
        if uid is not None:
            # Functions and files of this machine stay behind.
            options = {k: v for k, v in self._options.items() if isinstance(v, bool | type | str)}
            options = {k: v for k, v in options.items() if k not in ("filename", "cache_folder")}
        return restore, (FORMAT_VERSION, *self.edition, uid, options, dict(self._added_lines))


def registry(
    year: int | None = None, digits: Digits = "consistent", auxiliary: Auxiliary = "measured"
) -> CodataRegistry:
    """Return the shared registry of the adjustment of `year`, by default the latest.

    `digits="published"` gives each constant exactly as printed. `auxiliary="exact"` takes the
    auxiliary constants of 1986 as exact, as its Table 5 does.

    >>> print(pc.registry(1986).constants.h)
    6.6260755(40)e-34 J*s
    """
    edition = Edition.of(year, digits, auxiliary)
    with LOCK:
        if edition not in _shared:
            _shared[edition] = CodataRegistry(*edition)
        return _shared[edition]


def private_identifier(own: CodataRegistry) -> bytes | None:
    """Return what `private_registry` will know a registry by; None for a shared one."""
    if _shared.get(own.edition) is own:
        return None
    _pickled[own._uid] = own
    return own._uid


def private_registry(uid: bytes) -> CodataRegistry | None:
    return _pickled.get(uid)


def chosen_registry(year: int | CodataRegistry | None, values: Iterable[object]) -> CodataRegistry:
    """Return the registry that `year` is or names; without one, that of the first quantity."""
    owners = [value for value in values if isinstance(value, PlainQuantity)]
    if year is None and owners:
        return registry_of(owners[0])
    chosen = year if isinstance(year, CodataRegistry) else registry(year)
    for owner in owners:
        require_same_registry(chosen, owner)
    return chosen


def restore(
    version: int,
    year: int,
    digits: Digits,
    auxiliary: Auxiliary,
    uid: bytes | None,
    options: dict[str, Any],
    added_lines: dict[str, str],
) -> CodataRegistry:
    check_version(version)
    with LOCK:
        found = registry(year, digits, auxiliary) if uid is None else _pickled.get(uid)
        if found is None:
            assert uid is not None
            found = _pickled[uid] = CodataRegistry(year, digits, auxiliary, **options)
            found._uid = uid
            for line in added_lines.values():
                found.define(line)
        writer = None
        if added_lines != found._added_lines:
            file = found._options.get("filename", "")
            writer = scratch_registry(found.edition, tuple(added_lines.values()), file)
            define_new_units(found, writer)
        note_writer(found, writer)
        return found


@lru_cache(maxsize=4)
def scratch_registry(
    edition: Edition, lines: tuple[str, ...] = (), filename: str = ""
) -> CodataRegistry:
    """Return a registry with these definitions and no others, only to look units up in."""
    scratch = CodataRegistry(*edition, filename=filename, on_redefinition="ignore")
    for line in lines:
        scratch.define(line)
    return scratch
