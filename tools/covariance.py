"""Fits the adjusted constants' covariance to the printed uncertainties and coefficients."""

from itertools import combinations
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import least_squares

from .algebra import Value
from .catalogue import BuildError
from .listings import Coefficients
from .model import Model

Array = NDArray[np.float64]

# Beyond this much of a last digit, a misfit is penalised on top of its square.
_ROUNDING = 0.47
_SMALLEST_EIGENVALUE = 1e-6


def fit_covariance(model: Model, values: dict[str, Value], coefficients: Coefficients) -> Array:
    """Return the relative covariance matrix of the adjusted constants, positive definite."""
    problem = _Problem(model, values, coefficients)
    x = problem.start[problem.free]
    # The bounds are stiffened step by step, or the search sticks at the first one it meets.
    for stiffness in (0, 1, 10, 100):
        x = least_squares(
            lambda x, stiffness: problem.misfit(x, stiffness)[0],
            x,
            jac=lambda x, stiffness: problem.misfit(x, stiffness)[1],
            args=(stiffness,),
            method="lm",
            max_nfev=100,
        ).x
    matrix = problem.matrix(x)
    if np.linalg.eigvalsh(matrix)[0] < _SMALLEST_EIGENVALUE / 10:
        raise BuildError(f"{model.year}: no positive definite covariance fits the tables")
    return matrix * np.outer(problem.scale, problem.scale)


