"""Decides which constants a year adjusts and which relation gives each of the others."""

from dataclasses import dataclass
from decimal import Decimal

from .algebra import Value, evaluate, names_in
from .catalogue import BuildError, Catalogue, Settings
from .listings import Row
from .printed import Printed

# Numbers and units that need no adjustment, in coherent SI units.
_FIXED = dict.fromkeys(
    "m kg s A K mol sr lm N J W Pa Hz C V S F H T Wb ohm volt ampere coulomb watt farad henry".split(),  # noqa: E501
    "1",
) | {
    "pi": "3.141592653589793238462643383280",
    "wien_x": "4.965114231744276303698759131323",
    "wien_u": "2.821439372122078893403191330294",
    "fm": "1e-15",
    "nm": "1e-9",
    "cm": "1e-2",
    "inch": "0.0254",
    "g": "1e-3",
    "pound": "0.45359237",
    "year": "31557600",
    "MHz": "1e6",
    "GHz": "1e9",
    "dyn": "1e-5",
    "erg": "1e-7",
    "cal": "4.184",
    "cal_it": "4.1868",
    "microohm": "1e-6",
    "Fr": str(Decimal("1e-9").sqrt()),
}
_MULTIPLES_OF_EV = {"MeV": "1e6", "GeV": "1e9"}


@dataclass(frozen=True)
class Measurement:
    """A printed row as a constraint, in the catalogue's unit and with today's sign."""

    row: Row
    value: Decimal
    std_dev: Decimal
    last_digit: Decimal
    std_dev_step: Decimal

    @property
    def name(self) -> str:
        return self.row.constant.name


class Model:
    """A year's exact and adjusted constants, and the relations that give all the rest."""

    def __init__(self, year: int, catalogue: Catalogue, settings: Settings, rows: list[Row]):
        self.year, self.catalogue, self.settings, self.rows = year, catalogue, settings, rows
        self.exact = [c.name for c in catalogue.constants.values() if c.is_defined_in(year)]
        self.adjusted: list[str] = []
        for name in (catalogue.by_symbol[symbol].name for symbol in settings.adjusted):
            is_given = self.row_of(name) or name in settings.unprinted
            if is_given and name not in self._determined():
                self.adjusted.append(name)
        #: Everything the year determines, in the order of evaluation; None for the inputs.
        self.relations = self._determined()
        if missing := [row.label for row in rows if row.constant.name not in self.relations]:
            raise BuildError(f"{year}: no relation or adjusted constant determines {missing}")

        #: The adjusted constants as printed, before any guard digits.
        self.start = {name: self._printed_input(name) for name in self.adjusted}
        values = self.values({name: entry.value for name, entry in self.start.items()})
        self.measurements = [self._measurement(row, values) for row in rows]
        for measurement in self.measurements:
            self._check_exactness(measurement, values[measurement.name])

    def row_of(self, name: str) -> Row | None:
        """Return the first row that prints this constant's number."""
        for wanted in (name, self.catalogue.constants[name].same_number_as):
            for row in self.rows:
                if row.constant.name == wanted:
                    return row
        return None

    def values(self, given: dict[str, Decimal]) -> dict[str, Value]:
        """Return every constant's number in the catalogue's unit, given at least the adjusted."""
        numbers: dict[str, Value] = {}
        in_si: dict[str, Value] = {}
        for name, relation in self.relations.items():
            constant = self.catalogue.constants[name]
            unit = self._evaluate(constant.unit, in_si, as_units=True)
            if name in given:
                numbers[name] = Value(given[name], {name: Decimal(1)})
            elif relation:
                numbers[name] = self._evaluate(relation, in_si) / unit
            else:
                numbers[name] = self._evaluate(str(constant.exact), in_si)
            in_si[name] = numbers[name] * unit
        return numbers

    def _evaluate(self, text: str, in_si: dict[str, Value], as_units: bool = False) -> Value:
        def look_up(word: str) -> Value:
            name = self._constant_named(word, as_units)
            if name is None:
                return Value(Decimal(_FIXED[word]))
            return in_si[name] * Value(Decimal(_MULTIPLES_OF_EV.get(word, 1)))

        return evaluate(text, look_up)

    def _constant_named(self, word: str, as_units: bool) -> str | None:
        if word in _MULTIPLES_OF_EV:
            word = "eV"
        if word in self.catalogue.by_symbol and not (as_units and word in _FIXED):
            return self.catalogue.by_symbol[word].name
        if word not in _FIXED:
            raise BuildError(f"{word!r} is neither in catalogue.toml nor a unit of model.py")
        return None

    def _determined(self) -> dict[str, str | None]:
        known: dict[str, str | None] = {}

        def can_evaluate(text: str, as_units: bool = False) -> bool:
            needed = {self._constant_named(word, as_units) for word in names_in(text)}
            return needed - {None} <= known.keys()

        while True:
            count = len(known)
            for name, constant in self.catalogue.constants.items():
                if name in known or not can_evaluate(constant.unit, as_units=True):
                    continue
                if name in self.exact or name in self.adjusted:
                    known[name] = None
                elif relation := next(filter(can_evaluate, constant.relations), None):
                    known[name] = relation
            if len(known) == count:
                return known

    def _printed_input(self, name: str) -> Printed:
        row = self.row_of(name)
        if row is None:
            return Printed.read(self.settings.unprinted[name])
        printed, scale = row.printed, self.scale_of(row)
        value = printed.value * scale
        if self.settings.prints_magnitudes and row.constant.negative:
            value = -value
        return Printed(value, *(x * scale for x in _widths(printed)))

    def _measurement(self, row: Row, values: dict[str, Value]) -> Measurement:
        printed, scale = row.printed, self.scale_of(row)
        value = printed.value * scale
        if self.settings.prints_magnitudes:
            value = value.copy_sign(values[row.constant.name].number)
        return Measurement(row, value, *(x * scale for x in _widths(printed)))

    def _check_exactness(self, entry: Measurement, value: Value) -> None:
        where = f"{self.year}: {entry.row.label!r} is printed as {entry.row.text}"
        if bool(entry.std_dev) != bool(value.exponents):
            kind = "measured" if value.exponents else "exact"
            raise BuildError(f"{where}, but the catalogue makes it {kind}")
        is_sound = "value" not in self.settings.errata.get(entry.name, {})
        if is_sound and not entry.std_dev and abs(value.number - entry.value) >= entry.last_digit:
            raise BuildError(f"{where}, but the catalogue makes it {value.number:.12g}")

    def scale_of(self, row: Row) -> Decimal:
        """Return the size of the row's printed unit in the catalogue's unit."""
        # Constants within the units cancel, so any stand-in value serves.
        stand_ins = {name: Value(Decimal(1)) for name in self.catalogue.constants}
        printed, wanted = (
            self._evaluate(unit, stand_ins, as_units=True).number
            for unit in (row.unit, row.constant.unit)
        )
        return (printed / wanted).normalize()


def _widths(printed: Printed) -> tuple[Decimal, Decimal, Decimal]:
    return printed.std_dev, printed.last_digit, printed.std_dev_step
