"""Gives new errors their shape and their degrees of freedom."""

from collections.abc import Iterable

from .array import Uncertain
from .sources import Distribution


def estimated_together(new: Iterable[Uncertain], dof: float) -> None:
    """Note that one sample with `dof` degrees of freedom gave all the deviations of `new`.

    They must be what one call of `independent` or `with_correlation` has just made.
    """
    for group in {group for value in new for term in value.terms for group in term.rows.groups}:
        group.distribution = Distribution(dof=float(dof), is_joint=True)
