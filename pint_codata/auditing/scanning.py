"""Finds the constants in source text of any language."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import numpy as np

from ..magnitudes.rows import Indices
from .evidence import Company
from .languages import FIXED_FORTRAN, Language
from .literals import BREAK, TIMES_TEN, Literal, readings
from .recognising import Recognised, Recogniser
from .slips import right_power

# A number of four characters or more that `float` reads, and whether it goes on in a rarer way.
# It begins with a set of characters, which lets `re` skip quickly to the next.
_NUMBER = re.compile(
    r"([\d.](?<!\w.)(?=[\d._']{3})(?:(?<=\.)\d+|(?<=\d)\d*\.?\d*)(?:[eEdDqQ][-+]?\d+)?)"
    rf"((?=[_'(f]-?\+?\d|(?: |{BREAK})(?:\d+(?![\d.])|[eEdDqQ] ?[-+\d])|[eEdDqQ][-+ &\n]"
    rf"|(?:_\w+)?{TIMES_TEN}))?",
    re.ASCII,
)
_AS_PYTHON = str.maketrans("dDqQ", "eeee")
_CONTINUATION = re.compile(r"\n {5}[^ 0\n]")
_MARK = re.compile(r"codata: *ignore", re.IGNORECASE)
_NAME_BEFORE = re.compile(
    r"(?:(\w+)[\"']?(?: *: *\w+)? *(?::?=|:|<-)|#\s*define\s+(\w+))[\s(+-]*\Z", re.ASCII
)
#: A crowd is more than this many other numbers for each constant, within this many characters.
_CROWDS = {Company.PARAMETERS: (8, 1000), Company.TABLE: (3, 200)}


class Sighting(NamedTuple):
    line: int
    literal: Literal
    recognised: Recognised
    is_code: bool
    #: Whether its line opts out.
    is_marked: bool


class Scanner:
    def __init__(self) -> None:
        self._recogniser = _recogniser()
        self._recognise = cache(self._recognised)

    def _recognised(self, literal: Literal, company: Company) -> Recognised | None:
        return self._recogniser(literal.value, literal.is_whole, company)

    def sightings(self, text: str, language: Language) -> Iterator[Sighting]:
        if language is FIXED_FORTRAN:
            text = _CONTINUATION.sub("\n     &", text)
        comments = _Comments(text, language)
        line, counted, done = 1, 0, 0
        for start, company in self._places(text):
            if start < done:
                continue
            if seen := self._read(text, start, language, company):
                literal, done, recognised = seen
                line, counted = line + text.count("\n", counted, start), start
                first, last = text.rfind("\n", 0, start) + 1, _end_of_line(text, done)
                is_marked = bool(_MARK.search(text, first, last))
                yield Sighting(line, literal, recognised, start not in comments, is_marked)

    def _places(self, text: str) -> Iterator[tuple[int, Company]]:
        """Yield where a constant may start, and in what company."""
        pieces = _NUMBER.split(text)
        if not (numbers := pieces[1::3]):
            return
        values = list(map(float, " ".join(numbers).translate(_AS_PYTHON).split()))
        wanted = passed = self._recogniser.may_be_constants(values)
        if pieces[2::3].count(None) < len(numbers):
            wanted = passed | [own is not None for own in pieces[2::3]]
        if not wanted.any():
            return
        del pieces[2::3]
        starts = np.fromiter(map(len, pieces), int, len(pieces)).cumsum()[:-1:2]
        chosen = starts[wanted]
        companies = np.full(len(chosen), Company.FEW)
        for company, (most, reach) in _CROWDS.items():
            constants, others = (_near(chosen, starts[x], reach) for x in (passed, ~wanted))
            companies[others > most * constants.clip(1)] = company
        yield from zip(chosen.tolist(), companies, strict=True)

    def _read(
        self, text: str, start: int, language: Language, company: Company
    ) -> tuple[Literal, int, Recognised] | None:
        before = text[max(start - 60, 0) : start]
        if before[-1:] == "." and before[-2:-1].isdigit():  # the end of a version such as 1.2.3
            return None
        seen = []
        for literal, end in readings(text, start, language):
            if company is Company.TABLE and not _is_listed(before, text[end : end + 8]):
                company = Company.PARAMETERS
            if recognised := self._recognise(literal, company):
                seen.append((literal, end, _with_power_checked(recognised, literal, before)))
        return min(seen, key=lambda own: not own[2].years, default=None)


_recogniser = cache(Recogniser)


def _near(places: Indices, others: Indices, reach: int) -> Indices:
    """Count the others about each place."""
    first, last = others.searchsorted([places - reach, places + reach])
    return last - first


def _is_listed(before: str, after: str) -> bool:
    """Whether a number is an item of a list, and neither the value of a name nor a factor."""
    last, following = before.rstrip(" -+")[-1:], after.lstrip()[:1]
    # A slash also opens the list of Fortran's DATA.
    return not (last in ("=", ":", "*") or following == "*" or (last == "/" and following != ","))


def _with_power_checked(recognised: Recognised, literal: Literal, before: str) -> Recognised:
    if not (recognised.found.power and literal.mark):
        return recognised
    name = _NAME_BEFORE.search(before)
    power = right_power(recognised.found, literal.value, name[1] or name[2] if name else "")
    if power is None:
        return recognised
    shift = power - literal.value.adjusted()
    note = f"the exponent looks wrong: the digits are those of {literal.value.scaleb(shift):e}"
    return recognised._replace(note=note, is_slip=True, is_flawed=True, shift=shift)


def _end_of_line(text: str, at: int) -> int:
    return end if (end := text.find("\n", at)) >= 0 else len(text)


class _Comments:
    """Says of places, asked in order, whether they are in a comment; reads no more than it must."""

    def __init__(self, text: str, language: Language):
        self._text, self._language = text, language
        self._ahead, self._last = language.comments(text), range(0)

    def __contains__(self, at: int) -> bool:
        if not self._language.spans_lines:
            line = self._text.rfind("\n", 0, at) + 1, _end_of_line(self._text, at)
            return any(at in own for own in self._language.comments(self._text, *line))
        while self._last.stop <= at:
            self._last = next(self._ahead, range(len(self._text), len(self._text) + 1))
        return at in self._last
