"""Finds which symbol is the unknown, before the equation's names are read."""

from __future__ import annotations

import re
from collections.abc import Mapping
from contextlib import suppress

from ..errors import ParseError
from ..formulas.lexicon import Lexicon
from ..text.grammar import parse
from ..text.latex import as_plain
from ..text.tree import Word
from ..units.access import Given


def unknown_and_start(
    lexicon: Lexicon, text: str, find: str | Mapping[str, Given] | None
) -> tuple[str | None, Given | None]:
    """Return the unknown's name, which a bare formula lacks, and its start if it has one."""
    left, *right = re.split("==?|≈", as_plain(text, lexicon.keywords).text)
    if find is None:
        return (_lone_side(lexicon, left, right[0]) if right else None), None
    starts: Mapping[str, Given | None] = {find: None} if isinstance(find, str) else find
    if not isinstance(starts, Mapping) or len(starts) != 1:
        raise TypeError('find is one name, such as "x", or one name with its start: {"x": "1 m"}')
    ((name, start),) = starts.items()
    name = _as_word(name)
    if not right:
        raise ValueError(f"to find {name}, give an equation with an = sign, not a bare formula")
    if lexicon.symbol(name):
        raise ValueError(
            f"{name} is the unknown, and so takes no value; give a start as in "
            f'find={{"{name}": ...}} or --find {name}=...'
        )
    return name, start


def _lone_side(lexicon: Lexicon, left: str, right: str) -> str:
    """A constant's name serves on the left, but in p V = R it is the constant."""
    for side in (left, right):
        with suppress(ParseError):
            word = parse(side, vocabulary=lexicon)
            if not isinstance(word, Word) or lexicon.symbol(word.name):
                continue
            if side is left or not lexicon.constant(word.name):
                return word.name
    raise ValueError(
        'name the unknown, as in find="x" or --find x; by default it is a left side that stands '
        "alone and has no value"
    )


def _as_word(name: str) -> str:
    """Return m_1 for m₁, and λ for \\lambda, as the equation's own words are spelt."""
    with suppress(ParseError):
        if name.isascii() and name.isidentifier():
            return name
        if isinstance(word := parse(as_plain(name).text), Word):
            return word.name
    raise ValueError(f"the unknown is one symbol, such as x or T_2, and not {name!r}")
