"""Sets names, values and operations for a terminal, or in the TeX that LaTeX and MathJax share."""

from __future__ import annotations

import re
from collections.abc import Sequence
from enum import IntEnum
from itertools import pairwise
from typing import NamedTuple

from ..formulas.usage import GREEK
from ..output.digits import figures
from ..text.latex_macros import ACCENTS
from ..text.numbers import TO_SUPERSCRIPT
from ..text.symbols import latex_symbol
from ..units.access import Powers, registry_of, units_of
from ..units.base import PlainRegistryBase, QuantityBase


class Rank(IntEnum):
    """How tightly a piece holds together."""

    SUM = 0
    FRACTION = 1
    PRODUCT = 2
    POWER = 3
    ATOM = 4


class Piece(NamedTuple):
    text: str
    rank: Rank = Rank.ATOM
    #: Whether a factor set beside it would run into it: before a number, or after a unit.
    is_open_before: bool = False
    is_open_after: bool = False
    #: If it ends as sin θ does, its text with sin(θ), for where more follows.
    closed: str = ""


_LETTERS = GREEK | {"hbar": "ħ", "inf": "∞", "infty": "∞"}
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_UNIT_SIGNS = {"deg": "°", "a": "yr", "l": "L", "ml": "mL"}
_IN_TEX = {
    **{x: f"\\{x}" for x in "_%$#&{}"},
    **{x: f"{{{x}}}" for x in "<>+-"},
    **dict.fromkeys('\\^~`"', "?"),
    " ": r"\,",
    "°": r"{}^{\circ}",
    "½": "1/2",
    "ε": r"\varepsilon ",
    "φ": r"\varphi ",
}
_OPERATORS = "sin cos tan cot sec csc sinh cosh tanh coth arcsin arccos arctan exp ln log".split()
_FUNCTION = re.compile(rf"\\(?:{'|'.join(_OPERATORS)})(?![a-z])")
_MARK = re.compile(rf"(?<=[^\W_])_(prime|{'|'.join(ACCENTS.values())})(?![^_])")
_UPRIGHT = re.compile(r"\[.*\]|pO?H")
#: In widths of a digit: what the line of the article class holds after "x =".
_LINE = 50


def _stem_and_index(name: str) -> tuple[str, str]:
    """Return θ and 1 for theta1 or θ_1. A name in words has no index."""
    name = re.sub(r"^Delta_?(?=.)", "Δ", name.rstrip("_") or name)
    match = re.fullmatch(r"(Δ?)([^\W\d_]+)(?:_(\w+|∞)|(\d+))?", name)
    is_word = match and match[2][1:] and match[2] not in _LETTERS
    if not match or (is_word and match[3] and max(len(match[2]), len(match[3])) > 3):
        return name, ""
    index = (match[3] or match[4] or "").split("_")
    stem = match[1] + _LETTERS.get(match[2], match[2])
    return stem, ",".join(_LETTERS.get(part, part) for part in index)


