"""NumPy's sums, means, products and order statistics."""

import math
from collections.abc import Iterable
from functools import partial

import numpy as np
from numpy.lib.array_utils import normalize_axis_tuple

from ..array import Uncertain, UncertainArray, made_uncertain, nominal_of
from ..dispatch import Implementation, Operand, Option, implements
from ..memory import require_memory
from ..rows import Indices
from ..sources import Floats
from ..terms import Axes, LinearTerm, add_up, gather, numbered, summed
from .elementwise import chain, where


def _axes(a: UncertainArray, axis: Axes) -> tuple[int, ...]:
    return tuple(range(a.ndim)) if axis is None else normalize_axis_tuple(axis, a.ndim)


def _count(a: UncertainArray, axis: Axes) -> int:
    return math.prod(a.shape[i] for i in _axes(a, axis))


def _over(a: Operand, b: Operand) -> Uncertain:
    """Divide as NumPy does, with NaN and no error for an empty mean."""
    return made_uncertain(np.divide(a, b))


def _finish(kept: UncertainArray, axes: tuple[int, ...], keepdims: bool) -> Uncertain:
    return (kept if keepdims else kept.moved(lambda x: x.squeeze(axes))).unwrapped()


def _reduced(
    nominal: Floats, terms: Iterable[LinearTerm], a: UncertainArray, axes: tuple[int, ...]
) -> UncertainArray:
    nominal = np.asarray(nominal)
    return UncertainArray(nominal, add_up((summed(t, a.shape, axes) for t in terms), nominal.shape))


@implements(np.sum)
def total(a: Operand, axis: Axes = None, *, keepdims: bool = False) -> Uncertain:
    a = UncertainArray.of(a)
    axes = _axes(a, axis)
    result = _reduced(a.nominal.sum(axes, keepdims=True), a.own_terms, a, axes)
    result.factor = a.factor
    return _finish(result, axes, keepdims)


@implements(np.mean)
def _mean(a: Operand, axis: Axes = None, *, keepdims: bool = False) -> Uncertain:
    a = UncertainArray.of(a)
    return _over(total(a, axis, keepdims=keepdims), _count(a, axis))


@implements(np.nansum)
def _nansum(a: Operand, axis: Axes = None, *, keepdims: bool = False) -> Uncertain:
    return total(where(np.isnan(a), 0.0, a), axis, keepdims=keepdims)


@implements(np.nanmean)
def _nanmean(a: Operand, axis: Axes = None, *, keepdims: bool = False) -> Uncertain:
    count = np.count_nonzero(~np.isnan(a), axis, keepdims=keepdims)
    return _over(_nansum(a, axis, keepdims=keepdims), count)


@implements(np.average)
def _average(
    a: Operand, axis: int | None = None, weights: Operand | None = None, *, keepdims: bool = False
) -> Uncertain:
    if weights is None:
        return _mean(a, axis, keepdims=keepdims)
    a, weights = UncertainArray.of(a), UncertainArray.of(weights)
    if weights.shape != a.shape:
        if axis is None or weights.shape != (a.shape[axis],):
            raise TypeError("the weights need the shape of the array, or the length of the axis")
        weights = weights.reshape([-1 if i == axis % a.ndim else 1 for i in range(a.ndim)])
    return total(a * weights, axis, keepdims=keepdims) / total(weights, axis, keepdims=keepdims)


def _variance(
    skip_nan: bool, a: Operand, axis: Axes = None, *, ddof: float = 0, keepdims: bool = False
) -> Uncertain:
    a = UncertainArray.of(a)
    used = ~(np.isnan(a.nominal) & skip_nan)
    # The variance is stationary in the mean, so the mean's own uncertainty drops out.
    centred = a - np.mean(a.nominal, axis, keepdims=True, where=used)
    squares = total(where(used, np.square(centred), 0.0), axis, keepdims=keepdims)
    return _over(squares, np.count_nonzero(used, axis, keepdims=keepdims) - ddof)


implements(np.var)(partial(_variance, False))
implements(np.nanvar)(partial(_variance, True))
implements(np.std)(lambda *given, **options: np.sqrt(_variance(False, *given, **options)))
implements(np.nanstd)(lambda *given, **options: np.sqrt(_variance(True, *given, **options)))


