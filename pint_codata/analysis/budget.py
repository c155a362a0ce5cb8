"""The variance of a result, by named input."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import combinations_with_replacement
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ..data.names import all_names
from ..formulas.formula import Contexts, Formula, as_quantity, converted, symbols_with_values
from ..formulas.leaves import Leaf, Leaves
from ..magnitudes import Scalar
from ..magnitudes.construction import independent
from ..magnitudes.sources import AdjustedConstants, ErrorBars, Floats, Group, NamedInputs
from ..magnitudes.statistics import derivatives_by_group
from ..output import plots
from ..output.table import NOT_EXPORTED, Table
from ..registries import CodataRegistry, chosen_registry
from ..units.access import Given, UnitLike, registry_of
from ..units.objects import Quantity
from .covariance import figure, square_is_out_of_range

if TYPE_CHECKING:
    from matplotlib.axes import Axes


_MOST_BARS, _SMALLEST_BAR = 15, 5e-4


@dataclass(frozen=True)
class Term:
    """The variance of one input, or the cross term of two.

    `relative_variance` is `coefficient` times `input_covariance`, as in Eq. 7 of the 1986 paper.
    What would need a division by zero, or is beyond the range of a float, is None.
    """

    name: str
    #: d ln(result) / d ln(input); None in a cross term.
    sensitivity: float | None
    #: The sensitivity squared; in a cross term, twice the product of the two.
    coefficient: float | None
    #: The relative variance of the input, or the relative covariance of the two.
    input_covariance: float | None
    relative_variance: float | None
    #: In the square of the result's unit.
    variance: float | None
    share: float
    description: str
    inputs: tuple[str, ...] = field(metadata=NOT_EXPORTED)


class _Input(NamedTuple):
    name: str
    description: str
    #: The derivative of the result, times the input's deviation.
    component: float
    relative_std_dev: float | None


class Budget(Table[Term]):
    """The terms sum to `variance`. For text, `naive` is the result without the correlations."""

    row_type = Term

    def __init__(
        self, quantity: Quantity[Scalar], title: str, naive: Quantity[Scalar] | None = None
    ):
        number = quantity.magnitude
        if not isinstance(number, Scalar):
            raise ValueError("a budget is of one value; take an element, a sum or a mean")
        self.quantity, self.naive, self.title = quantity, naive, title
        self._nominal, self._std_dev = number.nominal_value, number.std_dev
        self.variance = _square(self._std_dev)
        groups = derivatives_by_group(number) if self._std_dev else {}
        terms = [
            self._term(a, b, r)
            for group, derivatives in groups.items()
            for a, b, r in _pairs(group, derivatives, registry_of(quantity))
        ]
        self.rows = sorted(terms, key=lambda term: -abs(term.share))

        self._scale, unit = _scale_for(quantity.rel)
        term = f"term ({unit}²)" if self._nominal else "term"
        self.numeric = ["sensitivity", "coefficient", f"(co)variance ({unit}²)", term, "share"]
        self.headers = ["input", *self.numeric, ""]
        self.notes = [f"Total: {_with_relative(quantity)}" if self.rows else "The value is exact."]
        if naive is not None and self.rows:
            self.notes.append(f"Ignoring the correlations would claim {_with_relative(naive)}")

    def _term(self, a: _Input, b: _Input, r: float) -> Term:
        count = 1 if a is b else 2
        share = count * r * (a.component / self._std_dev) * (b.component / self._std_dev)
        sensitivity = coefficient = covariance = relative = None
        if self._nominal and (total := _square(self._std_dev / self._nominal)):
            relative = share * total
        if a.relative_std_dev and b.relative_std_dev and _square(a.relative_std_dev):
            covariance = r * a.relative_std_dev * b.relative_std_dev
            if relative is not None:
                coefficient = relative / covariance
                sensitivity = a.component / self._nominal / a.relative_std_dev if a is b else None
        inputs = (a.name, b.name)[:count]
        description = a.description if a is b else f"cross term, r = {r:.3f}"
        figures = (
            sensitivity,
            coefficient,
            covariance,
            relative,
            self.variance and share * self.variance,
            share,
        )
        return Term(" × ".join(inputs), *figures, description, inputs)

    def _cells(self, row: Term) -> Sequence[str]:
        def scaled(number: float | None) -> str:
            return "" if number is None else figure(number * self._scale**2)

        factors = ("" if x is None else f"{x:.4g}" for x in (row.sensitivity, row.coefficient))
        term = scaled(row.relative_variance) or (f"{row.variance:.4g}" if row.variance else "")
        return (
            row.name,
            *factors,
            scaled(row.input_covariance),
            term,
            f"{row.share:z.1%}",
            row.description,
        )

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw each term's share of the variance, and return the matplotlib axes."""
        shown = [row for row in self.rows[:_MOST_BARS] if abs(row.share) >= _SMALLEST_BAR]
        labels, fractions = [row.name for row in shown], [row.share for row in shown]
        if rest := self.rows[len(shown) :]:
            labels.append(f"{len(rest)} more")
            fractions.append(sum(row.share for row in rest))
        return plots.shares(self.title, labels, fractions, ax)


