"""The dimensions of an expression, term by term."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from ..errors import ParseError
from ..formulas.evaluation import Expression
from ..output.table import NOT_EXPORTED, Table
from ..text import limits
from ..text.tree import Call, Literal, Node, Operation, Power, Product, Sum, Word
from ..units.access import Given
from ..units.definitions.year import YearRegistry
from .dimension import SYMBOLS, Dimension, rational, written_product

_ROOTS = {"sqrt": Fraction(1, 2), "cbrt": Fraction(1, 3), "abs": Fraction(1)}
_OFTEN_FORGOTTEN = ("c", "hbar", "k_B", "e", "epsilon_0", "mu_0", "N_A")
_KINDS = (
    *("area", "volume", "frequency", "wavenumber", "velocity", "acceleration", "force", "energy"),
    *("power", "momentum", "density", "pressure", "charge", "electric_potential", "resistance"),
    *("capacitance", "inductance", "electric_field", "magnetic_field", "entropy"),
)


@dataclass(frozen=True)
class Step:
    term: str
    dimension: str
    note: str
    at_fault: bool = False
    exponents: Dimension = field(default_factory=Dimension, metadata=NOT_EXPORTED)


class Explanation(Table[Step]):
    """`dimension` is that of the whole, or None; then `problems` says what is at fault."""

    row_type = Step
    headers = ("term", "dimension", "note")

    def __init__(
        self,
        registry: YearRegistry,
        text: str,
        values: Mapping[str, Given],
        units_win: bool = False,
    ):
        self._registry, self._units_win = registry, units_win
        self._given = {name: dimension_of(registry, value) for name, value in values.items()}
        with_values = {name: value for name, value in values.items() if has_value(value)}
        self._expression = Expression(registry, text, with_values, variables=self._given)
        self.rows, self.problems = [], list[str]()
        whole = self._visit(self._expression.tree)
        self.consistent = not self.problems
        self.dimension = whole if self.consistent else None
        self.title = f"Dimensions of {text}"
        self.notes = self.problems or [f"The whole is {self._described(whole)}."]

    def _cells(self, row: Step) -> Sequence[str]:
        return row.term, row.dimension, row.note

    def _visit(self, node: Node) -> Dimension:
        if isinstance(node, Literal):
            return Dimension()
        if isinstance(node, Word):
            dimension, note = self._word(node)
        else:
            assert isinstance(node, Operation)
            known_problems = len(self.problems)
            dimension = self._operation(node)
            if len(self.problems) > known_problems or not any(node.words()):
                return dimension
            note = self._kind(dimension)
        step = Step(self._expression.source_of(node), str(dimension), note, exponents=dimension)
        if step not in self.rows:
            self.rows.append(step)
        return dimension

    def _word(self, node: Word) -> tuple[Dimension, str]:
        if node.name in self._given:
            return self._given[node.name], self._kind(self._given[node.name])
        if node.name.startswith("[") or (self._units_win and node.name in self._registry):
            try:
                return Dimension.of(self._registry.get_dimensionality(node.name)), ""
            except (ValueError, KeyError):
                raise self._error("there is no such dimension", node) from None
        quantity, name = self._expression.word(node), self._expression.constant_named(node.name)
        note = (
            name.label if name else f"{quantity.units:D}" if quantity.dimensionality else "number"
        )
        return Dimension.of(quantity.dimensionality), note

    def _operation(self, node: Operation) -> Dimension:
        parts = [self._visit(operand) for operand in node.operands]
        match node:
            case Product():
                product = Dimension()
                for part, sign in zip(parts, node.signs, strict=True):
                    product *= part ** Fraction(sign)
                return product
            case Sum() | Call(function="hypot"):
                return self._common(node, parts)
            case Call(function="atan2"):
                self._common(node, parts)
            case Call(function=function) if function in _ROOTS:
                return parts[0] ** _ROOTS[function]
            case Call() if parts[0]:
                self._blame(
                    node.operands[0],
                    parts[0],
                    Dimension(),
                    f"the argument of {node.function} must be",
                )
            case Power() if parts[1]:
                self._blame(node.operands[1], parts[1], Dimension(), "an exponent must be")
            case Power() if parts[0]:
                return self._raised(parts[0], node.operands[1])
        return Dimension()

    def _raised(self, base: Dimension, exponent: Node) -> Dimension:
        power = self._expression.value(exponent).m_as("").nominal_value
        if abs(power) * max(1, *map(abs, base.values())) > limits.LARGEST_EXPONENT:
            raise self._error(limits.EXPONENT_TOO_LARGE, exponent)
        return base ** rational(power)

    def _common(self, node: Operation, parts: list[Dimension]) -> Dimension:
        """Return the dimension that most terms have, the first if they tie, and blame the rest."""
        written = list(map(str, parts))
        first = written.index(max(dict.fromkeys(written), key=written.count))
        for operand, part in zip(node.operands, parts, strict=True):
            if part != parts[first]:
                model = self._expression.source_of(node.operands[first])
                self._blame(operand, part, parts[first], f"{model} is")
        return parts[first]

    def _blame(self, node: Node, found: Dimension, wanted: Dimension, because: str) -> None:
        term, missing = self._expression.source_of(node), wanted / found
        lacks = f"lacks a factor of {missing}{self._example(missing)}"
        self.problems.append(
            f"{term} is {self._described(found)}, but {because} {self._described(wanted)}: "
            f"{term} {lacks}."
        )
        self.rows = [row for row in self.rows if row.term != term]
        self.rows.append(Step(term, str(found), f"at fault: {lacks}", True, found))

    def _example(self, missing: Dimension) -> str:
        constants = self._registry.constants
        usual = {s: Dimension.of(constants[s].dimensionality) for s in _OFTEN_FORGOTTEN}
        for symbol, own in (*self._given.items(), *usual.items()):
            name = next(iter(own), None)
            if name and own ** (power := missing[name] / own[name]) == missing:
                return f", such as {written_product([(symbol, power)])}"
        return ""

    def _kind(self, dimension: Dimension) -> str:
        for name in (*SYMBOLS, *(f"[{kind}]" for kind in _KINDS)):
            if self._registry.get_dimensionality(name) == dict(dimension):
                return name.strip("[]").replace("_", " ")
        return "" if dimension else "dimensionless"

    def _described(self, dimension: Dimension) -> str:
        kind = self._kind(dimension)
        return f"{dimension} ({kind})" if dimension and kind else kind or str(dimension)

    def _error(self, reason: str, node: Node) -> ParseError:
        return ParseError(reason, self._expression.text, node.start)


def has_value(given: Given) -> bool:
    """Whether `given` is more than a dimension such as "[mass]"."""
    return not (isinstance(given, str) and "[" in given)


def dimension_of(registry: YearRegistry, given: Given, units_win: bool = False) -> Dimension:
    """Return the dimension of text, a quantity, a unit or a number."""
    if not isinstance(given, str):
        known = given if hasattr(given, "dimensionality") else registry.Quantity(given)
        return Dimension.of(known.dimensionality)
    explanation = Explanation(registry, given.strip() or "1", {}, units_win)
    if explanation.dimension is None:
        raise ValueError(explanation.problems[0])
    return explanation.dimension
