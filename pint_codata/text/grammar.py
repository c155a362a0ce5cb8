"""Turns an expression into a tree; docs/reference.md gives the grammar."""

import re
from collections.abc import Callable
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
from .tree import Call, Literal, Node, Power, Product, Sum, Word

#: The number of arguments of each function.
FUNCTIONS = {
    **dict.fromkeys(["sqrt", "cbrt", "abs", "exp", "expm1", "log", "ln", "log2", "log10"], 1),
    **dict.fromkeys(["sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh"], 1),
    **dict.fromkeys(["hypot", "atan2"], 2),
}

# π stands alone, so that 4πε_0 is a product; superscripts are exponents.
_LETTER = r"(?:(?![π⁰¹²³⁴⁵⁶⁷⁸⁹])[\w°∞])"
_WORD = re.compile(rf"π|[%‰]|\[\w*\]|(?!\d){_LETTER}+")
_SUBSCRIPTS = re.compile("[₀-₉ₐ-ₜ]+")
_FROM_SUBSCRIPT = str.maketrans("₀₁₂₃₄₅₆₇₈₉ₐₑₕₖₘₙₚₜ", "0123456789aehkmnpt")
_SPACE = re.compile(" *")
_SIGN = re.compile("[-+]")
_TIMES_OR_OVER = re.compile(r"\*(?!\*)|[×·⋅/÷]|per\b")
_RAISED = re.compile(r"\*\*|\^")
_SUPERSCRIPT = re.compile(SUPERSCRIPT)
_FACTOR_START = re.compile(rf"(?!per\b)(?:[(√]|\.?[0-9]|{_WORD.pattern})")
_CLOSING = {"(": ")", "{": "}"}


def parse(text: str, is_unit: Callable[[str], bool], start: int = 0) -> Node:
    """Return the tree of `text` from `start` on. `is_unit` tells a unit from any other word."""
    parser = _Parser(tidy(text), is_unit, start)
    tree = parser.sum()
    if parser.skip_space() < len(text):
        raise parser.unexpected("an operator")
    return tree


class _Parser:
    def __init__(self, text: str, is_unit: Callable[[str], bool], position: int):
        self.text, self.is_unit, self.position = text, is_unit, position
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
            if signs[-1] > 0:
                factors.append(self.signed(self.side_by_side))
            else:
                factors.append(self.signed(lambda: self.side_by_side(dividend=factors[-1])))
        return _joined(Product, factors, signs)

    def signed(self, operand: Callable[[], Node]) -> Node:
        start, negative = self.skip_space(), False
        while sign := self.take(_SIGN):
            negative ^= sign == "-"
        node = operand()
        return Sum(start, node.end, (node,), (-1,)) if negative else node

    def side_by_side(self, dividend: Node | None = None) -> Node:
        factors = [self.power()]
        while _FACTOR_START.match(self.text, self.skip_space()):
            factors.append(self.power())
        if dividend and len(factors) > 1 and not self.is_amount(factors, dividend):
            reason = "it is unclear whether this is above or below the line; add brackets or *"
            raise ParseError(reason, self.text, factors[1].start)
        return _joined(Product, factors, [1] * len(factors))

    def is_amount(self, factors: list[Node], dividend: Node) -> bool:
        """Whether the factors are one divisor, as in `h c / 500 nm` but not in `1 / 2 kg`."""
        bases = [f.operands[0] if isinstance(f, Power) else f for f in factors[1:]]
        return (
            isinstance(factors[0], Literal)
            and any(dividend.words())
            and all(isinstance(base, Word) and self.is_unit(base.name) for base in bases)
        )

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
            return Literal(start, number.end, float(number.value), float(number.std_dev or 0))
        if self.take(r"\("):
            return self.bracketed("(")
        if self.take("√"):
            operand = self.power()
            return Call(start, operand.end, (operand,), "sqrt")
        if not (name := self.take(_WORD)):
            raise self.unexpected("a number, a name or a bracket")
        if name in FUNCTIONS:
            return self.call(name, start)
        spelled = _SUBSCRIPTS.sub(lambda sub: "_" + sub[0].translate(_FROM_SUBSCRIPT), name)
        return Word(start, self.position, spelled)

    def bracketed(self, opening: str) -> Node:
        start, node = self.position - 1, self.sum()
        self.close(_CLOSING[opening])
        return replace(node, start=start, end=self.position)

    def close(self, bracket: str) -> None:
        if not self.take(re.escape(bracket)):
            raise self.unexpected(repr(bracket))

    def call(self, function: str, start: int) -> Node:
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
        return Call(start, self.position, tuple(arguments), function)


def _joined(kind: type[Sum] | type[Product], operands: list[Node], signs: list[int]) -> Node:
    if len(operands) == 1:
        return operands[0]
    return kind(operands[0].start, operands[-1].end, tuple(operands), tuple(signs))
