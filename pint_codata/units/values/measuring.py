"""Makes quantities of a user's own measured values."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from pint.facets.plain import PlainQuantity
from pint.util import UnitsContainer

from ...errors import ParseError
from ...magnitudes import Scalar
from ...magnitudes.array import holds_uncertain, is_uncertain, made_uncertain, nominal_of
from ...magnitudes.construction import independent, split_covariance, with_correlation
from ...magnitudes.sources import AdjustedConstants
from ...magnitudes.statistics import derivatives_by_group
from ...text.numbers import PLUS_MINUS, scan_signed_number, tidy
from ..access import (
    AnyQuantity,
    Magnitude,
    is_defined,
    registry_of,
    require_same_registry,
    units_of,
)
from ..base import PlainRegistryBase, QuantityBase
from ..parsing.guard import check_limits
from ..parsing.respelling import magnitude_from, respell_numbers
from ..parsing.unit_text import read_unit

if TYPE_CHECKING:
    from ..objects import Quantity


def read_magnitude(registry: PlainRegistryBase, text: str) -> Magnitude:
    """Read the text in Quantity("1.23(4)", "m"); what Pint reads rightly is left to it."""
    check_limits(text)
    if respell_numbers(text)[0] == text:
        return text
    parsed = registry.parse_expression(text)
    return parsed if units_of(parsed) else parsed.magnitude


def difference_unit(quantity: AnyQuantity) -> UnitsContainer:
    """Return the quantity's units, with degC and its like as delta_degC."""
    units = units_of(quantity)
    if len(units) == 1:
        (name,) = units
        if is_defined(registry_of(quantity), f"delta_{name}"):
            return units.rename(name, f"delta_{name}")
    return units


def has_offset(quantity: AnyQuantity) -> bool:
    """Whether it is a temperature on a scale such as Celsius."""
    return difference_unit(quantity) is not units_of(quantity)


def with_error(
    quantity: QuantityBase, error: Any, relative: bool = False, tag: str | None = None
) -> Quantity:
    registry, nominal = registry_of(quantity), nominal_of(quantity.magnitude)
    if isinstance(error, PlainQuantity):
        require_same_registry(registry, error)
        if relative and not error.dimensionless:
            raise ValueError(f"{error} is not a valid relative error.")
        difference = registry.Quantity(nominal_of(error.magnitude), difference_unit(error))
        error = difference.m_as("" if relative else difference_unit(quantity))
    error = nominal_of(error)
    magnitude = independent(
        nominal, np.multiply(error, np.abs(nominal)) if relative else error, tag
    )
    if is_uncertain(quantity.magnitude):
        magnitude = magnitude + (quantity.magnitude - nominal)
    return registry.Quantity(magnitude, units_of(quantity))


def measured(
    registry: PlainRegistryBase, value: Any, std_dev: Any, unit: Any, tag: str | None
) -> Quantity:
    tag = None if tag is None else str(tag)
    if hasattr(type(value), "to_numpy"):  # a pandas column, which Pint refuses to wrap
        value = value.to_numpy()
    if isinstance(value, list | tuple) and any(isinstance(text, str) for text in value):
        tags = (tag and f"{tag}[{i}]" for i in range(len(value)))
        elements = [
            measured(registry, x, std_dev, unit, t) for x, t in zip(value, tags, strict=True)
        ]
        return registry.Quantity(elements)
    if isinstance(value, str):
        value = _from_text(registry, value if unit is None else f"{value} {unit}", tag)
        if std_dev is not None and value.magnitude.std_dev:
            raise TypeError("the text has an uncertainty already, so give no std_dev")
    elif isinstance(value, PlainQuantity):
        value = registry.Quantity(value, None if unit is None else read_unit(registry, unit))
    else:
        value = registry.Quantity(value, read_unit(registry, "" if unit is None else unit))
    if std_dev is None:
        if not holds_uncertain(value.magnitude):
            raise TypeError('give a std_dev, or text such as "632.991(2) nm"')
        return value
    if isinstance(std_dev, str):
        if not re.match(r"\W*\d", std_dev):
            raise TypeError(
                f"the second argument is the standard deviation; write unit={std_dev!r}"
            )
        std_dev = _from_text(registry, std_dev, None)
        std_dev = std_dev if units_of(std_dev) else std_dev.magnitude
    return with_error(value, std_dev, tag=tag)


