"""NumPy's products of vectors and matrices."""

import math

import numpy as np

from ..array import UncertainArray, nominal_of
from ..dispatch import Operand, implements
from ..memory import require_memory
from ..terms import LinearTerm, add_up
from .reductions import total


@implements(np.matmul)
def _matmul(a: Operand, b: Operand) -> Operand:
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
def _dot(a: Operand, b: Operand) -> Operand:
    if not (np.ndim(a) and np.ndim(b)):
        return np.multiply(a, b)
    if np.ndim(b) > 2:
        return _inner(a, np.swapaxes(b, -1, -2))
    return _matmul(a, b)


implements(np.vdot)(lambda a, b: _matmul(np.ravel(a), np.ravel(b)))
implements(np.outer)(lambda a, b: np.ravel(a)[:, None] * np.ravel(b))
implements(np.trace)(lambda a, *given, **options: total(np.diagonal(a, *given, **options), -1))


@implements(np.inner)
def _inner(a: Operand, b: Operand) -> Operand:
    a, b = UncertainArray.of(a), UncertainArray.of(b)
    if not (a.ndim and b.ndim):
        return np.multiply(a, b)
    rows = b.reshape(math.prod(b.shape[:-1]), b.shape[-1])
    return UncertainArray.of(_matmul(a, rows.T)).reshape(a.shape[:-1] + b.shape[:-1]).unwrapped()


@implements(np.cross)
def _cross(a: Operand, b: Operand) -> Operand:
    if np.shape(nominal_of(a))[-1:] != (3,) or np.shape(nominal_of(b))[-1:] != (3,):
        raise ValueError("the cross product needs vectors of three components")
    return np.roll(a, -1, -1) * np.roll(b, 1, -1) - np.roll(a, 1, -1) * np.roll(b, -1, -1)
