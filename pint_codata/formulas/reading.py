"""Settles what each name in a formula means, from where it stands and what the user declared."""

from __future__ import annotations

import itertools
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import pint

from ..data.names import find_name
from ..errors import MissingConstantError, ParseError
from ..text import limits
from ..text.grammar import parse
from ..text.numbers import TO_SUPERSCRIPT, tidy
from ..text.tree import Node, Word
from ..units.definitions.year import YearRegistry
from .dimension import Dimension
from .inference import Inference
from .leaves import Leaves, Symbol
from .lexicon import Lexicon, Meaning, Sense
from .senses import Choice, Senses
from .shaping import Shaping

_IN_WORDS = re.compile(r"[A-Za-z][^_*^+]* [^_*^+]*[\w).]")
_FLATTENED_POWER = re.compile(r"-[1-9](?![\w.,(^])")
_MOST_OPEN_CHOICES = 5


class Attempt(NamedTuple):
    """One way to read the whole formula."""

    #: For each word, which of its senses.
    senses: tuple[Sense, ...]
    tree: Node
    #: None if its sums, its arguments or the target disagree.
    dimension: Dimension | None

    @property
    def is_named(self) -> bool:
        return self.dimension is not None and bool(self.dimension.kind)


class Reading:
    """The `tree` with its names settled, and the sense that each word was given.

    `target` is the dimension that the result must have, if that is known.
    """

    written: Node
    tree: Node
    choices: list[Choice]
    senses: tuple[Sense, ...]

    def __init__(
        self,
        registry: YearRegistry,
        text: str,
        symbols: Mapping[str, Symbol],
        target: Dimension | None = None,
        is_value: bool = False,
    ):
        limits.check_length(text)
        self.text, self.target, self.is_value = text, target, is_value
        self.lexicon, self.leaves = Lexicon(registry, symbols), Leaves(registry, text, symbols)
        # A table's name in words, such as "Bohr magneton in eV/T", stands for that constant.
        if _IN_WORDS.fullmatch(text.strip()) and (whole := find_name(text)):
            self._read(Word(0, len(text), whole.name))
            return
        self._read(parse(text, names=self.lexicon.keywords))
        if (respelled := self._with_raised_powers()) != text and self.chosen.dimension is None:
            as_typed = self.written, self.choices, self.senses, self.tree
            self._read(parse(respelled, names=self.lexicon.keywords))
            if self.chosen.dimension is None:
                self.written, self.choices, self.senses, self.tree = as_typed

    def _read(self, tree: Node) -> None:
        self.written = tree
        self.choices = Senses(self.lexicon, self.leaves, tree, self.is_value).choices
        self.senses = tuple(choice.senses[0] for choice in self.choices)
        if any(choice.senses[1:] for choice in self.choices):
            self.senses = self._best()
        self.tree = self._shaped(self.senses)

    def _with_raised_powers(self) -> str:
        """Return the text with the -1 of cm-1 raised, as it was before it was copied."""
        text = tidy(self.text)
        pieces = list(self.text)
        for choice, sense in zip(self.choices, self.senses, strict=True):
            if sense[-1].kind == "unit" and (
                power := _FLATTENED_POWER.match(text, choice.word.end)
            ):
                pieces[power.start() : power.end()] = power[0].translate(TO_SUPERSCRIPT)
        return "".join(pieces)

    def _shaped(self, senses: tuple[Sense, ...]) -> Node:
        by_start = {c.word.start: sense for c, sense in zip(self.choices, senses, strict=True)}
        return Shaping(self.leaves, by_start).shaped(self.written)

    def attempt(self, senses: tuple[Sense, ...]) -> Attempt:
        """Return a way to read the formula, with no dimension if it cannot be read so."""
        try:
            tree = self._shaped(senses)
            inference = Inference(self.leaves, tree)
        except (ParseError, pint.PintError, MissingConstantError):
            return Attempt(senses, self.written, None)
        fits = not inference.faults and self.target in (None, inference.dimension)
        return Attempt(senses, tree, inference.dimension if fits else None)

    @property
    def chosen(self) -> Attempt:
        return self.attempt(self.senses)

    def with_sense(self, place: int, sense: Sense) -> Attempt:
        return self.attempt((*self.senses[:place], sense, *self.senses[place + 1 :]))

    def _best(self) -> tuple[Sense, ...]:
        """Keep the likeliest senses, unless only others fit, or only others give a named result."""
        first = self.attempt(self.senses)
        if first.is_named or (first.dimension is not None and self.target is not None):
            return self.senses
        must_change = first.dimension is None
        places = [
            i
            for i, c in enumerate(self.choices)
            if c.senses[1:] and (must_change or c.goes_by_name)
        ]
        others = [self.attempt(senses) for senses in self._variations(places)]
        fitting = [other for other in others if other.dimension is not None]
        named = [other for other in fitting if other.is_named]
        return next(iter(named + fitting * must_change), first).senses

    def _variations(self, places: list[int]) -> Iterator[tuple[Sense, ...]]:
        """Yield the readings that change the words at these places, the fewest changes first."""
        groups = [[place] for place in places]
        if len(groups) > _MOST_OPEN_CHOICES:
            by_name = defaultdict(list)
            for place in places:
                by_name[self.choices[place].word.name].append(place)
            groups = list(by_name.values())[:3]
        for count in range(1, len(groups) + 1):
            for some in itertools.combinations(groups, count):
                changed = set(itertools.chain(*some))
                yield tuple(c.senses[i in changed] for i, c in enumerate(self.choices))

    @property
    def meanings(self) -> list[Meaning]:
        return [meaning for sense in self.senses for meaning in sense]
