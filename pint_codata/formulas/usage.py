"""How physicists use letters: which spellings are everyday units, and which are mostly symbols."""

import unicodedata

# By symbol, the prefixes that it commonly takes.
_USUAL_PREFIXES = {
    "m": "k d c m µ n p f",
    "g": "k m µ n p",
    "s": "m µ n p f",
    "A": "M k m µ n p f",
    "K": "m µ n",
    "N": "M k m µ n p",
    "J": "E P T G M k m µ n p f a",
    "W": "T G M k m µ n p",
    "C": "k m µ n p f",
    "V": "M k m µ n",
    "F": "m µ n p f a",
    "h": "",
    "H": "m µ n",
    "S": "m µ n",
    "T": "m µ n p",
    "G": "M k m µ",
    "L": "d c m µ n",
    "l": "d c m µ n",
    "t": "k M G",
    "b": "m µ n p f",
    "B": "k M G T d",
    "M": "m µ n",
    "P": "c",
    "a": "h",
    "u": "",
}
_EVERYDAY = {
    prefix + symbol
    for symbol, usual in _USUAL_PREFIXES.items()
    for prefix in ("", *usual.replace("µ", "μ u").split())
}
#: Units that Pint has without a prefix, but that few would mean.
_OBSCURE = set("Nm Ne Td Tt at rd th gi gr ct pk bu Ba Bi Gb Mx St mu dr fc ln li ua Le Ly".split())

#: In the tables, yet what a number is measured in: 13.6 eV stays in electronvolts.
UNIT_WORDS = set("eV electron_volt electronvolt u amu hartree Ha bohr atm atmosphere".split())
#: Constants that take a prefix all the same.
PREFIXED_CONSTANTS = UNIT_WORDS | {"E_h", "Eh"}
PURE_NUMBERS = {"pi", "π", "ln10", "wien_x", "wien_u", "eulers_number"}
#: Units that are more often a symbol whose value was forgotten.
SYMBOL_LETTERS = set("a A b B C d D g H l L m M N P S t T U V λ lambda gamma γ".split())
#: Not the constants that their letters spell, nor one without its underscore.
NOT_CONSTANTS = {"mu", "Mu", "KJ", "KV", "Re", "Fe", "Ge", "Rh"}
#: Words that Pint reads otherwise than they are meant, or not at all, and what to write for them.
FALSE_FRIENDS = {
    "Nm": "for newton metres write N m",
    "Js": "for joule seconds write J s",
    "Ns": "for newton seconds write N s",
    "Pas": "for pascal seconds write Pa s",
    "eVs": "for electronvolt seconds write eV s",
    "kT": "for the thermal energy give T a value; for the unit write kilotesla",
}
#: The keywords for which a lone h, G or F is the unit.
SYMBOLS_FOR_UNIT = {"h": ("t", "T", "tau", "τ", "dt"), "G": ("B",), "F": ("C",)}

GREEK = {
    unicodedata.name(letter).split()[-1].replace("LAMDA", "LAMBDA").lower(): letter
    for letter in "αβγδεζηθικλμνξπρστυφχψω"
}
GREEK |= {name.capitalize(): letter.upper() for name, letter in GREEK.items()}


def is_everyday(word: str, prefix: str, unit_symbol: str) -> bool:
    """Whether a word that Pint reads as this prefix and unit is surely meant as that unit."""
    if word in _EVERYDAY or len(word) > 3:
        return True
    return (
        unit_symbol not in _USUAL_PREFIXES and word not in _OBSCURE
        if prefix
        else word not in _OBSCURE
    )
