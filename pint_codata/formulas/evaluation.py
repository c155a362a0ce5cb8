"""Computes the value of an expression in which the physicist's symbols win."""

from __future__ import annotations

import math
import re
import sys
from collections.abc import Collection, Mapping, Sequence
from typing import TypeAlias

import numpy as np
import pint

from ..data.names import UNIT_SYMBOLS_KEPT, Name, find_identifier, find_name, suggestion
from ..errors import MissingConstantError, ParseError, UnknownConstantError
from ..magnitudes import Scalar
from ..magnitudes.array import nominal_of
from ..magnitudes.construction import independent
from ..text import limits
from ..text.grammar import parse
from ..text.tree import Call, Literal, Node, Power, Product, Sum, Word
from ..units.access import ContextLike, Given, Powers, UnitLike, is_defined, registry_of, units_of
from ..units.contexts.threads import context_names
from ..units.conversion.operands import promoted
from ..units.definitions.year import YearRegistry
from ..units.objects import Quantity
from ..units.parsing.unit_text import read_unit
from ..units.values.measuring import difference_unit

Contexts: TypeAlias = "ContextLike | Sequence[ContextLike] | None"

_IN_WORDS = re.compile(r"[A-Za-z][^_*^+]* [^_*^+]*[\w).]")
_NUMPY_NAMES = {"ln": "log", **{f"a{name}": f"arc{name}" for name in ("sin", "cos", "tan", "tan2")}}
_PURE_NUMBERS = {"pi", "π", "ln10", "wien_x", "wien_u", "eulers_number"}
#: In the tables, yet what a number is measured in: 13.6 eV stays in electronvolts.
_UNIT_WORDS = {
    "eV",
    "electron_volt",
    "electronvolt",
    "u",
    "amu",
    "hartree",
    "bohr",
    "atm",
    "atmosphere",
}


def as_quantity(registry: YearRegistry, given: Given) -> Quantity:
    """Return text, a unit, a number or a quantity as an uncertain quantity."""
    if isinstance(given, str):
        return Expression(registry, given).result()
    return promoted(registry.Quantity(*((1, given) if isinstance(given, pint.Unit) else (given,))))


def converted(quantity: Quantity, to: UnitLike | None, context: Contexts) -> Quantity:
    """Return the quantity in the unit `to`, if any, through one context or a list of them."""
    registry = registry_of(quantity)
    contexts = context if isinstance(context, list | tuple) else [context] if context else []
    for name in contexts:
        if isinstance(name, str) and name not in context_names(registry):
            known = ", ".join(context_names(registry))
            raise ValueError(f"there is no context {name!r}; the contexts are {known}")
    return quantity if to is None else quantity.to(read_unit(registry, to), *contexts)


