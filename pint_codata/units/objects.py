"""The quantity of a year's registry: Pint's, with uncertain magnitudes that always work."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pint
from pint.facets.plain import PlainQuantity
from pint.util import UnitsContainer

from ..magnitudes import Scalar, UncertainArray
from ..magnitudes.array import holds_uncertain, is_uncertain, made_uncertain, nominal_of
from .access import (
    OfOneRegistry,
    assemble,
    overwrite,
    registry_of,
    require_same_registry,
    units_of,
)
from .arrays.protocols import NumpySupport
from .display.formatter import Displayed
from .operands import annotate, any_uncertain, magnitude_of, promoted
from .storage import stored
from .values.measuring import difference_unit, read_magnitude, with_error

_UNCERTAIN = {Scalar, UncertainArray}
_SIMPLE = {float, int, np.float64}


def _converting(name: str) -> Callable[[Any, Any], Any]:
    """Return Pint's operator, with its hidden conversion correlated if either side is uncertain."""
    inherited = getattr(pint.Quantity, name)

    def operator(self: Any, other: Any) -> Any:
        if type(other) is not type(self):
            require_same_registry(registry_of(self), other)
        if type(self.magnitude) in _UNCERTAIN or holds_uncertain(magnitude_of(other)):
            self, other = promoted(self), promoted(other)
        try:
            return inherited(self, other)
        except pint.DimensionalityError as error:
            annotate(error)
            raise

    return operator


def _in_place(name: str) -> Callable[[Any, Any], Any]:
    """Return Pint's in-place operator; an uncertain result gets new memory."""
    inherited = getattr(pint.Quantity, f"__i{name}__")

    def operator(self: Any, other: Any) -> Any:
        if type(self.magnitude) not in _UNCERTAIN and not holds_uncertain(magnitude_of(other)):
            return inherited(self, other)
        result = getattr(self, f"__{name}__")(other)
        if result is NotImplemented or not np.ndim(self.magnitude):
            return result
        overwrite(self, result.magnitude, units_of(result))
        return self

    return operator


