"""The CODATA fundamental constants for Pint: every adjustment, with its correlations."""

from collections.abc import Callable
from importlib import import_module
from typing import TYPE_CHECKING

from .data.adjustment import Record, definition_file
from .data.names import years
from .errors import (
    MissingConstantError,
    MixedRegistriesError,
    ParseError,
    ReadingWarning,
    UnknownConstantError,
    UnknownYearError,
)
from .magnitudes import UncertainArray
from .registries import CodataRegistry, registry
from .units.definitions.loading import install
from .units.objects import Quantity

if TYPE_CHECKING:
    from .analysis.compare import compare
    from .analysis.covariance import correlation, correlation_table, covariance
    from .auditing.audit import audit
    from .budgets.making import budget
    from .data.reports import citation
    from .exchange.restoring import from_json
    from .exchange.writing import to_json
    from .fitting.averaging import weighted_mean
    from .identifying.identify import identify
    from .intervals.coverage import coverage
    from .intervals.readings import mean_of
    from .propagation.linearising import propagate
    from .propagation.sampling import sample

__version__ = "0.1.0"

__all__ = [
    "CodataRegistry",
    "MissingConstantError",
    "MixedRegistriesError",
    "ParseError",
    "Quantity",
    "ReadingWarning",
    "Record",
    "UncertainArray",
    "UnknownConstantError",
    "UnknownYearError",
    "audit",
    "budget",
    "citation",
    "compare",
    "correlation",
    "correlation_table",
    "covariance",
    "coverage",
    "definition_file",
    "from_json",
    "identify",
    "install",
    "mean_of",
    "propagate",
    "registry",
    "sample",
    "to_json",
    "weighted_mean",
    "years",
]

# Imported on first use, since the table library would add a tenth to every start.
_LATE = {
    "audit": "auditing.audit",
    "budget": "budgets.making",
    "citation": "data.reports",
    "compare": "analysis.compare",
    "coverage": "intervals.coverage",
    "mean_of": "intervals.readings",
    "from_json": "exchange.restoring",
    "identify": "identifying.identify",
    "propagate": "propagation.linearising",
    "sample": "propagation.sampling",
    "weighted_mean": "fitting.averaging",
    "to_json": "exchange.writing",
    **dict.fromkeys(["correlation", "correlation_table", "covariance"], "analysis.covariance"),
}


# A type checker would take this to allow any name.
if not TYPE_CHECKING:

    def __getattr__(name: str) -> Callable[..., object]:
        if name not in _LATE:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f".{_LATE[name]}", __name__), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
