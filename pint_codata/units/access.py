"""All that we use or override of Pint's private parts, in versions 0.25 and 0.26."""

import operator
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from threading import get_ident
from typing import Any

import pint
from pint import pint_eval
from pint.delegates import ParserConfig
from pint.delegates.formatter._spec_helpers import extract_custom_flags, remove_custom_flags
from pint.delegates.txt_defparser import DefParser
from pint.delegates.txt_defparser.plain import UnitDefinition
from pint.facets.context.objects import ContextChain
from pint.facets.plain import GenericPlainRegistry
from pint.util import SharedRegistryObject, UnitsContainer, string_preprocessor

from ..errors import MixedRegistriesError
from .conversion.factors import Expansion

registry_of = operator.attrgetter("_REGISTRY")
units_of = operator.attrgetter("_units")


def assemble(cls: type, magnitude: Any, units: UnitsContainer) -> Any:
    """Make a quantity with none of the constructor's checks."""
    quantity: Any = object.__new__(cls)
    quantity._magnitude, quantity._units = magnitude, units
    return quantity


def overwrite(quantity: Any, magnitude: Any, units: UnitsContainer) -> None:
    quantity._magnitude, quantity._units = magnitude, units
    # Pint 0.25 recomputes the dimensions if the first is None, and 0.26 goes by the second.
    quantity._dimensionality = quantity._dimensionality_units = None


def is_defined(registry: Any, name: str) -> bool:
    return name in registry._units


def context_names(registry: Any) -> list[str]:
    return sorted(registry._contexts)


def split_spec(spec: str) -> tuple[str, str]:
    """Return the parts of a format spec that are for the number and for the unit."""
    return remove_custom_flags(spec), extract_custom_flags(spec)


def require_same_registry(registry: Any, other: Any) -> None:
    """Raise if `other` is a quantity or a unit of another registry."""
    if isinstance(other, SharedRegistryObject) and other._REGISTRY is not registry:
        ours, theirs = (getattr(r, "edition", "plain Pint") for r in (registry, other._REGISTRY))
        raise MixedRegistriesError(
            f"Cannot operate with objects of different registries: {ours} and "
            f"{'another instance of ' if ours == theirs else ''}{theirs}. "
            "Bring a quantity over with registry.adopt(quantity)"
        )


class OfOneRegistry:
    """Gives Pint's refusal to mix registries a message that names them."""

    _REGISTRY: Any

    def _check(self, other: Any) -> bool:
        if self._REGISTRY is getattr(other, "_REGISTRY", None):
            return True
        require_same_registry(self._REGISTRY, other)
        return False


def dry_run(text: str, atom: Callable[[str], Any], operation: Callable[[str], Any]) -> None:
    """Evaluate `text` by Pint's grammar, with other meanings for its atoms and operators."""
    tree = pint_eval.build_eval_tree(pint_eval.tokenizer(string_preprocessor(text)))
    operations = {symbol: operation(symbol) for symbol in pint_eval._BINARY_OPERATOR_MAP}
    tree.evaluate(lambda token: atom(token.string), operations)


# Definitions are immutable, so all registries share what has been parsed.


@cache
def _parsed(source: Path | str, number_type: type) -> list[Any]:
    parser = DefParser(ParserConfig(number_type), None)
    read = parser.parse_file if isinstance(source, Path) else parser.parse_string
    return list(parser.iter_parsed_project(read(source)))


@cache
def _parsed_unit(line: str, number_type: type) -> Any:
    return UnitDefinition.from_string_and_config(line, ParserConfig(number_type))


def define_over(registry: Any, unit_lines: Iterable[str], context: str) -> list[Any]:
    """Define units and a context, replacing those of the same names. Return the units."""
    if len(registry._units.maps) > 1:
        raise ValueError("first leave the active context, which redefines units")
    units = [_parsed_unit(line, registry.non_int_type) for line in unit_lines]
    (context_definition,) = _parsed(context, registry.non_int_type)
    policy, registry._on_redefinition = registry._on_redefinition, "ignore"
    try:
        for unit in units:
            registry._add_unit(unit)
    finally:
        registry._on_redefinition = policy
    with suppress(KeyError):
        registry.remove_context(context_definition.name)
    registry.add_context(context_definition)
    return units


def remove_units(registry: Any, names: Iterable[str]) -> dict[str, str]:
    """Remove the units that have these names. Return the main name of each spelling removed."""
    unwanted = set(names)
    units = registry._units.maps[-1]
    removed = {key: unit.name for key, unit in units.items() if unit.name in unwanted}
    for key in removed:
        del units[key]
        registry._units_casei[key.lower()].discard(key)
    return removed


def add_to_default_group(registry: Any, names: Iterable[str]) -> None:
    if group := registry._defaults.get("group"):
        registry.get_group(group).add_units(*names)
        for system in registry._systems.values():
            system.invalidate_members()


def clear_caches(registry: Any) -> None:
    for stored in vars(registry._cache).values():
        stored.clear()
    registry._base_units_cache.clear()


def list_compatible_units(registry: Any) -> None:
    """Fill the table behind get_compatible_units, as Pint does when it builds a registry."""
    table: dict[Any, set[str]] = {}
    for name in {unit.name for unit in list(registry._units.values())}:
        with suppress(pint.UndefinedUnitError):
            if not registry.parse_unit_name(name)[0][0]:
                table.setdefault(registry.get_dimensionality({name: 1}), set()).add(name)
    registry._cache.dimensional_equivalents.update(table)


