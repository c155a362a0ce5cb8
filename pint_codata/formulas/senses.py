"""The senses that each word of a formula may have where it stands, the likeliest first."""

from __future__ import annotations

from dataclasses import dataclass

from ..data.names import UNIT_SYMBOLS_KEPT, resolve
from ..errors import ParseError
from ..text.tree import Node, Power, Product, Word, plain_number
from ..units.access import units_of
from .amounts import Amount, Link, amounts_in, links_of
from .dimension import Dimension, rational
from .leaves import Leaf, Leaves
from .lexicon import Lexicon, Meaning, Sense
from .usage import UNIT_WORDS


@dataclass
class Choice:
    """One word of the text, and what it may mean."""

    word: Word
    senses: list[Sense]
    amount: Amount | None = None
    #: Whether the second sense may win merely by giving a dimension that has a name.
    goes_by_name: bool = False
    #: A sense that is never taken, but that the user is told of if only it has a name.
    rival: Sense | None = None
    #: Whether the user is told of the second sense in any case.
    is_doubtful: bool = False


class Senses:
    """`is_value` says that the text is a keyword's, where a number with units is just that."""

    def __init__(self, lexicon: Lexicon, leaves: Leaves, tree: Node, is_value: bool):
        self.lexicon, self.leaves, self.text = lexicon, leaves, leaves.text
        self._tree, self._is_value = tree, is_value
        self._words = list(tree.words())
        self._exponents = {
            node.operands[0].start: node.operands[1]
            for node in tree.walk()
            if isinstance(node, Power) and isinstance(node.operands[0], Word)
        }
        amounts = [a for a in amounts_in(tree, self._may_be_unit) if self._is_amount(a)]
        self._amounts = {word.start: amount for amount in amounts for word in amount.words}
        # First without regard to which keywords go unused, to find out which those are.
        self._unused: set[str] = set()
        self.choices = [self._choice(word) for word in self._words]
        used = {part.key for c in self.choices for part in c.senses[0] if part.kind == "symbol"}
        self._unused = set(leaves.symbols) - used
        if self._unused:
            self.choices = [self._choice(word) for word in self._words]
        for choice in self.choices:
            if not choice.senses[0]:
                raise lexicon.unknown(choice.word.name)

    def _may_be_unit(self, word: Word) -> bool:
        lexicon, name = self.lexicon, word.name
        if lexicon.symbol(name):
            return len(name) <= 2 and lexicon.is_everyday_unit(name)
        return bool(
            name in UNIT_SYMBOLS_KEPT or (not lexicon.constant(name) and lexicon.unit(name))
        )

    def _is_amount(self, amount: Amount) -> bool:
        """Units with no number are an amount only if no symbol is among them, nor leads them."""
        if amount.number is not None:
            return True
        names = [word.name for word in amount.words]
        if any(self.lexicon.symbol(n) or self._spelt_of_symbols(n) for n in names):
            return False
        return any(name not in UNIT_SYMBOLS_KEPT for name in names)

    def _choice(self, word: Word) -> Choice:
        lexicon, name, amount = self.lexicon, word.name, self._amounts.get(word.start)
        if symbol := lexicon.symbol(name):
            return self._symbol(word, symbol, amount)
        if name.startswith("["):
            return Choice(word, [(Meaning("dimension", name, name),)])
        if name in UNIT_SYMBOLS_KEPT and amount:
            return self._constant_or_unit(word, amount)
        if name in UNIT_WORDS and name == self.text.strip() and not self._spelt_of_symbols(name):
            return Choice(word, [(Meaning("constant", resolve(name).name, name),)])
        constant = lexicon.constant(name)
        # Pint's short names, such as a0 and Eh, give way to symbols that would go unused.
        if constant and not (len(name) == 2 and self._uses_unused(self._spelt_of_symbols(name))):
            return Choice(word, [self._with_euler((constant,), word)], amount)
        if lexicon.is_everyday_unit(name):
            return self._everyday_unit(word, amount)
        return Choice(word, [self._with_euler(self._run_together(word, amount), word)], amount)

    def _symbol(self, word: Word, symbol: Meaning, amount: Amount | None) -> Choice:
        """Tell the m of 9.81 m/s^2 from the mass m."""
        if amount is None or not (amount.is_firm or amount.words[1:]):
            return Choice(word, [(symbol,)])
        unit = (Meaning("unit", word.name, word.name),)
        is_repeated = sum(word.name in other.name for other in self._words) > 1
        others = [other.name for other in amount.words if not self.lexicon.symbol(other.name)]
        if not any(map(self._is_surely_unit, others)):
            is_alone = amount.is_firm and not amount.is_coefficient and not amount.words[1:]
            return Choice(
                word, [(symbol,)], amount, rival=unit if is_alone and is_repeated else None
            )
        if not self._dimension_as_units(amount).kind:
            return Choice(word, [(symbol,), unit], amount, goes_by_name=is_repeated)
        if is_repeated:
            return Choice(word, [unit, (symbol,)], amount)
        is_first = word is amount.words[0] and amount.is_firm
        return Choice(word, [(symbol,), unit], amount, is_doubtful=is_first)

    def _is_surely_unit(self, name: str) -> bool:
        is_other = name in UNIT_SYMBOLS_KEPT or self._spelt_of_symbols(name)
        return self.lexicon.is_everyday_unit(name) and not is_other

    def _constant_or_unit(self, word: Word, amount: Amount) -> Choice:
        """Decide what can be decided of h, G or F from its own amount."""
        constant = (Meaning("constant", resolve(word.name).name, word.name),)
        unit = (Meaning("unit", word.name, word.name),)
        is_whole = not self.text[amount.span[1] :].strip() and not self.text[
            : amount.span[0]
        ].strip(" -+")
        if self._is_value and is_whole and amount.number is not None:
            return Choice(word, [unit], amount)
        has_units = any(self._is_surely_unit(other.name) for other in amount.words)
        if amount.is_coefficient or not (amount.is_firm or has_units):
            is_rate = is_whole and amount.number is not None and plain_number(amount.number) != 1
            return Choice(
                word, [constant, unit], amount, rival=unit if amount.is_firm or is_rate else None
            )
        is_spaced_divisor = self.text[: word.start].endswith("/ ")
        if has_units and not is_spaced_divisor and self._dimension_as_units(amount).kind:
            with_constant = self._dimension_as_units(amount, constants=True)
            if not with_constant.kind or (self._is_value and is_whole):
                return Choice(word, [unit, constant], amount)
        return Choice(word, [constant, unit], amount, goes_by_name=True)

    def _dimension_as_units(self, amount: Amount, constants: bool = False) -> Dimension:
        """Return the dimension of an amount with every word a unit, or h, G and F constants."""

        def of(node: Node) -> Dimension:
            if isinstance(node, Word):
                meaning = Meaning("unit", node.name, node.name)
                meaning = (constants and self.lexicon.constant(node.name)) or meaning
                return self.leaves.dimension(Leaf(node.start, node.end, node.name, meaning))
            if isinstance(node, Power):
                return of(node.operands[0]) ** rational(plain_number(node.operands[1]) or 0)
            assert isinstance(node, Product)
            return of_links(links_of(node))

        def of_links(links: list[Link]) -> Dimension:
            total = Dimension()
            for joint, node in links:
                total = total / of(node) if joint == "/" else total * of(node)
            return total

        return of_links(amount.units)

    def _everyday_unit(self, word: Word, amount: Amount | None) -> Choice:
        unit, product = (Meaning("unit", word.name, word.name),), self._spelt_of_symbols(word.name)
        is_measured = amount is not None and (amount.is_firm or len(amount.words) > 1)
        if self._uses_unused(product) and not (amount and amount.is_firm):
            return Choice(word, [product])
        if constant := self.lexicon.constant_without_underscore(word.name):
            is_unit = self._is_about_bytes(is_measured) if word.name == "kB" else is_measured
            return Choice(word, [unit, (constant,)] if is_unit else [(constant,), unit], amount)
        if word.name == "dm" and not amount and "m" in self._unused:
            return Choice(word, [(Meaning("change", "m", "dm"),)])
        if product:
            return Choice(word, [unit, product], amount, rival=None if is_measured else product)
        with_constants = filter(self._uses_unused, self.lexicon.splits(word.name, self._unused))
        return Choice(word, [unit, *with_constants][:2], amount)

    def _is_about_bytes(self, is_measured: bool) -> bool:
        """Whether kB is a kilobyte: beside other bytes, or in an amount far from any heat."""
        kinds, registry = set(), self.lexicon.registry
        for name in {word.name for word in self._words} - {"kB"}:
            if symbol := self.lexicon.symbol(name):
                dimension, quantity = self.leaves.symbols[symbol.key]
            elif self.lexicon.is_everyday_unit(name):
                quantity = registry.Quantity(1, name)
                dimension = Dimension.of(quantity.dimensionality)
            else:
                is_measured = False
                continue
            if quantity is not None and "bit" in units_of(
                registry.get_root_units(quantity.units)[1]
            ):
                return True
            kinds.add(dimension.kind)
        return is_measured and kinds.isdisjoint(("temperature", "energy", "entropy"))

    def _run_together(self, word: Word, amount: Amount | None) -> Sense:
        """Read a word that is no symbol, constant or everyday unit; if nothing fits, no sense."""
        lexicon, name = self.lexicon, word.name
        splits = lexicon.splits(name, self._unused)
        split = splits[0] if splits else ()
        constant = lexicon.constant_without_underscore(name)
        if constant and not self._uses_unused(split):
            if not (split and word.start in self._exponents) or any(
                p.kind == "symbol" for p in split
            ):
                return (constant,)
            splits = [(constant,), split]
        if splits[1:]:
            one, other = (" ".join(part.spelling for part in sense) for sense in splits)
            raise ParseError(f"{name} may be {one} or {other}; add spaces", self.text, word.start)
        is_measured = amount is not None and amount.is_firm
        is_prefixed = is_measured and name[1:] in ("F", "G") and lexicon.unit(name)
        if split and not (is_prefixed and all(part.kind == "constant" for part in split)):
            return split
        if name[0] in "dΔδ∂" and not is_measured and (symbol := lexicon.symbol(name[1:])):
            return (Meaning("change", symbol.key, name),)
        return (unit,) if (unit := lexicon.unit(name)) else ()

    def _spelt_of_symbols(self, name: str) -> Sense:
        splits = self.lexicon.splits(name, self.leaves.symbols) if self.leaves.symbols else []
        return next((s for s in splits if all(part.kind == "symbol" for part in s)), ())

    def _uses_unused(self, sense: Sense) -> bool:
        return any(part.kind == "symbol" and part.key in self._unused for part in sense)

    def _with_euler(self, sense: Sense, word: Word) -> Sense:
        """Make e to a power that is not a plain number Euler's number."""
        exponent = self._exponents.get(word.start)
        if sense[-1:] != (Meaning("constant", "elementary_charge", "e"),) or exponent is None:
            return sense
        is_plain = plain_number(exponent) is not None
        return sense if is_plain else (*sense[:-1], Meaning("number", "eulers_number", "e"))
