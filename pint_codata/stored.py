"""Serves the module paths that old pickles name."""

import sys
from importlib import import_module
from importlib.abc import Loader
from importlib.machinery import ModuleSpec
from types import ModuleType, SimpleNamespace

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


class _MovedModules(Loader):
    """Finds and loads the old paths, after Python's own finders have failed."""

    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        package, _dot, path = name.partition(".")
        return ModuleSpec(name, self) if package == __package__ and path in _MOVED else None

    def exec_module(self, module: ModuleType) -> None:
        path = module.__name__.partition(".")[2]
        sys.modules[module.__name__] = import_module(f".{_MOVED[path]}", __package__)


sys.meta_path.append(_MovedModules())
