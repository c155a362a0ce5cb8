"""Takes an equation from its text to its answer."""

from __future__ import annotations

import re
from collections.abc import Mapping
from contextlib import suppress

import numpy as np
import pint

from ..errors import ParseError
from ..formulas.dimension import Dimension
from ..formulas.formula import (
    Contexts,
    Formula,
    as_quantity,
    symbols_with_values,
)
from ..formulas.leaves import Symbol
from ..formulas.lexicon import Lexicon
from ..magnitudes.array import nominal_of
from ..text import latex
from ..text.grammar import parse
from ..text.latex import as_plain
from ..text.tree import Equation, Node, Word, plain_number
from ..units.access import Given, UnitLike, units_of
from ..units.conversion.simplifying import SIMPLIFIED
from ..units.definitions.year import YearRegistry
from ..units.objects import Quantity
from ..units.parsing.unit_text import read_unit
from .equation import EquationReading
from .isolating import PRINCIPAL_RANGES, Isolation, Step, Undetermined
from .notation import Notation
from .rearranged import Values
from .styles import Plain
from .unit_choice import in_simple_units, unit_of


class Problem(Formula):
    """`answer` is the value of the unknown, or of a bare formula.

    `solved` is the step that has the unknown alone; it is None if a root was found from `start`.
    """

    reading: EquationReading

    def __init__(
        self,
        registry: YearRegistry,
        text: str,
        find: str | Mapping[str, Given] | None,
        to: UnitLike | None,
        context: Contexts,
        values: Mapping[str, Given],
    ):
        symbols = symbols_with_values(registry, values)
        self.unknown, start = _unknown(Lexicon(registry, symbols), text, find)
        self.start = None if start is None else as_quantity(registry, start, self.unknown)
        is_free = to is None or (isinstance(to, str) and to.strip() == SIMPLIFIED)
        self._unit = None if to is None or is_free or context else read_unit(registry, to)
        if self.start is not None and self._unit is not None and not units_of(self.start):
            self.start = registry.Quantity(self.start.magnitude, self._unit)
        super().__init__(registry, text, symbols, None if is_free else to, context)
        self.values = Values(self.reading.leaves)
        self.solved: Step | None = None
        try:
            with self.plain.errors_in_source():
                self.answer = self._solve()
        except (pint.DimensionalityError, ValueError):
            # What is wrong in its dimensions may first show as a root that is not real.
            self.reading.leaves = self.values.leaves
            with suppress(ParseError):
                self.reading.check_dimensions()
            raise
        if is_free and self.start is None:
            given = [own.quantity for own in symbols.values() if own.quantity is not None]
            self.answer = in_simple_units(self.answer, self.unknown or "", given)
        elif is_free:
            self.answer = self.answer.to(self.values.value(self.reading.places[0]).units)
        self.warn_of_doubts()

    def reading_type(  # type: ignore[override]
        self,
        registry: YearRegistry,
        plain: latex.Plain,
        symbols: Mapping[str, Symbol],
        target: Dimension | None,
        is_value: bool,
    ) -> EquationReading:
        if self.start is not None:
            target = Dimension.of(self.start.dimensionality)
        return EquationReading(registry, plain, symbols, self.unknown, self.start, target)

    def _solve(self) -> Quantity:
        tree, places = self.reading.tree, self.reading.places
        if not self.unknown:
            self.solved = Step(tree, tree)
            return self.result()
        if places[1:]:
            return self._root()
        try:
            isolation = Isolation(self.values, tree.children, places[0])
        except Undetermined as error:
            raise ValueError(
                f"the equation does not determine {self.unknown}: with these values, "
                f"{self._written(error.args[0])} does not depend on it"
            ) from None
        step = isolation.solved or isolation.dead_end
        if step.choices and self.start is not None:
            return self._root()
        if isolation.solved is None:
            raise self._no_solution(step)
        self.solved = step
        if plain_number(step.rest) == 0 and self.reading.target:
            unit = unit_of(self.registry, self.reading.target)
            return self._known_to_be(self.values.value(step.rest) * unit)
        return self._known_to_be(self.values.value(step.rest))

    def _root(self) -> Quantity:
        from .roots import Sides, root_near

        if self.start is None:
            raise ValueError(
                f"{self.unknown} stands more than once, and cannot be isolated; "
                f"give it a start near the answer, {self.how_to_start()}"
            )
        start = self.values.value(self.reading.places[0]).to_root_units()
        sides = Sides(self.values, self.reading.tree.children, self.reading.places)
        if (root := root_near(sides, np.asarray(nominal_of(start.magnitude)))) is None:
            raise ValueError(
                f"no real solution for {self.unknown} was found from the start "
                f"{Plain().quantity(self.start).text}: the equation has none, holds for every "
                "value, or needs a nearer start"
            )
        answer = self._known_to_be(self.registry.Quantity(root, start.units))
        self.reading.check_dimensions()
        return answer

    def _known_to_be(self, value: Quantity) -> Quantity:
        self.reading.settle(value)
        return self.result(tree=self.reading.places[0])

    def how_to_start(self) -> str:
        dimension = self.reading.inferred(self.reading.tree)
        unit = self._unit or unit_of(self.registry, dimension)
        start = f"1 {unit:~C}".strip()
        return f'as in find={{"{self.unknown}": "{start}"}} or --find {self.unknown}="{start}"'

    def _no_solution(self, step: Step) -> ValueError:
        needed = in_simple_units(self.values.absolute(step.rest), "", [])
        reason = f"{self._written(step.part)} would have to be {Plain().quantity(needed, 6).text}"
        if PRINCIPAL_RANGES.keys().isdisjoint(choice for choice, _ in step.choices):
            return ValueError(f"there is no real solution for {self.unknown}: {reason}")
        return ValueError(
            f"there is no real solution for {self.unknown} with the principal angle: {reason}; "
            f"for another angle give a start, {self.how_to_start()}"
        )

    def _written(self, node: Node) -> str:
        return Notation(Plain(), self.values).text(node)


