"""Reads quantities from JSON. Nothing in the text is run, or defined in a registry."""

from __future__ import annotations

import json
import math
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import pint
from pint.util import UnitsContainer

from ..data.adjustment import Edition, adjustment, known_year
from ..magnitudes.array import UncertainArray
from ..magnitudes.peer import Variable
from ..magnitudes.rows import Entries, Identity, Rows, normalise
from ..magnitudes.running import Running
from ..magnitudes.sources import (
    LOCK,
    AdjustedConstants,
    ErrorBars,
    Floats,
    Group,
    Identified,
    NamedInputs,
    place_of,
)
from ..magnitudes.terms import LinearTerm, Shape, add_up
from ..registries import CodataRegistry, private_registry, registry
from ..units.access import Magnitude, known_units
from ..units.objects import Quantity
from .common import FORMAT, JSON_VERSION, NON_FINITE, in_stock_units
from .fields import DamagedError, Fields, unit_powers

#: Empty rows take no text, so their number is bounded, lest a short text ask for any memory.
_EMPTY_ROWS = 10**7


def from_json(text: str | bytes) -> Any:
    """Return what `to_json` wrote as `text`, correlated with the constants and with what is here.

    >>> print(pc.from_json(pc.to_json([ureg.measured("1.5(1) m")]))[0])
    1.50(10) m
    """
    if not isinstance(text, str | bytes):
        raise TypeError(f"expected the text of the JSON, not a {type(text).__name__}")
    try:
        document = Fields(
            json.loads(text.removeprefix("\ufeff") if isinstance(text, str) else text),
            "the document",
        )
        if document.content.get("format") != FORMAT:
            raise document.damaged("format", f'"{FORMAT}"')
        if (version := document.count("version")) > JSON_VERSION:
            raise ValueError(
                f"this JSON has format {version}, and this pint-codata reads up to {JSON_VERSION}; "
                "upgrade pint-codata to open it"
            )
        if "content" not in document.content or not version:
            raise DamagedError('it needs a "version" and a "content"')
        with np.errstate(all="ignore"):
            return _Reader(document, len(text) + _EMPTY_ROWS).node(document.content["content"])
    except (json.JSONDecodeError, UnicodeDecodeError, OverflowError) as error:
        raise DamagedError(str(error)) from None
    except RecursionError:
        raise DamagedError("it is nested too deeply") from None


class _Input(NamedTuple):
    group: Group
    #: For constants, what each column is in the sources of today's covariance.
    meanings: Floats | None = None


class _Reader:
    def __init__(self, document: Fields, most_rows: int):
        self.inputs = [_input(fields) for fields in document.objects("inputs", "an input")]
        self._written = document.objects("matrices", "a matrix")
        self._matrices: dict[int, tuple[Rows, Floats | None]] = {}
        self._rows_left = most_rows

    def node(self, content: object) -> object:
        if isinstance(content, list):
            return [self.node(item) for item in content]
        if not isinstance(content, dict):
            return content
        fields = Fields(content, "a value")
        if "quantity" in content:
            return self._quantity(Fields(content["quantity"], "a quantity"))
        if isinstance(content.get("number"), str) and content["number"] in NON_FINITE:
            return NON_FINITE[content["number"]]
        pairs = fields.get("items", list)
        if not all(type(x) is list and len(x) == 2 and isinstance(x[0], str | int) for x in pairs):
            raise fields.damaged("items", "pairs of a key and a value")
        return {key: self.node(item) for key, item in pairs}

    def _quantity(self, fields: Fields) -> Quantity:
        ureg = _registry(fields)
        shape = tuple(fields.indices("shape").tolist())
        if len(shape) > 32 or math.prod(filter(None, shape)) > 2**40:
            raise fields.damaged("shape", "that of an array")
        nominal = fields.numbers("value", math.prod(shape)).reshape(shape)
        magnitude: Magnitude = nominal
        if "terms" in fields.content or "std_dev" in fields.content:
            terms = [self._term(term, shape) for term in fields.objects("terms", "a term")]
            magnitude = UncertainArray(nominal, add_up(terms, shape)).unwrapped()
        else:
            written = fields.get("value", list)
            if written and all(type(x) is int and abs(x) < 2**63 for x in written):
                magnitude = np.array(written).reshape(shape)
            magnitude = magnitude if shape else magnitude.item()
        factor, units = _units(ureg, fields)
        return ureg.Quantity(magnitude if factor == 1 else magnitude * factor, units)

    def _term(self, fields: Fields, shape: Shape) -> LinearTerm:
        place = fields.count("matrix", len(self._written) - 1)
        if place not in self._matrices:
            self._matrices[place] = self._matrix(self._written[place])
        rows, lengths = self._matrices[place]
        index = fields.indices("rows", rows.count, math.prod(shape))
        weights = fields.numbers("weights", len(index)) * (
            1.0 if lengths is None else lengths[index]
        )
        return LinearTerm(
            weights.reshape(shape), rows, None if rows.count == 1 else index.reshape(shape)
        )

    def _input_of(self, fields: Fields) -> _Input:
        return self.inputs[fields.count("input", len(self.inputs) - 1)]

    def _matrix(self, fields: Fields) -> tuple[Rows, Floats | None]:
        kind = fields.get("kind", str)
        if kind == "identity" and (own := self._input_of(fields)).meanings is None:
            return Identity(own.group), None
        count, blocks = fields.count("count", self._rows_left), fields.objects("blocks", "a block")
        self._rows_left -= count
        empty = np.zeros(0, np.int64)
        parts = [(empty, empty, np.zeros(0)), *(self._block(block, count) for block in blocks)]
        rows, columns, values = map(np.concatenate, zip(*parts, strict=True))
        groups = {self._input_of(block).group for block in blocks}
        if kind == "sparse":
            return normalise((rows, columns, values), count, groups)
        if kind != "cumulative":
            raise fields.damaged("kind", "identity, sparse or cumulative")
        lane = fields.count("lane")
        if (
            not (count and lane)
            or count % lane
            or len(np.unique(rows)) + len(np.unique(columns)) < 2 * len(rows)
        ):
            raise DamagedError("a cumulative matrix has whole lanes, and no row or source twice")
        sources, weights = -1 - np.arange(count), np.zeros(count)
        sources[rows], weights[rows] = columns, values
        return Running(sources.reshape(-1, lane), weights.reshape(-1, lane), groups), None

    def _block(self, fields: Fields, count: int) -> Entries:
        group, meanings = self._input_of(fields)
        rows = fields.indices("rows", count)
        columns = fields.indices(
            "columns", group.size if meanings is None else len(meanings), len(rows)
        )
        values = fields.numbers("values", len(rows))
        if meanings is not None:
            used, local = np.unique(rows, return_inverse=True)
            by_source = np.zeros((len(used), group.size))
            np.add.at(by_source, local, values[:, None] * meanings[columns])
            local, columns = np.nonzero(by_source)
            rows, values = used[local], by_source[local, columns]
        return rows, columns + group.first_column, values


