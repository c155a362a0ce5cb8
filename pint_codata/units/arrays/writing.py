"""Writes to a quantity's array: assignment, in-place operators, and the parts that see them."""

from __future__ import annotations

import weakref
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, TypeVar

import numpy as np
import pint
from pint.facets.plain import PlainQuantity, PlainUnit

from ...magnitudes import UncertainArray
from ...magnitudes.array import Key, holds_uncertain, is_uncertain
from ..access import UNCERTAIN_TYPES, Given, Magnitude, overwrite, registry_of, units_of
from ..base import M, QuantityBase
from ..conversion.operands import any_uncertain, magnitude_of, promoted
from ..values.deviations import has_offset
from ..values.gate import admit, admitted_operand, needs_gate

if TYPE_CHECKING:
    from ..objects import Quantity

_T = TypeVar("_T")
_PLAIN_CANNOT_TAKE = (
    "a plain array cannot take an uncertain element; first apply .plus_minus(0) to the whole array"
)


def taken_from(whole: QuantityBase, part: _T) -> _T:
    """Note where a view came from, and return it."""
    if isinstance(part, QuantityBase) and part is not whole:
        own = part._magnitude
        if getattr(own, "base", None) is not None or own is whole._magnitude:
            living = whole._wholes and [other for other in whole._wholes if other() is not None]
            part._wholes = (*living, weakref.ref(whole))
    return part


def _is_part(quantity: QuantityBase) -> bool:
    """Whether it is a view of a quantity that is still in use."""
    wholes = (reference() for reference in quantity._wholes)
    own = quantity.magnitude
    return any(x is not None and np.may_share_memory(x.magnitude, own) for x in wholes)


def _as_floats(value: object) -> Magnitude:
    """Return an exact value as a plain one, for a plain array to take."""
    magnitude = magnitude_of(value := promoted(value))
    if np.any(magnitude.std_dev):
        raise TypeError(_PLAIN_CANNOT_TAKE)
    nominal = magnitude.nominal_value
    return (
        registry_of(value).Quantity(nominal, value.units)
        if isinstance(value, PlainQuantity)
        else nominal
    )


def _in_place(name: str) -> Callable[[QuantityBase, Given], object]:
    inherited = getattr(pint.Quantity, f"__i{name}__")

    def operator(self: QuantityBase, other: Given) -> object:
        own, other = self.magnitude, admitted_operand(registry_of(self), other)
        if type(own) not in UNCERTAIN_TYPES and not holds_uncertain(magnitude_of(other)):
            return inherited(self, other)
        result = getattr(self, f"__{name}__")(other)
        if not (isinstance(result, QuantityBase) and np.ndim(own)):
            return result
        if isinstance(other, PlainUnit) and np.array_equal(result.m.nominal, own.nominal, True):
            overwrite(self, own, units_of(result))
        else:
            _take_result(self, result)
        return self

    return operator


def _take_result(quantity: QuantityBase, result: QuantityBase) -> None:
    """Write the result where views see it; if they could not hold it, part from them."""
    own, is_part = quantity.magnitude, _is_part(quantity)
    is_alike = units_of(result) == units_of(quantity) and result.shape == own.shape
    if is_part and (
        result.dimensionality != quantity.dimensionality
        or has_offset(result) != has_offset(quantity)
    ):
        raise TypeError(
            f"a part of an array in {quantity.units} cannot change its dimension or scale to "
            f"{result.units}; work on a .copy(), or write x = x * y in place of x *= y"
        )
    if (is_part or is_alike) and _has_room(own, result.m):
        quantity[...] = result
    elif is_part:
        raise TypeError(_PLAIN_CANNOT_TAKE)
    else:
        overwrite(quantity, result.magnitude, units_of(result))


def _has_room(own: object, result: UncertainArray) -> bool:
    if type(own) is np.ndarray and own.dtype == float and own.flags.writeable:
        return not result.std_dev.any()
    return isinstance(own, UncertainArray)


class WritingQuantity(QuantityBase[M]):
    #: The quantities of which this is a view.
    _wholes = ()

    def __iter__(self) -> Iterator[Quantity]:
        return (taken_from(self, part) for part in pint.Quantity.__iter__(self))

    def __setitem__(self, key: Key, value: Magnitude) -> None:
        registry = registry_of(self)
        value = admitted_operand(registry, value)
        if is_uncertain(self.magnitude) and needs_gate(value):
            value = registry.Quantity(value)
        if not any_uncertain(registry, (self, value)):
            super().__setitem__(key, value)
        elif not isinstance(own := self._writable(), UncertainArray):
            super().__setitem__(key, _as_floats(value))
        elif (
            isinstance(value, PlainQuantity) or holds_uncertain(value) or not np.isnan(value).all()
        ):
            value = value if isinstance(value, PlainQuantity) else type(self)(value)
            own[key] = promoted(value).m_as(self.units)
        else:
            own[key] = value

    def _writable(self) -> object:
        """Return the magnitude; an array of objects was made for UFloats, and becomes uncertain."""
        own: object = self.magnitude
        if type(own) is np.ndarray and own.dtype == object:
            if _is_part(self):
                raise TypeError(_PLAIN_CANNOT_TAKE)
            own = UncertainArray.of(admit(registry_of(self), own).magnitude)
            overwrite(self, own, units_of(self))
        elif is_uncertain(own) and not isinstance(own, UncertainArray):
            raise TypeError("a single value has no elements to assign to")
        return own

    def fill(self, value: Given) -> None:
        # Pint takes the value's unit before it knows whether the array can take the number.
        if is_uncertain(magnitude_of(value)) and not is_uncertain(self._writable()):
            value = _as_floats(value)
        super().fill(value)

    def put(self, indices: Key, values: Given, mode: str = "raise") -> None:
        values = admitted_operand(registry_of(self), values)
        if any_uncertain(registry_of(self), (self, values)):
            values = promoted(values) if is_uncertain(self._writable()) else _as_floats(values)
        super().put(indices, values, mode)

    # For a type checker, the operators are those of base.pyi.
    if not TYPE_CHECKING:
        __iadd__, __isub__, __imul__, __itruediv__ = map(
            _in_place, ("add", "sub", "mul", "truediv")
        )
        __imod__, __ifloordiv__, __ipow__ = map(_in_place, ("mod", "floordiv", "pow"))
