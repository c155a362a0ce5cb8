"""The inputs on which a value rests, each with its part in the value's deviation."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from ..data.adjustment import adjustment
from ..data.names import all_names
from ..formulas.leaves import Symbol
from ..magnitudes.construction import single, with_correlation
from ..magnitudes.scalar import Scalar
from ..magnitudes.sources import (
    AdjustedConstants,
    BareVariable,
    ErrorBars,
    Floats,
    Group,
    NamedInputs,
    UnitPowers,
)
from ..magnitudes.statistics import derivatives_by_group, moments
from ..output.typeset import number_text, symbol_text
from ..registries import CodataRegistry
from ..units.access import registry_of, units_of


class Input(NamedTuple):
    name: str
    description: str
    #: The derivative of the result, times the input's deviation.
    component: float
    #: None for an array's error bars, which count as one input.
    estimate: float | None = None
    std_dev: float | None = None
    units: UnitPowers | None = None

    @property
    def relative_std_dev(self) -> float | None:
        return self.std_dev / self.estimate if self.estimate and self.std_dev else None


def correlated_pairs(
    number: Scalar, registry: CodataRegistry
) -> Iterator[tuple[Input, Input, float]]:
    """Yield each input with itself, and each correlated pair, with the correlation coefficient."""
    for group, derivatives in derivatives_by_group(number).items():
        if not isinstance(group, NamedInputs):
            only = _unnamed_input(group, derivatives)
            yield only, only, 1.0
            continue
        components = enumerate(group.components(derivatives).tolist())
        inputs = {i: _named_input(group, i, part, registry) for i, part in components if part}
        correlation = np.asarray(group.factor) @ np.asarray(group.factor).T
        for i, j in itertools.combinations_with_replacement(inputs, 2):
            if abs(correlation[i, j]) > 1e-12:
                yield inputs[i], inputs[j], 1.0 if i == j else float(correlation[i, j])


def _named_input(group: NamedInputs, i: int, component: float, registry: CodataRegistry) -> Input:
    name, value, std_dev = group.names[i], group.values[i], group.std_devs[i]
    if isinstance(group, AdjustedConstants):
        constant, value = all_names()[str(name)], adjustment(group.year).value(str(name))
        is_foreign = group.year != getattr(registry, "edition", [None])[0]
        name = symbol_text(constant.short + f" ({group.year})" * is_foreign)
        # The source is the constant's relative deviation, which has the constant's sign.
        return Input(
            name,
            constant.label,
            component,
            value,
            std_dev * value,
            registry.parse_units_as_container(constant.unit),
        )
    text = number_text(str(single(value, std_dev)))
    return Input(name or text, text if name else "", component, value, std_dev, group.units[i])


def _unnamed_input(group: Group, derivatives: Floats) -> Input:
    """An array's error bars count as one input; so does a bare ufloat."""
    if isinstance(group, ErrorBars):
        used, largest = np.flatnonzero(derivatives), np.abs(derivatives).max()
        name = (group.tag_of(int(used[0])) if len(used) == 1 else group.tag) or "error bars"
        component = float(largest * np.linalg.norm(derivatives / largest))
        return Input(name, f"{len(used)} of {group.size} independent elements", component)
    variable = group.variable(0)
    text = str(Scalar.of(variable))
    # As `correlated_values` makes them, for lmfit.
    unnamed = "" if variable.nominal_value else "if part of a fit, give its values as keywords"
    return Input(
        str(variable.tag or text),
        text if variable.tag else unnamed,
        float(derivatives[0]),
        variable.nominal_value,
        variable.std_dev,
    )


def under_their_names(symbols: Mapping[str, Symbol]) -> dict[str, Symbol]:
    """Return the symbols, with new inputs of their own names in place of nameless ones."""
    nameless = {
        name: symbol.quantity
        for name, symbol in symbols.items()
        if symbol.quantity is not None and _is_nameless(symbol.quantity.magnitude)
    }
    if not nameless:
        return dict(symbols)
    values, std_devs, matrix = moments([quantity.magnitude for quantity in nameless.values()])
    units = list(map(units_of, nameless.values()))
    numbers = with_correlation(values.tolist(), std_devs.tolist(), matrix, list(nameless), units)
    return dict(symbols) | {
        name: symbols[name]._replace(
            quantity=registry_of(quantity).Quantity(number, quantity.units)
        )
        for (name, quantity), number in zip(nameless.items(), numbers, strict=True)
    }


def _is_nameless(number: object) -> bool:
    if not isinstance(number, Scalar) or not number.std_dev:
        return False
    groups = derivatives_by_group(number)
    # The variables behind a fit's correlated UFloats have the value 0, and tags that mislead.
    variables = [group.variable(0) for group in groups if isinstance(group, BareVariable)]
    if len(variables) == len(groups):
        return not all(variable.tag and variable.nominal_value for variable in variables)
    return all(isinstance(group, NamedInputs) and not any(group.names) for group in groups)
