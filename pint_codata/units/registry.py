"""A Pint registry that holds one adjustment and converts by correlated factors."""

import os
from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import Any

import pint
from pint.facets.plain import PlainQuantity

from ..data.adjustment import Auxiliary, Digits, Edition, adjustment
from ..data.names import Name, all_names
from ..errors import MissingConstantError, ParseError
from ..formulas.evaluation import Expression
from ..magnitudes.array import holds_uncertain, made_uncertain
from ..magnitudes.construction import power_law
from ..text import limits
from ..text.numbers import tidy
from . import objects as quantity
from .access import OuterHooks, PlainHooks, is_defined, require_same_registry, units_of
from .conversion import wrapping
from .conversion.factors import Expansion
from .definitions.constants import Constants
from .definitions.loading import load
from .display.formatter import UncertainFormatter
from .operands import annotate
from .parsing.guard import check_limits
from .parsing.respelling import respell_numbers
from .storage import known_units
from .values import measuring as inputs


class MissingUnitError(MissingConstantError, pint.UndefinedUnitError):
    """A constant that this year lacks was used as a unit."""

    def __init__(self, message: str, unit_name: str):
        MissingConstantError.__init__(self, message, unit_name)
        self.unit_names = (unit_name,)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), self.args


class AdjustmentRegistry(OuterHooks, pint.UnitRegistry, PlainHooks):
    Quantity: Any = quantity.Quantity
    Unit: Any = quantity.Unit
    Measurement: Any = quantity.Measurement

    def __init__(
        self,
        year: int | None = None,
        digits: Digits = "consistent",
        auxiliary: Auxiliary = "measured",
        **pint_options: Any,
    ):
        #: The year, digits and auxiliary that the registry was made with.
        self.edition = Edition.of(year, digits, auxiliary)
        if pint_options.get("filename", "") is None:
            raise ValueError("the constants are defined in SI units, so filename cannot be None")
        self._options = pint_options
        self._plots = False
        self._absent: dict[str, Name] = {}
        #: The user's own definitions, which travel with pickles.
        self._added_lines: dict[str, str] = {}
        # Pint adds to the list of preprocessors that it is given.
        preprocessors = list(pint_options.get("preprocessors") or ())
        super().__init__(**{**pint_options, "preprocessors": preprocessors})
        self.formatter = UncertainFormatter(self)
        self.formatter.set_locale(pint_options.get("fmt_locale"))

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self.edition}>"

    # What the hooks in internals.py call.

    def _bind(self) -> None:
        self.constants = Constants(self)
        self._uid = os.urandom(16)

    def _load_adjustment(self) -> None:
        year, digits, _ = self.edition
        self._year_units, self._absent = load(self, year, digits)
        numbers = adjustment(year).numbers[digits]
        self._measured_units = {all_names()[name].unit_name: name for name in numbers}

    def _rests_on_adjustment(self, expansion: Expansion) -> bool:
        return not self._year_units.keys().isdisjoint(expansion.passed)

    def _correlated_factor(self, nominal: float, expansion: Expansion) -> Any:
        year, _, auxiliary = self.edition
        exponents: dict[str, float] = defaultdict(float)
        for unit, power in expansion.passed.items():
            # A constant that the user has redefined is theirs, and exact.
            if unit in self._measured_units and self._definition_of(unit) is self._year_units[unit]:
                own = adjustment(year).exponents(self._measured_units[unit], auxiliary)
                for name, exponent in own.items():
                    exponents[name] += float(power) * exponent
        exponents = {name: e for name, e in exponents.items() if abs(e) > 1e-14}
        return power_law(year, nominal, exponents) if exponents else nominal

    @staticmethod
    def _as_uncertain(value: Any) -> Any:
        return None if type(value) is float or not holds_uncertain(value) else made_uncertain(value)

    _annotate = staticmethod(annotate)

    # Pint's methods, extended.

    def get_name(self, name_or_alias: str, case_sensitive: bool | None = None) -> str:
        if name_or_alias in self._absent and not is_defined(self, name_or_alias):
            reason = self._absent[name_or_alias].missing_from(self.edition.year)
            raise MissingUnitError(str(reason), name_or_alias)
        name: str = super().get_name(name_or_alias, case_sensitive)
        return name

    def parse_units_as_container(
        self, input_string: str, as_delta: bool | None = None, case_sensitive: bool | None = None
    ) -> Any:
        inherited = super().parse_units_as_container

        def parse() -> Any:
            check_limits(input_string)
            return inherited(tidy(input_string), as_delta, case_sensitive)

        settings = self.default_as_delta, self.case_sensitive, *self.preprocessors
        return self._remembered_units((input_string, as_delta, case_sensitive, settings), parse)

    def parse_expression(
        self, input_string: str, case_sensitive: bool | None = None, **values: Any
    ) -> Any:
        """As Pint's, and numbers may be written as `measured` takes them."""
        text, uncertain = respell_numbers(input_string) if input_string else ("", {})
        check_limits(text)
        numbers = {name: inputs.magnitude_from(number) for name, number in uncertain.items()}
        try:
            return super().parse_expression(text, case_sensitive, **values, **numbers)
        except RecursionError:
            raise ParseError(limits.TOO_DEEP, input_string, 0) from None

    __call__ = parse_expression

    def convert(self, value: Any, src: Any, dst: Any, *given: Any, **options: Any) -> Any:
        if type(src) is not type(dst) or isinstance(src, pint.util.SharedRegistryObject):
            require_same_registry(self, src)
            require_same_registry(self, dst)
        return super().convert(value, src, dst, *given, **options)

    def wraps(self, ret: Any, args: Any, strict: bool = True) -> Callable[..., Any]:
        """As Pint's; the function receives UFloats and uncertain arrays."""
        return wrapping.wraps(self, ret, args, strict)

    def setup_matplotlib(self, enable: bool = True) -> None:
        """As Pint's; an uncertain quantity is drawn at its nominal value."""
        from .display import plotting

        plotting.set_up(self, enable)
        self._plots = enable

    # Our own.

    def evaluate(self, text: str, /, to: Any = None, context: Any = None, **values: Any) -> Any:
        """Return the value of an expression, in which h, G and F are the constants.

        `to` is read as units. `context` names one or more of Pint's contexts, or "codata" for the
        energy equivalents. Further keywords give values to names in the expression.
        """
        return Expression(self, text, values).result(to, context)

    def measured(
        self, value: Any, std_dev: Any = None, unit: Any = None, *, tag: str | None = None
    ) -> Any:
        """Return a value of your own, from text such as "632.991(2) nm" or from its parts.

        In an array each element gets an independent error. `tag` names the value in a budget.
        """
        return inputs.measured(self, value, std_dev, unit, tag)

    def correlated(
        self,
        values: Sequence[Any],
        correlation: Any = None,
        *,
        covariance: Any = None,
        tags: Sequence[str] | None = None,
    ) -> list[Any]:
        """Return new quantities with these values and this correlation, such as a fit's.

        With `correlation`, each value brings its own deviation. A `covariance` is in the values'
        own units, and gives the deviations as well.
        """
        return inputs.correlated(self, values, correlation, covariance, tags)

    def adopt(self, other: Any) -> Any:
        """Return another registry's quantity or unit as ours: its unit is read in this year."""
        if isinstance(other, PlainQuantity):
            return self.Quantity(other.magnitude, known_units(self, units_of(other)))
        if isinstance(other, pint.Unit):
            return self.Unit(known_units(self, units_of(other)))
        raise TypeError(f"expected a Pint quantity or unit, not {type(other).__name__}")
