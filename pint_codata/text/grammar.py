"""Turns a formula or a unit into a tree, with no regard to what its names mean."""

import re
import unicodedata
from collections.abc import Callable, Container
from dataclasses import replace
from decimal import Decimal

from ..errors import ParseError
from .limits import DEEPEST_NESTING, TOO_DEEP
from .numbers import (
    FROM_SUPERSCRIPT,
    PLAIN,
    PLUS_MINUS,
    STRAY_PLUS_MINUS,
    SUPERSCRIPT,
    scan_number,
    tidy,
)
from .tree import Call, Equation, Literal, Node, Power, Product, Run, Sum, Word

#: The number of arguments of each function.
FUNCTIONS = {
    **dict.fromkeys(["sqrt", "cbrt", "abs", "exp", "expm1", "log", "ln", "log2", "log10"], 1),
    **dict.fromkeys(["sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh"], 1),
    **dict.fromkeys(["asinh", "acosh", "atanh"], 1),
    **dict.fromkeys(["arcsin", "arccos", "arctan", "arcsinh", "arccosh", "arctanh"], 1),
    **dict.fromkeys(["hypot", "atan2", "arctan2"], 2),
}
ABOVE_OR_BELOW = "it is unclear whether this is above or below the line; add brackets or *"

# π stands alone, so that 4πε_0 is a product; superscripts are exponents.
_VULGAR_FRACTION = "[¼-¾⅐-⅞]"
_LETTER = rf"(?:_\{{\w+\}}|(?![π⁰¹²³⁴⁵⁶⁷⁸⁹]|{_VULGAR_FRACTION})[\w°∞])"
_WORD = re.compile(rf"π|[%‰]|\[[^][]*\]|(?:\\(?=[a-zA-Z]))?(?!\d){_LETTER}+")
# As in mgsin(x). The shortest name wins, since a before sin is more often a factor.
_ENDS_IN_FUNCTION = re.compile(f"(.+)({'|'.join(FUNCTIONS)})")
_BEFORE_ARGUMENT = re.compile(rf"(?:{SUPERSCRIPT}|\^\d)?\(")
_SUBSCRIPTS = re.compile("[₀-₉ₐ-ₜ]+")
_FROM_SUBSCRIPT = str.maketrans("₀₁₂₃₄₅₆₇₈₉ₐₑₕₖₘₙₚₜ", "0123456789aehkmnpt")
_SPACE = re.compile(" *")
_SIGN = re.compile("[-+]")
_TIMES_OR_OVER = re.compile(r"\*(?!\*)|[×·⋅/÷]|(?:per|\\cdot|\\times)\b")
_RAISED = re.compile(r"\*\*|\^")
_SUPERSCRIPT = re.compile(SUPERSCRIPT)
_FACTOR_START = re.compile(
    rf"(?!{_TIMES_OR_OVER.pattern})(?:[(√]|\.?[0-9]|{_VULGAR_FRACTION}|{_WORD.pattern})"
)
_CLOSING = {"(": ")", "{": "}"}


def parse(text: str, start: int = 0, names: Container[str] = ()) -> Node:
    """Return the tree of `text` from `start` on. The `names` are never taken apart."""
    parser = _Parser(tidy(text), start, names)
    tree = parser.equation()
    if parser.skip_space() < len(text):
        raise parser.unexpected("an operator")
    return tree


