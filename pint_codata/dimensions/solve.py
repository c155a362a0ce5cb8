"""The product of powers of given quantities that has given dimensions."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from pint.facets.plain import PlainUnit

from ..formulas.evaluation import as_quantity
from ..magnitudes import Scalar
from ..output.table import Cell, Table
from ..units.access import Given, units_of
from ..units.definitions.year import YearRegistry
from ..units.objects import Quantity, Unit
from ..units.parsing.unit_text import read_unit
from .dimension import SYMBOLS, Dimension, written_product
from .explain import dimension_of, has_value

Exponents = dict[str, Fraction]


@dataclass(frozen=True)
class Factor:
    name: str
    dimension: Dimension
    exponent: Fraction | None
    #: Its exponent in each of the free dimensionless groups.
    in_groups: tuple[Fraction, ...]


class Solution(Table[Factor]):
    """The `exponents` by name and the `quantity` that they give; or None, and the `reason`.

    Any function of the dimensionless `groups` may multiply the answer; it is `unique` without any.
    """

    def __init__(
        self,
        registry: YearRegistry,
        target: Given,
        quantities: Sequence[Given] | Mapping[str, Given],
    ):
        given = _labelled(quantities)
        wanted = dimension_of(registry, target, units_win=True)
        dimensions = {name: dimension_of(registry, value) for name, value in given.items()}
        self.exponents, self.groups, self.reason = _solve(wanted, dimensions)
        self.unique = self.exponents is not None and not self.groups
        self.quantity = None
        if self.exponents is not None and all(
            has_value(given[n]) for n, p in self.exponents.items() if p
        ):
            self.quantity = _product(registry, given, self.exponents)
            if has_value(target):
                self.quantity.ito(_unit_of(registry, target, self.quantity))

        self.rows = [
            Factor(
                name,
                dimension,
                (self.exponents or {}).get(name),
                tuple(g[name] for g in self.groups),
            )
            for name, dimension in dimensions.items()
        ]
        self.title = f"{wanted} from {', '.join(given)}"
        groups = [f"group {i}" for i in range(1, len(self.groups) + 1)]
        self.headers = ["name", "dimension", "exponent", *groups]
        self.numeric = self.headers[2:]
        self.notes = self._conclusion()

    def _conclusion(self) -> list[str]:
        if self.exponents is None:
            return [f"There is no answer: {self.reason}."]
        value = "" if self.quantity is None else f" = {self.quantity}"
        notes = [f"Up to a numerical factor: {_written(self.exponents)}{value}"]
        if self.groups:
            groups = " and ".join(map(_written, self.groups))
            notes.append(f"The answer is not unique: any function of {groups} may multiply it.")
        return notes

    def _cells(self, row: Factor) -> Sequence[str]:
        exponent = "" if row.exponent is None else str(row.exponent)
        return row.name, str(row.dimension), exponent, *map(str, row.in_groups)

    def _data(self) -> tuple[list[str], list[list[Cell]]]:
        return list(self.headers), [
            [
                r.name,
                str(r.dimension),
                *(p if p is None else float(p) for p in (r.exponent, *r.in_groups)),
            ]
            for r in self.rows
        ]


def _labelled(quantities: Sequence[Given] | Mapping[str, Given]) -> dict[str, Given]:
    if isinstance(quantities, Mapping):
        return dict(quantities)
    if isinstance(quantities, str):
        raise TypeError('give the quantities as a list, such as ["hbar", "G", "c"]')
    given = {q if isinstance(q, str) else f"q{i}": q for i, q in enumerate(quantities, 1)}
    if len(given) < len(quantities):
        raise ValueError("a quantity is listed twice")
    return given


def _written(exponents: Exponents) -> str:
    return written_product((n if n.isidentifier() else f"({n})", p) for n, p in exponents.items())


def _solve(
    wanted: Dimension, dimensions: dict[str, Dimension]
) -> tuple[Exponents | None, list[Exponents], str | None]:
    """Eliminate exactly. Where there is a choice, the answer uses the earliest quantities."""
    names = list(dimensions)
    bases = list(Dimension.of({base: 1 for d in (wanted, *dimensions.values()) for base in d}))
    # Each row ends with the combination of base dimensions that it has become.
    rows = [
        [*(d[base] for d in (*dimensions.values(), wanted)), *(Fraction(b == base) for b in bases)]
        for base in bases
    ]
    pivots: dict[int, list[Fraction]] = {}
    for column in range(len(names)):
        if pivot := next((row for row in rows if row[column]), None):
            rows.remove(pivot)
            pivot = [entry / pivot[column] for entry in pivot]
            for row in (*rows, *pivots.values()):
                row[:] = [x - row[column] * p for x, p in zip(row, pivot, strict=True)]
            pivots[column] = pivot

    groups = []
    for free in sorted(set(range(len(names))) - pivots.keys()):
        powers = [
            -pivots[i][free] if i in pivots else Fraction(i == free) for i in range(len(names))
        ]
        whole = math.lcm(*(power.denominator for power in powers))
        groups.append({name: power * whole for name, power in zip(names, powers, strict=True)})
    for row in rows:
        if row[len(names)]:
            return (
                None,
                groups,
                _obstacle(dict(zip(bases, row[len(names) + 1 :], strict=True)), wanted),
            )
    exponents = [pivots[i][len(names)] if i in pivots else Fraction(0) for i in range(len(names))]
    return dict(zip(names, exponents, strict=True)), groups, None


def _obstacle(weights: Exponents, wanted: Dimension) -> str:
    """Describe a weighted sum of exponents that is 0 for every quantity but not for the target."""
    used = {SYMBOLS.get(base, base): weight for base, weight in weights.items() if weight}
    if len(used) == 1:
        (base,) = (base for base, weight in weights.items() if weight)
        return f"the target has {base.strip('[]')}, and none of the quantities does"
    terms = " + ".join(
        f"{'' if w == 1 else '-' if w == -1 else f'{w} '}{s}" for s, w in used.items()
    ).replace("+ -", "- ")
    total = sum(weight * wanted[base] for base, weight in weights.items())
    return (
        f"in every product of these quantities the exponents obey {terms} = 0, "
        f"but for the target this is {total}"
    )


def _product(registry: YearRegistry, given: dict[str, Given], exponents: Exponents) -> Quantity:
    magnitude = Scalar.of(1.0)
    # As fractions, so that three thirds of a metre are a metre.
    units: Exponents = defaultdict(Fraction)
    for name, power in exponents.items():
        if power:
            factor = as_quantity(registry, given[name]).to_base_units()
            size = np.abs(factor.magnitude) if power.denominator > 1 else factor.magnitude
            magnitude = magnitude * size ** float(power)
            for unit, own in Dimension.of(units_of(factor)).items():
                units[unit] += power * own
    return registry.Quantity(
        magnitude, registry.UnitsContainer({u: p for u, p in units.items() if p})
    )


def _unit_of(registry: YearRegistry, target: Given, product: Quantity) -> Unit:
    """Return the target as a unit if it is one, and otherwise the product's own."""
    try:
        return read_unit(
            registry,
            target if isinstance(target, str | PlainUnit) else units_of(registry.Quantity(target)),
        )
    except (ValueError, TypeError, AttributeError):
        return product.units
