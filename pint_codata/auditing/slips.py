"""Knows the ways in which a constant is mistyped."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal
from functools import cache
from typing import NamedTuple

from ..data.adjustment import adjustment
from ..data.names import all_names, years
from ..identifying.candidates import candidates
from ..identifying.matching import Agreement, Found
from ..identifying.printed import printed_in, read_printed

_FEWEST_DIGITS = 7
#: What programs call the constants whose power of ten is checked, in lower case and without _.
_CALLED = {
    "speed_of_light": "c0?|clight|.*(?:speed.*light|light.*speed)",
    "elementary_charge": "e|q|qe|qel|echarge|(?:elem|elec).*charge|charge",
    "planck_constant": "hp?|h?planckh?",
    "reduced_planck_constant": "hbar|reducedplanck",
    "boltzmann_constant": "kb?|k?boltz(?:mann?)?",
    "avogadro_constant": "na|n?avo(?:gadro?)?(?:s?number)?",
    "newtonian_constant_of_gravitation": "gg?|g?newtong?|g?grav(?:itation(?:al)?)?",
    "electron_mass": "me|emass|melectron|electronmass|masselectron",
    "proton_mass": "mp|pmass|mproton|protonmass|massproton",
    "neutron_mass": "mn|mneutron|neutronmass|massneutron",
    "atomic_mass_constant": "u|mu|amu|atomicmass(?:unit)?",
    "vacuum_electric_permittivity": "eps(?:ilon)?0|.*permittivity",
    "stefan_boltzmann_constant": "sigma(?:sb)?|stefan.*",
    "bohr_radius": "a0|a?bohr(?:radius)?",
    "bohr_magneton": "mub|bohrmagneton",
}
_USUAL_UNITS = "erg*s eV*s erg/K eV/K g cm cm/s cm**3/g/s**2 erg/s/cm**2/K**4".split()
#: Their digits also convert units, as in 2.99792458e9 statC to the coulomb.
_CONVERSIONS = ("speed_of_light", "elementary_charge")


@cache
def typos(power: int) -> dict[float, tuple[str, Found]]:
    """By what one slip of the finger makes of a principal constant, return its text and itself."""
    by_slip: dict[float, tuple[str, Found]] = {}
    for digits, found in _principal_printed().get(power, {}).items():
        right = f"{float(f'.{digits}e{power + 1}'):.{len(digits)}g}", found
        by_slip.update({float(f".{slip}e{power + 1}"): right for slip in _slips(digits)})
    return by_slip


def _slips(digits: str) -> Iterator[str]:
    """Yield the digits with one changed, added or left out, or two swapped, short of the end."""
    for i in range(len(digits) - 1):
        head, tail = digits[:i], digits[i:]
        slips = [head + tail[1] + tail[0] + tail[2:]] + [head + tail[1:]] * (len(tail) > 2)
        slips += [head + new + rest for new in "0123456789" for rest in (tail, tail[1:])]
        yield from (x for x in slips if x != digits and len(x) >= _FEWEST_DIGITS and x[0] != "0")


@cache
def _principal_printed() -> dict[int, dict[str, Found]]:
    """Return the principal constants that a table printed, by power of ten and by digits."""
    by_power: dict[int, dict[str, Found]] = defaultdict(dict)
    principal = [own for own in candidates() if not own.rarity]
    for column, year in enumerate(years()):
        entries = adjustment(year).entries.values()
        texts = (row[1] for entry in entries for row in entry.get("printed", ()))
        by_start = defaultdict(list)
        for digits in sorted({read_printed(text).digits.rstrip("0") for text in texts}):
            by_start[digits[:5]].append(digits)
        for own in reversed(principal):
            if math.isnan(value := own.values[1, column]):
                continue
            # In another unit, such as the electronvolt, the table has a row of its own.
            mantissa, _, power = f"{value:.14e}".replace(".", "").partition("e")
            for digits in by_start.get(mantissa[:5], ()):
                if len(digits) >= _FEWEST_DIGITS and any(
                    abs(x / 10.0 ** (int(power) + 1 - len(digits)) - int(digits)) < 1
                    for x in own.values[:2, column].tolist()
                ):
                    found = Found(own, year, float(value), 0, len(digits), Agreement.NEAR)
                    by_power[int(power)][digits] = found
    return by_power


class Glued(NamedTuple):
    label: str
    #: Without those of the uncertainty.
    digits: str
    texts: dict[int, str]


@cache
def glued() -> dict[str, Glued]:
    """Return the printed values by their digits, followed by those of their uncertainty."""
    by_digits: dict[str, Glued] = {}
    for year in years():
        for name, (digits, error) in printed_in(year).items():
            if error and len(digits) >= 5:
                own = Glued(all_names()[name].label, digits, {})
                own = by_digits.setdefault((digits + error).rstrip("0"), own)
                own.texts.setdefault(year, adjustment(year).record(name).published or "")
    return by_digits


def right_power(found: Found, typed: Decimal, called: str) -> int | None:
    """Return the power of ten that was likely meant, if that of a scaled constant is a slip.

    Most scaling is meant: it gives the constant in another unit.
    """
    name, power = found.candidate.name, typed.adjusted()
    if name not in _CALLED or found.candidate.is_reciprocal or abs(power) < 4:
        return None
    size = math.log10(found.in_year(found.year))
    usual = [
        power + round(shift)
        for own in candidates()
        if own.name == name and own.unit in (all_names()[name].unit, *_USUAL_UNITS)
        if not own.is_reciprocal
        if abs(math.remainder(shift := math.log10(own.values[1, -1]) - size, 1)) < 1e-3
    ]
    usual = [own for own in usual if abs(own) >= 5]
    if not usual:
        return None
    for own in usual:
        if power == -own or (power * own > 0 and str(abs(power)) == str(abs(own))[::-1]):
            return own
    first, nearest = usual[0], min(usual, key=lambda own: abs(own - power))
    if (power - first) % 3 == 0:  # a prefix of the SI
        return None
    bare = re.sub(r"^(?:phys|pc|codata)_|_|const(?:ant)?|(?:si|mks|cgs)$", "", called.lower())
    if not re.fullmatch(_CALLED[name], bare):
        return first if abs(power - first) == 1 and name not in _CONVERSIONS else None
    if abs(power - nearest) <= 2:
        return nearest
    has_one_wrong_digit = abs(power - first) == 10 or int(power / 10) == int(first / 10)
    return first if has_one_wrong_digit else None
