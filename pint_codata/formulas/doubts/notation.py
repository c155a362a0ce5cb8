"""Doubts about numbers, powers and brackets. Each looks at one part of the tree."""
# mypy: no-warn-no-return

from itertools import pairwise

from ...text.concise import looks_like_a_product
from ...text.tree import Call, Literal, Node, Power, Product, Run, base_of, plain_number
from ..leaves import Leaf, Measure, is_unit
from ..reading import Reading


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
    """`e^-1`, `e^0.5`."""
    match node:
        case Power(operands=(Leaf(name="e", meaning=("constant", *_)), exponent)):
            power = plain_number(exponent) or 0
            is_alone = sum(meaning.kind == "constant" for meaning in reading.meanings) == 1
            is_odd = power % 1 or (power == -1 and is_alone)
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


DOUBTS = [factor_as_uncertainty, charge_for_euler, short_root, divisor_of_its_own]
