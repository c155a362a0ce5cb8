"""Textbook formulas, typed three ways, against plain floats."""

import ast
import math
import operator
import re
import warnings

import pytest
from scipy import constants as si

import pint_codata as pc

ureg = pc.registry(2022)

# Each symbol as a user gives it, and in SI units.
SYMBOLS = {
    "m": ("2 kg", 2), "M": ("5e3 kg", 5e3), "m1": ("3 kg", 3), "m2": ("700 g", 0.7),
    "v": ("54 km/h", 15), "u": ("4 m/s", 4), "a": ("1.5 m/s^2", 1.5), "g": ("9.81 m/s^2", 9.81),
    "t": ("0.5 h", 1800), "τ": ("20 min", 1200), "x": ("30 cm", 0.3), "y": ("4 m", 4),
    "r": ("5 mm", 0.005), "d": ("2 mm", 0.002), "L": ("1.2 m", 1.2), "A": ("3 cm^2", 3e-4),
    "V": ("2 L", 0.002), "ρ": ("1 g/cm^3", 1000), "η": ("1 mPa s", 0.001), "K": ("40 N/m", 40),
    "P": ("2 bar", 2e5), "p": ("3e-24 kg m/s", 3e-24), "θ": ("30°", math.pi / 6), "μ": ("0.3", 0.3),
    "ω": ("3 /s", 3), "f": ("500 THz", 5e14), "λ": ("500 nm", 5e-7), "W": ("2 eV", 2 * si.e),
    "E": ("0.1 eV", 0.1 * si.e), "T": ("25 °C", 298.15), "n": ("2 mol", 2), "N": ("3", 3),
    "Z": ("2", 2), "γ": ("1.4", 1.4), "q": ("2 nC", 2e-9), "Q": ("3 mC", 3e-3), "U": ("12 V", 12),
    "I": ("2 A", 2), "B": ("50 mT", 0.05), "C": ("2 F", 2), "Ω": ("50 ohm", 50),
}  # fmt: skip
CONSTANTS = {
    "c": si.c, "h": si.h, "hbar": si.hbar, "G": 6.67430e-11, "e": si.e, "k": si.k, "k_B": si.k,
    "R": si.R, "N_A": si.N_A, "F": si.N_A * si.e, "sigma": si.sigma, "pi": math.pi,
    "m_e": 9.1093837139e-31, "m_p": 1.67262192595e-27, "epsilon_0": 8.8541878188e-12,
    "mu_0": 1.25663706127e-6, "mu_B": 9.2740100657e-24, "alpha": 7.2973525643e-3,
    "a_0": 5.29177210544e-11, "R_inf": 10973731.568157,
}  # fmt: skip
FUNCTIONS = {name: getattr(math, name) for name in ("sqrt", "exp", "sin", "cos", "tan", "log")}
OPERATORS = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
}

