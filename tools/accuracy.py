"""Measure the library against the published tables: python -m tools.accuracy --nist FOLDER"""

import argparse
import sys
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Any

from tabulate import tabulate

import pint_codata as pc

from .catalogue import BuildError, Catalogue, settings_for
from .listings import Row, read_year

_HALF = 0.5 + 1e-6


@dataclass(frozen=True)
class RowCheck:
    """How far the library is from one printed row, in units of the row's last digit."""

    row: Row
    value_off: float
    std_dev_off: float

    @classmethod
    def of(cls, row: Row, registry: Any) -> "RowCheck":
        printed, quantity = row.printed, registry.constants[row.label]
        number = quantity.m_as(row.unit)
        value = Decimal(repr(number.nominal_value))
        if settings_for(registry.edition.year).prints_magnitudes and printed.value > 0:
            value = abs(value)
        value_off = float((value - printed.value) / printed.last_digit)
        if "..." in row.text:  # cut short, not rounded
            value_off = float((abs(value) - abs(printed.value)) / printed.last_digit) - 0.5
        return cls(
            row,
            value_off,
            float((Decimal(number.std_dev) - printed.std_dev) / printed.std_dev_step),
        )

    @property
    def value_rounds(self) -> bool:
        return abs(self.value_off) <= _HALF

    @property
    def std_dev_prints(self) -> bool:
        return abs(self.std_dev_off) <= _HALF


class YearCheck:
    def __init__(self, year: int, nist: Path | None):
        rows, coefficients = read_year(year, Catalogue(), nist)
        registry = pc.registry(year)
        self.year, self.rows = year, [RowCheck.of(row, registry) for row in rows]

        # NIST's coefficients are those of the signed constants.
        names = sorted({row.constant.name for row in rows})
        place = {name: i for i, name in enumerate(names)}
        matrix = pc.correlation([registry.constants[name] for name in names])
        #: Ours less the printed one, for each pair of listed constants.
        self.coefficients_off = {
            (a, b): float(matrix[place[a], place[b]]) - r
            for (a, b), r in coefficients.pairs.items()
            if a in place and b in place and a != b
        }

    def summary(self) -> list[str]:
        errata = settings_for(self.year).errata
        measured = [check for check in self.rows if check.row.printed.std_dev]
        sound = {
            pair: abs(off)
            for pair, off in self.coefficients_off.items()
            if not any("correlations" in errata.get(name, ()) for name in pair)
        }
        return [
            str(self.year),
            f"{sum(check.value_rounds for check in self.rows)} of {len(self.rows)}",
            f"{sum(check.std_dev_prints for check in measured)} of {len(measured)}",
            f"{len(set(map(frozenset, sound))):,}" if sound else "",
            f"{max(sound.values()):.5f}" if sound else "",
            str(len(errata)),
        ]


def table(checks: list[YearCheck]) -> str:
    headers = [
        "Year",
        "Values that round",
        "Uncertainties that print",
        "Coefficients",
        "Worst error",
        "Errata",
    ]
    return str(tabulate([c.summary() for c in checks], headers, "github", disable_numparse=True))


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m tools.accuracy", description=__doc__)
    parser.add_argument("--nist", type=Path, help="holds allascii_YYYY.txt and corrcoefYYYY.txt")
    nist = parser.parse_args(arguments).nist
    try:
        print(table([YearCheck(year, nist) for year in pc.years()]))
    except (BuildError, OSError) as error:
        sys.exit(f"error: {error}")


if __name__ == "__main__":
    main()
