"""Says how a formula was read: notes on names with another meaning, and doubts that remain."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import pairwise

from ..data.names import UNIT_SYMBOLS_KEPT, find_identifier
from ..errors import ParseError
from ..text.tree import Call, Literal, Power, Product, Run, base_of, plain_number
from .amounts import Amount
from .leaves import Leaf, Measure
from .lexicon import Sense
from .reading import Reading
from .senses import Choice
from .usage import FALSE_FRIENDS, GREEK, SYMBOL_LETTERS

_CONCISE = re.compile(r"([\d.,]+) ?((?:\([\d.,]+\) ?)+)")
_ATOMIC_ENERGY = re.compile(r"eV|[hH]a|Ry|erg|(?:e|10\^[({]?)-\d\d|⁻[¹²³]")


def described(reading: Reading, sense: Sense) -> str:
    if len(sense) == 1:
        return reading.leaves.described(sense[0])
    return " × ".join(part.spelling for part in sense)


def notes(reading: Reading, in_error: bool = False) -> list[str]:
    """Return how each name was read that could have meant something else.

    After an error that also takes in h, G and F anywhere, and letters that were read as units.
    """
    found = []
    for choice, sense in zip(reading.choices, reading.senses, strict=True):
        name, kind = choice.word.name, sense[-1].kind
        is_loose_unit = kind == "unit" and name in SYMBOL_LETTERS and not choice.amount
        if kind == "constant" and name in UNIT_SYMBOLS_KEPT:
            if in_error or (choice.amount and choice.amount.is_firm):
                unit, constant = UNIT_SYMBOLS_KEPT[name]
                found.append(f"{name} is {constant}, not the {unit}")
        elif (
            sense[1:]
            or choice.senses[1:]
            or (kind == "unit" and name in UNIT_SYMBOLS_KEPT)
            or (kind == "constant" and not find_identifier(name))
            or (kind, name) == ("number", "e")
            or (in_error and (is_loose_unit or name in FALSE_FRIENDS))
        ):
            found.append(f"{name} is {described(reading, sense)}")
    return list(dict.fromkeys(found))


def doubts(reading: Reading) -> list[str]:
    """Return what may have been misread, each with the way to write the other meaning."""
    found = [*_about_numbers(reading)]
    # A result that fits the unit that was asked for leaves no doubt about names.
    if reading.target is None:
        found += _about_divisors(reading)
        seen = set()
        for place, (choice, sense) in enumerate(zip(reading.choices, reading.senses, strict=True)):
            # Each costs a pass over the formula, so a name is tried once in each kind of place.
            if (key := (sense, len(choice.senses), choice.rival, _position(choice))) in seen:
                continue
            seen.add(key)
            if advice := _advice(reading, place):
                found.append(f"{choice.word.name} is read as {described(reading, sense)}; {advice}")
    return list(dict.fromkeys(found))


def _position(choice: Choice) -> tuple[bool, bool] | None:
    return (choice.amount.is_firm, choice.amount.is_coefficient) if choice.amount else None


def unused_keywords(reading: Reading) -> list[str]:
    used = {key for kind, key, _ in reading.meanings if kind in ("symbol", "change")}
    found = []
    for name in reading.leaves.symbols:
        if name not in used:
            within = [c.word.name for c in reading.choices if name in c.word.name != name]
            why = "the formula does not name it"
            if within:
                why = f"{within[0]} is read as a whole; put a space or * between its factors"
            elif find_identifier(name):
                why += ", and other constants are not worked out anew from it"
            found.append(f"{name} had no effect: {why}")
    return found


def _advice(reading: Reading, place: int) -> str | None:
    choice, sense = reading.choices[place], reading.senses[place]
    name, amount, kind = choice.word.name, choice.amount, sense[-1].kind
    if (
        choice.rival
        and choice.rival != sense
        and _is_only_rival_named(reading, place, choice.rival)
    ):
        return _how_to_write(reading, choice.rival)
    if choice.is_doubtful and sense == choice.senses[0]:
        return _how_to_write(reading, choice.senses[1])
    if kind == "constant" and name in UNIT_SYMBOLS_KEPT and choice.goes_by_name and amount:
        is_all_amounts = all(other.amount for other in reading.choices)
        is_frequency = name == "h" and _ATOMIC_ENERGY.search(reading.text)
        is_tie = is_all_amounts and amount.is_firm and not is_frequency
        is_first = amount.is_firm and len(amount.words) > 1 and choice.word is amount.words[0]
        is_unnamed = is_first and not reading.chosen.is_named
        if is_unnamed or (is_tie and reading.with_sense(place, choice.senses[1]).is_named):
            return _how_to_write(reading, choice.senses[1])
    if kind != "unit" or len(sense) > 1:
        return None
    if name in FALSE_FRIENDS:
        return FALSE_FRIENDS[name]
    if name == "ms" and re.match(
        r"\^[({]?-[12]|⁻[¹²]|\*\*-[12]|-[12]", reading.text[choice.word.end :]
    ):
        return "for metres and seconds write m s"
    if _may_be_symbols(reading, choice):
        what = (
            "a symbol, give it"
            if name in SYMBOL_LETTERS | GREEK.keys()
            else "a product, give each factor"
        )
        return f"if it is {what} a value; if it is the unit, write {_unit_name(reading, sense)}"
    return None


def _is_only_rival_named(reading: Reading, place: int, rival: Sense) -> bool:
    return not reading.chosen.is_named and reading.with_sense(place, rival).is_named


def _unit_name(reading: Reading, sense: Sense) -> str:
    return reading.lexicon.registry.get_name(sense[0].key)


def _how_to_write(reading: Reading, sense: Sense) -> str:
    if sense[0].kind == "unit":
        return f"for the unit write {_unit_name(reading, sense)}"
    return f"for the product write {' '.join(part.spelling for part in sense)}"


def _may_be_symbols(reading: Reading, choice: Choice) -> bool:
    """Whether a word that was read as a unit looks like symbols that were given no value."""
    name, amount, symbols = choice.word.name, choice.amount, reading.leaves.symbols
    is_measured = amount is not None and _is_measured(reading, amount)
    if name in GREEK.keys() | GREEK.values() and name not in ("Ω",):
        return not is_measured
    if name not in SYMBOL_LETTERS:
        is_rare = not reading.lexicon.is_everyday_unit(name)
        return is_rare and (not is_measured or any(letter in symbols for letter in name))
    if is_measured or all(meaning.kind == "unit" for meaning in reading.meanings):
        return False
    # m_e/g is a mass in grams, and 1 g c^2 an energy.
    chosen = reading.chosen
    is_in_group = reading.text[choice.word.end : choice.word.end + 1] == "/" and _is_unit_group(
        reading, choice
    )
    return not (is_in_group or chosen.dimension == {} or (chosen.is_named and not symbols))


def _is_measured(reading: Reading, amount: Amount) -> bool:
    """Whether an amount came out as a number with units, and not as the 2 g h of a formula."""
    start, end = amount.span
    pairs = zip(reading.choices, reading.senses, strict=True)
    if any(start <= c.word.start < end and sense[0].kind == "symbol" for c, sense in pairs):
        return False
    # Formulas have small whole coefficients and halves; the 300 of 300 V q is a reading.
    number = plain_number(amount.number) if amount.number else 1
    is_coefficient = amount.is_coefficient and number in (0.25, 0.5, 1.5, *range(17))
    return not is_coefficient and (amount.is_firm or len(amount.words) > 1)


def _is_unit_group(reading: Reading, choice: Choice) -> bool:
    """Whether the word stands in a bracket of units, as in c/(m/s)."""
    groups = (node for node in reading.tree.walk() if node.bracketed and len(node.children) > 1)
    return any(
        group.start <= choice.word.start < group.end
        and all(isinstance(leaf, Leaf) and leaf.meaning.kind == "unit" for leaf in group.words())
        for group in groups
    )


def _about_numbers(reading: Reading) -> Iterator[str]:
    text = reading.text
    for node in reading.tree.walk():
        match node:
            case Literal(value=value, std_dev=std_dev) if std_dev and value:
                typed = text[node.start : node.end]
                if _looks_like_a_product(typed, node):
                    yield f"{typed} is read as a value with its uncertainty; for a product write *"
            case Power(operands=(Leaf(name="e", meaning=("constant", *_)), exponent)):
                power = plain_number(exponent) or 0
                is_alone = sum(meaning.kind == "constant" for meaning in reading.meanings) == 1
                is_odd = power % 1 or (power == -1 and is_alone)
                if is_odd and text[node.start] == "e" and not reading.chosen.is_named:
                    yield "e is read as the elementary charge; for Euler's number write exp(...)"
            case Run(operands=factors):
                for root, after in pairwise(factors):
                    is_radical = isinstance(root, Call) and text[root.start] == "√"
                    if is_radical and root.end == after.start and text[root.end - 1].isdigit():
                        yield f"the root ends after {text[root.start : root.end]}; add brackets"


def _about_divisors(reading: Reading) -> Iterator[str]:
    """Doubt the /s of 100 m/5 m/s, which may be meant as a part of the divisor's unit."""
    for node in reading.tree.walk():
        if type(node) is Product:
            for (amount, own), (after, sign) in pairwise(
                zip(node.operands, node.signs, strict=True)
            ):
                is_open = own == sign == -1 and isinstance(amount, Measure) and not amount.bracketed
                unit = base_of(after)
                if (
                    is_open
                    and after.start == amount.end + 1
                    and isinstance(unit, Leaf)
                    and unit.meaning.kind == "unit"
                ):
                    yield f"{unit.name} is read as a divisor of its own; for one unit add brackets"


def _looks_like_a_product(typed: str, number: Literal) -> bool:
    if not (concise := _CONCISE.match(typed)):
        return False
    decimals = {len(part.partition(".")[2]) for part in re.findall(r"[\d.]+", concise[0])}
    is_one_digit = len(concise[2].strip()) == 3
    return (is_one_digit and number.std_dev >= abs(number.value)) or (
        "." in concise[2] and len(decimals) > 1
    )


def refuse_products_read_as_numbers(reading: Reading) -> None:
    """Refuse 2(9.8)(10) and 0.5(2)(3)^2, whose brackets are factors and not two uncertainties."""
    for node in reading.tree.walk():
        number = node.operands[0] if isinstance(node, Power) else node
        typed = reading.text[number.start : number.end]
        if isinstance(number, Literal) and (concise := _CONCISE.match(typed)):
            is_several = concise[2].count("(") > 1 or reading.text[number.end :].startswith("(")
            is_short = len(re.sub(r"\D", "", concise[1]).lstrip("0")) < 3
            if is_several and (
                number is not node or is_short or _looks_like_a_product(typed, number)
            ):
                reason = "these brackets may be factors or uncertainties; write * or ±"
                raise ParseError(reason, reading.text, number.start)
