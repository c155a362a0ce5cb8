"""The part of the registry that does dimensional analysis."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from ..units.access import Given
from ..units.definitions.year import YearRegistry

# Imported on first use, since the table library would add a tenth to every start.
if TYPE_CHECKING:
    from .explain import Explanation
    from .solve import Solution


class DimensionsRegistry(YearRegistry):
    def explain(self, text: str, /, **values: Given) -> Explanation:
        """Return the dimensions of a formula or an equation, `text`, term by term.

        The keywords give `values` to its symbols: a quantity, a unit or a dimension like "[L/T]".

        >>> bool(ureg.explain("F = m a", F="N", m="kg", a="[L T^-2]"))
        True
        """
        from .explain import Explanation

        return Explanation(self, text, values)

    def solve_dimensions(
        self,
        target: Given,
        quantities: Sequence[Given] | Mapping[str, Given],
        repeating: Sequence[str] | None = None,
    ) -> Solution:
        """Return the powers of `quantities` whose product has the dimensions of `target`.

        `repeating` names those that the answer is made of; each other one gets a group of its own.

        >>> print(ureg.solve_dimensions("[length]", ["hbar", "G", "c"]).quantity)
        1.616255(18)e-35 m
        """
        from .solve import Solution

        return Solution(self, target, quantities, repeating)
