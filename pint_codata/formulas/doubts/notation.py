"""Doubts about numbers, powers and brackets. Each looks at one part of the tree."""
# mypy: no-warn-no-return

import re
from collections.abc import Iterator
from itertools import pairwise

from ...text.concise import looks_like_a_product
from ...text.numbers import PLUS_NEGATIVE, tidy
from ...text.tree import (
    Call,
    Literal,
    Node,
    Power,
    Product,
    Run,
    base_of,
    last_factor,
    plain_number,
)
from ..inference import Inference
from ..leaves import Leaf, Measure, is_unit
from ..reading import Reading

_FLATTENED = re.compile(r"[\d.]+ ?[*·⋅] ?10(-\d\d?)(?![\d.])")
_STARRED = re.compile(r"([1-9]\.\d+|[1-9](?=\*10\^)) ?\* ?10(?:\^|\*\*|[⁻¹²³⁴⁵⁶⁷⁸⁹])")
# The fractions that physics raises things to, as numerator and denominator.
_POWERS_OF_ANYTHING = [(3, 2), (5, 2), (7, 2), (4, 3), (5, 3), (7, 5)]
_POWERS_OF_NUMBERS = [(2, 3), (3, 4), (2, 5), (3, 5), (2, 7)]


def factor_as_uncertainty(reading: Reading, node: Node) -> str | None:
    """`2(9.8)`."""
    typed = reading.text[node.start : node.end]
    if (
        isinstance(node, Literal)
        and node.std_dev
        and node.value
        and looks_like_a_product(typed, node)
    ):
        return f"{typed} is read as a value with its uncertainty; for a product write *"


def charge_for_euler(reading: Reading, node: Node) -> str | None:
    """`e^-2`, `e^0.5`."""
    match node:
        case Power(operands=(Leaf(name="e", meaning=("constant", *_)), exponent)):
            power = plain_number(exponent) or 0
            is_alone = sum(meaning.kind == "constant" for meaning in reading.meanings) == 1
            is_odd = power % 1 or (power not in (2, 4) and is_alone)
            if is_odd and reading.text[node.start] == "e" and not reading.is_named():
                return "e is read as the elementary charge; for Euler's number write exp(...)"


def short_root(reading: Reading, node: Node) -> str | None:
    """`√2y`."""
    text = reading.text
    for root, after in pairwise(node.children if isinstance(node, Run) else ()):
        is_radical = isinstance(root, Call) and text[root.start] == "√"
        if is_radical and root.end == after.start and text[root.end - 1].isdigit():
            return f"the root ends after {text[root.start : root.end]}; add brackets"


def divisor_of_its_own(reading: Reading, node: Node) -> str | None:
    """`100 m/5 m/s`, unless the result fits the unit that was asked for."""
    if type(node) is Product and reading.target is None:
        for (amount, own), (after, sign) in pairwise(zip(node.operands, node.signs, strict=True)):
            is_open = own == sign == -1 and isinstance(amount, Measure) and not amount.bracketed
            if is_open and after.start == amount.end + 1 and is_unit(unit := base_of(after)):
                return f"{unit.name} is read as a divisor of its own; for one unit add brackets"


def fraction_in_exponent(reading: Reading, node: Node) -> str | None:
    """`A^1/3`, `T^3/2`; but x^2/2 and L^2/3 are as they look."""
    for power, divisor in _slashes_after_powers(reading, node):
        base, exponent = power.operands
        above, below = abs(plain_number(exponent) or 0), plain_number(divisor)
        if below in range(2, 10) and (
            above == 1 or (above, below) in _POWERS_OF_ANYTHING + _POWERS_OF_NUMBERS
        ):
            is_number = not Inference(reading.leaves, base).dimension
            is_settled = reading.target is not None and reading.dimension is not None
            if is_number or not (is_settled or (above, below) in _POWERS_OF_NUMBERS):
                return _exponent_ends(reading, power, divisor)


def short_exponent(reading: Reading, node: Node) -> str | None:
    """`e^-t/τ`, `2^-t/T`, `e^-2t`."""
    for power, divisor in _slashes_after_powers(reading, node):
        base, exponent = power.operands
        if (isinstance(base, Literal) or _is_euler(base) or plain_number(base)) and any(
            exponent.words()
        ):
            return _exponent_ends(reading, power, divisor)
    for raised, after in pairwise(node.children if isinstance(node, Run) else ()):
        if isinstance(raised, Power) and _is_open(reading, raised) and raised.end == after.start:
            base = raised.operands[0]
            if (
                isinstance(base, Leaf)
                and base.name == "e"
                and isinstance(after, Leaf)
                and plain_number(raised.operands[1]) not in (2, 4)
            ):
                return _exponent_ends(reading, raised, after)


