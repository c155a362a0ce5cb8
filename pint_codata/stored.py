"""Keeps pickled tables independent of the package's layout; docs/storing.md has the format.

Stored tables call `restore` by this module's path, so neither may move.
"""

import sys
from importlib import import_module
from importlib.abc import Loader
from importlib.machinery import ModuleSpec
from types import ModuleType, SimpleNamespace
from typing import SupportsIndex

_VERSION = 1
#: Where the classes live that are stored by name. A name, once here, stays.
_HOMES = {
    "analysis.compare": "Comparison YearResult",
    "analysis.covariance": "CorrelationTable",
    "analysis.listing": "ConstantList Listed Year YearList",
    "auditing.audit": "Audit Finding",
    "budgets.certificate": "Certificate Contribution",
    "budgets.variances": "Budget Term",
    "data.adjustment": "Record",
    "dimensions.explain": "Explanation Step",
    "dimensions.solve": "Factor Solution",
    "fitting.averaging": "WeightedMean",
    "fitting.fit": "Fit Residual",
    "formulas.dimension": "Dimension",
    "identifying.identify": "Identification Match",
    "intervals.coverage": "Coverage",
    "output.typeset": "Typeset",
    "solving.calculation": "Calculation Name",
}
_HOME_OF = {name: home for home, names in _HOMES.items() for name in names.split()}
#: The modules of earlier releases, which their pickles name, and what serves for each today.
_MOVED = {
    "analysis.averaging": "fitting.averaging",
    "analysis.budget": "budgets.variances",
    "analysis.budgeting": "budgets.making",
    "analysis.certificate": "budgets.certificate",
    "analysis.contributions": "budgets.contributions",
    "analysis.differences": "propagation.differences",
    **{
        f"analysis.{x}": f"identifying.{x}"
        for x in ("candidates", "habits", "identify", "matching")
    },
    "analysis.propagation": "propagation.linearising",
    "analysis.sampling": "propagation.sampling",
    "dimensions.dimension": "formulas.dimension",
    "units.evaluation": "stored",
}
#: The working state that an explanation of format 1 holds; its table does not need it.
Expression = SimpleNamespace


class Stored:
    """Is pickled by the name of its class, wherever that lives."""

    def __reduce_ex__(self, protocol: SupportsIndex) -> tuple[object, ...]:
        usual = super().__reduce_ex__(2)
        assert isinstance(usual, tuple)
        _, (kind, *arguments), *state = usual
        if kind.__module__ != f"{__package__}.{_HOME_OF.get(kind.__name__)}":
            return usual  # a user's subclass
        return restore, (_VERSION, kind.__name__, *arguments), *state


def restore(version: int, name: str, *arguments: object) -> object:
    if version > _VERSION or name not in _HOME_OF:
        raise ValueError(f"this {name} was stored by a later pint-codata; upgrade to open it")
    kind = getattr(import_module(f".{_HOME_OF[name]}", __package__), name)
    return kind.__new__(kind, *arguments)


class _MovedModules(Loader):
    """Finds and loads the old paths, after Python's own finders have failed."""

    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        package, _dot, path = name.partition(".")
        return ModuleSpec(name, self) if package == __package__ and path in _MOVED else None

    def exec_module(self, module: ModuleType) -> None:
        path = module.__name__.partition(".")[2]
        sys.modules[module.__name__] = import_module(f".{_MOVED[path]}", __package__)


sys.meta_path.append(_MovedModules())
