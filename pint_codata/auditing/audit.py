"""The constants of a whole program, and the verdict on their year."""

from __future__ import annotations

import itertools
import math
import os
import sys
import time
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from os import PathLike
from pathlib import Path
from typing import TypeAlias

from ..data.adjustment import known_year
from ..data.names import years
from ..identifying.identify import as_match, called
from ..output.table import Table
from ..stored import Stored
from .files import files_in, source_text
from .recognising import Recogniser
from .scanning import Sighting, sightings

_MOST_NAMED = 8
PathText: TypeAlias = "str | PathLike[str]"


@dataclass(frozen=True)
class Finding(Stored):
    path: str
    line: int
    literal: str
    name: str
    label: str
    unit: str
    #: None fit a near miss.
    years: list[int]
    #: How far the literal is from the audit's `year`; None if that lacks the constant.
    ppm: float | None
    note: str


class Audit(Table[Finding]):
    """`years` fit every constant, and the program is `mixed` if there are none.

    The rows are measured against `year`. `unreadable` has the files that were left out, and why.
    """

    row_type = Finding

    def __init__(
        self, seen: list[tuple[Path, Sighting]], year: int | None, unreadable: dict[str, str]
    ):
        dated = [own.recognised for _, own in seen if own.recognised.years]
        # A value that was cut short may be of a year that it does not fit best.
        fitting = [
            [y for y in years() if all(y in getattr(x, kind) for x in dated)]
            for kind in ("years", "possible_years")
        ]
        self.years = (fitting[0] or fitting[1]) if dated else []
        self.mixed, self.unreadable = bool(dated) and not self.years, unreadable
        votes = Counter(y for own in dated for y in own.possible_years)
        self.year = year or max(self.years or years(), key=lambda y: (votes[y], y))
        self.rows = [self._finding(path, own) for path, own in seen]
        at_odds = [
            row
            for row, (_, own) in zip(self.rows, seen, strict=True)
            if row.years and self.year not in own.recognised.possible_years
        ]
        self.title = f"{len(self.rows)} constant{'s' * (len(self.rows) != 1)} found"
        self.numeric = [f"ppm from {self.year}"]
        self.headers = ["place", "literal", "constant", "years", *self.numeric, "note"]
        self.verdict = self._verdict(at_odds)
        self.notes = [
            self.verdict,
            *(f"Not read: {path} ({why})" for path, why in unreadable.items()),
        ]

    def _finding(self, path: Path, sighting: Sighting) -> Finding:
        line, literal, number, (found, own_years, _, note) = sighting
        match, there = as_match(found), found.in_year(self.year)
        ppm = None if math.isnan(there) else (number / there - 1) * 1e6
        return Finding(
            str(path),
            line,
            literal,
            match.name,
            called(match),
            match.unit,
            list(own_years),
            ppm,
            note,
        )

    def _verdict(self, at_odds: list[Finding]) -> str:
        if not self.rows:
            return "No constant was found."
        if self.mixed:
            verdict = "No single year fits all the constants."
        elif self.years:
            others = "other " * any(not row.years for row in self.rows)
            verdict = f"All the {others}constants fit {_spans(self.years)}."
            verdict = "There are near misses. " * bool(others) + verdict
        else:
            verdict = "No number fits any year."
        if at_odds:
            places = [
                f"{_place(x)} ({_spans(x.years)}"
                + (")" if x.ppm is None else f", {_ppm(x.ppm)} ppm)")
                for x in at_odds[:_MOST_NAMED]
            ]
            places += [f"and {len(at_odds) - _MOST_NAMED} more"] * (len(at_odds) > _MOST_NAMED)
            verdict += f" Not of {self.year}: {'; '.join(places)}."
        if noted := sum(bool(row.note) for row in self.rows):
            verdict += f" {noted} {'has' if noted == 1 else 'have'} a note."
        return verdict

    def _cells(self, row: Finding) -> Sequence[str]:
        name = row.label + f" ({row.unit})" * bool(row.unit)
        return _place(row), row.literal, name, _spans(row.years), _ppm(row.ppm), row.note


def _place(row: Finding) -> str:
    return f"{row.path}:{row.line}"


def _ppm(ppm: float | None) -> str:
    return "" if ppm is None else f"{float(f'{round(ppm, 6):.2g}'):+zg}"


def _spans(own: list[int]) -> str:
    """Return years, with three or more in a row as a span."""
    runs = [
        [year for _, year in run]
        for _, run in itertools.groupby(enumerate(own), lambda x: years().index(x[1]) - x[0])
    ]
    return ", ".join(
        f"{run[0]} to {run[-1]}" if run[2:] else ", ".join(map(str, run)) for run in runs
    )


def audit(paths: PathText | Iterable[PathText], year: int | None = None) -> Audit:
    """Return the constants in the source files or folders at `paths`, with a verdict on their year.

    Each is measured in ppm against `year`, by default the one that most of them fit.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     _ = pathlib.Path(folder, "units.f").write_text("TOEV = 27.2113961D0")
    ...     print(pc.audit(folder).verdict)
    All the constants fit 1986.
    """
    chosen = None if year is None else known_year(year)
    given = [Path(path) for path in ([paths] if isinstance(paths, str | PathLike) else paths)]
    if not any(os.path.lexists(path) for path in given):
        raise FileNotFoundError(f"there is no file or folder {' or '.join(map(str, given))}")
    unreadable: dict[str, str] = {}

    def report(error: OSError) -> None:
        unreadable[str(error.filename)] = error.strerror or str(error)

    files = list(dict.fromkeys(file for path in given for file in files_in(path, report)))
    recognise, seen = _recogniser(), []
    for file in _with_progress(files):
        try:
            text = source_text(file)
        except OSError as error:
            unreadable[str(file)] = error.strerror or str(error)
            continue
        if text is None and file in given:
            unreadable[str(file)] = "it is not text"
        seen += [(file, own) for own in sightings(text or "", recognise)]
    return Audit(seen, chosen, unreadable)


_recogniser = cache(Recogniser)


def _with_progress(files: list[Path]) -> Iterator[Path]:
    if not sys.stderr.isatty():
        yield from files
        return
    line, shown = "", -math.inf
    try:
        for count, file in enumerate(files, 1):
            if time.monotonic() - shown > 0.1:
                line, shown = f"reading file {count:,} of {len(files):,}", time.monotonic()
                print(line, end="\r", file=sys.stderr, flush=True)
            yield file
    finally:
        print(" " * len(line), end="\r", file=sys.stderr, flush=True)
