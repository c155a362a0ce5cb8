"""The value of a formula whose names have been read."""

import math
import re
import sys

import numpy as np
from pint.util import UnitsContainer

from ..errors import ParseError
from ..magnitudes.array import nominal_of
from ..magnitudes.construction import single
from ..magnitudes.scalar import Scalar
from ..text import limits
from ..text.tree import Call, Equation, Literal, Node, Power, Product, Sum
from ..units.access import is_defined, powers_of, units_of
from ..units.objects import Quantity
from ..units.values.deviations import difference_unit, has_offset
from .dimension import Dimension
from .functions import applied
from .leaves import Leaf, Leaves, Measure

_NOT_REAL = "this has no real value"
_NAMES_A_DIFFERENCE = re.compile(r"(?:[ΔδdD]|[dD]elta)_?(?:[Ttθ]|theta|[Tt]emp).*")


class Evaluation:
    def __init__(
        self, leaves: Leaves, tags_numbers: bool = True, numbers: dict[int, Scalar] | None = None
    ):
        """`numbers` keeps each uncertain number the same from one evaluation to the next."""
        self._numbers = {} if numbers is None else numbers
        self._tags_numbers = tags_numbers
        self.leaves, self.registry, self.text = leaves, leaves.registry, leaves.text

    def value(self, node: Node) -> Quantity:
        """Return a part's value as an uncertain quantity."""
        try:
            with np.errstate(all="ignore"):
                result = self._value(node)
        except OverflowError:
            raise ParseError(limits.OUT_OF_RANGE, self.text, node.start) from None
        if isinstance(x := result.magnitude, Scalar) and not math.isfinite(x.nominal_value):
            reason = _NOT_REAL if math.isnan(x.nominal_value) else limits.OUT_OF_RANGE
            raise ParseError(reason, self.text, node.start)
        return result

    def _value(self, node: Node) -> Quantity:
        match node:
            case Literal():
                return self._number(node, None)
            case Leaf():
                return self._leaf(node)
            case Measure(operands=(Literal() as number, Leaf() as unit)):
                return self._number(number, units_of(self.leaves.value(unit)))
            case Sum():
                return self._sum(node)
            case Product():
                return self._product(node)
            case Power():
                return self._power(node)
            case Equation():
                reason = "an equation has no value; evaluate one side, or check it with explain"
                raise ParseError(reason, self.text, node.operands[0].end)
        assert isinstance(node, Call)
        result = applied(node.function, *map(self._factor, node.operands))
        if node.function == "exp" and not np.ndim(result) and result.m < sys.float_info.min:
            raise OverflowError
        return result

    def _number(self, number: Literal, units: UnitsContainer | None) -> Quantity:
        tag = self.text[number.start : number.end] if self._tags_numbers else None
        if number.start not in self._numbers:
            self._numbers[number.start] = single(number.value, number.std_dev, tag, units)
        return self.registry.Quantity(self._numbers[number.start], units)

    def _leaf(self, leaf: Leaf) -> Quantity:
        value, (kind, key, _) = self.leaves.value(leaf), leaf.meaning
        if kind == "unit" or (kind == "symbol" and _NAMES_A_DIFFERENCE.fullmatch(key)):
            return self.registry.Quantity(value.magnitude, difference_unit(value))
        return value

    def _factor(self, node: Node) -> Quantity:
        """Return a part's value, with a Celsius temperature in kelvins."""
        value = self.value(node)
        return value.to("kelvin") if has_offset(value) else value

    def _sum(self, node: Sum) -> Quantity:
        first, *rest = node.operands
        if node.signs[0] > 0:
            total = self.value(first)
        else:
            # The sign of -5 °C belongs to the number, and that of -T to the kelvins.
            total = -(self.value(first) if isinstance(first, Measure) else self._factor(first))
        for term, sign in zip(map(self.value, rest), node.signs[1:], strict=True):
            total = total + term if sign > 0 else total - term
            # Pint names the difference of levels delta_decibel, and has no such unit.
            if not all(is_defined(self.registry, name) for name in units_of(total)):
                raise ParseError("these logarithmic units do not subtract", self.text, node.start)
        return total

    def _product(self, node: Product) -> Quantity:
        factors = [self.value(operand) for operand in node.operands]
        if any(map(has_offset, factors)):
            self._check_temperatures(node, factors)
            factors = [x.to("kelvin") if has_offset(x) else x for x in factors]
        product = factors[0]
        for operand, factor, sign in [*zip(node.operands, factors, node.signs, strict=True)][1:]:
            self._check_size(operand, (product, 1), (factor, sign))
            product = product * factor if sign > 0 else product / factor
        return product

    def _check_temperatures(self, node: Product, factors: list[Quantity]) -> None:
        """Refuse a Celsius value where it may well be a difference: in a rate, or times J/°C."""
        pairs = list(zip(factors, node.signs, strict=True))
        is_rate = len(pairs) == 2 and pairs[1][1] < 0 and has_offset(factors[0])
        is_rate = is_rate and Dimension.of(factors[1].dimensionality).kind in ("time", "length")
        per_degree = any(
            name.startswith("delta_")
            for x, sign in pairs
            for name, p in powers_of(x)
            if p * sign < 0
        )
        if is_rate or (per_degree and any(has_offset(x) and sign > 0 for x, sign in pairs)):
            reason = (
                "this may be a temperature or a difference of two; write it in K or in delta_degC"
            )
            culprit = next(n for n, x in zip(node.operands, factors, strict=True) if has_offset(x))
            raise ParseError(reason, self.text, culprit.start)

    def _power(self, node: Power) -> Quantity:
        base, exponent = map(self._factor, node.operands)
        power = nominal_of(exponent.m_as(""))
        unit_powers = [abs(own) for _, own in powers_of(base)]
        if np.max(np.abs(power)) * max([1, *unit_powers]) > limits.LARGEST_EXPONENT:
            raise ParseError(limits.EXPONENT_TOO_LARGE, self.text, node.operands[1].start)
        if np.ndim(power) or not isinstance(base.magnitude, Scalar):
            return base**exponent
        if base.magnitude < 0 and power % 1:
            raise ParseError(_NOT_REAL, self.text, node.start)
        self._check_size(node, (base, power))
        return base ** (exponent if exponent.magnitude.std_dev else power)

    def _check_size(self, node: Node, *factors: tuple[Quantity, float]) -> None:
        """Refuse a product of powers that divides by zero, or that a float cannot hold."""
        if not all(isinstance(quantity.magnitude, Scalar) for quantity, _ in factors):
            return
        sizes = [(abs(quantity.magnitude.nominal_value), power) for quantity, power in factors]
        if any(not size and power < 0 for size, power in sizes):
            raise ParseError("this divides by zero", self.text, node.start)
        if all(size for size, _ in sizes) and abs(sum(p * math.log10(x) for x, p in sizes)) > 307.6:
            raise ParseError(limits.OUT_OF_RANGE, self.text, node.start)
