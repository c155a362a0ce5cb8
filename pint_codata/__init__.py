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
    from .analysis.averaging import weighted_mean
    from .analysis.budgeting import budget
    from .analysis.compare import compare
    from .analysis.covariance import correlation, correlation_table, covariance
    from .analysis.identify import identify
    from .analysis.propagation import propagate
    from .analysis.sampling import sample
    from .auditing.audit import audit
    from .data.reports import citation
    from .exchange.restoring import from_json
    from .exchange.writing import to_json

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
    "definition_file",
    "from_json",
    "identify",
    "install",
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
    "budget": "analysis.budgeting",
    "citation": "data.reports",
    "compare": "analysis.compare",
    "from_json": "exchange.restoring",
    "identify": "analysis.identify",
    "propagate": "analysis.propagation",
    "sample": "analysis.sampling",
    "weighted_mean": "analysis.averaging",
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