class Plain:
    """What this writes, `evaluate` reads."""

    gap, times = " ", " × "

    def name(self, name: str) -> Piece:
        stem, index = _stem_and_index(name)
        lowered = index.translate(_LOWERED) if index.isdigit() else f"_{index}" * bool(index)
        return Piece(stem + lowered.replace(",", "_"))

    def number(self, text: str) -> Piece:
        rank = Rank.SUM if text[0] == "-" else Rank.PRODUCT if "e" in text else Rank.ATOM
        return Piece(text, min(rank, Rank.POWER) if text[-1] == ")" else rank, is_open_before=True)

    def unit(self, registry: PlainRegistryBase, units: Powers) -> Piece:
        """Return J/(mol K), or s⁻¹."""
        is_alone = list(units.values()) == [1]
        powers = []
        for name, power in units.items():
            symbol = registry.get_symbol(name if is_alone else name.removeprefix("delta_"))
            powers.append((_UNIT_SIGNS.get(symbol, symbol), float(power)))
        above = [(symbol, power) for symbol, power in powers if power > 0] or powers
        below = [(symbol, -power) for symbol, power in powers if (symbol, power) not in above]
        text, divisor = (" ".join(self._unit_power(*x) for x in own) for own in (above, below))
        text += f"/({divisor})" if below[1:] else f"/{divisor}" * bool(below)
        rank = Rank.ATOM if is_alone else Rank.PRODUCT
        return Piece(text, rank, is_open_before=True, is_open_after=True)

    def _unit_power(self, symbol: str, power: float) -> str:
        raised = f"^{power:g}" if power % 1 else f"{power:g}".translate(TO_SUPERSCRIPT)
        return symbol + raised * (power != 1)

    def amount(self, number: Piece, unit: Piece) -> Piece:
        is_degree = unit.text in ("°", r"\mathrm{{}^{\circ}}") and "10^" not in number.text
        text = number.text + self.gap * (not is_degree) + unit.text
        return Piece(text, min(number.rank, Rank.PRODUCT), True, True)

    def quantity(self, quantity: QuantityBase, digits: int | None = None) -> Piece:
        number, units = self.number(figures(quantity.magnitude, digits)), units_of(quantity)
        return self.amount(number, self.unit(registry_of(quantity), units)) if units else number

    def bracketed(self, piece: Piece, below: Rank = Rank.ATOM) -> Piece:
        return self._in_brackets(piece.text) if piece.rank < below else piece

    def _in_brackets(self, text: str) -> Piece:
        return Piece(f"({text})")

    def product(self, factors: Sequence[Piece], has_signs: bool) -> Piece:
        """With `has_signs`, as between values, only the π of 2π goes without a sign."""
        if not factors[1:]:
            return factors[0]
        factors = [self.bracketed(x, Rank.FRACTION) for x in factors]
        text = ""
        for before, after in pairwise(factors):
            text += before.text if _FUNCTION.match(after.text) else before.closed or before.text
            is_pi = after.text.startswith(("π", r"\pi")) and before.text.isdigit()
            needs_sign = has_signs or before.is_open_after or after.is_open_before
            text += self.times if needs_sign and not is_pi else self._beside(before, after)
        rank, last = min(Rank.PRODUCT, *(x.rank for x in factors)), factors[-1]
        closed = last.closed and text + last.closed
        return Piece(text + last.text, rank, factors[0].is_open_before, last.is_open_after, closed)

    def _beside(self, before: Piece, after: Piece) -> str:
        return "" if before.text.isdigit() and after.text.startswith("π") else " "

    def fraction(self, above: Piece, below: Piece) -> Piece:
        is_numeric = (above.text + below.text).isdigit()
        above, below = self.bracketed(above, Rank.PRODUCT), self.bracketed(below, Rank.POWER)
        slash = f"{self.gap}/{self.gap}" if above.is_open_after else "/"
        return Piece(
            above.text + slash + below.text, Rank.FRACTION, above.is_open_before, not is_numeric
        )

    def power(self, base: Piece, exponent: Piece) -> Piece:
        is_whole = re.fullmatch(r"-?[0-9]+", exponent.text)
        raised = (
            exponent.text.translate(TO_SUPERSCRIPT)
            if is_whole
            else f"^{self.bracketed(exponent).text}"
        )
        base = self.bracketed(base)
        return Piece(base.text + raised, Rank.POWER, base.is_open_before)

    def root(self, inner: Piece, order: Piece) -> Piece:
        if order.text not in ("2", "3"):
            return self.power(inner, self.raised().fraction(self.number("1"), order))
        return Piece(("√" if order.text == "2" else "∛") + self.bracketed(inner).text, Rank.POWER)

    def call(self, function: str, arguments: Sequence[Piece], power: str = "") -> Piece:
        name = function + power.translate(TO_SUPERSCRIPT)
        return Piece(f"{name}({', '.join(x.text for x in arguments)})", Rank.POWER)

    def raised(self) -> Plain:
        """Return the style of an exponent."""
        return self


def _letters(text: str) -> str:
    def spelt(character: str) -> str:
        if character.isascii() or character in _IN_TEX:
            return _IN_TEX.get(character, character)
        symbol = latex_symbol(character)
        return f"{symbol} " if symbol and "mbox" not in symbol else rf"\textrm{{{character}}}"

    return "".join(map(spelt, text))


def _width(tex: str) -> float:
    return len(re.sub(r"\\(?:math..|frac|left|right|,)|[{}^_ ]", "", re.sub(r"\\times", "xx", tex)))


