"""Which constant, of which year and in which unit, a number from an old program is."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from numbers import Real

from ..data.adjustment import known_years
from ..errors import ParseError
from ..output.table import Table
from ..text.numbers import scan_signed_number, tidy
from .candidates import Candidate, candidates

#: With fewer digits in common, a constant is not worth showing as a near miss.
_NEAR = 4
#: With fewer digits, some constant would match by chance if any power of ten were allowed.
_ENOUGH_TO_IGNORE_POWER = 7
_FEWEST_ROWS, _MOST_ROWS = 5, 25
_FLOAT_DIGITS = 15


@dataclass(frozen=True)
class Match:
    name: str
    label: str
    year: int
    unit: str
    #: The constant as it was compared: in that unit, and changed as `form` says.
    value: float
    #: How many significant digits agree.
    digits: int
    #: Whether the constant, rounded or cut short, gives all the digits of the number.
    fits: bool
    #: Empty, "reciprocal", or a power of ten such as "× 1e34".
    form: str


class Identification(Table[Match]):
    """The matches, best first. `years` are those that fit, and `verdict` says it in words."""

    row_type = Match
    headers = ("constant", "year", "value", "unit", "digits", "fits")
    numeric = ("digits",)

    def __init__(self, number: Decimal, matches: list[Match]):
        self._digits = len(number.as_tuple().digits)
        fitting = [match for match in matches if match.fits]
        self.rows = matches[: min(max(len(fitting), _FEWEST_ROWS), _MOST_ROWS)]
        self.years = sorted({match.year for match in fitting})
        self.verdict = _verdict(f"{number:g}", fitting, matches)
        self.title = self.verdict
        self.notes = [f"{len(fitting) - _MOST_ROWS} more fit as well."] * (
            len(fitting) > _MOST_ROWS
        )

    def _cells(self, row: Match) -> Sequence[str]:
        value = f"{row.value:.{min(self._digits + 2, _FLOAT_DIGITS)}g}"
        return (
            _called(row),
            str(row.year),
            value,
            row.unit,
            str(row.digits),
            "yes" if row.fits else "no",
        )


def _called(match: Match) -> str:
    if match.form == "reciprocal":
        return f"reciprocal of the {match.label}"
    return f"{match.label} {match.form}".strip()


def _verdict(number: str, fitting: list[Match], matches: list[Match]) -> str:
    def described(match: Match) -> str:
        return f"the {_called(match)}" + f" ({match.unit})" * bool(match.unit)

    if not fitting:
        none = f"{number} fits no constant of any of these years"
        if not matches:
            return f"{none}."
        near = matches[0]
        return f"{none}; the nearest is {described(near)} of {near.year}, to {near.digits} digits."
    meanings = list(dict.fromkeys(map(described, fitting)))
    years = sorted({match.year for match in fitting})
    if len(meanings) > 1:
        more = f" and {len(meanings) - 3} more" * (len(meanings) > 3)
        return f"{number} fits several constants: {'; '.join(meanings[:3])}{more}."
    if len(years) > 1:
        listed = ", ".join(map(str, years))
        return f"{number} is {meanings[0]}, but its digits fit several years: {listed}."
    return f"{number} is {meanings[0]} of {years[0]}."


def identify(number: str | float | Decimal, years: Iterable[int] | None = None) -> Identification:
    """Return the constants of these `years` that a `number` may be, best first. Signs are ignored.

    Give text to have trailing zeros count, or to use Fortran's 1.6D-19.

    >>> pc.identify(27.2113961).verdict
    '27.2113961 is the Hartree energy (eV) of 1986.'
    """
    typed = _typed(number)
    chosen = known_years(years)
    found = [ranked for year in chosen for ranked in _matches(typed, year, any_power=False)]
    if len(typed.as_tuple().digits) >= _ENOUGH_TO_IGNORE_POWER and not any(
        m.fits for _, m in found
    ):
        found = [ranked for year in chosen for ranked in _matches(typed, year, any_power=True)]
    return Identification(typed, [match for _, match in sorted(found, key=lambda pair: pair[0])])


def _typed(number: str | float | Decimal) -> Decimal:
    if isinstance(number, bool) or not isinstance(number, str | Real | Decimal):
        raise TypeError(f"expected a number or its text, not {type(number).__name__}")
    text = tidy(str(number))
    scanned = scan_signed_number(text)
    # Programs mark a number's precision with a suffix: 1.6e-19_dp, 1.6e-19f.
    if not re.fullmatch(r"(_\w+|[fFlL])? *", text[scanned.end :]):
        raise ParseError("expected a number alone, without a unit", text, scanned.end)
    if not scanned.value:
        raise ValueError("zero is no constant")
    # A float does not know its trailing zeros: 2.9979e10 prints as 29979000000.0.
    return (
        abs(scanned.value) if isinstance(number, str | Decimal) else abs(scanned.value).normalize()
    )


def _matches(
    typed: Decimal, year: int, any_power: bool
) -> Iterator[tuple[tuple[float, ...], Match]]:
    """Yield each match with its rank. One number under several names is yielded once."""
    number, count = float(typed), len(typed.as_tuple().digits)
    last_digit = 10.0 ** (typed.adjusted() - min(count, _FLOAT_DIGITS) + 1)
    seen: list[float] = []
    for candidate, form, values in _forms(number, year, any_power):
        if abs(values[0] / number - 1) > max(10.0 ** (1 - _NEAR), last_digit / number):
            continue
        if any(math.isclose(values[1], other, rel_tol=1e-13) for other in seen):
            continue
        seen.append(values[1])
        value = min(values, key=lambda v: abs(v - number))
        off = [(v - number) / last_digit for v in values]
        rounds = any(abs(x) <= 0.5001 for x in off)
        fits = rounds or any(0 <= x < 0.9999 for x in off)
        digits = count if fits else min(count - 1, _common_digits(number, value))
        if fits or digits >= _NEAR:
            name = candidate.name
            # "electron mass in u" has no unit of its own, and may be shown in another.
            label = name.label if name.unit_name else name.label.partition(" in ")[0]
            match = Match(name.name, label, year, candidate.unit, value, digits, fits, form)
            is_printed = math.isclose(values[0], number, rel_tol=1e-14)
            yield (
                (
                    -digits,
                    not is_printed,
                    not rounds,
                    not name.symbols,
                    bool(form),
                    abs(value - number),
                ),
                match,
            )


def _forms(
    number: float, year: int, any_power: bool
) -> Iterator[tuple[Candidate, str, list[float]]]:
    for candidate in candidates(year):
        yield candidate, "", [candidate.published, candidate.consistent]
    for candidate in candidates(year):
        if candidate.name.symbols:
            yield candidate, "reciprocal", [1 / candidate.published, 1 / candidate.consistent]
    for candidate in candidates(year) if any_power else ():
        power = round(math.log10(number) - math.log10(candidate.published))
        if abs(power) < 300:
            values = [candidate.published * 10.0**power, candidate.consistent * 10.0**power]
            yield candidate, f"× 1e{power}", values


def _common_digits(a: float, b: float) -> int:
    """Return the most significant digits to which the two differ by at most half the last."""
    return math.floor(math.floor(math.log10(a)) + 1 - math.log10(abs(a - b)) - math.log10(2))
