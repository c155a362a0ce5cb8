"""Minimises χ² by Gauss-Newton steps, damped as Levenberg and Marquardt do where they fail."""

from __future__ import annotations

import math
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from typing import Protocol

import numpy as np

from ..magnitudes.array import UncertainArray, made_uncertain
from ..magnitudes.construction import single
from ..magnitudes.rows import Indices, all_in_one_row, correlate
from ..magnitudes.scalar import Scalar
from ..magnitudes.sources import Floats
from .whitening import Whitening

_MOST_STEPS, _LOOK_AHEAD, _MOST_SHIFTS = 400, 4, 20
_EPSILON = sys.float_info.epsilon


class Problem(Protocol):
    #: The size of the data, from which that of their rounding follows.
    sizes: Floats

    def residuals(self, unknowns: Sequence[Scalar]) -> UncertainArray:
        """Return the models less the data, in one dimension."""

    def whitening(self, residuals: UncertainArray) -> Whitening:
        """Return the whitening, or say which data have none."""

    def shift_inputs(self, shift_of: Callable[[UncertainArray], Floats]) -> bool:
        """Linearise the models at their inputs plus these shifts. Return whether there are any."""


class NoConvergenceError(RuntimeError):
    def __init__(self, point: Floats, chi2: float):
        super().__init__("no convergence")
        self.point, self.chi2 = point, chi2


class Linearised:
    """The problem near one point, its Jacobian whitened, scaled and taken apart."""

    def __init__(
        self, point: Floats, residuals: UncertainArray, jacobian: Floats, whitening: Whitening
    ):
        self.point, self.residuals, self.jacobian, self.whitening = (
            point,
            residuals,
            jacobian,
            whitening,
        )
        self.white = whitening(residuals.nominal)
        self.chi2 = float(self.white @ self.white)
        columns = whitening(jacobian)
        self.norms = np.hypot.reduce(columns, axis=0)
        self.norms[self.norms == 0] = 1
        # With fewer data than unknowns, rows of zeros bring out what is not determined.
        padding = np.zeros((max(len(point) - len(columns), 0), len(point)))
        left, self.values, self.right = np.linalg.svd(
            np.vstack([columns / self.norms, padding]), False
        )
        self.is_determined = self.values > 1e-13 * max(1, len(columns) ** 0.5)
        self.left = left[: len(columns)] * self.is_determined
        #: How far the minimum is, in standard deviations of the unknowns.
        self.distance = float(np.linalg.norm(self.left.T @ self.white))

    def _gains(self, damping: float) -> Floats:
        return self.values / np.where(self.is_determined, self.values**2 + damping, np.inf)

    def stepped(self, damping: float = 0.0) -> Floats:
        return (
            self.point
            - self.right.T @ (self._gains(damping) * (self.left.T @ self.white)) / self.norms
        )

    @property
    def std_devs(self) -> Floats:
        return np.linalg.norm(self.right.T * self._gains(0.0), axis=1) / self.norms

    @property
    def undetermined(self) -> Indices:
        return np.flatnonzero(np.linalg.norm(self.right[~self.is_determined], axis=0) > 1e-6)

    def solution(self) -> UncertainArray:
        """Return the unknowns as functions of all that the residuals rest on."""
        inverse = self.left * self._gains(0.0) @ self.right / self.norms
        linear = UncertainArray.of(np.matmul(-self.whitening.transposed(inverse).T, self.residuals))
        return UncertainArray(self.point, linear.terms)