class Quantity(OfOneRegistry, Displayed, NumpySupport):
    def __new__(cls, value: Any, units: Any = None) -> Any:
        registry, kind = registry_of(cls), type(value)
        if (
            kind in _UNCERTAIN
            or (kind in _SIMPLE and not (registry.force_ndarray or registry.force_ndarray_like))
            or (kind is np.ndarray and value.dtype.kind in "fiu")
        ):
            if type(units) is registry.Unit:
                units = units_of(units)
            elif units is None or type(units) is str:
                units = registry.parse_units_as_container(units or "")
            if type(units) is UnitsContainer:
                return assemble(cls, value, units)

        require_same_registry(registry, units)
        if isinstance(value, PlainQuantity):
            require_same_registry(registry, value)
            if not isinstance(value, cls):
                value = Quantity.__new__(cls, value.magnitude, units_of(value))
        elif kind in (list, tuple) and value and not isinstance(value[0], (float, int)):
            if isinstance(value[0], PlainQuantity) and any_uncertain(registry, value):
                return cls.from_sequence(value, units)
            value = made_uncertain(value) if holds_uncertain(value) else value
        elif kind is np.ndarray and value.dtype == object and any_uncertain(registry, value.flat):
            if isinstance(value.flat[0], PlainQuantity):
                return cls.from_sequence(list(value.flat), units).reshape(value.shape)
        elif kind is str and units is not None:
            value = read_magnitude(registry, value)
        quantity = super().__new__(cls, value, units)
        if holds_uncertain(quantity.magnitude):
            overwrite(quantity, made_uncertain(quantity.magnitude), units_of(quantity))
        return quantity

    def __reduce__(self) -> tuple[Any, ...]:
        return stored("Quantity", self, self.magnitude)

    @property
    def value(self) -> Any:
        """The nominal value, as a plain quantity."""
        magnitude = self.magnitude
        nominal = magnitude.nominal_value if is_uncertain(magnitude) else magnitude
        return registry_of(self).Quantity(nominal, units_of(self))

    @property
    def error(self) -> Any:
        """The standard deviation, as a plain quantity; that of a temperature is a difference."""
        std_dev = made_uncertain(self.magnitude).std_dev
        return registry_of(self).Quantity(std_dev, difference_unit(self))

    @property
    def rel(self) -> Any:
        """The standard deviation over the size of the value."""
        magnitude = made_uncertain(self.magnitude)
        std_dev = magnitude.std_dev
        with np.errstate(all="ignore"):
            relative = np.where(std_dev == 0, 0.0, std_dev / np.abs(nominal_of(magnitude)))
        return relative if relative.ndim else float(relative)

    def plus_minus(self, error: Any, relative: bool = False) -> Any:
        """Return this quantity with a new, independent error on each element."""
        return with_error(self, error, relative)

    @property
    def dimensionless(self) -> bool:
        # Pint converts the magnitude to find out.
        return not self.dimensionality

    def to(self, other: Any = None, *contexts: Any, **parameters: Any) -> Any:
        require_same_registry(registry_of(self), other)
        return super().to(other, *contexts, **parameters)

    def ito(self, other: Any = None, *contexts: Any, **parameters: Any) -> None:
        require_same_registry(registry_of(self), other)
        super().ito(other, *contexts, **parameters)

    def compare(self, other: Any, op: Any) -> Any:
        require_same_registry(registry_of(self), other)
        try:
            return super().compare(other, op)
        except pint.DimensionalityError as error:
            annotate(error)
            raise

    def __pow__(self, other: Any) -> Any:
        if type(other) in _SIMPLE or not any_uncertain(registry_of(self), (self, other)):
            return super().__pow__(other)
        exponent = promoted(other).m_as("") if isinstance(other, PlainQuantity) else promoted(other)
        if not is_uncertain(exponent):
            return super().__pow__(exponent)
        if not self.dimensionless and not np.ndim(exponent) and not exponent.std_dev:
            return promoted(self) ** exponent.nominal_value
        return type(self)(promoted(self).m_as("") ** exponent)

    __add__, __radd__ = _converting("__add__"), _converting("__radd__")
    __sub__, __rsub__ = _converting("__sub__"), _converting("__rsub__")
    __mod__, __rmod__ = _converting("__mod__"), _converting("__rmod__")
    __floordiv__, __rfloordiv__ = _converting("__floordiv__"), _converting("__rfloordiv__")
    __divmod__, __rdivmod__ = _converting("__divmod__"), _converting("__rdivmod__")
    __eq__, __rpow__ = _converting("__eq__"), _converting("__rpow__")
    __hash__ = pint.Quantity.__hash__
    __iadd__, __isub__, __imul__, __itruediv__ = map(_in_place, ("add", "sub", "mul", "truediv"))
    __imod__, __ifloordiv__, __ipow__ = map(_in_place, ("mod", "floordiv", "pow"))


class Unit(OfOneRegistry, pint.Unit):
    def __init__(self, units: Any):
        if type(units) is not UnitsContainer:
            require_same_registry(registry_of(self), units)
        super().__init__(units)

    def __reduce__(self) -> tuple[Any, ...]:
        return stored("Unit", self)

    def __rtruediv__(self, other: Any) -> Any:
        if isinstance(other, UncertainArray):
            return registry_of(self).Quantity(other, self**-1)
        return super().__rtruediv__(other)


class Measurement(pint.Measurement, Quantity):
    """Pint's Measurement, which prints as Pint's does and computes as our Quantity does."""

    error = Quantity.error

    def __new__(cls, value: Any, *error_and_units: Any, **named: Any) -> Any:
        for given in (value, *error_and_units, *named.values()):
            require_same_registry(registry_of(cls), given)
        return super().__new__(cls, value, *error_and_units, **named)

    def __reduce__(self) -> tuple[Any, ...]:
        return stored("Measurement", self, self.magnitude)

    def __format__(self, spec: str) -> str:
        bare = assemble(type(self), self.magnitude.as_ufloat(), units_of(self))
        return str(registry_of(self).formatter.format_measurement(bare, spec))
