"""The same work as we do it and as each peer does it."""

import math
from collections.abc import Callable
from typing import Any

import gvar
import metrolopy
import numpy as np
import pint
import uncertainties
from uncertainties import ufloat, unumpy

import pint_codata as pc

from .timing import Job, cold_start

OURS = "pint-codata"
FLOATS = "Pint, floats"

# In 1986 all of e, h and m_e are uncertain, and so is the electronvolt.
ureg = pc.registry(1986)
stock: Any = pint.UnitRegistry()
c = ureg.constants


def _constants(make: Callable[[float, float, str], Any], *names: str) -> list[Any]:
    return [make(c[name].magnitude.n, c[name].magnitude.s, c.info(name).unit) for name in names]


def _float(value: float, _: float, unit: str) -> Any:
    return stock.Quantity(value, unit)


def _ufloat(value: float, std_dev: float, unit: str) -> Any:
    return stock.Quantity(ufloat(value, std_dev) if std_dev else value, unit)


def bohr_magneton() -> dict[str, Job]:
    def job(constants: list[Any], finish: Callable[[Any], Any]) -> Job:
        e, h, m_e = constants
        return lambda: finish(e * h / (4 * math.pi * m_e))

    names = "e", "h", "m_e"
    gummies = _constants(
        lambda x, s, unit: metrolopy.gummy(x, s, unit=unit.replace("*", " ")), *names
    )
    return {
        OURS: job([c[name] for name in names], lambda q: q.to("J/T").magnitude.std_dev),
        "Pint, ufloats": job(_constants(_ufloat, *names), lambda q: q.to("J/T").magnitude.std_dev),
        FLOATS: job(_constants(_float, *names), lambda q: q.to("J/T").magnitude),
        "MetroloPy": job(gummies, lambda q: q.convert("J/T").u),
        "gvar, no units": job(
            _constants(lambda x, s, _: gvar.gvar(x, s), *names), lambda q: q.sdev
        ),
    }


def float_work(operation: str) -> dict[str, Job]:
    def job(registry: Any) -> Job:
        quantity = registry.Quantity
        a, b, energy = quantity(2.0, "m"), quantity(30.0, "cm"), quantity(1.0, "eV")
        array, joule = quantity(np.arange(1000.0), "m"), registry.Unit("J")
        return {
            "make": lambda: quantity(2.0, "m"),
            "add": lambda: a + a + b,
            "multiply": lambda: a * b / energy**2,
            "compare": lambda: (a < b, a == b),
            "convert": lambda: energy.to(joule),
            "parse": lambda: registry("9.81 m/s**2"),
            "NumPy": lambda: np.sqrt(np.sum(np.square(array))),
            "index": lambda: (array[3], array[:5].shape),
        }[operation]

    return {OURS: job(ureg), FLOATS: job(stock)}


FLOAT_OPERATIONS = ("make", "add", "multiply", "compare", "convert", "parse", "NumPy", "index")


def photon_energies(
    count: int, error_bars: bool = False, slow_peers: bool = False
) -> dict[str, Job]:
    nanometres = np.linspace(400, 700, count)
    ours = ureg.measured(nanometres, 0.1, "nm") if error_bars else ureg.Quantity(nanometres, "nm")
    plain = stock.Quantity(nanometres, "nm")
    h, speed = _constants(_float, "h", "c")
    jobs: dict[str, Job] = {
        OURS: lambda: (c.h * c.c / ours).to("eV").error,
        FLOATS: lambda: (h * speed / plain).to("eV"),
    }
    if slow_peers:
        (uncertain_h,), gvar_h = _constants(_ufloat, "h"), gvar.gvar(c.h.m.n, c.h.m.s)
        jobs["Pint, unumpy"] = lambda: unumpy.std_devs((uncertain_h * speed / plain).to("eV").m)
        jobs["gvar, no units"] = lambda: gvar.sdev(gvar_h * speed.m / nanometres)
    return jobs


def start(work: str) -> dict[str, Job]:
    return {
        OURS: cold_start(f"import pint_codata as pc; {work}"),
        "Pint, start": cold_start("import pint, uncertainties; pint.UnitRegistry()"),
    }


def correlation_matrix() -> dict[str, Job]:
    # `uncertainties` divides by the deviation, so it cannot take the exact ones.
    latest = pc.registry().constants
    quantities = [latest[record] for record in latest if not record.exact]
    magnitudes = [quantity.magnitude.as_ufloat() for quantity in quantities]
    return {
        OURS: lambda: pc.correlation(quantities),
        "uncertainties": lambda: uncertainties.correlation_matrix(magnitudes),
    }


def long_sum(count: int) -> Job:
    terms = [ureg.measured(1.0, 0.1, "m") for _ in range(count)]
    return lambda: sum(terms[1:], terms[0]).error


def running_sum(count: int) -> Job:
    data = ureg.measured(np.ones(count), 0.1, "m")
    return lambda: data.cumsum().error


def sum_of_row_means(count: int) -> Job:
    data = ureg.measured(np.ones((count, 100)), 0.1, "m")
    return lambda: sum((row.mean() for row in data[1:]), data[0].mean()).error


def overwriting(count: int) -> Job:
    def job() -> object:
        data = ureg.measured(np.ones(100), 0.1, "m")
        for i in range(count):
            data[i % 100] = ureg.measured(1.0, 0.1, "m")
        return data.error

    return job


def line_fit(count: int) -> Job:
    frequencies = ureg.Quantity(np.linspace(600, 900, count), "THz")
    ideal = (c.h * frequencies / c.e).value.m_as("V") - 2
    volts = ureg.measured(np.random.default_rng(1).normal(ideal, 0.01), 0.01, "V")
    unknowns = {"h": "6e-34 J s", "W": "1 eV"}
    return lambda: ureg.adjust(unknowns, [("(h f - W)/e", volts)], f=frequencies)