class Minimiser:
    def __init__(self, problem: Problem):
        self.problem = problem

    def minimum(self, start: Floats, weights_vary: bool) -> Linearised:
        """`weights_vary` if the models are uncertain, for then the unknowns enter the weights."""
        here = self._rough_minimum(self._at(start))
        # Where only its square matters, as for a width, an unknown keeps the sign of its start.
        for j in np.flatnonzero(here.point * start < 0):
            mirrored = self._tried(
                np.where(np.arange(len(start)) == j, -1, 1) * here.point, here, False
            )
            if mirrored is not None and np.array_equal(mirrored.white, here.white):
                here = mirrored
        if not weights_vary or len(here.undetermined):
            return here
        here = self._descend(self._with_varying_weights(here), is_exact=True)
        # A model that bends within the errors of its inputs is linearised anew where they now lie.
        for _ in range(_MOST_SHIFTS):
            if not self.problem.shift_inputs(partial(_covariances, number=-_pull(here))):
                break
            here = self._with_varying_weights(self._at(here.point))
            has_settled, here = here.distance < 1e-4, self._descend(here, is_exact=True)
            if has_settled:
                break
        return here

    def _rough_minimum(self, start: Linearised) -> Linearised:
        """Descend with the weights held in each step, or χ² would fall by inflating them."""
        found, failure = [], None
        for is_swept in (False, True):
            try:
                here = self._descend(self._swept(start) if is_swept else start, is_exact=False)
            except NoConvergenceError as error:
                failure = failure or error
                continue
            if here.chi2 < 3 * len(here.white) and not len(here.undetermined):
                return here
            found.append(here)
        if failure and not found:
            raise failure
        return min(found, key=lambda own: own.chi2)

    def _swept(self, here: Linearised) -> Linearised:
        """Move one unknown at a time, the best first, which sets a scale before a shape."""
        for _ in here.point:
            columns = here.whitening(here.jacobian) / here.norms
            steps = np.diag(here.white @ columns / here.norms)
            trials = (self._tried(here.point - step, here, is_exact=False) for step in steps)
            here = min(filter(None, (here, *trials)), key=lambda own: own.chi2)
        return here

    def _residuals(self, point: Floats) -> UncertainArray:
        return self.problem.residuals([Scalar.of(x) for x in point.tolist()])

    def _at(self, point: Floats, whitening: Whitening | None = None) -> Linearised:
        # Each unknown gets a source, so that the models work out their own derivatives.
        scales = np.where(point == 0, 1.0, np.abs(point))
        probes = [
            single(x, scale) for x, scale in zip(point.tolist(), scales.tolist(), strict=True)
        ]
        residuals, probed = self._residuals(point), self.problem.residuals(probes)
        jacobian = np.column_stack(
            [
                _covariances(probed, probe / s) / s
                for probe, s in zip(probes, scales.tolist(), strict=True)
            ]
        )
        if not np.isfinite(jacobian).all():
            raise FloatingPointError("a model has no finite derivative at the starting values")
        return Linearised(
            point, residuals, jacobian, whitening or self.problem.whitening(residuals)
        )

    def _with_varying_weights(self, here: Linearised) -> Linearised:
        """Take the Jacobian at the inputs as the fit adjusts them, as an orthogonal fit does."""
        pull = _pull(here)
        before, jacobian = _covariances(here.residuals, pull), here.jacobian.copy()
        for j, step in enumerate(np.maximum(1e-5 * here.std_devs, 1e-13 * np.abs(here.point))):
            moved = here.point + step * (np.arange(len(here.point)) == j)
            jacobian[:, j] -= (_covariances(self._residuals(moved), pull) - before) / (
                moved[j] - here.point[j]
            )
        return Linearised(here.point, here.residuals, jacobian, here.whitening)

    def _tried(self, point: Floats, here: Linearised, is_exact: bool) -> Linearised | None:
        """Return the problem at a trial point, or None if a model has no value there."""
        with suppress(ArithmeticError, ValueError):
            if is_exact:
                return self._with_varying_weights(self._at(point))
            return self._at(point, here.whitening)
        return None

    def _descend(self, here: Linearised, is_exact: bool) -> Linearised:
        damping = 1e-3
        for _ in range(_MOST_STEPS):
            rounding = 8 * _EPSILON * float(np.max(self.problem.sizes / here.whitening.std_devs))
            scatter = max(1.0, math.sqrt(here.chi2 / len(here.white)))
            if here.distance < 1e-7 * scatter:
                return here
            if here.distance < rounding:  # one more step may still gain a float's last digit
                last = self._tried(here.stepped(), here, is_exact)
                return last if last is not None and last.distance < here.distance else here
            better = self._undamped(here, is_exact)
            while better is None and damping < 1e20:
                trial = self._tried(here.stepped(damping), here, is_exact)
                is_better = trial is not None and trial.chi2 < here.chi2
                better, damping = (trial, damping / 10) if is_better else (None, damping * 10)
            if better is None:
                if here.distance < max(1e-3 * scatter, 100 * rounding):
                    return here
                break
            whitening = better.whitening if is_exact else self.problem.whitening(better.residuals)
            here = Linearised(better.point, better.residuals, better.jacobian, whitening)
        raise NoConvergenceError(here.point, here.chi2)

    def _undamped(self, here: Linearised, is_exact: bool) -> Linearised | None:
        """Take a few full steps: with precise data, the way down may begin by going up."""
        ahead: Linearised | None = here
        for _ in range(_LOOK_AHEAD):
            if ahead is None or (ahead := self._tried(ahead.stepped(), here, is_exact)) is None:
                break
            # Close to the minimum the gain in χ² is lost in rounding, but the distance still tells.
            is_closer = here.distance < 0.01 and ahead.distance < 0.9 * here.distance
            is_as_determined = ahead.is_determined.sum() >= here.is_determined.sum()
            if is_closer or (ahead.chi2 < here.chi2 and is_as_determined):
                return ahead
        return None


def _pull(here: Linearised) -> Scalar:
    """Return the number whose covariance with any input is how far the fit moves that, negated."""
    pull = made_uncertain(np.matmul(here.whitening.transposed(here.white), here.residuals))
    assert isinstance(pull, Scalar)
    return pull


def _covariances(array: UncertainArray, number: Scalar) -> Floats:
    """Return the covariance of each element with the number."""
    total, others = np.zeros(array.size), number.terms
    for term in array.terms:
        flat = term.flat(array.shape)
        index = all_in_one_row(1) if term.index is None else flat.index
        for other in others:
            if not term.rows.groups.isdisjoint(other.rows.groups):
                r = correlate(term.rows, index, other.rows, all_in_one_row(len(index)))
                total += np.where(r == 0, 0.0, flat.weights) * r * other.weights
    return total
