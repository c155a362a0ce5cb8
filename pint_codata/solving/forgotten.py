"""Refuses a second symbol with no value, though it spells a unit."""

import re

from ..errors import ParseError
from ..formulas.doubts.names import is_measured
from ..formulas.inference import Inference
from ..formulas.leaves import is_unit
from ..formulas.reading import Reading
from ..formulas.sites import Site
from ..formulas.usage import GREEK
from ..text.tree import Node, Product

_JOINT = re.compile(" *[/·⋅] *")
_AMOUNT_IN_BRACKETS = re.compile(r" *\(-?[\d.]+ +[^\W\d]")


def refuse_forgotten_values(reading: Reading, tree: Node | None) -> None:
    """Refuse the V of pV = nRT as a volt: the unknown would make up for any dimension."""
    pairs = zip(reading.sites, reading.senses, strict=True)
    units = [(site, sense[0].key) for site, sense in pairs if [x.kind for x in sense] == ["unit"]]
    for site, key in units:
        if not (missing := _symbols_in(site)) or is_measured(reading, site):
            continue
        follows_a_unit = any(
            _JOINT.fullmatch(reading.text, other.word.end, site.word.start)
            and not _symbols_in(other)
            for other, _ in units
        )
        if not (follows_a_unit or _is_arithmetic(reading, site) or _is_scale(reading, site, tree)):
            reason = (
                f"{' and '.join(missing)} {'have' if missing[1:] else 'has'} no value, and only "
                f"one symbol can be unknown; if {site.name} is the unit, write "
                f"{reading.leaves.registry.Unit(key):D}"
            )
            raise ParseError(reason, reading.text, site.word.start)


def _symbols_in(site: Site) -> list[str]:
    """Return the symbols without a value that the name of a unit may stand for."""
    name, lexicon = site.name, site.lexicon
    if not name.isalpha() or name == "Å":
        return []
    if len(name) == 1 or name in GREEK:
        return [name]
    if len(name) > 3 or (site.is_everyday and not any(own in name for own in site.scene.unused)):
        return []
    return [x for x in name if not (lexicon.symbol(x) or lexicon.constant(x))]


def _is_arithmetic(reading: Reading, site: Site) -> bool:
    """Whether it is the m of 0.5 m(20 N)."""
    return site.is_beside_number and bool(_AMOUNT_IN_BRACKETS.match(reading.text, site.word.end))


def _is_scale(reading: Reading, site: Site, tree: Node | None) -> bool:
    """Whether a unit divides a value to give a number, as in T/K or c/(m/s)."""
    return tree is not None and any(
        sign < 0
        and divisor.start <= site.word.start < divisor.end
        and all(map(is_unit, divisor.words()))
        and not Inference(reading.leaves, product).dimension
        for product in tree.walk()
        if isinstance(product, Product)
        for divisor, sign in zip(product.operands, product.signs, strict=True)
    )
