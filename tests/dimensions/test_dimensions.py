from fractions import Fraction

import numpy as np
import pytest

import pint_codata as pc

HALF = Fraction(1, 2)


def test_explain_goes_term_by_term(ureg):
    explanation = ureg.explain("e**2/(4*pi*epsilon_0*hbar*c)")
    steps = {step.term: step.dimension for step in explanation}
    assert steps["e**2"] == "T² I²"
    assert steps["epsilon_0"] == "M⁻¹ L⁻³ T⁴ I²"
    assert steps["hbar"] == "M L² T⁻¹"
    assert (explanation.consistent, explanation.dimension) == (True, {})


@pytest.mark.parametrize(
    ("text", "dimension"),
    [
        ("R / lm * cd", "M L² T⁻² Θ⁻¹ N⁻¹"),
        ("cd", "J"),
        ("sqrt(G) * [mass]^(1/3)", "M^(-1/6) L^(3/2) T⁻¹"),
        ("hypot(a_0, 1 m) * exp(alpha) * 2^alpha", "L"),
    ],
)
def test_dimensions(ureg, text, dimension):
    assert str(ureg.explain(text).dimension) == dimension


@pytest.mark.parametrize(
    ("text", "culprit", "missing"),
    [
        ("m_e*c^2 + m_p", "m_p", "L² T⁻², such as c²"),
        ("m_e + E_h - 1 eV", "m_e", "L² T⁻², such as c²"),
        ("exp(-E_h/(300 K))", "-E_h/(300 K)", "M⁻¹ L⁻² T² Θ, such as k_B⁻¹"),
        ("2^a_0", "a_0", "L⁻¹"),
        ("atan2(1 m, 1 s)", "1 s", "L T⁻¹, such as c"),
    ],
)
def test_the_term_at_fault(ureg, text, culprit, missing):
    explanation = ureg.explain(text)
    assert [step.term for step in explanation if step.at_fault] == [culprit]
    assert explanation.problems[0].endswith(f"{culprit} lacks a factor of {missing}.")
    assert (explanation.consistent, explanation.dimension) == (False, None)


def test_explain_with_variables(ureg):
    explanation = ureg.explain("m v^2 / 2 + m g h", m="[mass]", v=ureg("3 m/s"), g="g_0", h=ureg.m)
    assert "M L² T⁻² (energy)" in str(explanation)
    assert ureg.explain("x + v", x="m", v="m/s", t="s").problems[0].endswith("such as t.")
    with pytest.raises(pc.ParseError, match="no such dimension"):
        ureg.explain("[lenght]")


def test_the_planck_length(ureg):
    solution = ureg.solve_dimensions("[length]", ["hbar", "G", "c"])
    assert solution.exponents == {"hbar": HALF, "G": HALF, "c": -3 * HALF}
    assert str(solution.quantity) == "1.616255(18)e-35 m"
    assert (solution.unique, solution.groups, solution.reason) == (True, [], None)


def test_the_bohr_radius(old):
    solution = old.solve_dimensions("Å", ["hbar", "m_e", "e**2/epsilon_0"])
    assert list(solution.exponents.values()) == [2, -1, -1]
    assert str(4 * np.pi * solution.quantity) == "0.529177249(24) Å"


def test_free_groups(ureg):
    solution = ureg.solve_dimensions("[length]", ["hbar", "m_e", "e**2/epsilon_0", "c"])
    assert not solution.unique
    assert solution.groups == [{"hbar": 1, "m_e": 0, "e**2/epsilon_0": -1, "c": 1}]
    assert "not unique" in str(solution)
    reynolds = ureg.solve_dimensions("", {"mu": "Pa s", "rho": "[density]", "v": "m/s", "d": "m"})
    assert reynolds.groups == [{"mu": -1, "rho": 1, "v": 1, "d": 1}]


@pytest.mark.parametrize(
    ("target", "reason"), [("K", "none of the quantities"), ("[length]", "-M + L + T = 0")]
)
def test_no_answer(ureg, target, reason):
    solution = ureg.solve_dimensions(target, ["hbar", "c"])
    assert (solution.exponents, solution.quantity) == (None, None)
    assert reason in solution.reason


def test_own_quantities_and_targets_that_are_units(ureg):
    pendulum = {"l": ureg.measured("9.80665(10) m"), "g": "g_0", "m": "[mass]"}
    assert str(ureg.solve_dimensions("s", pendulum).quantity) == "1.0000000(51) s"
    assert ureg.solve_dimensions("F", ["epsilon_0", "a_0"]).quantity.units == ureg.farad
    assert str(ureg.solve_dimensions("[length]", [ureg("8 m**3")]).quantity) == "2 m"
    assert ureg.solve_dimensions("s", {"l": "[length]", "g": "g_0"}).quantity is None
