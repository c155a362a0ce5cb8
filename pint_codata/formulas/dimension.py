"""A product of powers of the base dimensions."""

from __future__ import annotations

import re
from collections.abc import Iterable
from fractions import Fraction

import pint

from ..stored import Stored
from ..text.numbers import TO_SUPERSCRIPT
from ..units.access import AnyRegistry, Powers
from ..units.parsing.unit_text import powers_in

SYMBOLS = {
    "[mass]": "M",
    "[length]": "L",
    "[time]": "T",
    "[current]": "I",
    "[temperature]": "Θ",
    "[substance]": "N",
    "[luminosity]": "J",
}
_KINDS = {letter: base.strip("[]") for base, letter in SYMBOLS.items()} | {
    "1": "dimensionless", "L²": "area", "L³": "volume", "T⁻¹": "frequency", "L⁻¹": "wavenumber",
    "L T⁻¹": "velocity", "L T⁻²": "acceleration", "M L T⁻¹": "momentum", "M L T⁻²": "force",
    "M L² T⁻¹": "action", "M L² T⁻²": "energy", "M L² T⁻³": "power", "M T⁻³": "intensity",
    "M L⁻³": "density", "M L⁻¹ T⁻²": "pressure", "M L⁻¹ T⁻¹": "viscosity", "M T⁻²": "stiffness",
    "L² T⁻¹": "diffusivity", "M T⁻¹": "mass flow", "L³ T⁻¹": "volume flow", "L² T⁻³": "dose rate",
    "T I": "charge", "M L² T⁻³ I⁻¹": "electric potential", "M L T⁻³ I⁻¹": "electric field",
    "M L² T⁻³ I⁻²": "resistance", "M⁻¹ L⁻² T³ I²": "conductance", "M L² T⁻² I⁻²": "inductance",
    "M⁻¹ L⁻² T⁴ I²": "capacitance", "M⁻¹ L⁻³ T⁴ I²": "permittivity",
    "M T⁻² I⁻¹": "magnetic field", "M L² T⁻² I⁻¹": "magnetic flux",
    "M^(1/2) L^(-1/2) T⁻¹": "Gaussian magnetic field",
    "M L² T⁻² Θ⁻¹": "entropy", "T⁻¹ Θ": "heating rate",
    "M L² T⁻² N⁻¹": "molar energy", "T⁻¹ N": "molar flow",
}  # fmt: skip


def rational(number: float | Fraction) -> Fraction:
    """Return the fraction that a float exponent such as 1/3 stands for."""
    if isinstance(number, Fraction) or number % 1 == 0:
        return Fraction(number)
    near = Fraction(number).limit_denominator(10**6)
    return near if abs(near - Fraction(number)) < 1e-14 else Fraction(str(number))


def written_product(powers: Iterable[tuple[str, Fraction]]) -> str:
    """Return `M L² T^(-1/2)`, or `1`."""

    def raised(power: Fraction) -> str:
        if power.denominator != 1:
            return f"^({power})"
        return "" if power == 1 else str(power).translate(TO_SUPERSCRIPT)

    return " ".join(name + raised(power) for name, power in powers if power) or "1"


class Dimension(Stored, dict[str, Fraction]):
    """Exponents by Pint's names for the dimensions, such as "[length]"."""

    @classmethod
    def of(cls, powers: Powers) -> Dimension:
        ordered = [*(name for name in SYMBOLS if name in powers), *sorted(powers.keys() - SYMBOLS)]
        return cls({name: rational(powers[name]) for name in ordered if powers[name]})

    def __missing__(self, name: str) -> Fraction:
        return Fraction(0)

    def __mul__(self, other: Dimension) -> Dimension:
        if not (self and other):
            return self or other
        return Dimension.of({name: self[name] + other[name] for name in {*self, *other}})

    def __truediv__(self, other: Dimension) -> Dimension:
        return self * other ** Fraction(-1)

    def __pow__(self, power: Fraction) -> Dimension:
        return Dimension.of({name: own * power for name, own in self.items()})

    @property
    def kind(self) -> str:
        """Its name, such as "energy", or nothing."""
        return _KINDS.get(str(self), "")

    def __str__(self) -> str:
        return written_product((SYMBOLS.get(name, name), power) for name, power in self.items())


def bracketed_dimension(registry: AnyRegistry, text: str) -> Dimension | None:
    """Return the dimension that "[force]" or "[M L^2 T^-2]" names, or None if there is none."""
    by_letter = {letter: name for name, letter in SYMBOLS.items()}
    by_letter |= dict.fromkeys(["θ", "Theta", "K"], "[temperature]") | {"A": "[current]"}
    # In MLT^-2 the power belongs to the last letter.
    inner = re.sub(r"(?<![a-zA-Z])[MLTIΘNJ]{2,}(?![a-z])", _spaced, text[1:-1])
    total = Dimension()
    for word, power in powers_in(inner.strip() or "1").items():
        try:
            own = registry.get_dimensionality(by_letter.get(word, f"[{word}]"))
        except (ValueError, KeyError, pint.PintError):
            return None
        total *= Dimension.of(own) ** rational(power)
    return total


def _spaced(run: re.Match[str]) -> str:
    joint = "/" if run.string[: run.start()].rstrip().endswith("/") else " "
    return joint.join(run[0])
