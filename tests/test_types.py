"""What mypy --strict makes of a user's code."""

import re
import subprocess
import sys

RIGHT = """
import numpy as np
import pint
import pint_codata as pc

ureg = pc.registry(1986)
c = ureg.constants


def energy(mass: pc.Quantity) -> pc.Quantity:
    return (mass * c.c**2).to("MeV")


def unit_of(quantity: pint.Quantity[float]) -> str:
    return str(quantity.units)


relative: float = energy(c.m_e).rel
deviation: float = (c.e * c.hbar / (2 * c.m_e)).magnitude.std_dev
number: float = ureg.evaluate("k T", to="eV", T="300 K").value.m_as("eV")
lengths = ureg.measured(np.array([1.0, 2.0]), 0.1, "m")
print(lengths.mean().error, lengths[0] + 3 * ureg.cm, np.sqrt(lengths), unit_of(c.h.value))
print(ureg.Quantity(1.5, "m").plus_minus(0.1).error, ureg("3 m").value, c["Planck constant"].rel)
if c.m_e < c.m_p:
    label: str = c.info("m_e").label
shares: list[float] = [term.share for term in pc.budget(c.mu_B)]
years: list[int] = [row.year for row in pc.compare("h")] + pc.identify(27.2113961).years
consistent: bool = ureg.explain("m c^2", m="kg").consistent
"""
WRONG = [
    "c.m_ee",
    "c.m_e.eror",
    "c.m_e.magnitude.std_dv",
    "(c.m_e * c.c**2).eror",
    "(2 * c.h / lengths - 1 * ureg.m).eror",
    "(-c.e).eror",
    "c.m_e.to('u').eror",
    "ureg.measured('1.0(1) m').eror",
    "lengths.eror",
    "ureg.evaluate('h c').eror",
    "ureg.Quantity(1, 'm').eror",
    "pc.budget(c.G).varience",
    "pc.compare('h')[0].yaer",
    "pc.regsitry",
]


def test_right_code_passes_and_each_misspelling_is_caught(tmp_path):
    (tmp_path / "sample.py").write_text(RIGHT + "\n".join(WRONG), "utf-8")
    command = [sys.executable, "-m", "mypy", "--strict", "sample.py"]
    printed = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stdout
    errors = re.findall(r"^(\S+):(\d+): error: .*\[([\w-]+)\]$", printed, re.M)
    first = RIGHT.count("\n") + 1
    expected = [("sample.py", str(first + i), "attr-defined") for i in range(len(WRONG))]
    assert errors == expected, printed


def test_the_right_code_also_runs(tmp_path):
    (tmp_path / "sample.py").write_text(RIGHT, "utf-8")
    done = subprocess.run([sys.executable, "sample.py"], cwd=tmp_path, capture_output=True)
    assert (done.returncode, done.stderr) == (0, b"")
