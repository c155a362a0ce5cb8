"""The public registry, its shared instances, and how a pickle finds its registry again.

Stored pickles call `restore` by this module's path, so neither may move.
"""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any
from weakref import WeakValueDictionary

from pint.facets.plain import PlainQuantity

from .data.adjustment import Auxiliary, Digits, Edition
from .magnitudes.sources import LOCK
from .magnitudes.storage import FORMAT_VERSION, check_version
from .units.access import registry_of, require_same_registry
from .units.registry import AdjustmentRegistry

if TYPE_CHECKING:
    from .dimensions.explain import Explanation
    from .dimensions.solve import Solution

_shared: dict[Edition, "CodataRegistry"] = {}
_pickled: WeakValueDictionary[bytes, "CodataRegistry"] = WeakValueDictionary()


class CodataRegistry(AdjustmentRegistry):
    """A private registry of one adjustment. Further keywords are those of pint.UnitRegistry."""

    def explain(self, text: str, /, **values: Any) -> "Explanation":
        """Return the dimensions of an expression term by term, and any term that is at fault.

        Keywords give further names a quantity, a unit or a dimension such as "[mass]".
        """
        from .dimensions.explain import Explanation

        return Explanation(self, text, values)

    def solve_dimensions(
        self, target: Any, quantities: Sequence[Any] | dict[str, Any]
    ) -> "Solution":
        """Return the powers of `quantities` whose product has the dimensions of `target`."""
        from .dimensions.solve import Solution

        return Solution(self, target, quantities)

    def __reduce__(self) -> tuple[Any, ...]:
        uid, options = None, {}
        if _shared.get(self.edition) is not self:
            uid, _pickled[self._uid] = self._uid, self
            # Functions and files of this machine stay behind.
            options = {k: v for k, v in self._options.items() if isinstance(v, bool | type | str)}
            options = {k: v for k, v in options.items() if k not in ("filename", "cache_folder")}
        return restore, (FORMAT_VERSION, *self.edition, uid, options, dict(self._added_lines))


def registry(
    year: int | None = None, digits: Digits = "consistent", auxiliary: Auxiliary = "measured"
) -> CodataRegistry:
    """Return the shared registry of an adjustment, by default the latest.

    digits="published" gives each constant exactly as printed. auxiliary="exact" takes the
    auxiliary constants of 1986 as exact, as its Table 5 does.
    """
    edition = Edition.of(year, digits, auxiliary)
    with LOCK:
        if edition not in _shared:
            _shared[edition] = CodataRegistry(*edition)
        return _shared[edition]


def chosen_registry(year: Any, values: Iterable[Any]) -> Any:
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
        for name, line in added_lines.items():
            if name not in found._added_lines:
                found.define(line)
        return found
