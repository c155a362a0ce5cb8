"""Reads text that is a unit and nothing else."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Mapping
from functools import lru_cache
from typing import TYPE_CHECKING

from ...errors import ParseError
from ...text import limits
from ...text.grammar import ABOVE_OR_BELOW, parse
from ...text.numbers import TO_SUPERSCRIPT, tidy
from ...text.tree import Literal, Node, Power, Product, Run, Word, plain_number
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
    powers = powers_in(text, start)
    return registry.Unit(" * ".join(f"{name} ** {p:.17g}" for name, p in powers.items() if p))


@lru_cache(maxsize=1024)
def powers_in(text: str, start: int = 0) -> Mapping[str, float]:
    """Return the power of each word in a product of words."""
    powers: dict[str, float] = defaultdict(int)
    _collect(parse(text, start), 1, powers, text)
    return powers


def _collect(node: Node, power: float, powers: dict[str, float], text: str) -> None:
    if isinstance(node, Word) and not node.name.startswith("[") and node.name.lower() != "nan":
        powers[node.name] += power
    elif isinstance(node, Product):
        for operand, sign in zip(node.operands, node.signs, strict=True):
            if sign < 0 and isinstance(operand, Run) and not operand.bracketed:
                raise ParseError(ABOVE_OR_BELOW, text, operand.operands[1].start)
            _collect(operand, power * sign, powers, text)
    elif isinstance(node, Power):
        if (exponent := plain_number(node.operands[1])) is None:
            reason = "the exponent of a unit is a number or a fraction"
            raise ParseError(reason, text, node.operands[1].start)
        power *= exponent
        if not abs(power) <= limits.LARGEST_EXPONENT:
            raise ParseError(limits.EXPONENT_TOO_LARGE, text, node.operands[1].start)
        _collect(node.operands[0], power, powers, text)
    elif not (isinstance(node, Literal) and node.value == 1 and not node.std_dev):
        raise ParseError("expected a unit", text, node.start)
