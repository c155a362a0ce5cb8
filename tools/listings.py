"""Readers for NIST's listings and correlation files, and for the tables kept in tools/tables."""

import re
from dataclasses import dataclass, replace
from decimal import Decimal
from pathlib import Path

from .catalogue import HERE, BuildError, Catalogue, Constant, settings_for
from .printed import Printed

_NIST_UNITS = {"Ohm": "ohm", "E_h": "hartree"}


@dataclass(frozen=True)
class Row:
    """One printed entry, placed in the catalogue."""

    constant: Constant
    label: str
    text: str
    unit: str
    #: What NIST's listing has, where `text` follows the paper instead.
    listed: str | None = None

    @property
    def printed(self) -> Printed:
        return Printed.read(self.text)


@dataclass(frozen=True)
class Coefficients:
    """Printed correlation coefficients by pair of names, and the size of their last digit."""

    pairs: dict[tuple[str, str], float]
    last_digit: float


def read_year(year: int, catalogue: Catalogue, nist: Path | None) -> tuple[list[Row], Coefficients]:
    """Read a year from tools/tables or, if it is not there, from the folder of NIST's files."""
    table = HERE / "tables" / f"{year}.txt"
    if table.exists():
        pairs = {(a, b): r for a, b, r in settings_for(year).coefficients}
        return read_table(table, catalogue), Coefficients(pairs, 1e-3)
    if nist is None:
        raise BuildError(f"{year} is built from NIST's files: give their folder with --nist")
    rows = read_listing(nist / f"allascii_{year}.txt", catalogue)
    for i, row in enumerate(rows):
        if text := settings_for(year).corrected.get(row.constant.name):
            rows[i] = replace(row, text=text, listed=row.text)
    return rows, read_coefficients(nist / f"corrcoef{year}.txt", catalogue)


def read_table(path: Path, catalogue: Catalogue) -> list[Row]:
    """Read `constant | value | unit` lines."""
    entries = []
    for line in _lines(path):
        if line and not line.startswith("#"):
            label, text, *unit = (cell.strip() for cell in line.split("|"))
            entries.append((label, text, unit[0] if unit else None))
    return _place(entries, catalogue, path)


def read_listing(path: Path, catalogue: Catalogue) -> list[Row]:
    """Read NIST's complete listing, in its layout before or since 2010."""
    lines = _lines(path)
    rule = next((i for i, line in enumerate(lines) if line.startswith("-----")), None)
    if rule is None:
        raise BuildError(f"{path} is not a NIST listing: it has no ruled line above the rows")
    has_error_column = "(Uncertainty)" not in lines[rule - 1]
    entries: list[tuple[str, str, str | None]] = []
    for line in filter(None, lines[rule + 1 :]):
        try:
            label, value, *rest = re.split(r"\s{2,}|\t", line)
            text = _concise(value, rest.pop(0)) if has_error_column else value.replace(" ", "")
            Printed.read(text)
        except (ValueError, IndexError, ArithmeticError):
            raise BuildError(f"{path}: cannot read the row {line!r}") from None
        # Some rows of 2010 and 2014 lack their unit.
        entries.append((label, text, _pint_notation(" ".join(rest)) or None))
    return _place(entries, catalogue, path)


def read_coefficients(path: Path, catalogue: Catalogue) -> Coefficients:
    """Read NIST's correlation file, which also names quantities that no listing has."""
    identifiers: dict[str, Constant | None] = {}
    pairs = {}
    decimals = 0
    for line in _lines(path):
        if match := re.fullmatch(r"(\S+)\s+---\s+(.*)", line):
            identifiers[match[1]] = catalogue.match(match[2])
        elif match := re.fullmatch(r"(\S+)\s+(\S+)\s+(-?\d\.(\d+))", line):
            first, second = identifiers.get(match[1]), identifiers.get(match[2])
            if first and second:
                pairs[first.name, second.name] = float(match[3])
                decimals = max(decimals, len(match[4]))
    if not pairs:
        raise BuildError(f"{path} holds no correlation coefficients")
    return Coefficients(pairs, 10.0**-decimals)


def _lines(path: Path) -> list[str]:
    try:
        return [line.strip() for line in path.read_text(encoding="utf-8-sig").splitlines()]
    except UnicodeDecodeError:
        raise BuildError(f"{path} is not ASCII or UTF-8 text") from None


def _place(
    entries: list[tuple[str, str, str | None]], catalogue: Catalogue, path: Path
) -> list[Row]:
    rows, unplaced = [], []
    for label, text, unit in entries:
        if constant := catalogue.match(label):
            rows.append(Row(constant, label, text, constant.unit if unit is None else unit))
        else:
            unplaced.append(label)
    if unplaced:
        raise BuildError(f"{path}: add to catalogue.toml, as constants or spellings: {unplaced}")
    return rows


def _concise(value: str, error: str) -> str:
    value = value.replace(" ", "")
    if error == "(exact)":
        return value
    digits, e, power = value.partition("e")
    in_last_digits = Decimal(error.replace(" ", "")) / Printed.read(value).last_digit
    if in_last_digits != int(in_last_digits):
        raise ValueError("the uncertainty has more decimals than the value")
    return f"{digits}({int(in_last_digits)}){e}{power}"


def _pint_notation(unit: str) -> str:
    words = unit.replace("}mol", "} mol").replace("{", "").replace("}", "").split()
    return "*".join(_NIST_UNITS.get(word, word) for word in words).replace("^", "**")