def _registry(fields: Fields) -> CodataRegistry:
    options: list[Any] = [
        fields.get("year", int),
        fields.get("digits", str),
        fields.get("auxiliary", str),
    ]
    edition = Edition.of(*options)
    private = (
        private_registry(fields.identifier("registry")) if "registry" in fields.content else None
    )
    return private if private is not None and private.edition == edition else registry(*edition)


def _units(ureg: CodataRegistry, fields: Fields) -> tuple[float, UnitsContainer]:
    """Return the units as written if they have the same size here; else their stock equivalent."""
    own = stock = unit_powers(fields.content.get("units"))
    factor = 1.0
    if "stock_units" in fields.content:
        written = Fields(fields.content["stock_units"], "stock_units")
        factor, stock = (
            written.content.get("factor", 0.0),
            unit_powers(written.content.get("units")),
        )
        if type(factor) not in (int, float) or not factor or not math.isfinite(factor):
            raise written.damaged("factor", "a number")
    for scale, powers in ((1.0, own), (factor, stock)):
        with suppress(pint.UndefinedUnitError, pint.OffsetUnitCalculusError):
            units = known_units(ureg, powers)
            size, here = in_stock_units(ureg, units)
            if here == known_units(ureg, stock) and math.isclose(
                scale * size, factor, rel_tol=1e-14
            ):
                return scale, units
    raise ValueError(
        f"the units {', '.join(stock)[:200]!r} are unknown or differ in {ureg.edition}"
    )


def _input(fields: Fields) -> _Input:
    kind = fields.get("kind", str)
    if kind == "constants":
        return _constants(known_year(fields.get("year", int)), fields)
    if kind == "ufloat":
        value, std_dev = fields.numbers("figures", 2).tolist()
        return _Input(place_of(Variable(value, abs(std_dev), fields.text_or_none("tag")))[0])
    make: Callable[..., Identified]
    if kind == "error bars":
        size = fields.count("size")
        make = partial(ErrorBars, size, fields.text_or_none("tag"))
    elif kind == "inputs":
        names, units = fields.get("names", list), fields.get("units", list)
        if (
            not (size := len(names))
            or len(units) != size
            or set(map(type, names)) - {str, type(None)}
        ):
            raise fields.damaged("names", "a list of text or null, as long as that of the units")
        values, std_devs = (fields.numbers(key, size).tolist() for key in ("values", "std_devs"))
        factor = fields.numbers("factor", size * size).reshape(size, size)
        if not np.isfinite(factor).all():
            raise fields.damaged("factor", "finite")
        make = partial(
            NamedInputs,
            names,
            values,
            std_devs,
            factor,
            [x if x is None else unit_powers(x) for x in units],
        )
    else:
        raise fields.damaged("kind", "constants, inputs, error bars or ufloat")
    with LOCK:
        uid = fields.identifier("id")
        group = Identified.alive.get(uid) or make(uid=uid)
    if group.size != size or isinstance(group, ErrorBars) != (kind == "error bars"):
        raise fields.damaged("id", "that of this input, but another one here has it")
    return _Input(group)


def _constants(year: int, fields: Fields) -> _Input:
    group, data, names = AdjustedConstants.of(year), adjustment(year), fields.get("names", list)
    if not names or not all(isinstance(name, str) and name in data.entries for name in names):
        raise fields.damaged("names", f"constants of {year}")
    powers = [
        [data.exponents(name).get(adjusted, 0.0) for adjusted in data.adjusted] for name in names
    ]
    return _Input(group, np.array(powers) * group.std_devs @ np.asarray(group.factor))
