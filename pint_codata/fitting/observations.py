"""The unknowns, models and data of an adjustment, as a problem in plain arrays."""

from __future__ import annotations

import inspect
import math
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import TypeAlias

import numpy as np
import pint

from ..errors import warn_of_reading
from ..formulas import remarks
from ..formulas.formula import Formula, as_quantity, symbols_with_values
from ..formulas.leaves import Leaves, Symbol
from ..magnitudes.array import UncertainArray, pool
from ..magnitudes.rows import Indices
from ..magnitudes.scalar import Scalar
from ..magnitudes.sources import ErrorBars, Floats
from ..units.access import Given
from ..units.definitions.year import YearRegistry
from ..units.objects import Quantity
from .whitening import SingularCovarianceError, Whitening

Model: TypeAlias = "str | Callable[..., Given]"
Pair: TypeAlias = "tuple[Model, Given]"


class Observation:
    """One model, with the scalar or array that was measured of it."""

    def __init__(
        self, registry: YearRegistry, label: str | None, pair: Pair, symbols: Mapping[str, Symbol]
    ):
        if not (
            isinstance(pair, tuple | list)
            and len(pair) == 2
            and (isinstance(pair[0], str) or callable(pair[0]))
        ):
            raise TypeError(
                "give the data as pairs of a model, a formula or a function, and its measured value"
            )
        self.registry, (model, given) = registry, pair
        self.measured = as_quantity(registry, given)
        self.label = (
            label
            or _tag_of(self.measured)
            or (model if isinstance(model, str) else _name_of(model))
        )
        self._model: Formula | Callable[..., Given]
        if isinstance(model, str):
            self._model = Formula(registry, model, symbols, self.measured.units)
            self.names = {key for kind, key, _ in self._model.reading.meanings if kind == "symbol"}
            for doubt in remarks.doubts(self._model.reading):
                warn_of_reading(doubt)
        else:
            self._model, self.names = model, _parameters(model, symbols)

    def predicted(self, symbols: Mapping[str, Symbol]) -> UncertainArray:
        """Return the model in the unit of the data, an element for each of theirs."""
        try:
            if isinstance(self._model, Formula):
                value = self._model.result(Leaves(self.registry, self._model.text, symbols))
            else:
                returned = self._model(**{name: symbols[name].quantity for name in self.names})
                value = as_quantity(self.registry, returned).to(self.measured.units)
        except pint.DimensionalityError as error:
            unit = f"{self.measured.units:~}" or "no unit"
            error.extra_msg += f". This is in the model of {self.label}, whose data have {unit}"
            raise
        array, shape = UncertainArray.of(value.magnitude), np.shape(self.measured.magnitude)
        if array.shape not in ((), shape):
            raise ValueError(
                f"the model of {self.label} has the shape {array.shape}, and its data {shape}"
            )
        return array.moved(lambda x: np.broadcast_to(x, shape))

    @property
    def element_names(self) -> list[str]:
        shape = np.shape(self.measured.magnitude)
        return [self.label + str(list(place)) * bool(shape) for place in np.ndindex(shape)]


def _name_of(function: Callable[..., Given]) -> str:
    return getattr(function, "__name__", "").replace("<lambda>", "") or "data"


def _tag_of(quantity: Quantity) -> str | None:
    groups = {g for term in UncertainArray.of(quantity.magnitude).terms for g in term.rows.groups}
    only = groups.pop() if len(groups) == 1 else None
    if isinstance(only, ErrorBars):
        return only.tag
    tag = only.tag_of(0) if only is not None and only.size == 1 else None
    return None if tag is None else str(tag)


def _parameters(function: Callable[..., Given], symbols: Mapping[str, Symbol]) -> set[str]:
    parameters = inspect.signature(function).parameters.values()
    if any(p.kind is p.VAR_KEYWORD for p in parameters):
        return set(symbols)
    if missing := [p.name for p in parameters if p.default is p.empty and p.name not in symbols]:
        raise TypeError(f"a model takes {missing[0]}, which is none of {', '.join(symbols)}")
    return {p.name for p in parameters if p.name in symbols}


