"""The result of an adjustment: the unknowns, and each datum's residual."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from ..magnitudes.construction import single
from ..magnitudes.scalar import Scalar
from ..output import plots
from ..output.table import Table
from ..output.typeset import joined, quantity_text
from ..stored import Stored
from ..units.objects import Quantity
from .minimising import Linearised, Minimiser, NoConvergenceError
from .observations import Observations

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True)
class Residual(Stored):
    name: str
    measured: float
    fitted: float
    #: Measured less fitted.
    residual: float
    #: That of the datum and its model together, before the adjustment.
    std_dev: float
    unit: str
    #: The residual over `std_dev`.
    normalised: float
    #: That of the datum alone.
    measured_std_dev: float


class Fit(Table[Residual]):
    """`values` has the unknowns by name. Their uncertainties are not scaled by `birge_ratio`."""

    row_type = Residual
    headers = ("datum", "measured", "fitted", "normalised residual")
    numeric = headers[1:]
    most_shown = 50
    title = "Least-squares adjustment"

    def __init__(self, observations: Observations):
        found = _minimum(observations)
        self.values: dict[str, Quantity[Scalar]] = observations.quantities(found.solution())
        self.chi2 = found.chi2
        self.dof = len(found.white) - len(self.values)
        #: NaN with no degree of freedom.
        self.birge_ratio = math.sqrt(self.chi2 / self.dof) if self.dof else math.nan

        self._registry = observations.registry
        units = [
            unit
            for part in observations.parts
            for unit in [f"{part.measured.units:~C}"] * np.size(part.measured.magnitude)
        ]
        measured, residuals, std_devs = (
            observations.data.nominal,
            -found.residuals.nominal,
            found.whitening.std_devs,
        )
        figures = (x.tolist() for x in (measured, measured - residuals, residuals, std_devs))
        normalised = (residuals / std_devs).tolist()
        own = observations.data.std_dev.tolist()
        names = observations.distinct_names
        self.rows = list(map(Residual, names, *figures, units, normalised, own))
        birge = f"; the Birge ratio is {self.birge_ratio:.2f}" * bool(self.dof)
        self.notes = [
            *(joined(name, " = ", quantity_text(value)) for name, value in self.values.items()),
            f"χ² = {self.chi2:.4g} on {self.dof} degree{'s' * (self.dof != 1)} of freedom{birge}.",
        ]

    def _cells(self, row: Residual) -> Sequence[str]:
        measured = self._registry.Quantity(single(row.measured, row.measured_std_dev), row.unit)
        digits = (
            math.floor(math.log10(max(abs(row.fitted), row.std_dev)))
            - math.floor(math.log10(row.std_dev))
            + 2
        )
        return (
            row.name,
            quantity_text(measured),
            f"{row.fitted:#.{min(digits, 16)}g}".replace(".e", "e").rstrip("."),
            f"{row.normalised:+z.2f}",
        )

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the normalised residuals, and return the matplotlib axes."""
        names, normalised = zip(*((row.name, row.normalised) for row in self.rows), strict=True)
        return plots.residuals(self.notes[-1], names, normalised, ax)


def _minimum(observations: Observations) -> Linearised:
    start = np.array([quantity.magnitude for quantity in observations.starts.values()], float)
    exact = list(map(Scalar.of, start.tolist()))
    # A trial step may overflow or underflow, and is then not taken.
    with np.errstate(all="ignore"):
        first, again = observations.predicted(exact), observations.predicted(exact)
        if (first != again).any():
            raise ValueError(
                "a model gives another value at each call; make its measured values outside it"
            )
        try:
            found = Minimiser(observations).minimum(start, weights_vary=bool(first.terms))
        except NoConvergenceError as error:
            reached = observations.quantities(map(Scalar.of, error.point.tolist()))
            where = ", ".join(f"{name} = {value:.6g}" for name, value in reached.items())
            raise RuntimeError(
                f"the adjustment did not converge; it stopped at {where}, "
                f"with χ² = {error.chi2:.4g}. Check the models, or start nearer"
            ) from None
    if len(undetermined := found.undetermined):
        names = [list(observations.starts)[j] for j in undetermined]
        but = ", but at most a combination of them" * bool(names[1:])
        raise ValueError(
            f"the data do not determine {' and '.join(names)}{but}; "
            "add data, fix one as a keyword, or start nearer"
        )
    return found
