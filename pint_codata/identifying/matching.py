"""Compares the digits of a number with those of every candidate."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable
from decimal import Context, Decimal
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from ..data.names import years
from .candidates import Candidate, candidates, logarithms, rarities

#: With fewer digits in common, a constant is not worth showing as a near miss.
_NEAR = 4
FLOAT_DIGITS = 15


class Agreement(IntEnum):
    """How a constant gives the digits of a number, the best way first."""

    PRINTED, ROUNDED, WORKED_OUT, CUT_SHORT, NEAR = range(5)


class Found(NamedTuple):
    candidate: Candidate
    year: int
    #: The constant as it was compared, times ten to the `power`.
    value: float
    power: int
    digits: int
    agreement: Agreement

    @property
    def fits(self) -> bool:
        return self.agreement != Agreement.NEAR

    def in_year(self, year: int) -> float:
        """Return the same constant as another year printed it, or NaN."""
        return float(self.candidate.values[1, years().index(year)] * 10.0**self.power)


def matches(typed: Decimal, chosen: Collection[int]) -> list[Found]:
    """Return what the number may be, best first: as it stands, else unpadded or shifted."""
    found = _ranked(typed, chosen, any_power=False)
    unpadded = typed.normalize(Context(prec=len(typed.as_tuple().digits)))
    tries = [(unpadded, False)] * (unpadded.as_tuple() != typed.as_tuple())
    for number, any_power in (*tries, (unpadded, True)):
        if any(own.fits for own in found) or len(number.as_tuple().digits) <= _NEAR:
            break
        others = _ranked(number, chosen, any_power)
        if others and (others[0].fits or not found or _merit(others[0]) > _merit(found[0])):
            found = others
    return found


def _merit(near: Found) -> float:
    return near.digits - near.candidate.rarity - bool(near.power) / 2


def best_years(found: Iterable[Found]) -> list[Found]:
    """Return those that are printed or rounded; else those worked out; else those cut short."""
    fitting = [own for own in found if own.fits]
    best = max(Agreement.ROUNDED, min((own.agreement for own in fitting), default=0))
    return [own for own in fitting if own.agreement <= best]


def _ranked(typed: Decimal, chosen: Collection[int], any_power: bool) -> list[Found]:
    number, count = float(typed), len(typed.as_tuple().digits)
    last_digit = 10.0 ** (typed.adjusted() - min(count, FLOAT_DIGITS) + 1)
    distances = math.log10(number) - logarithms()
    powers = np.rint(distances) if any_power else np.zeros(distances.shape)
    reach = math.log10(1 + max(10.0 ** (1 - _NEAR), last_digit / number))
    is_near = (
        (np.abs(distances - powers) <= reach)
        & np.isin(years(), list(chosen))
        & (np.abs(powers) < 300)
    )
    if any_power:  # with few digits, some rare constant would match by chance
        is_near &= (rarities() <= (0 if count < 7 else 2))[:, None]

    # One number under several names goes by the best known, and agrees as well as any does.
    by_number: dict[tuple[int, str], Found] = {}
    for i, j in zip(*np.nonzero(is_near), strict=True):
        own = _compared(candidates()[i], int(j), int(powers[i, j]), typed, last_digit)
        key = own.year, f"{own.candidate.values[0, j] * 10.0**own.power:.11e}"
        first = by_number.setdefault(key, own)
        if (own.agreement, -own.digits) < (first.agreement, -first.digits):
            by_number[key] = own._replace(candidate=first.candidate, power=first.power)
    least = _NEAR + 2 * any_power
    found = [x for x in by_number.values() if x.fits or x.digits >= least + x.candidate.rarity // 2]
    return sorted(
        found,
        key=lambda x: (
            -x.digits,
            x.candidate.rarity + x.agreement,
            x.agreement,
            abs(x.value - number),
        ),
    )


def _compared(
    candidate: Candidate, column: int, power: int, typed: Decimal, last_digit: float
) -> Found:
    number, count = float(typed), len(typed.as_tuple().digits)
    values = (candidate.values[:, column] * 10.0**power).tolist()
    value = min((x for x in values if not math.isnan(x)), key=lambda x: abs(x - number))
    # A program's own arithmetic differs from ours in a float's last bits.
    slack = 1e-4 + 2e-15 * number / last_digit
    off = [(x - number) / last_digit for x in values]
    if any(math.isclose(printed, number, rel_tol=1e-14) for printed in values[1:3]):
        agreement = Agreement.PRINTED
    elif any(rounds := [abs(x) <= 0.5 + slack for x in off]):
        agreement = Agreement.ROUNDED if any(rounds[:3]) else Agreement.WORKED_OUT
    elif any(0 <= x < 0.9999 for x in off):
        agreement = Agreement.CUT_SHORT
    else:
        agreement, count = Agreement.NEAR, min(count - 1, _common_digits(number, value))
    return Found(candidate, years()[column], value, power, count, agreement)


def _common_digits(a: float, b: float) -> int:
    """Return the most significant digits to which the two differ by at most half the last."""
    return math.floor(math.floor(math.log10(a)) + 1 - math.log10(abs(a - b)) - math.log10(2))