class Observations:
    def __init__(
        self,
        registry: YearRegistry,
        unknowns: Mapping[str, Given],
        data: Iterable[Pair] | Mapping[str, Pair],
        values: Mapping[str, Given],
    ):
        if not isinstance(unknowns, Mapping) or not unknowns:
            raise TypeError(
                'give the unknowns with their starting values, such as {"h": "6e-34 J s"}'
            )
        if both := unknowns.keys() & values.keys():
            raise TypeError(f"{min(both)} is an unknown, so it cannot be given a value too")
        self.registry, self.starts = (
            registry,
            {name: as_quantity(registry, x, name).value for name, x in unknowns.items()},
        )
        for name, start in self.starts.items():
            if np.ndim(start.magnitude) or not math.isfinite(start.magnitude):
                raise ValueError(f"the starting value of {name} must be one finite number")
        self._symbols = symbols_with_values(registry, {**self.starts, **values})
        self._shifts: dict[str, tuple[Quantity, Floats]] = {}
        labelled = data.items() if isinstance(data, Mapping) else ((None, pair) for pair in data)
        self.parts = [
            Observation(registry, label and str(label), pair, self._symbols)
            for label, pair in labelled
        ]
        self.data = pool(
            [
                UncertainArray(np.zeros(0)),
                *(UncertainArray.of(part.measured.magnitude) for part in self.parts),
            ]
        )
        if not self.data.size:
            raise ValueError("there are no data")
        self.sizes = np.abs(self.data.nominal)
        if len(gaps := np.flatnonzero(~np.isfinite(self.sizes))):
            raise ValueError(
                f"the data have no finite value at {self.listed(gaps)}; leave such points out"
            )
        for name in values.keys() - {name for part in self.parts for name in part.names}:
            warn_of_reading(f"{name} had no effect: no model names it")

    @cached_property
    def names(self) -> list[str]:
        return [name for part in self.parts for name in part.element_names]

    @property
    def distinct_names(self) -> list[str]:
        """The names, with its place among the data after each that recurs."""
        uses = Counter(self.names)
        return [name + f" #{i}" * (uses[name] > 1) for i, name in enumerate(self.names, 1)]

    def listed(self, elements: Indices) -> str:
        more = f" and {len(elements) - 5:,} more" * (len(elements) > 5)
        return ", ".join(f"{self.names[i]} (datum {i + 1})" for i in elements[:5]) + more

    def quantities(self, unknowns: Iterable[Scalar]) -> dict[str, Quantity[Scalar]]:
        pairs = zip(self.starts.items(), unknowns, strict=True)
        return {
            name: self.registry.Quantity(number, start.units) for (name, start), number in pairs
        }

    def predicted(
        self, unknowns: Sequence[Scalar], inputs: Mapping[str, Quantity] | None = None
    ) -> UncertainArray:
        symbols = self._symbols | symbols_with_values(
            self.registry, {**(inputs or {}), **self.quantities(unknowns)}
        )
        predicted = pool([part.predicted(symbols) for part in self.parts])
        if len(gaps := np.flatnonzero(~np.isfinite(predicted.nominal))):
            raise FloatingPointError(
                f"at the starting values, the model of {self.listed(gaps)} is not finite"
            )
        return predicted

    def residuals(self, unknowns: Sequence[Scalar]) -> UncertainArray:
        if not self._shifts:
            return UncertainArray.of(self.predicted(unknowns) - self.data)
        # The tangent at the shifted inputs, followed back to the measured ones.
        ahead, behind = (self.predicted(unknowns, self._shifted(x, True)) for x in (1.1, 0.9))
        at_shifted = self.predicted(unknowns, self._shifted(1.0, False))
        return UncertainArray.of(at_shifted - (ahead - behind) / 0.2 - self.data)

    def shift_inputs(self, shift_of: Callable[[UncertainArray], Floats]) -> bool:
        for name, (_, quantity) in self._symbols.items():
            if quantity is not None and (array := UncertainArray.of(quantity.magnitude)).terms:
                self._shifts[name] = quantity, shift_of(array).reshape(array.shape)
        return bool(self._shifts)

    def _shifted(self, share: float, is_nominal: bool) -> dict[str, Quantity]:
        return {
            name: self.registry.Quantity(
                (own.value if is_nominal else own).magnitude + share * shift, own.units
            )
            for name, (own, shift) in self._shifts.items()
        }

    def whitening(self, residuals: UncertainArray) -> Whitening:
        if len(exact := np.flatnonzero(~(residuals.std_dev > 0))):
            raise ValueError(
                f"{self.listed(exact)} {'are' if exact[1:].size else 'is'} exact, "
                "but a datum needs an uncertainty to have a weight"
            )
        try:
            return Whitening(residuals)
        except SingularCovarianceError as error:
            is_exact = not self.data.std_dev[error.elements].all()
            cause = (
                "they are exact, so give them uncertainties"
                if is_exact
                else "one repeats another, or follows from the others"
            )
            raise ValueError(
                f"the covariance of {self.listed(error.elements)} is singular: {cause}"
            ) from None
