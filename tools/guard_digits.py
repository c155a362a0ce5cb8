"""Finds digits of the adjusted constants with which every printed value rounds correctly."""

from decimal import Decimal

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import linprog

from .catalogue import BuildError
from .model import Model

_MOST_GUARD_DIGITS = 7


def fit_values(model: Model) -> dict[str, Decimal]:
    """Return the adjusted constants, moved from their printed values no further than needed."""
    errata = model.settings.errata
    rows = [m for m in model.measurements if m.std_dev and "value" not in errata.get(m.name, {})]
    start = {name: entry.value for name, entry in model.start.items()}
    steps = [entry.last_digit for entry in model.start.values()]

    def residuals(adjusted: dict[str, Decimal]) -> NDArray[np.float64]:
        values = model.values(adjusted)
        return np.array([float((values[m.name].number - m.value) / m.last_digit) for m in rows])

    # Both the shifts and the residuals are counted in last printed digits.
    values = model.values(start)
    slopes = np.array(
        [
            [
                float(m.value / m.last_digit * values[m.name].exponents.get(name, 0) * step / x)
                for (name, x), step in zip(start.items(), steps, strict=True)
            ]
            for m in rows
        ]
    )
    # What the table does not print comes from elsewhere, and stays as it is.
    slopes[:, [name in model.settings.unprinted for name in start]] = 0
    offsets = residuals(start)
    worst, binding = _least_worst_residual(slopes, offsets)
    if worst >= 0.5:
        labels = [rows[i].row.label for i in binding]
        raise BuildError(
            f"{model.year}: no digits bring these rows within {worst:.2f} of their last digit "
            f"at once; check their relations, or list one under errata: {labels}"
        )
    limit = (worst + 0.5) / 2
    shifts = _smallest_shifts(slopes, offsets, limit)

    # Keep as few guard digits as leave half of the remaining margin.
    fitted = {
        name: x + Decimal(shift) * step
        for (name, x), shift, step in zip(start.items(), shifts, steps, strict=True)
    }
    for (name, x), shift, step in zip(start.items(), shifts, steps, strict=True):
        for decimals in range(_MOST_GUARD_DIGITS + 1):
            fitted[name] = x + Decimal(f"{shift:.{decimals}f}") * step
            if np.abs(residuals(fitted)).max() < (limit + 0.5) / 2:
                break
        else:
            raise BuildError(f"{model.year}: the guard digits of {name} do not converge")
    return fitted


def _least_worst_residual(
    slopes: NDArray[np.float64], offsets: NDArray[np.float64]
) -> tuple[float, list[int]]:
    """Minimise the worst residual; also return the rows that keep it from being smaller."""
    count, size = slopes.shape
    column = -np.ones((count, 1))
    result = linprog(
        np.append(np.zeros(size), 1),
        A_ub=np.block([[slopes, column], [-slopes, column]]),
        b_ub=np.concatenate([-offsets, offsets]),
        bounds=(None, None),
    )
    return result.fun, [i % count for i in np.flatnonzero(result.ineqlin.marginals < -1e-9)]


def _smallest_shifts(
    slopes: NDArray[np.float64], offsets: NDArray[np.float64], limit: float
) -> NDArray[np.float64]:
    """Minimise the sum of the absolute shifts with every residual within `limit`."""
    size = slopes.shape[1]
    result = linprog(
        np.ones(2 * size),
        A_ub=np.block([[slopes, -slopes], [-slopes, slopes]]),
        b_ub=np.concatenate([limit - offsets, limit + offsets]),
    )
    return result.x[:size] - result.x[size:]
