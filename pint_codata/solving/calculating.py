"""The part of the registry that solves an equation and shows the work."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

from ..units.access import Given, UnitLike
from ..units.definitions.year import YearRegistry

# Imported on first use, to keep the start short.
if TYPE_CHECKING:
    from ..formulas.formula import Contexts
    from .calculation import Calculation


class CalculatingRegistry(YearRegistry):
    def calculate(
        self,
        text: str,
        /,
        find: str | Mapping[str, Given] | None = None,
        to: UnitLike | None = None,
        context: Contexts = None,
        **values: Given,
    ) -> Calculation:
        """Solve the equation `text` for the symbol `find`, and return it as a worked example.

        By default that is a lone left side; a bare formula also serves. Where the unknown cannot
        be isolated, give it a start, as in `{"x": "1 m"}`. `to`, `context` and the `values` of
        the other symbols are as in `evaluate`.

        >>> work = ureg.calculate("p V = n R T", "T", p="1 atm", V="22.4(1) L", n="1 mol")
        >>> print(work.quantity)
        273.0(12) K
        """
        from .calculation import Calculation
        from .problem import Problem

        return Calculation(Problem(self, text, find, to, context, values))
