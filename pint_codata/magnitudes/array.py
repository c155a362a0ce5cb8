"""The vectorised uncertain array."""

import weakref
from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from functools import reduce
from numbers import Real
from typing import Any, SupportsFloat, TypeAlias

import numpy as np
from numpy.typing import DTypeLike, NDArray

from .dispatch import WAYS_OUT, Implementation, NumpyOperand, Operand
from .forms import expand, form_of
from .peer import UFloat
from .rows import entries_of, normalise
from .scalar import Scalar
from .sources import Floats
from .terms import (
    MOST_TERMS,
    LinearTerm,
    Move,
    Shape,
    add_up,
    as_term,
    deviation,
    gather,
    numbered,
    without_unused,
)

#: An index, as NumPy takes it.
Key: TypeAlias = Any


def _method(function: Any) -> Implementation:
    def method(self: "UncertainArray", *arguments: Operand, **options: Operand) -> Operand:
        return function(self, *arguments, **options)

    # Pint finds a method's unit rule by its name.
    method.__name__ = function.__name__
    return method


def _in_place(ufunc: Any) -> Implementation:
    def method(self: "UncertainArray", other: Operand) -> Operand:
        self.refresh()
        result = ufunc(self, other)
        if not self.is_part and not (
            isinstance(result, UncertainArray) and result.shape == self.shape
        ):
            return result
        self[...] = result
        return self

    return method


