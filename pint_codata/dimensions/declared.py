"""Reads what a user declares of a symbol: a value, a unit or a dimension."""

from __future__ import annotations

import re
from collections.abc import Iterable

import pint

from ..formulas.dimension import Dimension
from ..formulas.formula import as_quantity, value_formula
from ..formulas.inference import Inference
from ..formulas.leaves import Symbol
from ..units.access import Given
from ..units.definitions.year import YearRegistry

_BARE_LETTERS = re.compile(r"[MLT\d\s*/^()⁻⁰¹²³⁴⁵⁶⁷⁸⁹-]+")


def declared(registry: YearRegistry, given: Given, name: str | None = None) -> Symbol:
    if isinstance(given, str) and ("[" in given or not given.strip()):
        reading = value_formula(registry, given.strip() or "1", name).reading
        inference = Inference(reading.leaves, reading.tree)
        if inference.faults:
            raise ValueError(f"the dimensions within {given!r} disagree")
        quantity = None if given.strip() else as_quantity(registry, 1)
        return Symbol(inference.dimension, quantity)
    quantity = as_quantity(registry, given, name)
    return Symbol(Dimension.of(quantity.dimensionality), quantity)


def is_unit_alone(registry: YearRegistry, given: Given, name: str | None = None) -> bool:
    """Whether `given` is a unit such as m/s, which says nothing of a size."""
    if not isinstance(given, str):
        return isinstance(given, pint.Unit)
    if re.match(r"\W*(?!1\s*(?:/|$))\d", given):
        return False
    reading = value_formula(registry, given.strip() or "1", name).reading
    return all(meaning.kind == "unit" for meaning in reading.meanings)


def refuse_bare_letters(texts: Iterable[Given], alone_too: bool = False) -> None:
    """Refuse L/T^2, which is meant as a dimension but spells litres per tesla squared."""
    texts = list(texts)
    bare = [
        t
        for t in texts
        if isinstance(t, str) and _BARE_LETTERS.fullmatch(t) and re.match(r"\W*(1 ?/\W*)?[MLT]", t)
    ]
    compounds = [text for text in bare if len(text.strip()) > 1]
    if compounds or (alone_too and len(bare) == len(texts)):
        text = (compounds or bare)[0].strip()
        raise ValueError(
            f"{text!r} would be read as units (M molar, L litre, T tesla); "
            f"for a dimension write '[{text}]', and for units their names"
        )
