"""The part of the registry that evaluates formulas."""

from __future__ import annotations

from typing import TYPE_CHECKING, overload

from ..magnitudes import Scalar
from ..units.access import Given, UnitLike
from ..units.definitions.year import YearRegistry
from ..units.objects import Quantity

# Imported on first use, to keep the start short.
if TYPE_CHECKING:
    from .formula import Contexts


class FormulaRegistry(YearRegistry):
    @overload
    def evaluate(
        self,
        text: str,
        /,
        to: UnitLike | None = None,
        context: Contexts = None,
        **values: str | float,
    ) -> Quantity[Scalar]: ...
    @overload
    def evaluate(
        self, text: str, /, to: UnitLike | None = None, context: Contexts = None, **values: Given
    ) -> Quantity: ...
    def evaluate(
        self, text: str, /, to: UnitLike | None = None, context: Contexts = None, **values: Given
    ) -> Quantity:
        """Return the value of the formula `text`; the keywords give `values` to its symbols.

        `to` is read as units. `context` names one or more of Pint's contexts, or "codata" for the
        energy equivalents.

        >>> print(f"{ureg.evaluate('kT', to='meV', T='300 K'):.3f}")
        25.852 meV
        """
        from .formula import Formula, symbols_with_values

        return Formula(self, text, symbols_with_values(self, values), to, context).checked_result()
