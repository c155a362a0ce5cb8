"""What a word can mean anywhere: a symbol, a constant, a unit, or several run together."""

import keyword
import re
from collections.abc import Collection, Iterable
from functools import cache
from typing import Literal, NamedTuple

from ..data.keys import symbol_key
from ..data.names import UNIT_SYMBOLS_KEPT, all_names, find_identifier, suggestion
from ..errors import UnknownConstantError
from ..units.definitions.year import YearRegistry
from . import usage

_LONGEST_RUN = 60
_GREEK_NAME = re.compile(f"(?:{'|'.join(usage.GREEK)})(?![a-z])")


class Meaning(NamedTuple):
    """`key` is the user's keyword, the constant's name, or the word itself."""

    kind: Literal["symbol", "constant", "unit", "number", "dimension", "change"]
    key: str
    #: As it was typed.
    spelling: str


#: One way to read a word: the factors that it stands for.
Sense = tuple[Meaning, ...]


def _loosely(name: str) -> str:
    """Return one key for θ_1, θ1 and theta_1."""
    greek = _GREEK_NAME.match(name)
    return (usage.GREEK[greek[0]] + name[greek.end() :] if greek else name).replace("_", "")


@cache
def _without_underscores() -> dict[str, str]:
    symbols = {symbol_key(s): n.name for n in all_names().values() for s in n.symbols}
    joined = {s.replace("_", ""): name for s, name in symbols.items() if "_" in s and len(s) < 12}
    # μ_B is among the symbols, but not every mu has its Greek twin there.
    greek = {s: _loosely(s) for s in symbols if _GREEK_NAME.match(s) and "_" in s}
    joined |= {loose: symbols[s] for s, loose in greek.items()}
    joined |= {f"{loose[0]}_{loose[1:]}": symbols[s] for s, loose in greek.items()}
    return {s: name for s, name in joined.items() if s not in usage.NOT_CONSTANTS}


class Lexicon:
    """The words of one registry, with the keywords of one call."""

    def __init__(self, registry: YearRegistry, keywords: Iterable[str]):
        self.registry = registry
        self.keywords = {}
        for name in keywords:
            self.keywords[symbol_key(name)] = name
            if keyword.iskeyword(name.removesuffix("_")):
                self.keywords.setdefault(name.removesuffix("_"), name)
        self._loose = {_loosely(spelling): name for spelling, name in self.keywords.items()}
        self._prefix_and_unit = cache(self._look_up)

    def symbol(self, word: str) -> Meaning | None:
        name = self.keywords.get(symbol_key(word))
        if name is None and not find_identifier(word):
            name = self._loose.get(_loosely(symbol_key(word)))
            # With m_s declared, ms is still a millisecond.
            if name and "_" in name.rstrip("_") and self.is_everyday_unit(word):
                return None
        return None if name is None else Meaning("symbol", name, word)

    def constant(self, word: str) -> Meaning | None:
        if word in usage.PURE_NUMBERS:
            return Meaning("number", word, word)
        name = None if word in usage.UNIT_WORDS else find_identifier(word)
        return None if name is None else Meaning("constant", name.name, word)

    def constant_without_underscore(self, word: str) -> Meaning | None:
        name = _without_underscores().get(symbol_key(word))
        return None if name is None else Meaning("constant", name, word)

    def unit(self, word: str) -> Meaning | None:
        return Meaning("unit", word, word) if self._prefix_and_unit(word) else None

    def is_everyday_unit(self, word: str) -> bool:
        if not (found := self._prefix_and_unit(word)):
            return False
        prefix, unit = found
        return usage.is_everyday(
            symbol_key(word), self.registry.get_symbol(unit) if prefix else None
        )

    def _look_up(self, word: str) -> tuple[str, str] | None:
        name = word.replace("°", "degree")
        for preprocess in self.registry.preprocessors:
            name = preprocess(name).strip()
        if name == "dimensionless":
            return "", name
        for prefix, unit, _ in self.registry.parse_unit_name(name) if len(word) <= 100 else ():
            if not (prefix and self._is_prefixed_constant(word, prefix)):
                return prefix, unit
        return None

    def _is_prefixed_constant(self, word: str, prefix: str) -> bool:
        """Pint would make a milli-c of mc, but a constant takes no prefix."""
        rest = word[2:] if prefix == "deca" and word.startswith("da") else word[1:]
        is_unit = (
            rest in usage.PREFIXED_CONSTANTS or rest in UNIT_SYMBOLS_KEPT or rest.endswith("_90")
        )
        return not (is_unit or word.startswith(prefix)) and self.constant(rest) is not None

    def splits(self, word: str, wanted: Collection[str] = ()) -> list[Sense]:
        """Return the best ways to spell a word with two or more symbols and constants.

        The best has the most of the `wanted` symbols, then the fewest parts, then the most symbols.
        """
        if len(word) > _LONGEST_RUN:
            return []
        best: dict[int, tuple[tuple[int, int, int], list[Sense]]] = {0: ((0, 0, 0), [()])}
        for end in range(1, len(word) + 1):
            for start in [start for start in best if start < end]:
                if end - start == len(word) or not (part := self._part(word[start:end])):
                    continue
                (unused, parts, constants), senses = best[start]
                is_symbol = part.kind == "symbol"
                is_wanted = is_symbol and part.key in wanted
                cost = unused - is_wanted, parts + 1, constants + (not is_symbol)
                longer = [(*sense, part) for sense in senses]
                if end not in best or cost < best[end][0]:
                    best[end] = cost, longer
                elif cost == best[end][0]:
                    best[end] = cost, (best[end][1] + longer)[:2]
        senses = best[len(word)][1] if len(word) in best else []
        # Nobody writes c twice for its square, so this keeps ordinary words out.
        return [
            sense
            for sense in senses
            if len({part.key for part in sense}) == len(sense)
            and (word not in usage.NOT_CONSTANTS or any(part.kind == "symbol" for part in sense))
        ]

    def _part(self, word: str) -> Meaning | None:
        # A stray underscore is a subscript that lost its letter, not the end of a symbol.
        if word.startswith("_") or word.endswith("_"):
            return None
        return self.symbol(word) or self.constant(word) or self.constant_without_underscore(word)

    def unknown(self, word: str) -> UnknownConstantError:
        """Return the error for a word that means nothing, with what may have been meant."""
        message = f"there is no constant or unit named {word[:_LONGEST_RUN]!r}"
        if len(word) > _LONGEST_RUN:
            return UnknownConstantError(f"{message}…")
        if word in usage.FALSE_FRIENDS:
            return UnknownConstantError(f"{message}; {usage.FALSE_FRIENDS[word]}")
        spellings = (word.lower(), word.capitalize(), word[0].lower() + word[1:], word.upper())
        near = [name for name in self.keywords if name.lower() == word.lower()]
        near += [other for other in spellings if len(word) > 1 and self.is_everyday_unit(other)]
        hint = f"; did you mean {near[0]}?" if near else suggestion(word)
        missing = [x for x in dict.fromkeys(word) if not self._part(x)]
        if len(word) <= 4 and word.isalpha() and missing and not near:
            hint = hint if len(word) > 3 else ""
            what = "a symbol" if len(word) == 1 else "a product"
            hint += " If" if hint else "; if"
            hint += f" it is {what}, give a value to {' and '.join(missing)}"
        return UnknownConstantError(message + hint)
