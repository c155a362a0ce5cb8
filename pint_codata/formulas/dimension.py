"""A product of powers of the base dimensions."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction

from ..text.numbers import TO_SUPERSCRIPT
from ..units.access import Powers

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
    near = Fraction(number).limit_denominator(10**6)
    return near if abs(near - Fraction(number)) < 1e-14 else Fraction(str(number))


def written_product(powers: Iterable[tuple[str, Fraction]]) -> str:
    """Return `M L² T^(-1/2)`, or `1`."""

    def raised(power: Fraction) -> str:
        if power.denominator != 1:
            return f"^({power})"
        return "" if power == 1 else str(power).translate(TO_SUPERSCRIPT)

    return " ".join(name + raised(power) for name, power in powers if power) or "1"


class Dimension(dict[str, Fraction]):
    """Exponents by Pint's names for the dimensions, such as "[length]"."""

    @classmethod
    def of(cls, powers: Powers) -> Dimension:
        ordered = [*(name for name in SYMBOLS if name in powers), *sorted(powers.keys() - SYMBOLS)]
        return cls({name: rational(powers[name]) for name in ordered if powers[name]})

    def __missing__(self, name: str) -> Fraction:
        return Fraction(0)

    def __mul__(self, other: Dimension) -> Dimension:
        return Dimension.of({name: self[name] + other[name] for name in {*self, *other}})

    def __truediv__(self, other: Dimension) -> Dimension:
        return self * other ** Fraction(-1)

    def __pow__(self, power: Fraction) -> Dimension:
        return Dimension.of({name: own * power for name, own in self.items()})

    def __str__(self) -> str:
        return written_product((SYMBOLS.get(name, name), power) for name, power in self.items())
