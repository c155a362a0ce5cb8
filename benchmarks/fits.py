"""Fits, beside lmfit and SciPy. Each job is a whole fit, from the model to the covariance."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from lmfit import Model
from scipy.optimize import least_squares

import pint_codata as pc

from .jobs import OURS
from .strd import Dataset, Floats, function_of, read
from .timing import Job

ureg = pc.registry()
_STRD = Path(__file__).parents[2] / "shared" / "strd"
_NOISE = 0.05


def _peak(t: Floats, a: float, t0: float, w: float, b: float) -> Floats:
    return a * np.exp(-((t - t0) ** 2) / (2 * w**2)) + b


def _ringing(t: Floats, a: float, tau: float, omega: float, phi: float) -> Floats:
    return a * np.exp(-t / tau) * np.cos(omega * t + phi)


#: The function, the formula, and each unknown's true value, start and unit.
_CURVES = {
    "A peak": (
        _peak,
        "a exp(-(t - t0)^2/(2 w^2)) + b",
        {"a": (3, 2, "V"), "t0": (5, 4.5, "s"), "w": (0.7, 1, "s"), "b": (0.5, 0.2, "V")},
    ),
    "A damped oscillation": (
        _ringing,
        "a exp(-t/tau) cos(omega t + phi)",
        {"a": (3, 2, "V"), "tau": (4, 3, "s"), "omega": (5, 4.9, "1/s"), "phi": (0.4, 0.2, "")},
    ),
}


def curve(name: str, count: int, as_function: bool = False) -> dict[str, Job]:
    function, formula, unknowns = _CURVES[name]
    t = np.linspace(0, 10, count)
    y = np.random.default_rng(1).normal(function(t, *(x for x, _, _ in unknowns.values())), _NOISE)
    starts = {key: start for key, (_, start, _) in unknowns.items()}
    named = {key: ureg.Quantity(start, unit) for key, (_, start, unit) in unknowns.items()}
    data = [(function if as_function else formula, ureg.measured(y, _NOISE, "V"))]
    times, peer = ureg.Quantity(t, "s"), Model(function)
    return {
        OURS: lambda: ureg.adjust(named, data, t=times),
        "lmfit": lambda: peer.fit(y, t=t, weights=1 / _NOISE, scale_covar=False, **starts),
    }


def errors_in_x(count: int = 30) -> dict[str, Job]:
    function, formula, unknowns = _CURVES["A peak"]
    true, starts, _ = zip(*unknowns.values(), strict=True)
    ideal, random = np.linspace(2, 8, count), np.random.default_rng(1)
    t, y = random.normal(ideal, 0.1), random.normal(function(ideal, *true), _NOISE)
    named = {key: ureg.Quantity(start, unit) for key, (_, start, unit) in unknowns.items()}
    data, times = [(formula, ureg.measured(y, _NOISE, "V"))], ureg.measured(t, 0.1, "s")

    def distances(p: Floats) -> Floats:
        return np.concatenate([(function(p[4:], *p[:4]) - y) / _NOISE, (p[4:] - t) / 0.1])

    return {
        OURS: lambda: ureg.adjust(named, data, t=times),
        "scipy, each x an unknown": lambda: least_squares(distances, [*starts, *t]),
    }


@np.errstate(all="ignore")
def _by_scipy(dataset: Dataset, start: dict[str, float]) -> object:
    model, inputs = function_of(dataset), list(dataset.inputs.values())
    return least_squares(
        lambda b: (model(b, *inputs) - dataset.data) / dataset.scatter,
        list(start.values()),
        method="trf",
        ftol=1e-15,
        xtol=1e-15,
        gtol=1e-15,
        max_nfev=10_000,
    )


def nist(folder: Path = _STRD) -> dict[str, Job]:
    ours: list[Job] = []
    theirs: list[Job] = []
    for dataset in map(read, sorted(folder.glob("*.dat"))):
        for start in dataset.starts if dataset.starts[1:] else ():
            data = [(dataset.model, ureg.measured(dataset.data, dataset.scatter))]
            ours.append(partial(ureg.adjust, start, data, **dataset.inputs))
            theirs.append(partial(_by_scipy, dataset, start))
    return {OURS: lambda: [job() for job in ours], "scipy": lambda: [job() for job in theirs]}


COMPARISONS: dict[str, Callable[[], dict[str, Job]]] = {
    **{
        f"{name}, {count:,} points": partial(curve, name, count)
        for name in _CURVES
        for count in (10**3, 10**5)
    },
    "A peak as a function, 1,000 points": partial(curve, "A peak", 10**3, as_function=True),
    "A peak with errors in x, 30 points": errors_in_x,
    **({"NIST's 54 nonlinear runs": nist} if _STRD.is_dir() else {}),
}
