"""NumPy's functions that make an array like another, or fill its gaps."""

import numpy as np

from ..array import UncertainArray, holds_uncertain, nominal_of
from ..dispatch import Implementation, Operand, Option, implement_with, implements
from .elementwise import where


def _like(function: Implementation, a: Operand, *given: Operand, **options: Option) -> Operand:
    """As of an object array, the result can take uncertain elements, unless it has a dtype."""
    plain = function(nominal_of(a), *given, **options)
    is_open = "dtype" not in options and plain.dtype == float and plain.ndim
    return UncertainArray(plain) if is_open else plain


implement_with(_like, np.zeros_like, np.ones_like, np.empty_like)


@implements(np.full_like)
def _full_like(a: Operand, fill_value: Operand, **options: Option) -> Operand:
    if "dtype" in options or not holds_uncertain(fill_value):
        return _like(np.full_like, a, fill_value, **options)
    filled = UncertainArray(np.zeros_like(nominal_of(a), **options))
    filled[...] = fill_value
    return filled.unwrapped()


@implements(np.nan_to_num)
def _nan_to_num(
    x: Operand,
    copy: bool = True,
    nan: Operand = 0.0,
    posinf: Operand | None = None,
    neginf: Operand | None = None,
) -> Operand:
    nominal, largest = nominal_of(x), np.finfo(float).max
    result = where(np.isnan(nominal), nan, x)
    result = where(nominal == np.inf, largest if posinf is None else posinf, result)
    result = where(nominal == -np.inf, -largest if neginf is None else neginf, result)
    if copy or not isinstance(x, UncertainArray):
        return result
    x[...] = result
    return x