@implements(np.prod)
def _prod(a: Operand, axis: Axes = None, *, keepdims: bool = False) -> Uncertain:
    a = UncertainArray.of(a)
    axes, is_zero = _axes(a, axis), a.nominal == 0
    nonzero = np.where(is_zero, 1.0, a.nominal)
    other_zeros = is_zero.sum(axes, keepdims=True) - is_zero
    of_the_others = np.where(other_zeros, 0.0, nonzero.prod(axes, keepdims=True) / nonzero)
    result = _reduced(a.nominal.prod(axes, keepdims=True), chain(a.terms, of_the_others), a, axes)
    return _finish(result, axes, keepdims)


@implements(np.cumsum)
def _cumsum(a: Operand, axis: int | None = None) -> Uncertain:
    a = UncertainArray.of(a)
    a, axis = (a.reshape(-1), 0) if axis is None else (a, axis)
    terms = [_running(term, a.shape, axis) for term in a.own_terms]
    return UncertainArray(a.nominal.cumsum(axis), terms, a.factor)


def _running(term: LinearTerm, shape: tuple[int, ...], axis: int) -> LinearTerm:
    if term.index is None:
        return LinearTerm(np.broadcast_to(term.weights, shape).cumsum(axis), term.rows)
    size = math.prod(shape) * (shape[axis] + 1) // 2
    require_memory(size, f"the {size:,} sensitivities of this cumulative sum", working_copies=10)
    elements = np.moveaxis(numbered(shape), axis, -1)
    later, earlier = np.tril_indices(shape[axis])
    targets, sources = elements[..., later].reshape(-1), elements[..., earlier].reshape(-1)
    return gather([(targets, term.flat(shape).part(sources))], shape)


@implements(np.cumprod)
def _cumprod(a: Operand, axis: int | None = None) -> Uncertain:
    a = UncertainArray.of(a)
    a, axis = (a.reshape(-1), 0) if axis is None else (a, axis)
    if not a.nominal.all():
        raise TypeError("numpy.cumprod is not supported for uncertain values that include 0")
    nominal = a.nominal.cumprod(axis)
    return UncertainArray(nominal, chain(_cumsum(a / a.nominal, axis).terms, nominal))


def _lanes(a: Operand, axis: Axes) -> tuple[UncertainArray, tuple[int, ...]]:
    """Return `a` with the reduced axes merged into a new last one, and those axes."""
    a = UncertainArray.of(a)
    axes = _axes(a, axis)
    kept = tuple(1 if i in axes else length for i, length in enumerate(a.shape))
    last, count = range(-len(axes), 0), _count(a, axis)
    return a.moved(lambda x: np.moveaxis(x, axes, last).reshape(*kept, count)), axes


def _pick(lanes: UncertainArray, places: Indices) -> UncertainArray:
    return lanes.moved(lambda x: np.take_along_axis(x, places[..., None], -1)[..., 0])


def _extreme(
    locate: Implementation, a: Operand, axis: Axes = None, *, keepdims: bool = False
) -> Uncertain:
    lanes, axes = _lanes(a, axis)
    return _finish(_pick(lanes, np.asarray(locate(lanes.nominal, axis=-1))), axes, keepdims)


implements(np.min, np.amin)(partial(_extreme, np.argmin))
implements(np.max, np.amax)(partial(_extreme, np.argmax))
implements(np.nanmin)(partial(_extreme, np.nanargmin))
implements(np.nanmax)(partial(_extreme, np.nanargmax))
implements(np.ptp)(lambda *given, **options: np.max(*given, **options) - np.min(*given, **options))


@implements(np.median)
def _median(a: Operand, axis: Axes = None, *, keepdims: bool = False) -> Uncertain:
    lanes, axes = _lanes(a, axis)
    order, count = lanes.nominal.argsort(-1), lanes.shape[-1]
    has_nan = np.isnan(lanes.nominal).any(-1)
    # NaN sorts last, and makes the median NaN.
    middle = [
        np.where(has_nan, order[..., -1], order[..., i]) for i in ((count - 1) // 2, count // 2)
    ]
    halfway = (_pick(lanes, middle[0]) + _pick(lanes, middle[1])) / 2
    return _finish(UncertainArray.of(halfway), axes, keepdims)


@implements(np.sort)
def _sort(a: Operand, axis: int | None = -1, *given: Option, **options: Option) -> Uncertain:
    order = np.argsort(nominal_of(a), axis, *given, **options)
    return made_uncertain(np.take_along_axis(UncertainArray.of(a), order, axis))


@implements(np.linalg.norm)
def _norm(x: Operand, ord: None = None, axis: Axes = None, keepdims: bool = False) -> Uncertain:
    if ord is not None:
        raise TypeError("numpy.linalg.norm of uncertain values supports only the default ord")
    return made_uncertain(np.sqrt(total(np.square(x), axis, keepdims=keepdims)))
