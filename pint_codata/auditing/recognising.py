"""Decides whether a literal in a program is a constant, or a mere coincidence."""

from __future__ import annotations

import bisect
import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from ..data.adjustment import adjustment
from ..data.names import all_names, years
from ..identifying.candidates import Candidate, candidates
from ..identifying.matching import FLOAT_DIGITS, Agreement, Found, best_years, matches

_FLOAT_NOISE = 3e-15
#: So near that even a rare constant is no coincidence.
_CLOSE_MISS = 2e-7
_RUN = re.compile(r"10{2,}|9{3,}")


class Recognised(NamedTuple):
    found: Found
    #: Those that fit best, and all that may.
    years: tuple[int, ...]
    possible_years: frozenset[int]
    note: str = ""


class _Printed(NamedTuple):
    digits: str
    value: float
    found: Found


def _rarest_credible(count: int, is_extreme: bool, is_crowded: bool) -> int:
    """Return how rare a constant may be for this many digits to be no coincidence; -1 for none.

    Numbers far from 1 are few in programs, and a crowded line is a table of something else.
    """
    evidence = count + 2 * is_extreme - 2 * is_crowded
    return -1 if count < 4 or evidence < 5 else {5: 0, 6: 1, 7: 2}.get(evidence, 3)


class Recogniser:
    def __init__(self) -> None:
        # To turn most numbers away at once: by rarity, all values in order, and all mantissas.
        self._values = [
            self._sorted(x for x in candidates() if x.rarity <= rarest) for rarest in range(4)
        ]
        self._mantissas = self._sorted(filter(_may_be_scaled, candidates()), as_mantissas=True)
        self._glued = _glued_digits()
        self._by_size: dict[int, list[_Printed]] = defaultdict(list)
        for own in _principal_printed():
            self._by_size[math.floor(math.log10(own.value))].append(own)
        self._known: dict[tuple[Decimal, int, bool], Recognised | None] = {}

    @staticmethod
    def _sorted(chosen: Iterable[Candidate], as_mantissas: bool = False) -> list[float]:
        values = np.concatenate([own.values.ravel() for own in chosen])
        values = values[np.isfinite(values)]
        values = 10 ** (np.log10(values) % 1) if as_mantissas else values
        return [*np.unique(values).tolist(), math.inf]

    def __call__(
        self, digits: str, power: int, is_whole: bool, crowding: Callable[[], bool] | bool
    ) -> Recognised | None:
        """Recognise the number with these digits, whose first counts ten to the `power`."""
        significant, is_crowded = digits.rstrip("0"), crowding is True
        # The digits of 1.00001 and 0.99999 say nothing until they leave the run.
        count = min(len(significant), FLOAT_DIGITS) - (
            len(run[0]) - 1 if (run := _RUN.match(significant)) else 0
        )
        is_extreme = abs(power) >= 8 and not is_whole
        rarest = _rarest_credible(count, is_extreme, is_crowded or (is_whole and count < 8))
        if rarest < 0 or abs(power) > 300:
            return None
        mantissa = float(f"{significant[0]}.{significant[1:]}")
        number, reach = (
            mantissa * 10.0**power,
            max(10.0 ** (1 - len(significant)) / mantissa, _FLOAT_NOISE),
        )
        may_shift = count + is_extreme - 2 * is_crowded >= 7 and not is_whole
        may_miss = count >= 5 and not (is_crowded or is_whole)
        miss = (2e-4 if abs(power) >= 4 else 3e-6 if count >= 6 else 0.0) * may_miss
        if not (
            _has_near(self._values[rarest], number, reach)
            or significant in self._glued
            or (may_miss and count >= 9 and _has_near(self._values[2], number, _CLOSE_MISS))
            or (may_shift and _has_near(self._mantissas, mantissa, reach))
            or (miss and _has_near(self._values[0], number, miss))
            or (may_miss and is_extreme and self._typo(significant, power))
        ):
            return None
        # Only now is it worth a look at the rest of the line.
        if callable(crowding) and crowding():
            return self(digits, power, is_whole, True)
        typed = Decimal(f"{digits[0]}.{digits[1:]}e{power}")
        if (key := (typed, len(digits), is_crowded)) not in self._known:
            self._known[key] = self._closely(typed, rarest, may_shift, miss) or (
                self._typo(significant, power) if may_miss else None
            )
        return self._known[key]

    def _closely(
        self, typed: Decimal, rarest: int, may_shift: bool, miss: float
    ) -> Recognised | None:
        significant, number = "".join(map(str, typed.as_tuple().digits)).rstrip("0"), float(typed)
        found = [
            x
            for x in matches(typed, years())
            if x.candidate.rarity <= rarest
            and (not x.power or (may_shift and _may_be_scaled(x.candidate)))
        ]
        best = best_years(found)
        is_printed = any(own.agreement == Agreement.PRINTED for own in best)
        if significant in self._glued and not is_printed:
            name, texts = self._glued[significant]
            # Any unit will do that differs by a power of ten.
            bare = _digits_of(next(iter(texts.values())))
            shorter = Decimal(f"{bare[0]}.{bare[1:]}e{typed.adjusted()}")
            if own := next((x for x in matches(shorter, texts) if x.fits), None):
                note = f"an uncertainty is typed in as digits: the {name} is {texts[own.year]}"
                return Recognised(own, tuple(texts), frozenset(texts), note)
        if best:
            same = [
                x
                for x in found
                if x.fits
                and math.isclose(
                    x.in_year(best[0].year), best[0].in_year(best[0].year), rel_tol=1e-6
                )
            ]
            own_years = sorted({x.year for x in best if x in same})
            return Recognised(
                best[0], tuple(own_years), frozenset(x.year for x in same), _of_calorie(best[0])
            )
        if typo := self._typo(significant, typed.adjusted()):
            return typo
        near = [
            x
            for x in found
            if not x.power
            and abs(x.value / number - 1)
            <= (min(miss, _CLOSE_MISS) if x.candidate.rarity else miss)
        ]
        if not near:
            return None
        own = min(near, key=lambda x: abs(x.value - number))
        off = f"{abs(number / own.value - 1) * 1e6:.2g}"
        note = f"a near miss, {float(off):g} ppm from {own.year}: a typo, or from mixed inputs"
        return Recognised(own, (), frozenset(), "; ".join(filter(None, [note, _of_calorie(own)])))

    def _typo(self, digits: str, power: int) -> Recognised | None:
        """Find a principal constant that one slip of the finger makes into this number."""
        if len(digits) < 7:
            return None
        for printed in self._by_size.get(power, ()):
            if _is_one_slip(digits, printed.digits):
                right = f"{printed.value:.{len(printed.digits)}g}"
                note = f"looks like a typo for {right} of {printed.found.year}"
                return Recognised(printed.found, (), frozenset(), note)
        return None


