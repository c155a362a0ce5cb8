"""Adds to a dimension error what would have made the conversion work."""

import pint

from ...data.names import UNIT_SYMBOLS_KEPT


def annotate(error: pint.DimensionalityError) -> None:
    """Say so if the mismatch may come from taking the unit h, G or F for the constant."""
    for symbol, (unit, constant) in UNIT_SYMBOLS_KEPT.items():
        sides = (error.units1, error.units2)
        if any(isinstance(side, pint.util.UnitsContainer) and unit in side for side in sides):
            hint = f". As a unit, {symbol} is the {unit}; {constant} is constants.{symbol}"
            error.extra_msg = error.extra_msg.removesuffix(hint) + hint
