"""Reads NIST's Statistical Reference Datasets for least squares."""

import re
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]


class Dataset(NamedTuple):
    name: str
    #: Both a formula and Python.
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