def flattened_power_of_ten(reading: Reading, node: Node) -> str | None:
    """`1.8*10-5`."""
    typed = tidy(reading.text[node.start : node.start + 40]) if isinstance(node, Literal) else ""
    if found := _FLATTENED.match(typed):
        return f"{found[0]} is read as a subtraction; for a power of ten write 10^{found[1]}"


def power_of_ten_above(reading: Reading, node: Node) -> str | None:
    """`E/1.6*10^-19`."""
    for number, sign in zip(
        node.children, node.signs if isinstance(node, Product) else (), strict=False
    ):
        if (
            sign < 0
            and (found := _STARRED.match(reading.text, number.start))
            and number.end == found.end(1)
        ):
            return f"only {found[1]} is read as below the line; for one number write e or ×"


def sum_for_an_error(reading: Reading, node: Node) -> str | None:
    """`5+−3`, with a true minus sign."""
    typed = reading.text[node.start : node.end]
    if isinstance(node, Literal) and PLUS_NEGATIVE.search(typed):
        return f"{typed} is read as a value with its uncertainty; for a sum write + (-...)"


def mixed_units(reading: Reading, node: Node) -> str | None:
    """`5 ft 10 in`, `1 h 30 min`."""
    parts = node.children if isinstance(node, Run) else ()
    for i in range(len(parts) - 3):
        match parts[i : i + 4]:
            case Literal(), Leaf() as large, Literal() as count, Leaf() as small:
                if is_unit(small) and (is_unit(large) or large.name == "h"):
                    units = [reading.lexicon.unit(x.name) for x in (large, small)]
                    one, part = (reading.lexicon.registry.Quantity(1.0, x.key) for x in units if x)
                    if (
                        one.dimensionality == part.dimensionality
                        and one.to_root_units().m > part.to_root_units().m
                    ):
                        typed = reading.text[parts[i].start : small.end]
                        first = reading.text[parts[i].start : large.end]
                        second = reading.text[count.start : small.end]
                        return f"{typed} is read as a product; for the sum write {first} + {second}"


def inch_for_into(reading: Reading, node: Node) -> str | None:
    """`12 ft in cm`."""
    parts = node.children if isinstance(node, Run) else ()
    for before, word, after in zip(parts, parts[1:], parts[2:], strict=False):
        is_inch = is_unit(word) and word.name == "in" and not isinstance(before, Literal)
        if (
            is_inch
            and is_unit(base_of(after))
            and (reading.target is None or reading.dimension is None)
        ):
            return "in is read as the inch; to convert, give the unit as to="


DOUBTS = [
    factor_as_uncertainty,
    sum_for_an_error,
    flattened_power_of_ten,
    power_of_ten_above,
    charge_for_euler,
    fraction_in_exponent,
    short_exponent,
    short_root,
    divisor_of_its_own,
    mixed_units,
    inch_for_into,
]


def about_notation(reading: Reading) -> Iterator[str]:
    return filter(None, (doubt(reading, node) for node in reading.tree.walk() for doubt in DOUBTS))


def _slashes_after_powers(reading: Reading, node: Node) -> Iterator[tuple[Power, Node]]:
    """Yield each power whose exponent has no brackets and touches a slash, with the divisor."""
    for before, divisor in pairwise(node.children if type(node) is Product else ()):
        power = last_factor(before)
        is_touching = reading.text[before.end : divisor.start] == "/"
        if is_touching and isinstance(power, Power) and _is_open(reading, power):
            yield power, divisor


def _is_open(reading: Reading, power: Power) -> bool:
    base, exponent = power.operands
    is_raised = reading.text[exponent.start] in "⁻⁰¹²³⁴⁵⁶⁷⁸⁹" or exponent.end < base.end
    return not (power.bracketed or is_raised or reading.text[power.end - 1] == ")")


def _is_euler(node: Node) -> bool:
    return isinstance(node, Leaf) and node.meaning.key == "eulers_number"


def _exponent_ends(reading: Reading, power: Power, follower: Node) -> str:
    text, start = reading.text, power.operands[1].start
    whole = f"{text[power.start : start]}({text[start : follower.end]})"
    return f"the exponent ends after {text[power.start : power.end]}; for more write {whole}"
