"""Finds the numeric literals in source text of any language."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from ..text.literals import LITERAL, literal_value
from .recognising import Recognised, Recogniser

# A run that may hold a number of four digits or more; looking closer at each is the slow part.
_RUN_OF_DIGITS = re.compile(r"[\d.][\d._']{3,}", re.ASCII)
# Fortran's 6.626 068 96 D-34.
_SPACED = re.compile(
    r"\d*\.\d*(?: \d+)*(?: ?[eEdDqQ] ?[-+]? ?\d{1,3})?(?![\d.])(?:_\w+)?", re.ASCII
)
_LONG_DECIMAL = re.compile(r"\.\d{3}", re.ASCII)
_CROWD, _NEIGHBOURHOOD = 3, 100


class Sighting(NamedTuple):
    line: int
    literal: str
    number: float
    recognised: Recognised


def sightings(text: str, recognise: Recogniser) -> Iterator[Sighting]:
    line, counted, done = 1, 0, 0
    for run in _RUN_OF_DIGITS.finditer(text):
        start = run.start()
        before = text[start - 1] if start else " "
        # Not within a name or another number, nor a version such as 1.2.3.
        if start < done or (before.isascii() and before.isalnum()) or before == "_":
            continue
        if not (match := LITERAL.match(text, start)):
            continue
        done, after = match.end(), text[match.end() : match.end() + 2]
        if after[:1] == "." and after[1:].isdigit():
            continue
        forms = [(match[0], match)]
        is_spaced = after[:1] == " " and after[1:] in "0123456789eEdDqQ" and not match["power"]
        spaced = _SPACED.match(text, start) if is_spaced else None
        if (
            spaced
            and spaced.end() > done
            and (whole := LITERAL.fullmatch(spaced[0].replace(" ", "")))
        ):
            forms.insert(0, (spaced[0], whole))
        for literal, form in forms:
            if recognised := recognise(*_digits_and_power(form), partial(_is_crowded, text, start)):
                line, counted = line + text.count("\n", counted, start), start
                done = start + len(literal)
                yield Sighting(line, literal, float(literal_value(form)), recognised)
                break


def _is_crowded(text: str, at: int) -> bool:
    """Whether the line looks like a row of a table of data."""
    before, after = text[max(at - _NEIGHBOURHOOD, 0) : at], text[at : at + _NEIGHBOURHOOD]
    line = before.rpartition("\n")[2] + after.partition("\n")[0]
    return "=" not in line and len(_LONG_DECIMAL.findall(line)) >= _CROWD


def _digits_and_power(match: re.Match[str]) -> tuple[str, int, bool]:
    """Return the digits that count, the first one's power of ten, and if it is an integer."""
    whole, point, fraction = match["digits"].replace("_", "").replace("'", "").partition(".")
    digits = (whole + fraction).lstrip("0")
    power = len(digits) - len(fraction) - 1 + int(match["power"] or 0)
    return digits[:40], power, not (point or match["power"])
