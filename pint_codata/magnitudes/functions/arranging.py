"""NumPy's functions that rearrange, join, multiply and interpolate arrays."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..array import UncertainArray, nominal_of, pool
from ..dispatch import implement_with, implements
from ..memory import require_memory
from ..terms import LinearTerm, add_up
from .elementwise import on_nominal_values, where
from .reductions import total

Function = Callable[..., Any]


def _rearrange(function: Function, a: Any, *given: Any, **options: Any) -> Any:
    # An order that depends on the memory layout would differ between values and weights.
    if any(isinstance(x, str) and x.upper() in ("A", "K") for x in (*given, *options.values())):
        raise TypeError("an uncertain array has no memory layout; use the order 'C' or 'F'")
    return UncertainArray.of(a).moved(lambda x: function(x, *given, **options)).unwrapped()


def _join(function: Function, arrays: Any, *given: Any, **options: Any) -> Any:
    arrays = [UncertainArray.of(array) for array in arrays]
    ends = np.cumsum([array.size for array in arrays])
    numbers = [np.arange(e - a.size, e).reshape(a.shape) for a, e in zip(arrays, ends, strict=True)]
    places = function(numbers, *given, **options)
    return pool(arrays).moved(lambda flat: flat[places])


implement_with(
    _rearrange,
    *(np.reshape, np.ravel, np.transpose, np.swapaxes, np.moveaxis, np.rollaxis, np.squeeze),
    *(np.expand_dims, np.flip, np.fliplr, np.flipud, np.roll, np.rot90, np.tile, np.repeat),
    *(np.take, np.take_along_axis, np.delete, np.diagonal, np.broadcast_to, np.copy, np.real),
    np.lib.stride_tricks.sliding_window_view,
)
implement_with(_join, np.concatenate, np.stack, np.hstack, np.vstack, np.dstack, np.column_stack)
implement_with(
    on_nominal_values,
    *(np.shape, np.ndim, np.size, np.zeros_like, np.ones_like, np.empty_like, np.result_type),
    *(np.argmin, np.argmax, np.nanargmin, np.nanargmax, np.argsort, np.searchsorted),
    *(np.any, np.all, np.nonzero, np.count_nonzero),
    *(np.isreal, np.iscomplex, np.iscomplexobj),
)


def _at_least(function: Function, *arrays: Any) -> Any:
    results = tuple(_rearrange(function, array) for array in arrays)
    return results if len(results) > 1 else results[0]


implement_with(_at_least, np.atleast_1d, np.atleast_2d, np.atleast_3d)


@implements(np.broadcast_arrays)
def _broadcast_arrays(*arrays: Any) -> tuple[Any, ...]:
    shape = np.broadcast_shapes(*map(np.shape, arrays))
    return tuple(np.broadcast_to(array, shape) for array in arrays)


@implements(np.append)
def _append(arr: Any, values: Any, axis: int | None = None) -> Any:
    return _join(np.concatenate, [arr, values], axis=axis)


@implements(np.insert)
def _insert(arr: Any, obj: Any, values: Any, axis: int | None = None) -> Any:
    return _join(lambda pair: np.insert(pair[0], obj, pair[1], axis), [arr, values])


@implements(np.isclose)
def _isclose(a: Any, b: Any, rtol: Any = 1e-5, atol: Any = None, equal_nan: bool = False) -> Any:
    a, b = np.asarray(nominal_of(a)), np.asarray(nominal_of(b))
    if atol is None:
        # NumPy's 1e-8 would make h close to 2h; it is needed only against an exact zero.
        atol = np.where((a == 0) | (b == 0), 1e-8, 0.0)
    return np.isclose(a, b, rtol, nominal_of(atol), equal_nan)


implements(np.allclose)(lambda *given, **options: bool(_isclose(*given, **options).all()))


@implements(np.array_equal)
def _array_equal(a1: Any, a2: Any) -> bool:
    return np.shape(a1) == np.shape(a2) and bool(np.equal(a1, a2).all())


@implements(np.clip)
def _clip(
    a: Any,
    a_min: Any = None,
    a_max: Any = None,
    *,
    min: Any = None,
    max: Any = None,
) -> Any:
    a_min, a_max = (min if a_min is None else a_min), (max if a_max is None else a_max)
    a = a if a_min is None else np.maximum(a, a_min)
    return a if a_max is None else np.minimum(a, a_max)


@implements(np.linspace)
def _linspace(start: Any, stop: Any, num: int = 50, endpoint: bool = True) -> Any:
    along = np.linspace(0, 1, num, endpoint).reshape(-1, *[1] * np.ndim(stop - start))
    return (1 - along) * start + along * stop


def _ends(a: UncertainArray, axis: int) -> tuple[Any, Any]:
    """Return all but the first, and all but the last, along `axis`."""
    before = (slice(None),) * np.lib.array_utils.normalize_axis_index(axis, a.ndim)
    return a[*before, 1:], a[*before, :-1]


@implements(np.diff)
def _diff(a: Any, n: int = 1, axis: int = -1) -> Any:
    for _ in range(n):
        a = np.subtract(*_ends(UncertainArray.of(a), axis))
    return a


implements(np.ediff1d)(lambda ary: _diff(np.ravel(ary)))


@implements(np.trapezoid)
def _trapezoid(y: Any, x: Any = None, dx: Any = 1.0, axis: int = -1) -> Any:
    y = UncertainArray.of(y)
    if x is not None and np.ndim(x) == 1:
        dx = _diff(x).reshape([-1 if i == axis % y.ndim else 1 for i in range(y.ndim)])
    elif x is not None:
        dx = _diff(x, axis=axis)
    return total(np.add(*_ends(y, axis)) * dx, axis) / 2


@implements(np.interp)
def _interp(
    x: Any, xp: Any, fp: Any, left: Any = None, right: Any = None, period: Any = None
) -> Any:
    if period is not None:
        raise TypeError("numpy.interp with period= is not supported for uncertain values")
    x, xp, fp = map(UncertainArray.of, (x, xp, fp))
    if xp.ndim != 1 or xp.shape != fp.shape or not (np.diff(xp.nominal) > 0).all():
        raise ValueError("xp and fp must be one-dimensional, of one length, and xp increasing")
    inside = fp[0] + 0 * x
    if len(xp) > 1:
        i = np.clip(xp.nominal.searchsorted(x.nominal, side="right") - 1, 0, len(xp) - 2)
        along = (x - xp[i]) / (xp[i + 1] - xp[i])
        inside = (1 - along) * fp[i] + along * fp[i + 1]
    inside = where(x.nominal < xp.nominal[0], fp[0] if left is None else left, inside)
    return where(x.nominal > xp.nominal[-1], fp[-1] if right is None else right, inside)


@implements(np.matmul)
def _matmul(a: Any, b: Any) -> Any:
    a, b = UncertainArray.of(a), UncertainArray.of(b)
    nominal = np.asarray(a.nominal @ b.nominal)
    terms = []
    for side, operand in enumerate((a, b)):
        plain = [UncertainArray(a.nominal), UncertainArray(b.nominal)]
        for term in operand.terms:
            if term.index is None:
                plain[side] = UncertainArray(np.broadcast_to(term.weights, operand.shape))
                terms.append(LinearTerm(plain[0].nominal @ plain[1].nominal, term.rows))
            else:
                plain[side] = UncertainArray(operand.nominal, [term])
                terms += _sum_of_products(plain[0], plain[1], nominal.size).terms
    return UncertainArray(nominal, add_up(terms, nominal.shape)).unwrapped()


def _sum_of_products(a: UncertainArray, b: UncertainArray, size: int) -> UncertainArray:
    count = size * a.shape[-1]
    require_memory(count, f"the {count:,} sensitivities of this product", working_copies=10)
    if b.ndim == 1:
        return UncertainArray.of(total(a * b, -1))
    return UncertainArray.of(total(a[..., None] * (b if a.ndim == 1 else b[..., None, :, :]), -2))


@implements(np.dot)
def _dot(a: Any, b: Any) -> Any:
    if not (np.ndim(a) and np.ndim(b)):
        return np.multiply(a, b)
    if np.ndim(b) > 2:
        raise TypeError("numpy.dot of uncertain values takes a vector or matrix second; use @")
    return _matmul(a, b)


implements(np.vdot)(lambda a, b: _matmul(np.ravel(a), np.ravel(b)))
implements(np.inner)(lambda a, b: _dot(a, np.transpose(b)))
implements(np.outer)(lambda a, b: np.ravel(a)[:, None] * np.ravel(b))
implements(np.trace)(lambda a, *given, **options: total(np.diagonal(a, *given, **options), -1))


@implements(np.cross)
def _cross(a: Any, b: Any) -> Any:
    if np.shape(nominal_of(a))[-1:] != (3,) or np.shape(nominal_of(b))[-1:] != (3,):
        raise ValueError("the cross product needs vectors of three components")
    return np.roll(a, -1, -1) * np.roll(b, 1, -1) - np.roll(a, 1, -1) * np.roll(b, -1, -1)
