"""A number as a table printed it."""

import re
from dataclasses import dataclass
from decimal import Decimal

_CONCISE = re.compile(r"(-?[\d.]+?)(\.\.\.)?(?:\((\d+)\))?(?:e(-?\d+))?")
_LIMITS = re.compile(r"\(([\d.]+) ± ([\d.]+)\)(?:e(-?\d+))?")


@dataclass(frozen=True)
class Printed:
    """The figures in a table entry. `std_dev` is one standard deviation, and 0 if exact."""

    value: Decimal
    std_dev: Decimal
    last_digit: Decimal
    #: The step in which `std_dev` was printed: a third of a digit for a three-sigma limit.
    std_dev_step: Decimal

    @classmethod
    def read(cls, text: str) -> "Printed":
        """Read `6.67259(85)e-11`, `8.854187817...e-12` or the 3σ limits `(96487.0 ± 1.6)`."""
        if match := _CONCISE.fullmatch(text):
            digits, _, error, power = match.groups()
            value, last = _with_last_digit(digits, power)
            return cls(value, int(error or 0) * last, last, last)
        if match := _LIMITS.fullmatch(text):
            digits, limit, power = match.groups()
            value, last = _with_last_digit(digits, power)
            return cls(value, Decimal(f"{limit}e{power or 0}") / 3, last, last / 3)
        raise ValueError(f"{text!r} is not a number in a table's notation")


def _with_last_digit(digits: str, power: str | None) -> tuple[Decimal, Decimal]:
    decimals = len(digits.partition(".")[2])
    return Decimal(f"{digits}e{power or 0}"), Decimal(f"1e{int(power or 0) - decimals}")