class PlainHooks(GenericPlainRegistry):
    """Stands just above Pint's plain registry, so offsets and contexts have been dealt with.

    A subclass supplies the methods that this calls and does not define.
    """

    def _after_init(self) -> None:
        if self._filename == "":
            for definition in _parsed(
                Path(pint.__file__).with_name("default_en.txt"), self.non_int_type
            ):
                self._helper_dispatch_adder(definition)
        else:
            self.load_definitions(self._filename)
        self._load_adjustment()
        self._build_cache()
        self._initialized = True

    def _build_cache(self, loaded_files: Any = None) -> None:
        # Pint resolves every unit here; we resolve each on first use, to start sooner.
        clear_caches(self)
        units = self._units.maps[-1]
        used = {
            name for unit in units.values() if not unit.is_base for name in unit.reference or ()
        }
        for name in used - units.keys():
            with suppress(pint.UndefinedUnitError):
                self.get_name(name)

    def _get_compatible_units(self, units: UnitsContainer, *more: Any) -> Any:
        if not self._cache.dimensional_equivalents:
            list_compatible_units(self)
        return super()._get_compatible_units(units, *more)

    def _helper_adder(self, definition: Any, *tables: Any) -> None:
        super()._helper_adder(definition, *tables)
        if self._initialized and len(self._units.maps) == 1:
            clear_caches(self)
            if line := getattr(definition, "raw", None):
                self._added_lines[definition.name] = line

    def _definition_of(self, name: str) -> Any:
        return self._units[self.get_name(name)]

    def _get_root_units(self, units: UnitsContainer, check_nonmult: bool = True) -> Any:
        known = self._cache.root_units
        if (root := known.get(units)) is not None:
            return root
        if self._initialized and self.non_int_type is float and units:
            expansion = Expansion(units, self._definition_of)
            if expansion.is_real and (expansion.is_extreme or self._rests_on_adjustment(expansion)):
                base_units = {name: power for name, power in expansion.base_units.items() if power}
                root = known[units] = expansion.factor(), self.UnitsContainer(base_units)
                return root
        return super()._get_root_units(units, check_nonmult)

    def _convert(self, value: Any, src: Any, dst: Any, *options: Any, **named: Any) -> Any:
        magnitude = self._as_uncertain(value)
        if magnitude is None:
            return super()._convert(value, src, dst, *options, **named)
        known, key = self._cache.conversion_factor, (src, dst, "correlated")
        if (factor := known.get(key)) is None:
            nominal = float(super()._convert(1, src, dst))
            expansion = Expansion(src / dst, self._definition_of)
            factor = known[key] = self._correlated_factor(nominal, expansion)
        return magnitude * factor

    def _eval_token(self, token: Any, case_sensitive: Any = None, **values: Any) -> Any:
        # Pint would make a quantity of a named value, which cannot take an offset unit.
        if token.string.startswith("_uncertain_") and token.string in values:
            return values[token.string]
        return super()._eval_token(token, case_sensitive, **values)


class OuterHooks:
    """Stands above all of Pint's facets."""

    _cache: Any
    _units: Mapping[str, Any]
    _chains: dict[int | None, Any]
    _annotate: Callable[[pint.DimensionalityError], None]

    def _init_dynamic_classes(self) -> None:
        super()._init_dynamic_classes()  # type: ignore[misc]
        self._bind()  # type: ignore[attr-defined]

    def _convert(self, value: Any, src: Any, dst: Any, inplace: bool = False, **named: Any) -> Any:
        try:
            inplace = inplace and not hasattr(value, "nominal_value")
            return super()._convert(value, src, dst, inplace, **named)  # type: ignore[misc]
        except pint.DimensionalityError as error:
            self._annotate(error)
            raise
        except AssertionError:
            # Pint asserts that it knows the units of a system; this year may lack them.
            self._get_dimensionality(src / dst)  # type: ignore[attr-defined]
            raise

    def _remembered_units(self, key: tuple[Any, ...], parse: Callable[[], Any]) -> Any:
        known = self._cache.parse_unit
        units = known.get(key)
        # A prefixed unit that was first used within a context is gone once that has ended.
        if units is None or not all(map(self._units.maps[-1].__contains__, units)):  # type: ignore[attr-defined]
            units = known[key] = parse()
        return units

    @property
    def _active_ctx(self) -> Any:
        chains = self._chains
        return chains[get_ident()] if len(chains) > 1 and get_ident() in chains else chains[None]

    @_active_ctx.setter
    def _active_ctx(self, chain: Any) -> None:
        self._chains = {None: chain}

    @contextmanager
    def context(self, *names: Any, **parameters: Any) -> Iterator[Any]:
        """As Pint's, but for this thread alone, since a year's registry is shared."""
        thread, is_outermost = get_ident(), get_ident() not in self._chains
        if is_outermost:
            chain = ContextChain()
            chain.insert_contexts(*reversed(self._chains[None].contexts))
            self._chains[thread] = chain
        try:
            with super().context(*names, **parameters):  # type: ignore[misc]
                yield self
        finally:
            if is_outermost:
                del self._chains[thread]