class TeX(Plain):
    """On `paper`, what is wider than a line is set so that it can break."""

    gap, times = r"\,", r" \times "

    def __init__(self, paper: bool = False, is_exponent: bool = False):
        self._paper, self._is_exponent = paper, is_exponent

    def raised(self) -> TeX:
        return TeX(is_exponent=True)

    def _is_wide(self, *pieces: str) -> bool:
        return self._paper and max(map(_width, pieces)) > _LINE

    def name(self, name: str) -> Piece:
        # The reader has made v_prime of v', v_bar of \bar v and t_half of t_{1/2}.
        mark = _MARK.search(name)
        stem, index = _stem_and_index(re.sub("_half$", "_½", _MARK.sub("", name, count=1)))
        change, stem = ("Δ", stem[1:]) if stem[1:] and stem[0] == "Δ" else ("", stem)
        text = re.sub(r"(?<=\w)(\{[-+]\})(?=\]$)", r"^\1", _letters(stem))
        if stem[1:]:
            text = rf"\{'mathrm' if _UPRIGHT.fullmatch(stem) else 'mathit'}{{{text}}}"
        if mark:
            text = f"{text}'" if mark[1] == "prime" else rf"\{mark[1]}{{{text}}}"
        text = _letters(change) + text
        if re.search("[a-zA-Z]{2}", index):
            return Piece(rf"{text}_{{\mathrm{{{_letters(index)}}}}}")
        return Piece(text + f"_{{{_letters(index)}}}" * bool(index))

    def number(self, text: str) -> Piece:
        tex = re.sub(r"e([-+]\d+)", lambda x: rf"{{\times}}10^{{{int(x[1])}}}", text)
        tex = re.sub(r"^(-?)1\{\\times\}", r"\1", tex).replace("…", r"\ldots")
        tex = re.sub("nan|inf", r"\\mathrm{\g<0>}", tex).replace(", ", r",\ ")
        return super().number(text)._replace(text=tex)

    def unit(self, registry: PlainRegistryBase, units: Powers) -> Piece:
        piece = super().unit(registry, units)
        text = piece.text.replace(" ", r"\,")
        return piece._replace(text=rf"\mathrm{{{text}}}")

    def _unit_power(self, symbol: str, power: float) -> str:
        stem, index = _stem_and_index(symbol) if "_" in symbol else (symbol, "")
        text = _letters(stem) + f"_{{{_letters(index)}}}" * bool(index)
        text = text.replace(" ", "{}")
        return text if power == 1 else f"{{{text}}}^{{{power:g}}}"

    def _in_brackets(self, text: str, pair: str = "()") -> Piece:
        sizes = (r"\Bigl", r"\Bigr") if self._is_wide(text) else (r"\left", r"\right")
        return Piece(f"{sizes[0]}{pair[0]}{text}{sizes[1]}{pair[1]}")

    def _beside(self, before: Piece, after: Piece) -> str:
        return r"\," if r"\mathit" in before.text + after.text else " "

    def fraction(self, above: Piece, below: Piece) -> Piece:
        if self._is_exponent:
            return super().fraction(above, below)
        if self._is_wide(above.text, below.text):
            above, below = self.bracketed(above, Rank.PRODUCT), self.bracketed(below, Rank.POWER)
            text = rf"{above.closed or above.text}\mathbin{{\Big/}}{below.text}"
            return Piece(text, Rank.FRACTION, above.is_open_before, True)
        is_numeric = (above.text + below.text).isdigit()
        return Piece(rf"\frac{{{above.text}}}{{{below.text}}}", Rank.POWER, is_numeric)

    def power(self, base: Piece, exponent: Piece) -> Piece:
        base = self.bracketed(base)
        if self._is_wide(exponent.text):
            text = rf"{base.text}\mathbin{{\uparrow}}{self._in_brackets(exponent.text).text}"
            return Piece(text, Rank.POWER, base.is_open_before)
        text = (
            f"{{{base.text}}}" if "'" in base.text or base.text.endswith(r"\circ}}") else base.text
        )
        return Piece(f"{text}^{{{exponent.text}}}", Rank.POWER, base.is_open_before)

    def root(self, inner: Piece, order: Piece) -> Piece:
        if self._is_wide(inner.text):
            return self.power(inner, self.raised().fraction(self.number("1"), order))
        return Piece(rf"\sqrt{f'[{order.text}]' * (order.text != '2')}{{{inner.text}}}", Rank.POWER)

    def call(self, function: str, arguments: Sequence[Piece], power: str = "") -> Piece:
        if function == "abs":
            return self._in_brackets(arguments[0].text, "||")
        stem, index = (function[:3], function[3:]) if function[:3] == "log" else (function, "")
        name = f"\\{stem}" if stem in _OPERATORS else rf"\mathrm{{{stem}}}"
        name += f"_{{{index}}}" * bool(index) + f"^{{{power}}}" * bool(power)
        first = arguments[0]
        is_angle = re.fullmatch(r"[\d.()]+\\mathrm\{\{\}\^\{\\circ\}\}", first.text)
        closed = name + self._in_brackets(r",\ ".join(x.text for x in arguments)).text
        may_be_bare = stem in _OPERATORS and stem != "exp" and not self._is_exponent
        if may_be_bare and (first.rank is Rank.ATOM or is_angle):
            return Piece(f"{name} {first.text}", Rank.POWER, closed=closed)
        return Piece(closed, Rank.POWER)
