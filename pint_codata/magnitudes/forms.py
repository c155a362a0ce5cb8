"""The lazy linear combinations of `uncertainties`, which are private to it."""

from collections.abc import Callable
from operator import attrgetter
from typing import Any

from .peer import LinearCombination, UFloat, Variable
from .rows import Rows

#: The linear part of a UFloat. `UFloat(nominal, [(slope, form_of(x)), ...])` is the chain rule.
form_of: Callable[[UFloat], LinearCombination] = attrgetter("_linear_part")


class Deferred(LinearCombination):
    """A combination of very many sources, such as a mean, that has no Python object for each.

    They are made only if `uncertainties` itself asks, as for `UFloat.derivatives`.
    """

    __slots__ = ("row",)

    def __init__(self, row: Rows):
        self.row = row

    @property
    def linear_combo(self) -> dict[Variable, float]:  # type: ignore[override]
        return self.row.derivatives()

    def expanded(self) -> bool:
        return True


def flat_form(
    derivatives: dict[Variable, float], wide: dict[Rows, float]
) -> dict[Variable, float] | list[tuple[float, LinearCombination]]:
    """Return the linear part that `expand` would take apart into these two."""
    if not wide:
        return derivatives
    deferred: list[tuple[float, LinearCombination]] = [
        (weight, Deferred(row)) for row, weight in wide.items()
    ]
    return [(1.0, LinearCombination(derivatives)), *deferred]


def expand(number: UFloat) -> tuple[dict[Variable, float], dict[Rows, float]]:
    """Return the derivatives by variable, and the weights of the deferred rows.

    Unlike the expansion of `uncertainties`, this visits a shared subexpression once, and it
    changes nothing that another thread may be reading.
    """
    form = number._linear_part
    top = form.linear_combo
    if isinstance(top, dict):
        return top, {}

    # For each node: the parents that have yet to pass it their weight, that weight, its content.
    nodes: dict[LinearCombination, list[Any]] = {}
    unseen = [top]
    while unseen:
        for _, child in unseen.pop():
            if child in nodes:
                nodes[child][0] += 1
            else:
                content = child if type(child) is Deferred else child.linear_combo
                nodes[child] = [1, 0.0, content]
                if type(content) is list:
                    unseen.append(content)

    derivatives: dict[Variable, float] = {}
    wide: dict[Rows, float] = {}
    ready: list[tuple[float, Any]] = [(1.0, top)]
    while ready:
        weight, content = ready.pop()
        if type(content) is list:
            for slope, child in content:
                node = nodes[child]
                node[0] -= 1
                node[1] += weight * slope
                if not node[0]:
                    ready.append((node[1], node[2]))
        elif type(content) is Deferred:
            wide[content.row] = wide.get(content.row, 0.0) + weight
        else:
            for variable, slope in content.items():
                derivatives[variable] = derivatives.get(variable, 0.0) + weight * slope
    form.linear_combo = flat_form(derivatives, wide)
    return derivatives, wide
