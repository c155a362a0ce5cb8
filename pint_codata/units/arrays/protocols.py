"""NumPy's protocols and array methods for quantities. Pint's rules find the units."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Collection, Iterator, Sequence
from itertools import chain
from typing import TYPE_CHECKING, Any, Self

import numpy as np
import pint
from numpy.typing import DTypeLike
from pint.facets.plain import PlainQuantity

from ...magnitudes import Scalar, UncertainArray
from ...magnitudes.array import Key, holds_uncertain, is_uncertain
from ...magnitudes.dispatch import Operand, Option
from ..access import Given, Magnitude, UnitLike, assemble, registry_of, units_of
from ..base import M, QuantityBase
from ..conversion.operands import PLAIN_CANNOT_TAKE, any_uncertain, promoted
from ..values.gate import admitted_operand, needs_gate
from .rules import RULES

if TYPE_CHECKING:
    from ..objects import Quantity

# Pint's operators know offset units, and convert a divisor, where its ufuncs do not.
_OPERATORS = {
    np.add: "add",
    np.subtract: "sub",
    np.multiply: "mul",
    np.divide: "truediv",
    np.remainder: "mod",
    np.floor_divide: "floordiv",
    np.divmod: "divmod",
}
_OF_ARRAYS = {
    "shape",
    "size",
    "dtype",
    "astype",
    "reshape",
    "transpose",
    "squeeze",
    "copy",
    "item",
    "real",
    "imag",
}


def _marked(part: Any) -> Quantity:
    """Note that a part shares a plain array's memory, which cannot become uncertain in place."""
    if type(part._magnitude) is np.ndarray and part._magnitude.base is not None:
        part._is_part = True
    return part


class NumpyQuantity(QuantityBase[M]):
    def _admitted(self, given: Sequence[Given]) -> tuple[Given, ...]:
        # Pint multiplies object arrays of plain quantities one by one, which allows mixed units.
        registry, objects = (
            registry_of(self),
            [x for x in given if type(x) is np.ndarray and x.dtype == object],
        )
        if not (objects and any_uncertain(registry, chain(given, *(x.flat for x in objects)))):
            return tuple(given)
        return tuple(admitted_operand(registry, x) if type(x) is np.ndarray else x for x in given)

    def __array_ufunc__(
        self, ufunc: np.ufunc, method: str, *inputs: Magnitude, **options: object
    ) -> object:
        inputs = self._admitted(inputs)
        if any_uncertain(registry_of(self), inputs):
            inputs = promoted(inputs)
            if method == "__call__" and not options and ufunc in _OPERATORS:
                left, right = inputs
                if isinstance(left, PlainQuantity):
                    return getattr(left, f"__{_OPERATORS[ufunc]}__")(right)
                return getattr(right, f"__r{_OPERATORS[ufunc]}__")(left)
            if ufunc is np.fmod and all(isinstance(x, PlainQuantity) for x in inputs):
                inputs = inputs[0], inputs[1].to(inputs[0].units)
        return super().__array_ufunc__(ufunc, method, *inputs, **options)

    def __array_function__(
        self,
        function: Callable[..., object],
        types: Collection[type],
        given: Sequence[Given],
        options: dict[str, Given],
    ) -> object:
        given = self._admitted(given)
        if any_uncertain(registry_of(self), (*given, *options.values())):
            given = tuple(map(promoted, given))
            options = {name: promoted(value) for name, value in options.items()}
        if function in RULES:
            return RULES[function](*given, **options)
        return super().__array_function__(function, types, given, options)

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> np.ndarray:
        if not is_uncertain(self.magnitude):
            if registry_of(self)._plots and np.dtype(dtype).kind == "O" and self.ndim:
                # matplotlib's errorbar asks for objects so that they keep their units.
                return np.fromiter(self.flat, object, self.size).reshape(self.shape)
            return np.array(super().__array__(), dtype, copy=copy)
        # A ratio such as eV/J is a pure number, which unumpy would otherwise get unconverted.
        bare = self.to("") if len(units_of(self)) > 1 and self.dimensionless else self
        # Like Pint, be silent on a scalar, which NumPy probes even to keep it whole in a list.
        is_probe = (
            not bare.ndim
            and not bare.dimensionless
            and (dtype is None or np.dtype(dtype) == object)
        )
        array = np.asarray(UncertainArray.of(bare.magnitude), object if is_probe else dtype)
        if units_of(bare) and not is_probe:
            message = "The unit of the quantity is stripped when downcasting to ndarray."
            warnings.warn(message, pint.UnitStrippedWarning, stacklevel=2)
        return array

    def _array_like(self) -> Self:
        """Where the registry forces arrays, as for xarray, a UFloat acts as a 0-d array."""
        registry = registry_of(self)
        if isinstance(self.magnitude, Scalar) and (
            registry.force_ndarray or registry.force_ndarray_like
        ):
            return assemble(type(self), UncertainArray.of(self.magnitude), units_of(self))
        return self

    # A type checker would take this to allow any name.
    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> object:
            owner = self._array_like() if name in _OF_ARRAYS else self
            return pint.Quantity.__getattr__(owner, name)

    def __getitem__(self, key: Key) -> Quantity:
        whole = self._array_like() if type(self._magnitude) is Scalar else self
        return _marked(pint.Quantity.__getitem__(whole, key))

    def __iter__(self) -> Iterator[Quantity]:
        return map(_marked, pint.Quantity.__iter__(self))

    def __rmatmul__(self, other: Operand) -> Quantity:
        return np.matmul(other, self) if is_uncertain(other) else super().__rmatmul__(other)

    def __setitem__(self, key: Key, value: Magnitude) -> None:
        if is_uncertain(self.magnitude) and needs_gate(value):
            value = registry_of(self).Quantity(value)
        if not any_uncertain(registry_of(self), (self, value)):
            super().__setitem__(key, value)
        elif not isinstance(self.magnitude, UncertainArray):
            raise TypeError(PLAIN_CANNOT_TAKE)
        elif (
            isinstance(value, PlainQuantity) or holds_uncertain(value) or not np.isnan(value).all()
        ):
            value = value if isinstance(value, PlainQuantity) else type(self)(value)
            self.magnitude[key] = promoted(value).m_as(self.units)
        else:
            self.magnitude[key] = value

    def clip(
        self, min: Magnitude = None, max: Magnitude = None, out: None = None, **options: Option
    ) -> Quantity:
        if any_uncertain(registry_of(self), (self, min, max)):
            return np.clip(self, min, max, out, **options)
        return super().clip(min, max, out, **options)

    def cumprod(self, *given: Option, **options: Option) -> Quantity:
        if is_uncertain(self.magnitude):
            return np.cumprod(self, *given, **options)
        return pint.Quantity.__getattr__(self, "cumprod")(*given, **options)

    def to_compact(self, *given: UnitLike, **options: UnitLike) -> Self:
        if isinstance(self.magnitude, UncertainArray):
            return self.to(
                type(self)(self.magnitude.nominal, self.units).to_compact(*given, **options).units
            )
        return super().to_compact(*given, **options)

    @classmethod
    def from_sequence(cls, seq: Sequence[Quantity], units: UnitLike | None = None) -> Self:
        if not any_uncertain(registry_of(cls), seq):
            return super().from_sequence(seq, units)
        return cls(list(seq), units)