class _Problem:
    """Least squares in the covariance of the adjusted constants, each divided by its printed σ."""

    def __init__(self, model: Model, values: dict[str, Value], coefficients: Coefficients):
        self.model, self.values = model, values
        self.scale = np.array([float(abs(e.std_dev / e.value)) for e in model.start.values()])
        self.start, self.free = self._starting_matrix(coefficients)

        printed = [(name, entry) for name, entry in model.start.items() if not model.row_of(name)]
        measured = [
            (m.name, m)
            for m in model.measurements
            if m.std_dev and "uncertainty" not in model.settings.errata.get(m.name, {})
        ]
        entries: list[tuple[str, Any]] = [*printed, *measured]
        # Each row is scaled so that its standard deviation comes out in last printed digits.
        self.rows = np.array(
            [self._gradient(name) * float(e.value / e.std_dev_step) for name, e in entries]
        )
        self.std_devs = np.array([float(e.std_dev / e.std_dev_step) for _, e in entries])
        self.last_digit = coefficients.last_digit
        self._collect_pairs(coefficients)

    def _gradient(self, name: str) -> Array:
        exponents = self.values[name].exponents
        return np.array([float(exponents.get(x, 0)) for x in self.model.adjusted]) * self.scale

    def _starting_matrix(self, coefficients: Coefficients) -> tuple[Array, Any]:
        model, settings = self.model, self.model.settings
        names = model.adjusted
        matrix, free = np.eye(len(names)), np.eye(len(names), dtype=bool)

        def places(symbols: list[str]) -> list[int]:
            return [names.index(model.catalogue.by_symbol[symbol].name) for symbol in symbols]

        printed_as = [row.constant.name if (row := model.row_of(x)) else x for x in names]
        for (i, a), (j, b) in combinations(enumerate(printed_as), 2):
            if r := coefficients.pairs.get((a, b)) or coefficients.pairs.get((b, a)):
                sign = np.sign(float(self.values[a].number * self.values[b].number))
                matrix[i, j] = matrix[j, i] = r * sign
                free[i, j] = True
        for group in settings.correlated:
            free[np.ix_(places(group), places(group))] = True
        if block := places(settings.block):
            square, scale = np.ix_(block, block), self.scale[block]
            matrix[square] = np.array(settings.block_ppb2) * 1e-18 / np.outer(scale, scale)
            free[square] = False
        return matrix, np.nonzero(np.triu(free))

    def _collect_pairs(self, coefficients: Coefficients) -> None:
        """Merge constants that differ by an exact factor or power: they say the same thing."""
        directions: dict[tuple[float, ...], int] = {}
        place: dict[str, tuple[int, float]] = {}
        for name in dict.fromkeys(name for pair in coefficients.pairs for name in pair):
            is_sound = "correlations" not in self.model.settings.errata.get(name, {})
            if is_sound and name in self.values and self.values[name].exponents:
                gradient = self._gradient(name) * np.sign(float(self.values[name].number))
                largest = gradient[np.abs(gradient).argmax()]
                key = tuple((gradient / largest).round(12))
                place[name] = directions.setdefault(key, len(directions)), np.sign(largest)

        targets: dict[tuple[int, int], list[float]] = {}
        for (a, b), r in coefficients.pairs.items():
            if a in place and b in place and place[a][0] != place[b][0]:
                (i, sign_a), (j, sign_b) = sorted([place[a], place[b]])
                targets.setdefault((i, j), []).append(r * sign_a * sign_b)
        size = len(self.scale)
        self.directions = np.array(list(directions)).reshape(-1, size)
        self.first, self.second = np.array(list(targets), dtype=int).reshape(-1, 2).T
        self.coefficients = np.array([np.median(found) for found in targets.values()])
        is_adjusted = np.count_nonzero(self.directions, axis=1) == 1
        self.in_block = is_adjusted[self.first] & is_adjusted[self.second]

    def matrix(self, x: Array) -> Array:
        matrix = self.start.copy()
        matrix[self.free] = matrix[self.free[::-1]] = x
        return matrix

    def _product(self, a: Array, matrix: Array, b: Array) -> tuple[Array, Array]:
        """Return a·matrix·b for each row of a and b, and its derivatives by the free entries."""
        i, j = self.free
        return (a @ matrix * b).sum(axis=1), a[:, i] * b[:, j] + a[:, j] * b[:, i] * (i != j)

    def misfit(self, x: Array, stiffness: float) -> tuple[Array, Array]:
        """Return the residuals and their Jacobian."""
        matrix = self.matrix(x)
        variance, slope = self._product(self.rows, matrix, self.rows)
        # To first order this is σ less the printed σ, and it stays defined for any matrix.
        per_digit = 1 / (2 * self.std_devs)
        shift = (variance - self.std_devs**2 - _ROUNDING**2) * per_digit
        slope *= per_digit[:, None]
        parts = [(shift, slope), _beyond_rounding(shift, slope, stiffness)]

        variance, slope = self._product(self.directions, matrix, self.directions)
        variance = np.abs(variance)
        a, b = self.first, self.second
        covariance, cross_slope = self._product(self.directions[a], matrix, self.directions[b])
        norm = np.sqrt(variance[a] * variance[b])
        r = covariance / norm
        slope /= 2 * variance[:, None]
        r_slope = cross_slope / norm[:, None] - r[:, None] * (slope[a] + slope[b])
        shift, slope = (r - self.coefficients) / self.last_digit, r_slope / self.last_digit
        parts.append((shift, slope))
        parts.append(_beyond_rounding(shift[self.in_block], slope[self.in_block], stiffness))

        eigenvalues, vectors = np.linalg.eigh(matrix)
        slope = self._product(vectors.T, matrix, vectors.T)[1]
        weight = 1e3 * stiffness**2 * (eigenvalues < _SMALLEST_EIGENVALUE)
        parts.append((weight * (eigenvalues - _SMALLEST_EIGENVALUE), weight[:, None] * slope))

        # What the tables leave open stays where it started.
        parts.append((1e-2 * (x - self.start[self.free]), 1e-2 * np.eye(len(x))))
        return np.concatenate([p[0] for p in parts]), np.concatenate([p[1] for p in parts])


def _beyond_rounding(digits: Array, slope: Array, stiffness: float) -> tuple[Array, Array]:
    excess = digits - np.clip(digits, -_ROUNDING, _ROUNDING)
    return stiffness * excess, stiffness * slope * (excess != 0)[:, None]
