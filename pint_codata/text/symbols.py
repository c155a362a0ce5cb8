"""Spells Greek letters and superscripts for LaTeX, and for terminals that lack them."""

import re
import unicodedata
from collections.abc import Callable

from ..text.numbers import FROM_SUPERSCRIPT, SUPERSCRIPT

_ASCII_AND_LATEX = {
    "×": ("x", r"\times"),
    "·": ("*", r"\cdot"),
    "±": ("+/-", r"\pm"),
    "−": ("-", "-"),
    "…": ("...", r"\ldots"),
    "»": (">>", r"\gg"),
    "′": ("'", "'"),
    "∞": ("inf", r"\infty"),
    "√": ("sqrt", r"\surd"),
    "°": ("deg", r"^\circ"),
    "ħ": ("hbar", r"\hbar"),
    "Å": ("angstrom", r"\mbox{\AA}"),
}


def _spellings(character: str) -> tuple[str, str] | None:
    character = unicodedata.normalize("NFKC", character) if character not in "…" else character
    if character.isascii():
        return character, character
    words = unicodedata.name(character[0], "").replace("LAMDA", "LAMBDA").split()
    if words[:1] == ["GREEK"]:
        name = words[-1].capitalize() if "CAPITAL" in words else words[-1].lower()
        return name, f"\\{name}"
    return _ASCII_AND_LATEX.get(character)


def _respell(text: str, power: str, spell: Callable[[str], str]) -> str:
    text = re.sub(SUPERSCRIPT, lambda raised: power % raised[0].translate(FROM_SUPERSCRIPT), text)
    return re.sub(r"[^\x00-\x7f]", lambda character: spell(character[0]), text)


def in_ascii(text: str) -> str:
    return _respell(text, "^%s", lambda c: (_spellings(c) or [ascii(c)[1:-1]])[0])


def in_latex(text: str) -> str:
    """Return already escaped LaTeX with its symbols in math mode."""
    return _respell(text, "$^{%s}$", lambda c: f"${s[1]}$" if (s := _spellings(c)) else c)
