"""A budget as the GUM lays it out, and a calibration certificate."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

from ..output.typeset import quantity_text
from ..units.access import UnitLike, known_units, registry_of
from ..units.values.deviations import difference_unit
from .contributions import Input
from .variances import Budget, Term


@dataclass(frozen=True)
class Contribution(Term):
    """`sensitivity` is here the derivative, in `sensitivity_unit`. A cross term has no sizes."""

    estimate: float | None = None
    std_dev: float | None = None
    unit: str | None = None
    sensitivity_unit: str | None = None
    #: The size of the sensitivity times the standard uncertainty, in the result's unit.
    contribution: float | None = None


class Certificate(Budget):
    row_type = Contribution

    def _lay_out(self) -> None:
        self.numeric = ["estimate", "standard uncertainty", "sensitivity", "contribution", "share"]
        self.headers = ["input", *self.numeric]

    def _term(self, a: Input, b: Input, r: float) -> Contribution:
        term, registry = dict(vars(super()._term(a, b, r))), registry_of(self.quantity)
        if a is not b:
            return Contribution(**term)
        unit = registry.Unit(known_units(registry, a.units or {}))
        per_unit = registry.Unit(
            difference_unit(self.quantity) / difference_unit(registry.Quantity(1, unit))
        )
        term["sensitivity"] = a.component / a.std_dev if a.std_dev else None
        return Contribution(
            **term,
            estimate=a.estimate,
            std_dev=a.std_dev and abs(a.std_dev),
            unit=f"{unit:~C}",
            sensitivity_unit=f"{per_unit:~C}",
            contribution=abs(a.component),
        )

    def _cells(self, row: Term) -> Sequence[str]:
        assert isinstance(row, Contribution)
        registry = registry_of(self.quantity)

        def written(number: float | None, unit: UnitLike | None, digits: int) -> str:
            if number is None:
                return ""
            return quantity_text(registry.Quantity(number, unit), f"{number:z.{digits}g}")

        # The estimate goes down to the second digit of its uncertainty.
        ratio = abs(row.estimate / row.std_dev) if row.estimate and row.std_dev else 1
        digits = min(max(math.floor(math.log10(ratio)) + 3, 2), 15)
        return (
            row.name,
            written(row.estimate, row.unit, digits),
            written(row.std_dev, row.unit, 3),
            written(row.sensitivity, row.sensitivity_unit, 4),
            written(row.contribution, difference_unit(self.quantity), 3),
            f"{row.share:z.1%}",
        )
