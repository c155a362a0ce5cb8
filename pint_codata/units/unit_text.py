"""Reads text that is a unit and nothing else, and guards the text that Pint's parser reads."""

import math
import operator
import re
from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from itertools import accumulate
from tokenize import TokenError
from typing import Any

import pint

from ..errors import ParseError
from ..text import limits
from ..text.numbers import TO_SUPERSCRIPT, tidy
from ..text.parser import parse
from ..text.tree import Literal, Node, Power, Product, Sum, Word
from .internals import dry_run, require_same_registry

_PINT_PHRASE = re.compile(r"\b(?:square|sq|cubic|squared|cubed)\b")
_FLATTENED_POWER = re.compile(r"(?<=[^\W\d])-[1-9]\b")
_RAISED = r"(?:\*\*|\^|[⁻⁰¹²³⁴⁵⁶⁷⁸⁹])"
_SMALL_POWER = re.compile(
    rf"(?<=[^\W\d⁰¹²³⁴⁵⁶⁷⁸⁹]) ?(?:(?:\*\*|\^) ?-?\d\d?(?:\.\d+)?|⁻?[¹²³⁴⁵⁶⁷⁸⁹])(?![\w.,]|\s*{_RAISED})"
)


def read_unit(registry: Any, unit: Any, start: int = 0) -> Any:
    """Return a Unit. Unlike Pint, refuse `J/mol K`, read `m s-1`, and point at a mistake."""
    if not isinstance(unit, str):
        require_same_registry(registry, unit)
        return registry.Unit(unit)
    text = tidy(unit)
    if not text[start:].strip() or _PINT_PHRASE.search(text):
        return registry.Unit(text[start:].strip())
    text = text[:start] + _FLATTENED_POWER.sub(
        lambda m: m[0].translate(TO_SUPERSCRIPT), text[start:]
    )
    powers: dict[str, float] = defaultdict(int)
    _collect(parse(text, lambda name: False, start), 1, powers, text)
    return registry.Unit(" * ".join(f"{name} ** {p:.17g}" for name, p in powers.items() if p))


def _collect(node: Node, power: float, powers: dict[str, float], text: str) -> None:
    if isinstance(node, Word) and not node.name.startswith("["):
        powers[node.name] += power
    elif isinstance(node, Product):
        for operand, sign in zip(node.operands, node.signs, strict=True):
            _collect(operand, power * sign, powers, text)
    elif isinstance(node, Power):
        power *= _exponent(node.operands[1], text)
        if not abs(power) <= limits.LARGEST_EXPONENT:
            raise ParseError(limits.EXPONENT_TOO_LARGE, text, node.operands[1].start)
        _collect(node.operands[0], power, powers, text)
    elif not (isinstance(node, Literal) and node.value == 1 and not node.std_dev):
        raise ParseError("expected a unit", text, node.start)


def _exponent(node: Node, text: str) -> float:
    match node:
        case Literal(value=value, std_dev=0):
            return value
        case Sum(operands=(operand,)):
            return -_exponent(operand, text)
        case Product(operands=(above, Literal(value=below)), signs=(1, -1)) if below:
            return _exponent(above, text) / below
    raise ParseError("the exponent of a unit is a number or a fraction", text, node.start)


def check_limits(text: str) -> None:
    """Refuse text on which Pint's parser, with its unbounded integers, could run for hours."""
    limits.check_length(text)
    if text.count("(") > limits.DEEPEST_NESTING:
        for position, depth in enumerate(accumulate((c == "(") - (c == ")") for c in text)):
            if depth > limits.DEEPEST_NESTING:
                raise ParseError(limits.TOO_DEEP, text, position)
    if not (first := re.search(_RAISED, text)) or not re.search(
        _RAISED, _SMALL_POWER.sub("", text)
    ):
        return

    def power(base: float, exponent: float) -> float:
        if not abs(exponent) <= limits.LARGEST_EXPONENT:
            raise ParseError(limits.EXPONENT_TOO_LARGE, text, first.start())
        if 0 < abs(base) < math.inf and abs(exponent * math.log10(abs(base))) > 308:
            raise ParseError(limits.OUT_OF_RANGE, text, first.start())
        return abs(base) ** exponent if base else 0.0

    def operation(symbol: str) -> Callable[[float, float], float]:
        if symbol in ("/", "//"):
            return lambda x, y: x / y if y else x
        # Sums cannot be trusted to cancel in floats, so take their largest size.
        return {"**": power, "*": operator.mul, "": operator.mul}.get(
            symbol, lambda x, y: abs(x) + abs(y)
        )

    # What is malformed, Pint reports itself.
    with suppress(pint.DefinitionSyntaxError, AssertionError, TokenError, SyntaxError, IndexError):
        spelled = text.replace("×", "*").replace("%", " percent ").replace("‰", " permille ")
        dry_run(spelled.replace("[", "_").replace("]", "_"), _size_of, operation)


def _size_of(token: str) -> float:
    return (
        float(token)
        if re.fullmatch(r"[\d._]*\d[\d._]*(?:[eE][-+]?\d+)?", token) and token[0] != "_"
        else 1.0
    )