def _unknown(
    lexicon: Lexicon, text: str, find: str | Mapping[str, Given] | None
) -> tuple[str | None, Given | None]:
    """Return the unknown's name, which a bare formula lacks, and its start if it has one."""
    plain = as_plain(text, lexicon.keywords)
    is_equation = re.search("[=≈]", plain.text)
    if find is None:
        if not is_equation:
            return None, None
        with plain.errors_in_source():
            tree = parse(plain.text, names=lexicon.keywords)
        lone = [x for x in tree.children[:2] if isinstance(x, Word) and not lexicon.symbol(x.name)]
        if (
            not isinstance(tree, Equation)
            or not lone
            or (lone[0] is not tree.children[0] and lexicon.constant(lone[0].name))
        ):
            raise ValueError(
                'name the unknown, as in find="x" or --find x; by default it is a left side that '
                "stands alone and has no value"
            )
        return lone[0].name, None
    starts: Mapping[str, Given | None] = {find: None} if isinstance(find, str) else find
    if not isinstance(starts, Mapping) or len(starts) != 1:
        raise TypeError('find is one name, such as "x", or one name with its start: {"x": "1 m"}')
    ((name, start),) = starts.items()
    name = _as_word(name)
    if not is_equation:
        raise ValueError(f"to find {name}, give an equation with an = sign, not a bare formula")
    if lexicon.symbol(name):
        raise ValueError(
            f"{name} is the unknown, and so takes no value; give a start as in "
            f'find={{"{name}": ...}} or --find {name}=...'
        )
    return name, start


def _as_word(name: str) -> str:
    """Return m_1 for m₁, and λ for \\lambda, as the equation's own words are spelt."""
    with suppress(ParseError):
        if name.isascii() and name.isidentifier():
            return name
        if isinstance(word := parse(as_plain(name).text), Word):
            return word.name
    raise ValueError(f"the unknown is one symbol, such as x or T_2, and not {name!r}")
