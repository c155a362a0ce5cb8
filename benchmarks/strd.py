"""Reads NIST's Statistical Reference Datasets for least squares."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy import arctan, cos, exp, pi, sin
from numpy.typing import NDArray

Floats = NDArray[np.float64]


class Dataset(NamedTuple):
    name: str
    #: As a formula.
    model: str
    inputs: dict[str, Floats]
    data: Floats
    #: Two for a nonlinear problem, and zeros for a linear one.
    starts: list[dict[str, float]]
    values: Floats
    std_devs: Floats
    scatter: float


def read(path: Path) -> Dataset:
    head, _, table = path.read_text("ascii").rpartition("Data:")
    header, *lines = table.strip().splitlines()
    data, *columns = np.loadtxt(lines).T
    inputs = dict(zip(header.split()[1:], columns, strict=True))
    rows = re.findall(r"^ +([bB]\d+) +=?([-+.\dE ]+)$", head, re.M)
    names = [name for name, _ in rows]
    *starts, values, std_devs = np.array([figures.split() for _, figures in rows], float).T
    scatter = float(re.findall(r"Standard Deviation:? +([\d.E+-]+)", head)[0])
    if starts:
        left, model = re.findall(r"(y|log\[y\]) += (.*?)\+ +e\s", head.split("Model:")[1], re.S)[0]
        model = " ".join(model.translate(str.maketrans("[]", "()")).split())
        data = data if left == "y" else np.log(data)
    else:
        factors = ["1", *inputs] if "x1" in inputs else [f"x**{name[1:]}" for name in names]
        model = " + ".join(f"{name}*{x}" for name, x in zip(names, factors, strict=True))
    named = [dict(zip(names, own.tolist(), strict=True)) for own in starts or [0 * values]]
    return Dataset(path.stem, model, inputs, data, named, values, std_devs, scatter)


def _cubics(b: Floats, x: Floats) -> Floats:
    return (b[0] + b[1] * x + b[2] * x**2 + b[3] * x**3) / (
        1 + b[4] * x + b[5] * x**2 + b[6] * x**3
    )


def _cycles(b: Floats, x: Floats) -> Floats:
    waves = (12, b[1], b[2]), b[3:6], b[6:9]
    return b[0] + sum(c * cos(2 * pi * x / t) + s * sin(2 * pi * x / t) for t, c, s in waves)


def _peaks(b: Floats, x: Floats) -> Floats:
    return b[0] * exp(-b[1] * x) + sum(
        a * exp(-((x - c) ** 2) / w**2) for a, c, w in (b[2:5], b[5:])
    )


#: The nonlinear models for a peer, by the start of their sets' names.
_FUNCTIONS: dict[str, Callable[..., Floats]] = {
    "Bennett": lambda b, x: b[0] * (b[1] + x) ** (-1 / b[2]),
    "BoxBOD": lambda b, x: b[0] * (1 - exp(-b[1] * x)),
    "Chwirut": lambda b, x: exp(-b[0] * x) / (b[1] + b[2] * x),
    "DanWood": lambda b, x: b[0] * x ** b[1],
    "ENSO": _cycles,
    "Eckerle": lambda b, x: b[0] / b[1] * exp(-0.5 * ((x - b[2]) / b[1]) ** 2),
    "Gauss": _peaks,
    "Hahn": _cubics,
    "Kirby": lambda b, x: (b[0] + b[1] * x + b[2] * x**2) / (1 + b[3] * x + b[4] * x**2),
    "Lanczos": lambda b, x: b[0] * exp(-b[1] * x) + b[2] * exp(-b[3] * x) + b[4] * exp(-b[5] * x),
    "MGH09": lambda b, x: b[0] * (x**2 + x * b[1]) / (x**2 + x * b[2] + b[3]),
    "MGH10": lambda b, x: b[0] * exp(b[1] / (x + b[2])),
    "MGH17": lambda b, x: b[0] + b[1] * exp(-x * b[3]) + b[2] * exp(-x * b[4]),
    "Misra1a": lambda b, x: b[0] * (1 - exp(-b[1] * x)),
    "Misra1b": lambda b, x: b[0] * (1 - (1 + b[1] * x / 2) ** -2),
    "Misra1c": lambda b, x: b[0] * (1 - (1 + 2 * b[1] * x) ** -0.5),
    "Misra1d": lambda b, x: b[0] * b[1] * x / (1 + b[1] * x),
    "Nelson": lambda b, x1, x2: b[0] - b[1] * x1 * exp(-b[2] * x2),
    "Rat42": lambda b, x: b[0] / (1 + exp(b[1] - b[2] * x)),
    "Rat43": lambda b, x: b[0] / (1 + exp(b[1] - b[2] * x)) ** (1 / b[3]),
    "Roszman": lambda b, x: b[0] - b[1] * x - arctan(b[2] / (x - b[3])) / pi,
    "Thurber": _cubics,
}


def function_of(dataset: Dataset) -> Callable[..., Floats]:
    """Return the model as a function of all the parameters, and of each input."""
    return next(f for start, f in _FUNCTIONS.items() if dataset.name.startswith(start))
