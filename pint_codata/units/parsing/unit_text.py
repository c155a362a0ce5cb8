"""Reads text that is a unit and nothing else."""

from __future__ import annotations

import re
from collections import defaultdict
from typing import TYPE_CHECKING

from ...errors import ParseError
from ...text import limits
from ...text.grammar import parse
from ...text.numbers import TO_SUPERSCRIPT, tidy
from ...text.tree import Literal, Node, Power, Product, Sum, Word
from ..access import UnitLike
from ..base import PlainRegistryBase

if TYPE_CHECKING:
    from ..objects import Unit

_PINT_PHRASE = re.compile(r"\b(?:square|sq|cubic|squared|cubed)\b")
_FLATTENED_POWER = re.compile(r"(?<=[^\W\d])-[1-9]\b")


def read_unit(registry: PlainRegistryBase, unit: UnitLike, start: int = 0) -> Unit:
    """Return a Unit. Unlike Pint, refuse `J/mol K`, read `m s-1`, and point at a mistake."""
    if not isinstance(unit, str):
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
    if isinstance(node, Word) and not node.name.startswith("[") and node.name.lower() != "nan":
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