class UncertainArray(NumpyOperand):
    """Nominal values and their sensitivities as NumPy arrays, with no object for each element.

    Get one from `measured`, `plus_minus`, or any operation between an array and an uncertain
    value. An element is a UFloat, and `np.asarray` gives the object array that `unumpy` uses.

    >>> ureg.measured([1, 2], 0.1, "m").magnitude.std_dev
    array([0.1, 0.1])
    """

    __slots__ = ("__weakref__", "_whole", "factor", "nominal", "own_terms")
    __hash__ = None  # type: ignore[assignment]
    dtype = np.dtype(float)

    def __init__(
        self, nominal: Floats, terms: Sequence[LinearTerm] = (), factor: Scalar | None = None
    ):
        #: Shared between arrays, so never changed in place.
        self.nominal = nominal
        self.own_terms = tuple(terms)
        #: A factor of nominal value 1 on all elements: with it, constants cost no array work.
        self.factor = factor
        #: If NumPy would make this a view: the array that it is part of, and the way from there.
        self._whole: tuple[weakref.ref[UncertainArray], tuple[Move, ...]] | None = None

    @classmethod
    def of(cls, value: Operand) -> "UncertainArray":
        """Return any number or array, uncertain or plain, as an UncertainArray."""
        if isinstance(value, UncertainArray):
            return value
        if isinstance(value, UFloat):
            nominal, number = np.array(value.nominal_value), Scalar.of(value)
            if not any(expand(form_of(number))):
                return cls(nominal)
            if 1e-290 < abs(nominal) < 1e290:
                return cls(nominal, factor=Scalar(1.0, [(1 / float(nominal), form_of(number))]))
            return cls(nominal, number.terms)
        if hasattr(value, "_REGISTRY"):
            raise TypeError("expected numbers, but found a quantity, whose unit would be lost")
        if isinstance(value, list | tuple) and any(isinstance(x, cls) for x in value):
            return np.stack([cls.of(x) for x in value])  # type: ignore[return-value]
        if np.ma.is_masked(value):
            raise TypeError("a masked array cannot be uncertain; use .filled(nan) first")
        array = np.asarray(value)
        if array.dtype == object:
            return cls._of_numbers(array.reshape(-1).tolist(), array.shape)
        if array.dtype.kind not in "fiub":
            raise TypeError(
                f"uncertain values are real, and do not mix with {array.dtype}; {WAYS_OUT}"
            )
        return cls(array.astype(float, copy=False))

    @classmethod
    def _of_numbers(cls, numbers: list[UFloat | SupportsFloat], shape: Shape) -> "UncertainArray":
        for number in numbers:
            if not isinstance(number, (UFloat, Real, Decimal)):
                raise TypeError(f"expected numbers, but found a {type(number).__name__}")
        scalars = [Scalar.of(number) for number in numbers]
        forms = [expand(form_of(scalar)) for scalar in scalars]
        nominal = np.array([scalar.nominal_value for scalar in scalars]).reshape(shape)
        if any(wide for _, wide in forms):
            return pool([cls.of(scalar) for scalar in scalars]).moved(lambda a: a.reshape(shape))
        entries, groups = entries_of([derivatives for derivatives, _ in forms])
        if not groups:
            return cls(nominal)
        return cls(nominal, [as_term(*normalise(entries, len(numbers), groups), shape)])

    @property
    def terms(self) -> tuple[LinearTerm, ...]:
        """The whole linear part, the common factor's included."""
        if self.factor is None:
            return self.own_terms
        return *self.own_terms, *(term.scaled(self.nominal) for term in self.factor.terms)

    @property
    def nominal_value(self) -> Floats:
        return self.nominal.copy()

    @property
    def std_dev(self) -> Floats:
        if self.factor is not None and not self.own_terms:
            result = np.multiply(self.nominal, self.factor.std_dev, out=np.empty(self.shape))
            return np.abs(result, out=result)
        return deviation(self.terms, self.shape)

    n = nominal_values = nominal_value
    s = std_devs = std_dev

    @property
    def shape(self) -> Shape:
        return self.nominal.shape

    @property
    def ndim(self) -> int:
        return self.nominal.ndim

    @property
    def size(self) -> int:
        return self.nominal.size

    def moved(self, move: Move) -> "UncertainArray":
        """Apply a function that selects, repeats or rearranges elements without changing them."""
        terms = [term.moved(move, self.shape) for term in self.own_terms]
        return UncertainArray(np.asarray(move(self.nominal)), terms, self.factor)

    def viewed(self, move: Move) -> "UncertainArray":
        """Like `moved`; where NumPy would give a view, a write to the result reaches this array."""
        part = self.moved(move)
        if part.ndim and np.may_share_memory(part.nominal, self.nominal):
            whole, moves = self._whole if self._whole and self.is_part else (weakref.ref(self), ())
            part._whole = whole, (*moves, move)
        return part

    @property
    def is_part(self) -> bool:
        return self._whole is not None and self._whole[0]() is not None

    def refresh(self) -> None:
        """Take over what has been written to the whole since this part was taken."""
        if self._whole and (whole := self._whole[0]()) is not None:
            self._become(reduce(UncertainArray.moved, self._whole[1], whole))

    def _become(self, other: "UncertainArray") -> None:
        self.nominal, self.own_terms, self.factor = other.nominal, other.own_terms, other.factor

    def unwrapped(self) -> "Scalar | UncertainArray":
        """Return a Scalar if there are no dimensions, as NumPy's functions do."""
        if self.ndim:
            return self
        number = Scalar.from_terms(float(self.nominal), self.own_terms)
        return number if self.factor is None else number * self.factor

    def __getitem__(self, key: Key) -> Any:
        return self.viewed(lambda array: array[key]).unwrapped()

    def __setitem__(self, key: Key, value: Operand) -> None:
        value = UncertainArray.of(value)
        whole, moves = (self._whole[0](), self._whole[1]) if self._whole else (None, ())
        if whole is None:
            whole, moves = self, ()
        if key is Ellipsis and whole is self and value.shape == self.shape:
            self._become(value)
            return
        own = numbered(whole.shape)
        for move in moves:
            own = move(own)
        if not own.flags.writeable:
            raise ValueError("this view is read-only, as it is in NumPy; assign to a .copy()")
        # The place of each element in the pool of old and new ones.
        places, new = np.arange(whole.size), np.empty(np.shape(own[key]), np.intp)
        new[...] = whole.size + numbered(value.shape)
        places[own[key]] = new
        written = pool([whole, value]).moved(lambda array: array[places].reshape(whole.shape))
        written.own_terms = without_unused(written.own_terms)
        whole._become(written)
        self.refresh()

    __iadd__, __isub__, __imul__ = map(_in_place, (np.add, np.subtract, np.multiply))
    __itruediv__, __ipow__ = map(_in_place, (np.divide, np.power))
    __imod__, __ifloordiv__ = map(_in_place, (np.remainder, np.floor_divide))

    def __len__(self) -> int:
        return len(self.nominal)

    def __iter__(self) -> Iterator[Any]:
        return (self[i] for i in range(len(self)))

    def __bool__(self) -> bool:
        return bool(self != 0)

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        if dtype is None or np.dtype(dtype) != object:
            if not self.std_dev.any():
                return np.array(self.nominal, dtype)
            if dtype is not None:
                raise TypeError(
                    f"converting to {np.dtype(dtype)} would drop the uncertainties; {WAYS_OUT}. "
                    "To plot it, call the registry's setup_matplotlib()"
                )
        objects = np.fromiter(self.flat, object, self.size).reshape(self.shape)
        objects[np.isnan(self.nominal)] = np.nan  # pandas knows a gap only as a float
        return objects

    def astype(self, dtype: DTypeLike | None, **options: Operand) -> Operand:
        return self.copy() if np.dtype(dtype) == self.dtype else self.__array__(dtype)

    @property
    def flat(self) -> Iterator[Scalar]:
        return iter(self.ravel())

    def tolist(self) -> Operand:
        return np.asarray(self, object).tolist()

    def item(self, *index: int) -> Scalar:
        place = numbered(self.shape).item(*index)
        return self[np.unravel_index(place, self.shape)]

    def copy(self, *_: object) -> "UncertainArray":
        return UncertainArray(self.nominal, self.own_terms, self.factor)

    __copy__ = __deepcopy__ = copy

    def reshape(self, *shape: Any) -> "UncertainArray":
        return self.viewed(lambda array: array.reshape(*shape))

    def transpose(self, *axes: Any) -> "UncertainArray":
        return self.viewed(lambda array: array.transpose(*axes))

    def flatten(self) -> "UncertainArray":
        return self.reshape(-1).copy()

    def clip(
        self, min: Operand | None = None, max: Operand | None = None, out: None = None
    ) -> "Scalar | UncertainArray":
        return made_uncertain(np.clip(self, min, max, out=out))

    T = property(transpose)
    real = property(lambda self: self)
    imag = property(lambda self: np.zeros(self.shape))
    sum, prod, cumsum, cumprod = map(_method, (np.sum, np.prod, np.cumsum, np.cumprod))
    mean, std, var, min, max = map(_method, (np.mean, np.std, np.var, np.min, np.max))
    argmin, argmax, argsort = map(_method, (np.argmin, np.argmax, np.argsort))
    ravel, squeeze, swapaxes = map(_method, (np.ravel, np.squeeze, np.swapaxes))
    take, repeat, diagonal = map(_method, (np.take, np.repeat, np.diagonal))
    dot, trace, searchsorted = map(_method, (np.dot, np.trace, np.searchsorted))
    round = _method(np.round)

    def to_text(self, write: Callable[[Scalar], str], separator: str = " ") -> str:
        """Lay the elements out as NumPy does, abbreviated by its print options."""
        return np.array2string(
            numbered(self.shape),
            formatter={"int": lambda i: write(self[np.unravel_index(i, self.shape)])},
            separator=separator,
        )

    def __format__(self, spec: str) -> str:
        return self.to_text(lambda element: format(element, spec))

    def __str__(self) -> str:
        return format(self, "")

    def __repr__(self) -> str:
        return f"UncertainArray({self.to_text(str, ', ')})"


