"""The part of the registry that makes adjustments."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

from ..units.access import Given
from ..units.definitions.year import YearRegistry

# Imported on first use, since the table library would add a tenth to every start.
if TYPE_CHECKING:
    from .fit import Fit
    from .observations import Pair


class FittingRegistry(YearRegistry):
    def adjust(
        self,
        unknowns: Mapping[str, Given],
        data: Iterable[Pair] | Mapping[str, Pair],
        **values: Given,
    ) -> Fit:
        """Return the generalised least-squares fit of the `unknowns`, given with starting values.

        `data` has pairs of a model and its measured scalar or array, or maps labels to such pairs.
        A model is a formula, or a function that takes unknowns and `values` by name. Data without
        errors get equal weights, and a deviation from their scatter.

        >>> volts = ureg.measured([2.1, 3.9], 0.1, "V")
        >>> fit = ureg.adjust({"R": "1 ohm"}, [("R I", volts)], I=ureg.Quantity([1, 2], "A"))
        >>> print(fit.values["R"], fit.dof)
        1.980(45) Ω 1
        """
        from .fit import Fit
        from .observations import Observations

        labelled = data.items() if isinstance(data, Mapping) else ((None, pair) for pair in data)
        observations = Observations(self, unknowns, labelled, values)
        observations.warn_of_doubts()
        return Fit(observations)