class _Parser:
    def __init__(self, text: str, position: int, names: Container[str]):
        self.text, self.position, self.names = text, position, names
        self.depth = 0
        self.commas_are_decimal = True

    def skip_space(self) -> int:
        self.position = _SPACE.match(self.text, self.position).end()  # type: ignore[union-attr]
        return self.position

    def take(self, pattern: re.Pattern[str] | str) -> str:
        match = re.compile(pattern).match(self.text, self.skip_space())
        if match is None:
            return ""
        self.position = match.end()
        return match[0]

    def unexpected(self, wanted: str) -> ParseError:
        found = self.text[self.skip_space() :][:1]
        reason = f"expected {wanted}, not {found!r}" if found else f"expected {wanted} here"
        return ParseError(reason, self.text, self.position)

    def equation(self) -> Node:
        sides = [self.sum()]
        while self.take("==?|≈"):
            sides.append(self.sum())
        return Equation(sides[0].start, sides[-1].end, tuple(sides)) if sides[1:] else sides[0]

    def sum(self) -> Node:
        terms, signs = [self.product()], [1]
        while True:
            if PLUS_MINUS.match(self.text, self.position):
                raise ParseError(STRAY_PLUS_MINUS, self.text, self.skip_space())
            if not (sign := self.take(_SIGN)):
                return _joined(Sum, terms, signs)
            signs.append(-1 if sign == "-" else 1)
            terms.append(self.product())

    def product(self) -> Node:
        factors, signs = [self.signed(self.side_by_side)], [1]
        while operator := self.take(_TIMES_OR_OVER):
            signs.append(-1 if operator in ("/", "÷", "per") else 1)
            factors.append(self.signed(self.side_by_side))
        return _joined(Product, factors, signs)

    def signed(self, operand: Callable[[], Node]) -> Node:
        start, negative = self.skip_space(), False
        while sign := self.take(_SIGN):
            negative ^= sign == "-"
        node = operand()
        return Sum(start, node.end, (node,), (-1,)) if negative else node

    def side_by_side(self) -> Node:
        factors = [self.power()]
        while _FACTOR_START.match(self.text, self.skip_space()):
            factors.append(self.power())
        return _joined(Run, factors, [1] * len(factors))

    def power(self, is_exponent: bool = False) -> Node:
        self.depth += 1
        if self.depth > DEEPEST_NESTING:
            raise ParseError(TOO_DEEP, self.text, self.position)
        node = self.exponent_atom() if is_exponent else self.atom()
        exponent: Node | None = None
        if raised := _SUPERSCRIPT.match(self.text, self.position):
            self.position = raised.end()
            exponent = Literal(*raised.span(), float(raised[0].translate(FROM_SUPERSCRIPT)))
        elif self.take(_RAISED):
            exponent = self.signed(lambda: self.power(is_exponent=True))
        self.depth -= 1
        return Power(node.start, exponent.end, (node, exponent)) if exponent else node

    def exponent_atom(self) -> Node:
        start = self.skip_space()
        if digits := self.take(PLAIN):
            return Literal(start, self.position, float(Decimal(digits)))
        return self.bracketed("{") if self.take(r"\{") else self.atom()

    def atom(self) -> Node:
        start = self.skip_space()
        if number := scan_number(self.text, start, self.commas_are_decimal):
            self.position = number.end
            return Literal(start, number.end, *number.as_floats())
        if fraction := self.take(_VULGAR_FRACTION):
            if (
                self.text[:start].rstrip()[-1:].isdigit()
                and "^" not in self.text[start - 3 : start]
            ):
                raise ParseError("write a mixed number as a decimal", self.text, start)
            return Literal(start, self.position, unicodedata.numeric(fraction))
        if self.take(r"\("):
            return self.bracketed("(")
        if self.take(r"\\frac(?= *\{)"):
            parts = self.argument(), self.argument()
            return Product(start, self.position, parts, (1, -1), bracketed=True)
        if self.take("√"):
            operand = self.power()
            return Call(start, operand.end, (operand,), "sqrt")
        if not (name := self.take(_WORD)):
            raise self.unexpected("a number, a name or a bracket")
        name = name.removeprefix("\\")
        if name in FUNCTIONS:
            return self.call(name, start)
        is_called = _BEFORE_ARGUMENT.match(self.text, self.position) and name not in self.names
        if is_called and (joined := _ENDS_IN_FUNCTION.fullmatch(name)):
            name, self.position = joined[1], self.position - len(joined[2])
        name = name if name.startswith("[") else re.sub("[{}]", "", name)
        spelled = _SUBSCRIPTS.sub(lambda sub: "_" + sub[0].translate(_FROM_SUBSCRIPT), name)
        return Word(start, self.position, spelled)

    def bracketed(self, opening: str) -> Node:
        start, node = self.position - 1, self.sum()
        self.close(_CLOSING[opening])
        return replace(node, start=start, end=self.position, bracketed=True)

    def close(self, bracket: str) -> None:
        if not self.take(re.escape(bracket)):
            raise self.unexpected(repr(bracket))

    def call(self, function: str, start: int) -> Node:
        exponent = self.function_power(function)
        arguments = self.arguments(function)
        node = Call(start, self.position, arguments, function)
        return Power(start, node.end, (node, exponent)) if exponent else node

    def function_power(self, function: str) -> Node | None:
        """Read the 2 of sin²(x) or sin^2(x)."""
        start = self.skip_space()
        if not (raised := self.take(rf"{SUPERSCRIPT}|(?:\^|\*\*) *(?:-?\d+|\{{-?\d+\}})")):
            return None
        power = float(raised.translate(FROM_SUPERSCRIPT).strip("^*{} "))
        if power < 0:
            reason = f"write arc{function}(x) for the inverse, or 1/{function}(x)"
            raise ParseError(reason, self.text, start)
        return Literal(start, self.position, power)

    def argument(self) -> Node:
        if not self.take(r"\{"):
            raise self.unexpected("'{'")
        return self.bracketed("{")

    def arguments(self, function: str) -> tuple[Node, ...]:
        if FUNCTIONS[function] == 1 and self.text.startswith("{", self.position):
            return (self.argument(),)
        if not self.take(r"\("):
            raise self.unexpected(f"'(' after {function}")
        outer = self.commas_are_decimal
        self.commas_are_decimal = outer and FUNCTIONS[function] == 1
        arguments = [self.sum()]
        while len(arguments) < FUNCTIONS[function]:
            self.close(",")
            arguments.append(self.sum())
        self.commas_are_decimal = outer
        self.close(")")
        return tuple(arguments)


def _joined(kind: type[Sum] | type[Product], operands: list[Node], signs: list[int]) -> Node:
    if len(operands) == 1:
        return operands[0]
    return kind(operands[0].start, operands[-1].end, tuple(operands), tuple(signs))
