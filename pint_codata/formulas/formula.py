"""Takes a formula through its stages: grammar, reading and evaluation."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import TypeAlias

import pint

from ..data.names import UNIT_SYMBOLS_KEPT
from ..errors import ParseError, UnknownConstantError, warn_of_reading
from ..magnitudes.scalar import Scalar
from ..text.concise import refuse_products_read_as_numbers
from ..text.latex import as_plain
from ..text.tree import Node
from ..units.access import ContextLike, Given, UnitLike, registry_of, units_of
from ..units.contexts.threads import context_names
from ..units.conversion.operands import promoted
from ..units.conversion.simplifying import SIMPLIFIED
from ..units.definitions.year import YearRegistry
from ..units.objects import Quantity
from ..units.parsing.unit_text import read_unit
from ..units.values.value_text import read_value
from . import remarks
from .arithmetic import Evaluation
from .dimension import Dimension
from .leaves import Leaves, Symbol
from .reading import Reading
from .usage import SYMBOLS_FOR_UNIT

Contexts: TypeAlias = "ContextLike | Sequence[ContextLike] | None"


class Formula:
    """Text read for one registry, with these symbols, perhaps with a unit to convert to.

    Its `text` is the plain text that the tree points into, also where LaTeX was given.
    """

    reading_type = Reading

    def __init__(
        self,
        registry: YearRegistry,
        text: str,
        symbols: Mapping[str, Symbol] | None = None,
        to: UnitLike | None = None,
        context: Contexts = None,
        is_value: bool = False,
    ):
        self.registry, self._to, self._context = registry, to, context
        self.plain = as_plain(text, symbols or {})
        if text.count("$") % 2:
            raise ParseError("expected an operator, or a second $", text, text.rindex("$"))
        self.text = self.plain.text
        target = None
        if to is not None and not context and not _asks_to_simplify(to):
            target = Dimension.of(read_unit(registry, to).dimensionality)
        with self.plain.errors_in_source():
            self.reading = self.reading_type(registry, self.plain, symbols or {}, target, is_value)
            refuse_products_read_as_numbers(self.reading.tree, self.text)
        self._numbers: dict[int, Scalar] = {}

    def result(self, leaves: Leaves | None = None, tree: Node | None = None) -> Quantity:
        """Return the value. `leaves` may give the names other values, and `tree` rearrange them."""
        leaves, tree = leaves or self.reading.leaves, tree or self.reading.tree
        leaves.text = self.text
        try:
            # In a keyword's text a number has no tag, so that a budget names it by the keyword.
            evaluation = Evaluation(leaves, not self.reading.is_value, self._numbers)
            with self.plain.errors_in_source():
                value = evaluation.value(tree)
            result = converted(value, self._to, self._context)
        except pint.DimensionalityError as error:
            if notes := remarks.notes(self.reading, in_error=True):
                error.extra_msg += f". In the formula, {'; '.join(notes)}"
            raise
        is_ratio = self._to is None and len(units_of(result)) > 1 and result.dimensionless
        return result.to("") if is_ratio else result

    def doubts(self) -> list[str]:
        """Return what may have been misread, each with the way to write the other meaning."""
        return remarks.doubts(self.reading)

    def warn_of_doubts(self) -> None:
        for doubt in (*self.doubts(), *remarks.unused_keywords(self.reading)):
            warn_of_reading(doubt)

    def checked_result(self) -> Quantity:
        """Return the value, and warn of each doubt about it."""
        result = self.result()
        self.warn_of_doubts()
        return result


def symbols_with_values(registry: YearRegistry, values: Mapping[str, Given]) -> dict[str, Symbol]:
    quantities = {name: as_quantity(registry, given, name) for name, given in values.items()}
    return {name: Symbol(Dimension.of(q.dimensionality), q) for name, q in quantities.items()}


def as_quantity(registry: YearRegistry, given: Given, name: str | None = None) -> Quantity:
    """Return text, a unit, a number or a quantity as an uncertain quantity: the value of `name`."""
    if not isinstance(given, str):
        parts = (1, given) if isinstance(given, pint.Unit) else (given,)
        return promoted(registry.Quantity(*parts))
    try:
        return value_formula(registry, given, name).checked_result()
    except (ParseError, UnknownConstantError) as error:
        # Forms that only `measured` reads, such as 1.5 m ± 2 mm.
        with suppress(ParseError, pint.PintError):
            return promoted(registry.Quantity(*read_value(registry, given)))
        raise error from None


def value_formula(registry: YearRegistry, text: str, name: str | None) -> Formula:
    """Read the text of a keyword, in which a number with units is just that."""
    letter = text.strip()
    if (name or "").rstrip("_0123456789") in SYMBOLS_FOR_UNIT.get(letter, ()):
        text = UNIT_SYMBOLS_KEPT[letter][0]
    return Formula(registry, text, is_value=True)


def _asks_to_simplify(to: UnitLike | None) -> bool:
    return isinstance(to, str) and to.strip() == SIMPLIFIED


def converted(quantity: Quantity, to: UnitLike | None, context: Contexts) -> Quantity:
    """Return the quantity in the unit `to`, if any, through one context or a list of them."""
    registry = registry_of(quantity)
    contexts = context if isinstance(context, list | tuple) else [context] if context else []
    for name in contexts:
        if isinstance(name, str) and name not in context_names(registry):
            known = ", ".join(context_names(registry))
            raise ValueError(f"there is no context {name!r}; the contexts are {known}")
    if _asks_to_simplify(to):
        return quantity.to_simplified()
    return quantity if to is None else quantity.to(read_unit(registry, to), *contexts)
