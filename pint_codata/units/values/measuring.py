"""Makes quantities of a user's own measured values."""

from __future__ import annotations

import copy
import re
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike
from pint.facets.plain import PlainQuantity, PlainUnit
from pint.util import UnitsContainer

from ...magnitudes.array import holds_uncertain, made_uncertain
from ...magnitudes.construction import split_covariance, with_correlation
from ...magnitudes.scalar import Scalar
from ...magnitudes.sources import AdjustedConstants
from ...magnitudes.statistics import derivatives_by_group
from ..access import Given, UnitLike, registry_of, units_of
from ..base import PlainRegistryBase
from ..parsing.unit_text import read_unit
from .deviations import difference_unit, with_error
from .gate import Texts, admit, needs_gate

if TYPE_CHECKING:
    from ..objects import Quantity


def measured(
    registry: PlainRegistryBase,
    value: Given,
    std_dev: Given | None,
    unit: UnitLike | None,
    tag: str | None,
) -> Quantity:
    tag = None if tag is None else str(tag)
    units = None if unit is None or unit == "" else units_of(read_unit(registry, unit))
    magnitude, units, texts = admit(registry, value, units, tag, correlated=True)
    if std_dev is None:
        if not (texts or holds_uncertain(magnitude)):
            raise TypeError('give a std_dev, or text such as "632.991(2) nm"')
        return registry.Quantity(copy.copy(made_uncertain(magnitude)), units)
    if texts == Texts.WITH_ERRORS:
        raise TypeError("the text has an uncertainty already, so give no std_dev")
    if is_unit_argument(std_dev):
        raise TypeError(f"the second argument is the standard deviation; write unit={std_dev!r}")
    error = admit(registry, std_dev)
    return with_error(registry.Quantity(magnitude, units), error.magnitude, error.units, tag=tag)


def is_unit_argument(second: object) -> bool:
    """Whether what stands in the place of an error is a unit."""
    if isinstance(second, str):
        return not re.match(r"\W*(?!1/)\d", second)
    return isinstance(second, PlainUnit | UnitsContainer)


def correlated(
    registry: PlainRegistryBase,
    values: Given,
    correlation: Given | None,
    covariance: Given | None,
    tags: Sequence[str] | None,
) -> list[Quantity[Scalar]]:
    if (correlation is None) == (covariance is None):
        raise TypeError("give either correlation= or covariance=")
    items = (
        values
        if isinstance(values, list | tuple)
        else registry.Quantity(*admit(registry, values)[:2])
    )
    quantities = [registry.Quantity(*admit(registry, item)[:2]) for item in items]
    numbers = [m for q in quantities if isinstance(m := made_uncertain(q.magnitude), Scalar)]
    if not numbers or len(numbers) < len(quantities):
        raise ValueError("give one or more single values, not arrays")
    if tags is not None and len(tags) != len(numbers):
        raise ValueError(f"{len(numbers)} values need as many tags, not {len(tags)}")
    names = list(map(_own_tag, numbers) if tags is None else map(str, tags))
    for i, number in enumerate(numbers):
        if any(isinstance(group, AdjustedConstants) for group in derivatives_by_group(number)):
            raise ValueError(
                f"value {i} depends on the adjusted constants, and would lose its correlation with "
                "them; correlate your own inputs first, or start from .value and .error"
            )

    std_devs = [number.std_dev for number in numbers]
    if covariance is not None:
        from_matrix, matrix = split_covariance(_in_own_units(covariance, quantities), len(numbers))
        for i, (own, given) in enumerate(zip(std_devs, from_matrix, strict=True)):
            if own and abs(own - given) > 1e-6 * own:
                raise ValueError(
                    f"value {i} has the deviation {own:g}, but the covariance gives it {given:g}"
                )
        std_devs = from_matrix
    elif not any(std_devs):
        raise ValueError("the values have no uncertainties; give them some, or give covariance=")
    else:
        matrix = admit(registry, correlation, registry.UnitsContainer()).magnitude
    nominals = [number.nominal_value for number in numbers]
    magnitudes = with_correlation(
        nominals, std_devs, matrix, names, list(map(units_of, quantities))
    )
    return [registry.Quantity(m, units_of(q)) for m, q in zip(magnitudes, quantities, strict=True)]


def _in_own_units(covariance: Any, quantities: list[Quantity]) -> ArrayLike:
    """Return a covariance as numbers; where its entries have units, each is converted."""
    registry = registry_of(quantities[0])
    if not isinstance(covariance, list | tuple | np.ndarray):
        magnitude, units, _ = admit(registry, covariance)
        covariance = magnitude if units is None else registry.Quantity(magnitude, units)
    if not (isinstance(covariance, PlainQuantity) or needs_gate(covariance)):
        return covariance
    own = [difference_unit(quantity) for quantity in quantities]
    return [
        [admit(registry, entry, a * b).magnitude for entry, b in zip(row, own, strict=True)]
        for row, a in zip(covariance, own, strict=True)
    ]


def _own_tag(number: Scalar) -> str | None:
    variables = list(number.derivatives)
    return variables[0].tag if len(variables) == 1 else None
