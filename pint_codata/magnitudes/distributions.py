"""Gives new errors their shape and degrees of freedom, and finds those of a result."""

import math
from collections.abc import Iterable

import numpy as np

from .array import Uncertain, UncertainArray
from .rows import Indices, Rows, coalesce
from .sources import NORMAL, Distribution, Floats, Group
from .terms import LinearTerm, deviation, merge

#: A half-width over the standard deviation.
HALF_WIDTHS = {"rectangular": math.sqrt(3), "triangular": math.sqrt(6), "arcsine": math.sqrt(2)}
_ENTRIES_AT_ONCE = 2**19


def groups_of(value: Uncertain) -> set[Group]:
    return {group for term in value.terms for group in term.rows.groups}


def estimated_together(new: Iterable[Uncertain], dof: float) -> None:
    """Note that one sample with `dof` degrees of freedom gave all the deviations of `new`.

    They must be what one call of `independent` or `with_correlation` has just made.
    """
    for group in set[Group]().union(*map(groups_of, new)):
        group.distribution = Distribution(dof=float(dof), is_joint=True)


def estimated_apart(value: Uncertain, new: set[Group], dof: Floats) -> None:
    """Give the source that each element has in the `new` groups its own degrees of freedom."""
    if not dof.ndim:
        for group in new:
            group.distribution = Distribution(dof=float(dof))
        return
    array = UncertainArray.of(value)
    by_element = np.broadcast_to(dof, array.shape).reshape(-1)
    by_source = {group: np.full(group.size, math.inf) for group in new}
    for term in (term.flat(array.shape) for term in array.terms if term.rows.groups & new):
        used = np.flatnonzero(term.weights)
        place, columns, _ = term.rows.entries(term.index[used])
        order = np.argsort(columns)
        elements, columns = used[place[order]], columns[order]
        for group, part in term.rows.by_group(columns):
            if group in new:
                by_source[group][columns[part] - group.first_column] = by_element[elements[part]]
    for group, own in by_source.items():
        distinct = own.tolist()
        group.distribution = Distribution(
            dof=tuple(distinct) if len(set(distinct)) > 1 else distinct[0]
        )


def effective_dof(value: Uncertain) -> Floats:
    """Return each element's degrees of freedom by Welch and Satterthwaite (GUM G.4.1).

    The sources of a joint group count as one input, as in Willink, Metrologia 44, 340 (2007).
    """
    array = UncertainArray.of(value)
    std_dev = array.std_dev.reshape(-1)
    terms = [
        term.flat(array.shape)
        for term in array.terms
        if any(group.distribution.dof != NORMAL.dof for group in term.rows.groups)
    ]
    groups = [*{group for term in terms for group in term.rows.groups}]
    reciprocal = np.zeros(array.size)
    with np.errstate(all="ignore"):
        if len(groups) == 1 and (only := groups[0].distribution).is_joint:
            reciprocal = (deviation(terms, (array.size,)) / std_dev) ** 4 / only.dof
        elif terms:
            step = math.ceil(_ENTRIES_AT_ONCE / max(sum(term.rows.width for term in terms), 1))
            for start in range(0, array.size, step):
                chunk = slice(start, start + step)
                merged = merge([term.part(chunk) for term in terms], std_dev[chunk].shape)
                reciprocal[chunk] = _reciprocal_dof(merged.scaled(1 / std_dev[chunk]))
        dof = np.where(np.isnan(std_dev), math.nan, 1 / np.where(std_dev == 0, 0.0, reciprocal))
        # One input gives its own whole number, not 3.9999999999999996.
        dof = np.where(np.isclose(dof, dof.round(), rtol=1e-12, atol=0), dof.round(), dof)
    return dof.reshape(array.shape)


def _reciprocal_dof(relative: LinearTerm) -> Floats:
    """Return the sum over the inputs of their share of the variance, squared, over their dof."""
    rows = relative.rows
    elements, columns, values = rows.entries(np.arange(rows.count))
    known, local = np.unique(columns, return_inverse=True)
    inputs, dof = _inputs(rows, known)
    shares = (values * relative.weights[elements]) ** 2
    elements, inputs, shares = coalesce(elements, inputs[local], shares)
    return np.bincount(elements, shares**2 / dof[inputs], rows.count).astype(float)


def _inputs(rows: Rows, columns: Indices) -> tuple[Indices, Floats]:
    """Return for each sorted column the place of its input's first one, and its dof."""
    inputs, dof = np.arange(len(columns)), np.empty(len(columns))
    for group, part in rows.by_group(columns):
        dof[part] = group.dof_of(columns[part] - group.first_column)
        if group.distribution.is_joint:
            inputs[part] = part.start
    return inputs, dof


def dof_text(dof: float) -> str:
    return "∞" if math.isinf(dof) else f"{dof:.3g}" if dof < 100 else f"{round(dof):.6g}"