def _square(x: float) -> float | None:
    return None if square_is_out_of_range(x) or math.isnan(x) else x * x


def _scale_for(relative: float) -> tuple[float, str]:
    return (1e9, "ppb") if relative < 1e-5 else (1e6, "ppm") if relative < 1e-3 else (100, "%")


def _with_relative(quantity: Quantity[Scalar]) -> str:
    relative = quantity.rel
    scale, unit = (1e6, "ppm") if 1e-8 <= relative < 1e-3 else _scale_for(relative)
    return f"{quantity}, or {relative * scale:.3g} {unit}" if relative < np.inf else str(quantity)


def _pairs(
    group: Group, derivatives: Floats, registry: CodataRegistry
) -> Iterator[tuple[_Input, _Input, float]]:
    """Yield each input with itself, and each correlated pair, with the correlation coefficient."""
    if not isinstance(group, NamedInputs):
        only = _unnamed_input(group, derivatives)
        yield only, only, 1.0
        return
    components = enumerate(group.components(derivatives).tolist())
    inputs = {i: _named_input(group, i, part, registry) for i, part in components if part}
    correlation = np.asarray(group.factor) @ np.asarray(group.factor).T
    for i, j in combinations_with_replacement(inputs, 2):
        if abs(correlation[i, j]) > 1e-12:
            yield inputs[i], inputs[j], 1.0 if i == j else float(correlation[i, j])


def _named_input(group: NamedInputs, i: int, component: float, registry: CodataRegistry) -> _Input:
    name, value, std_dev = group.names[i], group.values[i], group.std_devs[i]
    relative = std_dev / value if value else None
    if isinstance(group, AdjustedConstants):
        constant = all_names()[str(name)]
        is_foreign = group.year != getattr(registry, "edition", [None])[0]
        name = constant.short + f" ({group.year})" * is_foreign
        return _Input(name, constant.label, component, relative)
    text = str(independent(value, std_dev))
    return _Input(name or text, text if name else "", component, relative)


def _unnamed_input(group: Group, derivatives: Floats) -> _Input:
    """An array's error bars count as one input; so does a bare ufloat."""
    if isinstance(group, ErrorBars):
        used, largest = np.flatnonzero(derivatives), np.abs(derivatives).max()
        name = (group.tag_of(int(used[0])) if len(used) == 1 else group.tag) or "error bars"
        component = float(largest * np.linalg.norm(derivatives / largest))
        return _Input(name, f"{len(used)} of {group.size} independent elements", component, None)
    variable = group.variable(0)
    relative = variable.std_dev / variable.nominal_value if variable.nominal_value else None
    text = str(Scalar.of(variable))
    return _Input(
        str(variable.tag or text), text if variable.tag else "", float(derivatives[0]), relative
    )


def budget(
    quantity: Given,
    /,
    to: UnitLike | None = None,
    year: int | CodataRegistry | None = None,
    context: Contexts = None,
    **values: Given,
) -> Budget:
    """Return the variance of a `quantity` or a formula by input, cross terms included.

    Text is evaluated in `year`, which may be a registry, with `to`, `context` and `values` as in
    `evaluate`.

    >>> [term.name for term in pc.budget("e hbar/(2 m_e)", year=1986)][:2]
    ['K_V', 'α⁻¹']
    """
    registry = chosen_registry(year, [quantity, *values.values()])
    if not isinstance(quantity, str):
        if values:
            raise TypeError(f"{', '.join(values)}: only text takes named values")
        result = converted(as_quantity(registry, quantity), to, context)
        return Budget(result, f"Uncertainty budget of {result}")

    formula = Formula(registry, quantity, symbols_with_values(registry, values), to, context)
    title = f"Uncertainty budget of {quantity} in {registry.edition}"
    return Budget(
        formula.checked_result(), title, naive=formula.result(_Unlinked(formula.reading.leaves))
    )


class _Unlinked(Leaves):
    """Gives each constant an error of its own, as a table without correlations would."""

    def __init__(self, leaves: Leaves):
        super().__init__(leaves.registry, leaves.text, leaves.symbols)
        self._constants: dict[str, Quantity] = {}

    def value(self, leaf: Leaf) -> Quantity:
        value, (kind, key, _) = super().value(leaf), leaf.meaning
        if kind != "constant":
            return value
        return self._constants.setdefault(key, value.value.plus_minus(value.error))
