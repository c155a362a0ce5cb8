"""Says how a formula was read: notes on names with another meaning, and doubts that remain."""

from ..data.names import UNIT_SYMBOLS_KEPT, find_identifier
from .doubts import names, notation
from .reading import Reading
from .usage import FALSE_FRIENDS, SYMBOL_LETTERS


def notes(reading: Reading, in_error: bool = False) -> list[str]:
    """Return how each name was read that could have meant something else.

    After an error that also takes in h, G and F anywhere, and letters that were read as units.
    """
    found = []
    for site, verdict, sense in zip(reading.sites, reading.verdicts, reading.senses, strict=True):
        name, kind = site.name, sense[-1].kind
        is_loose_unit = kind == "unit" and name in SYMBOL_LETTERS and not site.amount
        if kind == "constant" and name in UNIT_SYMBOLS_KEPT:
            if in_error or site.is_beside_number:
                unit, constant = UNIT_SYMBOLS_KEPT[name]
                found.append(f"{name} is {constant}, not the {unit}")
        elif (
            sense[1:]
            or verdict.senses[1:]
            or (kind == "unit" and name in UNIT_SYMBOLS_KEPT)
            or (kind == "constant" and not find_identifier(name))
            or (kind, name) == ("number", "e")
            or (in_error and (is_loose_unit or name in FALSE_FRIENDS))
        ):
            found.append(f"{name} is {reading.leaves.described(*sense)}")
    return list(dict.fromkeys(found))


def doubts(reading: Reading) -> list[str]:
    """Return what may have been misread, each with the way to write the other meaning."""
    found = [doubt(reading, node) for node in reading.tree.walk() for doubt in notation.DOUBTS]
    # A result that fits the unit that was asked for leaves no doubt about names.
    found += names.about_names(reading) if reading.target is None else []
    return list(dict.fromkeys(filter(None, found)))


def unused_keywords(reading: Reading) -> list[str]:
    used = {key for kind, key, _ in reading.meanings if kind in ("symbol", "change")}
    found = []
    for name in reading.leaves.symbols:
        if name not in used:
            within = [site.name for site in reading.sites if name in site.name != name]
            why = "the formula does not name it"
            if within:
                why = f"{within[0]} is read as a whole; put a space or * between its factors"
            elif find_identifier(name):
                why += ", and other constants are not worked out anew from it"
            found.append(f"{name} had no effect: {why}")
    return found
