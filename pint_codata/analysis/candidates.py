"""Every constant of a year, in each of the units in which programs have held it."""

from functools import cache
from typing import NamedTuple

from ..data.adjustment import adjustment
from ..data.names import Name, all_names
from ..registries import registry

# By the table's unit. The tables' own rows add eV, MeV, u and the energy equivalents.
_OTHER_UNITS = {
    "m": ["Å", "cm", "nm", "pm", "fm"],
    "m**2": ["cm**2", "barn"],
    "1/m": ["1/cm"],
    "m/s": ["cm/s", "km/s", "Å/fs"],
    "m/s**2": ["cm/s**2"],
    "m**2/s": ["cm**2/s"],
    "s": ["fs", "ps"],
    "Hz": ["MHz", "GHz", "THz"],
    "kg": ["g"],
    "kg/mol": ["g/mol"],
    "J": ["eV", "erg", "aJ", "kJ/mol", "kcal/mol", "J/mol"],
    "eV": ["meV"],
    "MeV": ["keV", "eV", "GeV"],
    "J*s": ["erg*s"],
    "eV*s": ["MeV*s", "eV*fs", "meV*ps"],
    "MeV*fm": ["eV*Å", "eV*cm", "GeV*fm"],
    "J/K": ["erg/K", "hartree/K"],
    "eV/K": ["meV/K"],
    "1/m/K": ["1/cm/K"],
    "1/m/T": ["1/cm/T"],
    "J/mol/K": ["erg/mol/K", "kJ/mol/K", "J/kmol/K", "kcal/mol/K", "l*atm/mol/K"],
    "J/T": ["mJ/T"],  # the same number as in erg/gauss
    "1/mol": ["1/kmol"],
    "m**3/mol": ["l/mol", "cm**3/mol"],
    "1/m**3": ["1/cm**3"],
    "m**3/kg/s**2": ["cm**3/g/s**2"],
    "W/m**2/K**4": ["erg/s/cm**2/K**4"],
    "W*m**2": ["erg*cm**2/s"],
    "m*K": ["cm*K", "µm*K"],
    "C*m": ["debye"],
    "V/m": ["V/Å", "V/cm"],
    "N": ["eV/Å", "dyn"],
    "Pa": ["bar"],
}


class Candidate(NamedTuple):
    name: Name
    unit: str
    #: From the printed digits, and with the guard digits.
    published: float
    consistent: float


@cache
def candidates(year: int) -> list[Candidate]:
    """Return the year's constants, the best known first."""
    data, found = adjustment(year), []
    for name in sorted(map(all_names().__getitem__, data.entries), key=lambda n: not n.symbols):
        published, consistent = data.value(name.name, "published"), data.value(name.name)
        for unit in (name.unit, *_OTHER_UNITS.get(name.unit, ())):
            factor = _factor(year, name.unit, unit)
            found.append(Candidate(name, unit, abs(published * factor), abs(consistent * factor)))
    return found


@cache
def _factor(year: int, unit: str, other: str) -> float:
    one = registry(year).Quantity(1.0, unit)
    return float(one.m_as(other) if one.is_compatible_with(other) else one.to(other, "energy").m)