class Expression:
    """Text parsed for one registry. A name may be given a value, or be a variable without one."""

    def __init__(
        self,
        registry: YearRegistry,
        text: str,
        values: Mapping[str, Given] | None = None,
        variables: Collection[str] = (),
    ):
        self.registry, self.text = registry, text
        self.values = {name: as_quantity(registry, x) for name, x in (values or {}).items()}
        self._own_names = {*self.values, *variables}
        limits.check_length(text)
        # A table's name in words, such as "Bohr magneton in eV/T", stands for that constant.
        if _IN_WORDS.fullmatch(text.strip()) and (whole := find_name(text)):
            self.tree: Node = Word(0, len(text), whole.name)
        else:
            self.tree = parse(text, self._is_unit)

    def constant_named(self, word: str) -> Name | None:
        name = None if word in self._own_names else find_identifier(word)
        is_alone = word == self.text.strip()
        return name if is_alone or word not in _UNIT_WORDS else None

    def _is_unit(self, word: str) -> bool:
        return not (word in self._own_names or word in _PURE_NUMBERS or self.constant_named(word))

    def source_of(self, node: Node) -> str:
        return self.text[node.start : node.end]

    def result(self, to: UnitLike | None = None, context: Contexts = None) -> Quantity:
        try:
            result = converted(self.value(self.tree), to, context)
        except pint.DimensionalityError as error:
            for word in sorted({word.name for word in self.tree.words()} - self.values.keys()):
                if word in UNIT_SYMBOLS_KEPT:
                    unit_name, constant = UNIT_SYMBOLS_KEPT[word]
                    error.extra_msg += (
                        f". In the expression, {word} is {constant}, not the {unit_name}"
                    )
            raise
        is_ratio = to is None and len(units_of(result)) > 1 and result.dimensionless
        return result.to("") if is_ratio else result

    def value(self, node: Node) -> Quantity:
        """Return a part's value as an uncertain quantity."""
        try:
            with np.errstate(all="ignore"):
                result = self._value(node)
        except OverflowError:
            raise ParseError(limits.OUT_OF_RANGE, self.text, node.start) from None
        if isinstance(result.magnitude, Scalar) and not math.isfinite(
            result.magnitude.nominal_value
        ):
            is_nan = math.isnan(result.magnitude.nominal_value)
            raise ParseError(
                "this has no real value" if is_nan else limits.OUT_OF_RANGE, self.text, node.start
            )
        return result

    def _value(self, node: Node) -> Quantity:
        match node:
            case Literal():
                return self.registry.Quantity(
                    independent(node.value, node.std_dev, self.source_of(node))
                )
            case Word():
                return self.word(node)
            case Sum():
                return self._sum(node)
            case Product():
                return self._product(node)
            case Power():
                return self._power(node)
        assert isinstance(node, Call)
        function = getattr(np, _NUMPY_NAMES.get(node.function, node.function))
        result = function(*map(self.value, node.operands))
        if (
            node.function == "exp"
            and np.ndim(result) == 0
            and result.magnitude < sys.float_info.min
        ):
            raise OverflowError
        return result

    def word(self, node: Word, as_difference: bool = True) -> Quantity:
        word, registry = node.name, self.registry
        if word in self.values:
            return self.values[word]
        if name := self.constant_named(word):
            return registry.constants[name.name]
        if word.startswith("[") or word in self._own_names:
            raise ParseError("a dimension has no value", self.text, node.start)
        try:
            one = registry.Quantity(Scalar.of(1.0), word)
        except MissingConstantError:
            raise
        except (pint.PintError, ValueError, SyntaxError, AssertionError):
            raise UnknownConstantError(
                f"there is no constant or unit named {word!r}{suggestion(word)}"
            ) from None
        if word in _PURE_NUMBERS:
            return one.to("")
        return registry.Quantity(one.magnitude, difference_unit(one)) if as_difference else one

    def _sum(self, node: Sum) -> Quantity:
        first, *rest = map(self.value, node.operands)
        total = first if node.signs[0] > 0 else -first
        for term, sign in zip(rest, node.signs[1:], strict=True):
            total = total + term if sign > 0 else total - term
            # Pint names the difference of levels delta_decibel, and has no such unit.
            if not all(is_defined(self.registry, name) for name in units_of(total)):
                raise ParseError("these logarithmic units do not subtract", self.text, node.start)
        return total

    def _product(self, node: Product) -> Quantity:
        match node:
            case Product(operands=(Literal() as number, Word() as unit), signs=(1, 1)) if (
                self._is_unit(unit.name)
            ):
                # Not a multiplication, so that 20 degC is a temperature.
                units = units_of(self.word(unit, as_difference=False))
                return self.registry.Quantity(self.value(number).magnitude, units)
        product = self.value(node.operands[0])
        for operand, sign in zip(node.operands[1:], node.signs[1:], strict=True):
            factor = self.value(operand)
            self._check_size(operand, (product, 1), (factor, sign))
            product = product * factor if sign > 0 else product / factor
        return product

    def _power(self, node: Power) -> Quantity:
        base, exponent = map(self.value, node.operands)
        power = nominal_of(exponent.m_as(""))
        powers: Powers = units_of(base)
        unit_powers = [abs(own) for own in powers.values()]
        if np.max(np.abs(power)) * max([1, *unit_powers]) > limits.LARGEST_EXPONENT:
            raise ParseError(limits.EXPONENT_TOO_LARGE, self.text, node.operands[1].start)
        if np.ndim(power) or not isinstance(base.magnitude, Scalar):
            return base**exponent
        if base.magnitude < 0 and power % 1:
            raise ParseError("this has no real value", self.text, node.start)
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
