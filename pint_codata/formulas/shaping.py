"""Rebuilds a formula's tree once its words have senses: products, divisors and coefficients."""

from collections.abc import Mapping
from dataclasses import replace
from typing import TypeGuard

from ..data.names import UNIT_SYMBOLS_KEPT
from ..errors import ParseError
from ..text.grammar import ABOVE_OR_BELOW
from ..text.tree import (
    Literal,
    Node,
    Operation,
    Power,
    Product,
    Run,
    Sum,
    Word,
    base_of,
    plain_number,
)
from ..units.values.deviations import has_offset
from .inference import Inference
from .leaves import Leaf, Leaves, Measure, is_unit
from .lexicon import Sense


class Shaping:
    """`senses` has that of each word, by where it starts."""

    def __init__(self, leaves: Leaves, senses: Mapping[int, Sense]):
        self.leaves, self.text, self.senses = leaves, leaves.text, senses

    def shaped(self, node: Node) -> Node:
        if isinstance(base_of(replace(node, bracketed=False)), Word) or isinstance(node, Run):
            return self._run(node)
        if isinstance(node, Product):
            return self._quotient(node)
        if not isinstance(node, Operation):
            return node
        operands = tuple(map(self.shaped, node.operands))
        if isinstance(node, Sum) and node.signs == (-1,):
            return self._negated(node, operands[0])
        return replace(node, operands=operands)

    def _factors(self, node: Node) -> list[Node]:
        """Return the factors of a word, of which a power raises only the last."""
        if isinstance(node, Word):
            return list(self._leaves(node))
        if not (isinstance(node, Power) and isinstance(base := node.operands[0], Word)):
            return [self.shaped(node)]
        *others, last = [self._run(base)] if base.bracketed else self._leaves(base)
        start = last.start if others else node.start
        return [*others, Power(start, node.end, (last, self.shaped(node.operands[1])))]

    def _leaves(self, word: Word) -> list[Leaf]:
        sense = self.senses[word.start]
        start = self.text.find(word.name, word.start, word.end)
        if len(sense) == 1 or start < 0:
            return [Leaf(word.start, word.end, part.spelling, part) for part in sense]
        leaves = []
        for part in sense:
            leaves.append(Leaf(start, start := start + len(part.spelling), part.spelling, part))
        return leaves

    def _run(self, node: Node) -> Node:
        parts = node.operands if isinstance(node, Run) else [node]
        factors = [factor for part in parts for factor in self._factors(part)]
        if len(factors) == 2 and isinstance(factors[0], Literal) and is_unit(factors[1]):
            return Measure(node.start, node.end, tuple(factors), (1, 1), bracketed=node.bracketed)
        for i in reversed(range(len(factors) - 1)):
            number, unit, *later = factors[i : i + 3]
            is_last_unit = isinstance(number, Literal) and not (
                later and is_unit(base_of(later[0]))
            )
            if is_last_unit and self._is_temperature_unit(unit):
                factors[i : i + 2] = [Measure(number.start, unit.end, (number, unit), (1, 1))]
        if len(factors) == 1:
            return factors[0]
        return Run(
            node.start, node.end, tuple(factors), (1,) * len(factors), bracketed=node.bracketed
        )

    def _is_temperature_unit(self, node: Node) -> bool:
        return is_unit(node) and has_offset(self.leaves.value(node))

    def _negated(self, node: Sum, operand: Node) -> Node:
        """Keep the sign of -5 °C with its number, also where more factors follow."""
        if type(operand) is Run and isinstance(first := operand.operands[0], Measure):
            signed = Sum(node.start, first.end, (first,), (-1,))
            return replace(operand, start=node.start, operands=(signed, *operand.operands[1:]))
        return replace(node, operands=(operand,))

    def _quotient(self, node: Product) -> Node:
        operands, signs = list[Node](), list[int]()
        for i, (written, sign) in enumerate(zip(node.operands, node.signs, strict=True)):
            operand = self.shaped(written)
            bare = written.operands[0] if _is_negation(written) else written
            if sign < 0 and isinstance(bare, Run) and not bare.bracketed:
                run = self._run(bare)
                if not self._is_amount(run, operands[-1]):
                    if written is not bare or not self._is_coefficient(node, i, run):
                        raise ParseError(ABOVE_OR_BELOW, self.text, bare.operands[1].start)
                    operands += run.children
                    signs += [-1, *[1] * (len(run.children) - 1)]
                    continue
            elif sign < 0 and self._continues_amount(operands[-1], signs[-1], operand):
                last = operands.pop()
                if isinstance(last, Measure):  # 2 °C/min is a rate, so its unit is a difference
                    last = Run(last.start, last.end, last.operands, last.signs)
                operands.append(Product(last.start, operand.end, (last, operand), (1, -1)))
                continue
            operands.append(operand)
            signs.append(sign)
        return replace(node, operands=tuple(operands), signs=tuple(signs))

    def _is_amount(self, run: Node, dividend: Node) -> bool:
        """Whether a run is one divisor, as in `h c / 500 nm` but not in `1 / 2 kg`."""
        if not any(dividend.words()):
            return False
        number, *units = run.children or [run]
        return isinstance(number, Literal) and all(is_unit(base_of(unit)) for unit in units)

    def _continues_amount(self, last: Node, sign: int, divisor: Node) -> bool:
        """Whether this is the /s of `100 m / 5 m/s`, or the /min of `2 °C/min`."""
        if last.bracketed or not isinstance(last, Run) or not isinstance(last.operands[0], Literal):
            return False
        units, has_number = list(divisor.words()), isinstance((*divisor.children, None)[0], Literal)
        if has_number or not (units and all(map(is_unit, units))):
            return False
        if sign > 0:
            return isinstance(last, Measure) and self._is_temperature_unit(last.operands[1])
        if self.text[last.end : divisor.start] != "/" or self.text[last.start - 1] != " ":
            return False
        whole = Product(last.start, divisor.end, (last, divisor), (1, -1))
        return Inference(self.leaves, whole).dimension.kind not in ("", "dimensionless")

    def _is_coefficient(self, product: Product, i: int, run: Node) -> bool:
        """Whether the number that starts this divisor ends a fraction, as in 1/2 m v^2."""
        above, (below, first, *rest) = product.operands[i - 1], run.children or (run, run)
        is_fraction = plain_number(above) is not None and isinstance(below, Literal)
        if not is_fraction or product.signs[i - 1] < 0:
            return False
        is_tight = below.end == first.start
        if not isinstance(leaf := base_of(first), Leaf):
            return not is_tight and any(first.words())
        if leaf.meaning.kind == "number":
            # Nobody means a coefficient by 1/2 pi sqrt(L C) or 1/4 pi epsilon_0.
            return bool(rest) and plain_number(below) not in (2, 4, 8, 16, 32)
        if not rest and first is leaf and (is_tight or leaf.name in UNIT_SYMBOLS_KEPT):
            return False
        # In 1/2L sqrt(T/mu) the L hugs the 2, and the rest stands apart.
        is_apart = bool(rest) and first is leaf and rest[0].start > first.end
        return leaf.meaning.kind in ("symbol", "constant") and not (is_tight and is_apart)


def _is_negation(node: Node) -> TypeGuard[Sum]:
    return isinstance(node, Sum) and node.signs == (-1,) and not node.bracketed
