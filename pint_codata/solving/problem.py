"""Takes an equation from its text to its answer."""

from __future__ import annotations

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
from ..text.tree import Call, Node, plain_number
from ..units.access import Given, UnitLike, registry_of, units_of
from ..units.conversion.simplifying import SIMPLIFIED
from ..units.definitions.year import YearRegistry
from ..units.objects import Quantity, Unit
from ..units.parsing.unit_text import read_unit
from .equation import EquationReading
from .isolating import PRINCIPAL_RANGES, Isolation, Step, Undetermined
from .notation import Notation
from .rearranged import Values
from .styles import Plain
from .unit_choice import in_simple_units, unit_of
from .unknown import unknown_and_start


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
        self.unknown, start = unknown_and_start(Lexicon(registry, symbols), text, find)
        self.start = None if start is None else as_quantity(registry, start, self.unknown)
        is_free = to is None or (isinstance(to, str) and to.strip() == SIMPLIFIED)
        self._unit = None if to is None or is_free or context else read_unit(registry, to)
        if self.start is not None and self._unit is not None and not units_of(self.start):
            self.start = registry.Quantity(self.start.magnitude, self._unit)
        super().__init__(registry, text, symbols, None if is_free else to, context)
        self._refuse_levels_and_complex_values()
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
            has_pi = any(meaning.key in ("π", "pi") for meaning in self.reading.meanings)
            self.answer = in_simple_units(self.answer, self.unknown or "", given, has_pi)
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

    def _refuse_levels_and_complex_values(self) -> None:
        given = [q for _, q in self.reading.leaves.symbols.values() if q is not None]
        if any(np.iscomplexobj(nominal_of(q.magnitude)) for q in given):
            raise TypeError("calculate works with real values only")
        calls = (node.function for node in self.reading.tree.walk() if isinstance(node, Call))
        if {"log", "log10"}.isdisjoint(calls):
            return
        units = [*(q.units for q in given), *([] if self._unit is None else [self._unit])]
        if levels := [unit for unit in units if _is_level(unit)]:
            raise ValueError(
                f"to Pint, a value in {levels[0]:~} is a ratio whose logarithm it takes itself; "
                "in a formula that has the logarithm, the level is a plain number"
            )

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
        unit = unit_of(self.registry, dimension) if self._unit is None else self._unit
        start = f"1 {unit:~C}".strip()
        return f'as in find={{"{self.unknown}": "{start}"}} or --find {self.unknown}="{start}"'

    def _no_solution(self, step: Step) -> ValueError:
        needed = in_simple_units(self.values.absolute(step.rest))
        reason = f"{self._written(step.part)} would have to be {Plain().quantity(needed, 6).text}"
        if PRINCIPAL_RANGES.keys().isdisjoint(choice for choice, _ in step.choices):
            return ValueError(f"there is no real solution for {self.unknown}: {reason}")
        return ValueError(
            f"there is no real solution for {self.unknown} with the principal angle: {reason}; "
            f"for another angle give a start, {self.how_to_start()}"
        )

    def _written(self, node: Node) -> str:
        return Notation(Plain(), self.values).text(node)


def _is_level(unit: Unit) -> bool:
    return any(registry_of(unit)._units[name].is_logarithmic for name in units_of(unit))