def _from_text(registry: PlainRegistryBase, text: str, tag: str | None) -> Quantity:
    text = tidy(text)
    number = scan_signed_number(text)
    unit_start = re.compile(r" *[*·⋅×]?").match(text, number.end).end()  # type: ignore[union-attr]
    if not (sign := PLUS_MINUS.search(text, unit_start)):
        # "5 /m" is 5 per metre.
        is_over = text.startswith("/", unit_start)
        unit = (
            read_unit(registry, "1" + text[unit_start:])
            if is_over
            else read_unit(registry, text, unit_start)
        )
        return registry.Quantity(magnitude_from(number, tag), unit)

    # 1.5 m ± 2 mm, or 1.5 m ± 2 %
    if number.std_dev is not None:
        raise ParseError("this number already has an uncertainty", text, sign.start())
    value = registry.Quantity(
        float(number.value), read_unit(registry, text[: sign.start()], unit_start)
    )
    error = scan_signed_number(text, sign.end())
    if error.std_dev is not None:
        raise ParseError("a standard deviation has no uncertainty itself", text, sign.end())
    error_unit = read_unit(registry, text, error.end)
    if error_unit == registry.Unit(""):
        return with_error(value, float(error.value), tag=tag)
    relative = error_unit.dimensionless and not value.dimensionless
    return with_error(value, registry.Quantity(float(error.value), error_unit), relative, tag)


def correlated(
    registry: PlainRegistryBase, values: Sequence[Any], correlation: Any, covariance: Any, tags: Any
) -> list[Any]:
    if (correlation is None) == (covariance is None):
        raise TypeError("give either correlation= or covariance=")
    quantities = [
        measured(registry, v, None, None, None) if isinstance(v, str) else registry.Quantity(v)
        for v in values
    ]
    numbers = [m for q in quantities if isinstance(m := made_uncertain(q.magnitude), Scalar)]
    if not numbers or len(numbers) < len(quantities):
        raise ValueError("give one or more single values, not arrays")
    if tags is not None and len(tags) != len(numbers):
        raise ValueError(f"{len(numbers)} values need as many tags, not {len(tags)}")
    tags = list(map(_own_tag, numbers) if tags is None else map(str, tags))
    for i, number in enumerate(numbers):
        if any(isinstance(group, AdjustedConstants) for group in derivatives_by_group(number)):
            raise ValueError(
                f"value {i} depends on the adjusted constants, and would lose its correlation with "
                "them; correlate your own inputs first, or start from .value and .error"
            )

    std_devs = [number.std_dev for number in numbers]
    if covariance is not None:
        from_matrix, correlation = split_covariance(covariance, len(numbers))
        for i, (own, given) in enumerate(zip(std_devs, from_matrix, strict=True)):
            if own and abs(own - given) > 1e-6 * own:
                raise ValueError(
                    f"value {i} has the deviation {own:g}, but the covariance gives it {given:g}"
                )
        std_devs = from_matrix
    elif not any(std_devs):
        raise ValueError("the values have no uncertainties; give them some, or give covariance=")
    nominals = [number.nominal_value for number in numbers]
    magnitudes = with_correlation(nominals, std_devs, correlation, tags)
    return [registry.Quantity(m, units_of(q)) for m, q in zip(magnitudes, quantities, strict=True)]


def _own_tag(number: Scalar) -> str | None:
    variables = list(number.derivatives)
    return variables[0].tag if len(variables) == 1 else None