Uncertain: TypeAlias = Scalar | UncertainArray


def pool(arrays: Sequence[UncertainArray]) -> UncertainArray:
    """Return the elements of all the arrays in one flat array."""
    nominal = np.concatenate([array.nominal.reshape(-1) for array in arrays])
    ends = np.cumsum([array.size for array in arrays]).tolist()
    pieces = [
        (slice(end - array.size, end), term.flat(array.shape), term.index is None)
        for array, end in zip(arrays, ends, strict=True)
        for term in array.terms
    ]
    if len(pieces) > MOST_TERMS:
        targets = ((np.arange(part.start, part.stop), term) for part, term, _ in pieces)
        return UncertainArray(nominal, [gather(targets, nominal.shape)])
    terms = []
    for part, term, is_uniform in pieces:
        weights, index = np.zeros(len(nominal)), np.zeros(len(nominal), term.index.dtype)
        weights[part], index[part] = term.weights, term.index
        terms.append(LinearTerm(weights, term.rows, None if is_uniform else index))
    return UncertainArray(nominal, add_up(terms, nominal.shape))


def is_uncertain(value: object) -> bool:
    return isinstance(value, (UFloat, UncertainArray))


def nominal_of(value: Operand | None) -> Any:
    if isinstance(value, UFloat):
        return value.nominal_value
    return (
        UncertainArray.of(value).nominal if value is not None and holds_uncertain(value) else value
    )


def holds_uncertain(value: object) -> bool:
    """Whether `value` is uncertain, or is a list or object array with an uncertain element."""
    if isinstance(value, np.ndarray):
        return value.dtype == object and any(map(is_uncertain, value.flat))
    if isinstance(value, (list, tuple)):
        plain = {float, int}.issuperset(map(type, value))
        return not plain and any(map(holds_uncertain, value))
    return is_uncertain(value)


def made_uncertain(value: Operand) -> "Scalar | UncertainArray":
    """Return a Scalar or an UncertainArray; a plain value becomes an exact one."""
    if isinstance(value, (UFloat, float, int)):
        return Scalar.of(value)
    return UncertainArray.of(value).unwrapped()