def _of_calorie(found: Found) -> str:
    is_steam = "_it" in found.candidate.unit or "steam" in found.candidate.name
    return "takes the calorie as 4.1868 J, where the thermochemical one is 4.184 J" * is_steam


def _may_be_scaled(own: Candidate) -> bool:
    """Whether programs hold it times any power of ten, as in 0.602214129 for N_A."""
    name = all_names().get(own.name)
    return not own.rarity and name is not None and name.unit == own.unit


def _has_near(ordered: list[float], number: float, reach: float) -> bool:
    return ordered[bisect.bisect_left(ordered, number * (1 - reach))] <= number * (1 + reach)


def _is_one_slip(typed: str, right: str) -> bool:
    if abs(len(typed) - len(right)) > 1 or (typed[0] != right[0] and typed[-1] != right[-1]):
        return False
    i = next((i for i, (a, b) in enumerate(zip(typed, right, strict=False)) if a != b), len(right))
    if len(typed) != len(right):  # a digit left out, or one too many, short of the end
        shorter, longer = sorted((typed, right), key=len)
        return i < len(shorter) - 1 and shorter[i:] == longer[i + 1 :]
    is_swapped = typed[i : i + 2] == right[i : i + 2][::-1] and typed[i + 2 :] == right[i + 2 :]
    return i < len(typed) - 1 and (is_swapped or typed[i + 1 :] == right[i + 1 :])


def _digits_of(printed: str) -> str:
    return re.sub(r"\D", "", re.split("[(e]", printed)[0]).lstrip("0")


def _principal_printed() -> Iterator[_Printed]:
    """Yield the principal constants that a table printed, the latest first."""
    for column, year in reversed(list(enumerate(years()))):
        entries = adjustment(year).entries.values()
        printed = {
            _digits_of(row[1]).rstrip("0") for entry in entries for row in entry.get("printed", ())
        }
        for own in candidates():
            values = own.values[:2, column].tolist()
            if own.rarity or math.isnan(values[1]):
                continue
            # In another unit, such as the electronvolt, the table has a row of its own.
            for count in range(7, 15):
                for value in values:
                    if (digits := f"{value:.{count - 1}e}".replace(".", "")[:count]) in printed:
                        yield _Printed(
                            digits, value, Found(own, year, value, 0, count, Agreement.NEAR)
                        )
                        break


def _glued_digits() -> dict[str, tuple[str, dict[int, str]]]:
    """By the digits of a printed value and its uncertainty, return its name and text by year."""
    by_digits: dict[str, tuple[str, dict[int, str]]] = {}
    for year in years():
        for name, entry in adjustment(year).entries.items():
            for _, text, _ in entry.get("printed", ()):
                if (error := re.search(r"\((\d+)\)", text)) and len(_digits_of(text)) >= 5:
                    digits = (_digits_of(text) + error[1]).rstrip("0")
                    by_digits.setdefault(digits, (all_names()[name].label, {}))[1].setdefault(
                        year, text
                    )
    return by_digits
