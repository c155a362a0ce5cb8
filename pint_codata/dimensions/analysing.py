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
        """Return the dimensions of the formula `text` term by term, and any term at fault.

        The keywords give `values` to its symbols: a quantity, a unit or a dimension like "[mass]".

        >>> print(ureg.explain("m c^2", m="[mass]").dimension)
        M L² T⁻²
        """
        from .explain import Explanation

        return Explanation(self, text, values)

    def solve_dimensions(
        self, target: Given, quantities: Sequence[Given] | Mapping[str, Given]
    ) -> Solution:
        """Return the powers of `quantities` whose product has the dimensions of `target`.

        >>> print(ureg.solve_dimensions("[length]", ["hbar", "G", "c"]).quantity)
        1.616255(18)e-35 m
        """
        from .solve import Solution

        return Solution(self, target, quantities)