MECHANICS = """m a; m g; m v; 1/2 m v^2; m g y; u + a t; u t + 1/2 a t^2; sqrt(u^2 + 2 a x); m v^2/r
m ω^2 r; G M m/r^2; G m1 m2/d^2; sqrt(G M/r); sqrt(2 G M/r); 2 G M/c^2; 2 pi sqrt(L/g); K x
1/2 K x^2; 2 pi sqrt(m/K); m g sin(θ); μ m g cos(θ); v^2 sin(2 θ)/g; v^2 sin(θ)^2/(2 g); m v r
2/5 m r^2; 1/12 m L^2; 4/3 pi r^3 ρ; ρ g y; P + 1/2 ρ v^2 + ρ g y; ρ v L/η; 6 pi η r v; ρ V g
pi r^4 P/(8 η L); m1 m2/(m1 + m2); x cos(ω t); x exp(-t/τ); 4 pi^2 r^3/(G M); sqrt(2 g y); m g v
m c^2/sqrt(1 - v^2/c^2); (u + v)/(1 + u v/c^2); 1/3 pi r^2 y; m g y + 1/2 m v^2; P A"""
ELECTROMAGNETISM = """q Q/(4 pi epsilon_0 r^2); Q/(4 pi epsilon_0 r); q U; q v B; q v B sin(θ)
B I L
mu_0 I/(2 pi r); mu_0 N I/L; epsilon_0 A/d; 1/2 C U^2; Q^2/(2 C); Q/C; I Ω; I^2 Ω; U I t; Ω C
U exp(-t/(Ω C)); e B/m_e; m_e v/(e B); B^2/(2 mu_0); 1/2 epsilon_0 U^2/d^2
1/sqrt(mu_0 epsilon_0)
q^2 a^2/(6 pi epsilon_0 c^3); B L v; N B A ω; mu_0 I^2 L/(2 pi d); 1/(ω C)
sqrt(2 e U/m_e); I t/(2 F)"""
THERMODYNAMICS = """k T; k_B T; 3/2 k T; n R T/V; P V; P V/(n R); N k T/V; 3/2 n R T; sigma T^4
sigma A T^4; sqrt(3 k T/m_p); sqrt(8 k T/(pi m_p)); exp(-E/(k T)); 1/(exp(E/(k_B T)) + 1); k T/e
n R T log(N); sqrt(γ P/ρ); k T/(6 pi η r); sqrt(4 k T Ω f); R T/F; n N_A; k T/(sqrt(2) pi d^2 P)
2 h f^3/c^2/(exp(h f/(k T)) - 1); 2 h c^2/λ^5; P V/(γ - 1); exp(-m_p g y/(k T))"""
QUANTUM = """h f; h c/λ; h/p; h/(m v); h/λ; hbar ω; 1/2 hbar ω; h f - W; p^2/(2 m_e); m_e c^2
mu_B B
h/(m_e c); h/sqrt(2 m_e E); N^2 h^2/(8 m_e L^2); N^2 pi^2 hbar^2/(2 m_e L^2); hbar/(2 x); h/(2 e)
m_e e^4/(8 epsilon_0^2 h^2); 4 pi epsilon_0 hbar^2/(m_e e^2); e^2/(4 pi epsilon_0 hbar c); h/e^2
Z^2 R_inf h c/N^2; N^2 a_0/Z; Z alpha c; sqrt(hbar G/c^3); hbar c^3/(8 pi G M k_B); 2 e U/h
sqrt(p^2 c^2 + m_e^2 c^4); h (1 - cos(θ))/(m_e c); 2 d sin(θ); e hbar/(2 m_e)"""
FORMULAS = re.split(r"; |\n", "\n".join([MECHANICS, ELECTROMAGNETISM, THERMODYNAMICS, QUANTUM]))


def with_operators(spaced):
    return re.sub(r"(?<=[\w)]) (?=[\w(])", "*", spaced).replace("^", "**")


def run_together(spaced):
    return re.sub(r"(?<=[\w)]) (?=[\w(])", "", spaced).replace("_B", "B").replace("_e", "e")


def in_floats(node, names):
    """Work a formula out by Python's own grammar."""
    match node:
        case ast.BinOp(left, op, right):
            return OPERATORS[type(op)](in_floats(left, names), in_floats(right, names))
        case ast.UnaryOp(ast.USub(), operand):
            return -in_floats(operand, names)
        case ast.Call(function, [argument]):
            return in_floats(function, names)(in_floats(argument, names))
        case ast.Name(name):
            return names[name]
    return node.value


@pytest.mark.parametrize("typed", [str, run_together, with_operators])
def test_formulas_are_right_and_raise_no_doubt(typed):
    assert len(FORMULAS) >= 100
    troubles = {}
    for formula in FORMULAS:
        used = {name: SYMBOLS[name] for name in re.findall(r"\w+", formula) if name in SYMBOLS}
        floats = CONSTANTS | FUNCTIONS | {name: number for name, (_, number) in used.items()}
        expected = in_floats(ast.parse(with_operators(formula), mode="eval").body, floats)
        with warnings.catch_warnings(record=True, action="always") as caught:
            try:
                result = ureg.evaluate(typed(formula), **{n: text for n, (text, _) in used.items()})
            except (pc.ParseError, pc.UnknownConstantError) as error:
                troubles[typed(formula)] = str(error)
                continue
        in_si = result.to_base_units().value.m
        assert in_si == pytest.approx(expected, rel=1e-7, abs=0), typed(formula)
        troubles |= {typed(formula): str(warning.message) for warning in caught}
    assert troubles == {}
