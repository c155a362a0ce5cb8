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
        return _NAMED.get(tuple(self[name] for name in SYMBOLS), "") * (
            self.keys() <= SYMBOLS.keys()
        )

    def __str__(self) -> str:
        return written_product((SYMBOLS.get(name, name), power) for name, power in self.items())


def _row(name: str, *powers: float) -> tuple[tuple[Fraction, ...], str]:
    return (*map(Fraction, powers), *[Fraction(0)] * (len(SYMBOLS) - len(powers))), name


# Exponents of M, L, T, I, Θ, N and J.
_NAMED = dict(
    [
        *(_row(base.strip("[]"), *[0] * i, 1) for i, base in enumerate(SYMBOLS)),
        _row("dimensionless"),
        _row("area", 0, 2),
        _row("volume", 0, 3),
        _row("frequency", 0, 0, -1),
        _row("wavenumber", 0, -1),
        _row("velocity", 0, 1, -1),
        _row("acceleration", 0, 1, -2),
        _row("force", 1, 1, -2),
        _row("energy", 1, 2, -2),
        _row("power", 1, 2, -3),
        _row("momentum", 1, 1, -1),
        _row("action", 1, 2, -1),
        _row("density", 1, -3),
        _row("pressure", 1, -1, -2),
        _row("viscosity", 1, -1, -1),
        _row("diffusivity", 0, 2, -1),
        _row("stiffness", 1, 0, -2),
        _row("intensity", 1, 0, -3),
        _row("mass flow", 1, 0, -1),
        _row("volume flow", 0, 3, -1),
        _row("dose rate", 0, 2, -3),
        _row("charge", 0, 0, 1, 1),
        _row("electric potential", 1, 2, -3, -1),
        _row("resistance", 1, 2, -3, -2),
        _row("conductance", -1, -2, 3, 2),
        _row("capacitance", -1, -2, 4, 2),
        _row("permittivity", -1, -3, 4, 2),
        _row("inductance", 1, 2, -2, -2),
        _row("electric field", 1, 1, -3, -1),
        _row("magnetic field", 1, 0, -2, -1),
        _row("magnetic flux", 1, 2, -2, -1),
        _row("Gaussian magnetic field", 0.5, -0.5, -1),
        _row("entropy", 1, 2, -2, 0, -1),
        _row("heating rate", 0, 0, -1, 0, 1),
        _row("molar energy", 1, 2, -2, 0, 0, -1),
        _row("molar flow", 0, 0, -1, 0, 0, 1),
    ]
)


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
