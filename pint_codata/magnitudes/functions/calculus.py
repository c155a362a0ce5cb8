"""NumPy's differences, integrals and interpolation."""

import numpy as np

from ..array import UncertainArray, made_uncertain
from ..dispatch import Operand, implements
from .elementwise import where
from .reductions import total


@implements(np.linspace)
def _linspace(start: Operand, stop: Operand, num: int = 50, endpoint: bool = True) -> Operand:
    start, stop = made_uncertain(start), made_uncertain(stop)
    along = np.linspace(0, 1, num, endpoint).reshape(-1, *[1] * np.ndim(stop - start))
    return where(along == 1, stop, start * (1 - along) + stop * along)


def _ends(a: UncertainArray, axis: int) -> tuple[Operand, Operand]:
    """Return all but the first, and all but the last, along `axis`."""
    before = (slice(None),) * np.lib.array_utils.normalize_axis_index(axis, a.ndim)
    return a[*before, 1:], a[*before, :-1]


@implements(np.diff)
def _diff(a: Operand, n: int = 1, axis: int = -1) -> Operand:
    for _ in range(n):
        a = np.subtract(*_ends(UncertainArray.of(a), axis))
    return a


implements(np.ediff1d)(lambda ary: _diff(np.ravel(ary)))


@implements(np.trapezoid)
def _trapezoid(y: Operand, x: Operand | None = None, dx: Operand = 1.0, axis: int = -1) -> Operand:
    y = UncertainArray.of(y)
    if x is not None and np.ndim(x) == 1:
        dx = np.reshape(_diff(x), [-1 if i == axis % y.ndim else 1 for i in range(y.ndim)])
    elif x is not None:
        dx = _diff(x, axis=axis)
    return np.divide(total(np.add(*_ends(y, axis)) * dx, axis), 2)


@implements(np.interp)
def _interp(
    x: Operand,
    xp: Operand,
    fp: Operand,
    left: Operand | None = None,
    right: Operand | None = None,
    period: Operand | None = None,
) -> Operand:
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
        # At a knot, a neighbour that is NaN has no say.
        knot = np.minimum(xp.nominal.searchsorted(x.nominal), len(xp) - 1)
        inside = where(np.isnan(inside) & (xp.nominal[knot] == x.nominal), fp[knot], inside)
    inside = where(x.nominal < xp.nominal[0], fp[0] if left is None else left, inside)
    return where(x.nominal > xp.nominal[-1], fp[-1] if right is None else right, inside)
