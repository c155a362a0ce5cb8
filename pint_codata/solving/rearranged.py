"""The parts that a rearranged formula has beside the reader's, and their values."""

from __future__ import annotations

from dataclasses import dataclass
from functools import reduce
from operator import add

import numpy as np

from ..formulas.arithmetic import Evaluation
from ..formulas.leaves import Leaves
from ..magnitudes.array import nominal_of
from ..magnitudes.scalar import Scalar
from ..magnitudes.sources import Floats
from ..text.tree import Literal, Node, Power, Product, Sum
from ..units.objects import Quantity
from ..units.values.deviations import has_offset
from .unit_choice import with_whole_powers


@dataclass(frozen=True)
class Number(Literal):
    """A number that the text does not hold, such as the 2 that undoes a square root."""


@dataclass(frozen=True)
class Moved(Sum):
    """Terms that have changed sides. Temperatures are in kelvins here, so that any sum holds."""


@dataclass(frozen=True)
class Quotient(Product):
    """Factors that have changed sides, and are shown with a single fraction bar."""


class Values(Evaluation):
    """Also evaluates the parts that undo others, and each part only once."""

    def __init__(self, leaves: Leaves):
        super().__init__(leaves)
        self._known: dict[int, tuple[Node, Quantity]] = {}

    def value(self, node: Node) -> Quantity:
        if id(node) not in self._known:
            if isinstance(node, Number):
                value = self.registry.Quantity(Scalar.of(node.value))
            elif isinstance(node, Moved):
                terms = zip(map(self.absolute, node.operands), node.signs, strict=True)
                value = reduce(add, (term if sign > 0 else -term for term, sign in terms))
            elif isinstance(node, Power):
                value = with_whole_powers(super().value(node))
            else:
                value = super().value(node)
            self._known[id(node)] = node, value
        return self._known[id(node)][1]

    def absolute(self, node: Node) -> Quantity:
        value = self.value(node)
        return value.to("kelvin") if has_offset(value) else value

    def nominal(self, node: Node) -> Floats:
        return np.asarray(nominal_of(self.absolute(node).magnitude))

    def pure(self, node: Node) -> Floats:
        return np.asarray(nominal_of(self.value(node).m_as("")))
