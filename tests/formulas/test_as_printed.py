"""What textbooks print: functions without brackets, units, temperatures and keywords' spellings."""

import math

import pint
import pytest
from scipy import constants as si

import pint_codata as pc

ureg = pc.registry()
ev = ureg.evaluate
ANGLE = {"θ": "30°"}
WAVE = {"ω": "2 rad/s", "t": "1 s"}
VOLUMES = {"V1": "1 L", "V2": "2 L"}
KELVINS, DEGREES = {"T1": "300 K", "T2": "304 K"}, {"T1": "20 °C", "T2": "30 °C"}
WATER = {"Q": "41860 J", "m": "1 kg", "c": "4186 J/kg K"}


def sin(degrees):
    return math.sin(math.radians(degrees))


FUNCTIONS = [
    ("g sin 25°", {"g": "9.8 m/s^2"}, 9.8 * sin(25), "m/s^2"),
    ("mrv sinθ", {"m": "1 kg", "r": "1 m", "v": "2 m/s", **ANGLE}, 1, "J s"),
    ("mgsinθcosθ", {"m": "1 kg", "g": "10 m/s^2", "θ": "45°"}, 5, "N"),
    ("asinθ", {"a": "1 m", **ANGLE}, 0.5, "m"),
    ("cos ωt", WAVE, math.cos(2), ""),
    ("cos ω t", WAVE, math.cos(2), ""),
    ("cos² ωt", WAVE, math.cos(2) ** 2, ""),
    ("cos 2πt/T", {"t": "1 s", "T": "6 s"}, 0.5, ""),
    ("sin k(x - vt)", {"k": "1/m", "x": "2 m", "v": "1 m/s", "t": "1 s"}, math.sin(1), ""),
    ("sin θ cos φ", {**ANGLE, "φ": "60°"}, 0.25, ""),
    ("sin 30°/sin 22°", {}, 0.5 / sin(22), ""),
    ("sin 30°/1.33", {}, 0.5 / 1.33, ""),
    ("sin θ/λ", {**ANGLE, "λ": "2 m"}, 0.25, "1/m"),
    ("sin θ d", {**ANGLE, "d": "2 m"}, 1, "m"),
    ("sin θ (1 + x)", {**ANGLE, "x": 3}, 2, ""),
    ("sin x/x", {"x": 2}, math.sin(2) / 2, ""),
    ("F cos 60° C", {"F": "2 N", "C": 3}, 3, "N"),
    ("ln 2/5.27 y", {}, math.log(2) / 5.27, "1/year"),
    ("ln 2/T", {"T": 5}, math.log(2) / 5, ""),
    ("exp(-ln2 t/T)", {"t": "2 s", "T": "1 s"}, 0.25, ""),
    ("-k ln V2/V1", VOLUMES, -si.k * math.log(2), "J/K"),
    ("RT/(nF) ln Q", {"T": "298 K", "n": 2, "Q": 10}, 149 * si.k / si.e * math.log(10), "V"),
    ("1/(2π) sqrt(g/L)", {"g": "4 m/s^2", "L": "1 m"}, 1 / math.pi, "1/s"),
    (r"\sin\frac12\theta", {"θ": "60°"}, 0.5, ""),
    (r"\cos\frac{2\pi}{T}t", {"t": "1 s", "T": "6 s"}, 0.5, ""),
    ("tan^-1(0.7) + sin⁻¹ x", {"x": 0.5}, math.atan(0.7) + math.pi / 6, ""),
    ("lg 100 + log₁₀ 1000 + log_2 16", {}, 9, ""),
    ("sqrt(lg)", {"l": "1 m", "g": "4 m/s^2"}, 2, "m/s"),
    ("erf(1) + 2 erfc(0.5)", {}, math.erf(1) + 2 * math.erfc(0.5), ""),
    ("2 sec 60° + cot 45°", {}, 5, ""),
    ("5 m/sec * 2 sec", {}, 10, "m"),
    ("|x - 3| |−2| + ||x| - |5||", {"x": 1}, 8, ""),
    ("m [a + g]", {"m": "2 kg", "a": "1 m/s^2", "g": "2 m/s^2"}, 6, "N"),
    ("1/[1 + x]", {"x": 1}, 0.5, ""),
]
NUMBERS = [
    ("6.626*10^-34/9.11*10^-31", {}, 6.626e-34 / 9.11e-31, ""),
    ("(0.760 m)(13,600 kg/m^3)", {}, 10336, "kg/m^2"),
    ("(0,76 m)(13,600 kg/m^3)", {}, 10.336, "kg/m^2"),
    ("201.3 kJ+−33.4 kJ", {}, 167.9, "kJ"),
    (r"201.3\,\text{kJ}+-33.4\,\text{kJ}", {}, 167.9, "kJ"),
    ("0 - 220 rad/s", {}, -220, "rad/s"),
    ("0^2 + 2 (3 m/s^2)(1 m)", {}, 6, "m^2/s^2"),
    ("1 - e^-2", {}, 1 - math.exp(-2), ""),
]
UNITS = [
    ("4.184 J/g·K", {}, 4184, "J/kg/K"),
    ("0.0821 L·atm/mol·K", {}, 0.0821, "L*atm/mol/K"),
    ("5.67e-8 W/m2 K4", {}, 5.67e-8, "W/m^2/K^4"),
    ("5 m/s·kg", {}, 5, "N*s"),
    ("9.8 m/s2 (2 kg)", {}, 19.6, "N"),
    ("100 N/9.8 m/s^2", {}, 100 / 9.8, "kg"),
    ("36 g/18 g/mol", {}, 2, "mol"),
    ("1 J/4 J·s", {}, 0.25, "Hz"),
    ("200 k Ω * 2 μ F", {}, 0.4, "s"),
    ("6 in. × 3 in.", {}, 18, "inch^2"),
    ("ρ", {"ρ": "1000 kg/m3"}, 1, "g/cm^3"),
    (r"m \cdot 5\,\text{m} \cdot 2\,\text{h}", {"m": "2 kg"}, 20, "kg*m*hour"),
]
TEMPERATURES = [
    ("(T1 + T2)/2", DEGREES, 25, "degC"),
    ("20 °C + 21.3 °C", {}, 41.3, "degC"),
    ("T - 5 K", {"T": "20 °C"}, 15, "degC"),
    ("T - B exp(-1)", {"T": "80 °C", "B": "60 K"}, 80 - 60 / math.e, "degC"),
    ("-E/R (1/T2 - 1/T1)", {"E": "1 J/mol", **KELVINS}, (1 / 300 - 1 / 304) / si.R, ""),
    ("T - ΔT", {"T": "25 °C", "ΔT": "5 K"}, 20, "degC"),
    ("T + Q/(m c)", {"T": "20 °C", **WATER}, 30, "degC"),
    ("T - Q/(m c)", {"T": "20 °C", **WATER}, 10, "degC"),
    ("(0.25 kg)(4186 J/kg °C)(60 °C)", {}, 62.79, "kJ"),
    ("R0 (1 + α t)", {"R0": "100 ohm", "α": "0.004 /°C", "t": "20 °C"}, 108, "ohm"),
    ("sqrt(1 + T/273 °C)", {"T": "20 °C"}, math.sqrt(293 / 273), ""),
    ("(C T1 + 3 C T2)/(4 C)", {"C": "2 J/°C", **DEGREES}, 27.5, "degC"),
    ("(C T1 + 3 C T2)/(4 C)", {"C": "2 J/K", **DEGREES}, 27.5, "degC"),
]
SPELLINGS = [
    (f"{typed} A", {keyword: 2, "A": 3}, 6, "")
    for keyword in ("ε0", "ε₀", "epsilon_0")
    for typed in ("ε0", "ε₀", "epsilon_0", "eps0", r"\varepsilon_0", r"\epsilon_{0}")
]
SPELLINGS += [
    (r"I \alpha", {"I": 3, "α": 2}, 6, ""),
    ("v + a₀ t", {"v": 1, "a0": 2, "t": 3}, 7, ""),
]


@pytest.mark.parametrize(
    ("text", "symbols", "expected", "unit"), FUNCTIONS + NUMBERS + UNITS + TEMPERATURES + SPELLINGS
)
def test_it_is_read_as_meant_and_raises_no_doubt(text, symbols, expected, unit):
    assert ev(text, **symbols).value.m_as(unit) == pytest.approx(expected, rel=1e-9, abs=0)


@pytest.mark.parametrize(
    ("printed", "pints"),
    [
        *[("kg/m3", "kg/m**3"), ("m/s2", "m/s**2"), ("J/mol K", "J/mol/K"), ("W/m·K", "W/m/K")],
        *[("J/kg °C", "J/kg/delta_degC"), ("rev/min", "turn/min"), ("y", "year")],
        *[("Torr", "torr"), ("mm Hg", "mmHg"), ("ºC", "degC"), ("° C", "degC"), ("℃", "degC")],
        (r"\mathrm{m\,s^{-2}}", "m/s**2"),
    ],
)
def test_a_unit_is_read_as_printed_wherever_it_stands(printed, pints):
    expected, amount = ureg.Quantity(25.0, pints), f"25 {printed}"
    for result in (
        ev(amount),
        ev("x", x=amount),
        ev("x", printed, x=expected),
        ureg.measured(amount),
    ):
        assert (result.value.m, result.units) == (25, expected.units)


def test_the_registrys_own_parser_keeps_pints_meanings():
    assert ureg("J/g·K").units == ureg.Unit("J*K/g")
    assert ureg.Unit("AU") == ureg.absorbance_unit
    assert ureg("6*10^2/3*10^2") == 20000
    assert not any(name in ureg for name in ("rev", "y", "Torr", "m3"))


@pytest.mark.parametrize(
    ("text", "to", "symbols", "expected"),
    [
        ("T2 - T1", "°C", KELVINS, "4 Δ°C"),
        ("-T1 + T2", "°C", KELVINS, "4 Δ°C"),
        ("T2 - (T1 + T2)/2", "°C", DEGREES, "5 Δ°C"),
        ("T2 - (T2 - T1)/4", "°C", KELVINS, "29.85 °C"),
        ("T2 - T1", "°F", DEGREES, "18 Δ°F"),
        ("Q/(m c)", "°C", WATER, "10 Δ°C"),
        ("T - 5 K", "°C", {"T": "300 K"}, "21.85 °C"),
        ("T - η T", "°C", {"T": "500 K", "η": 0.4}, "26.85 °C"),
        ("p/(ρ R)", "°C", {"p": "86.1 kPa", "ρ": "1 kg/m3", "R": "287 J/kg K"}, "26.85 °C"),
        ("1 AU", "km", {}, "1.496e+08 km"),
        ("5 AU/c", "min", {}, "41.58 min"),
        ("1.496e8 km", "AU", {}, "1 au"),
        ("2π r/T", "km/s", {"r": "1 AU", "T": "1 y"}, "29.79 km/s"),
        ("100 m/5 m/s", "s", {}, "20 s"),
        ("3e8 ms^-1", "km/s", {}, "3e+05 km/s"),
    ],
)
def test_the_unit_that_is_asked_for_decides(text, to, symbols, expected):
    assert f"{ev(text, to, **symbols).value:.4g~C}" == expected


@pytest.mark.parametrize(
    ("text", "value", "error"),
    [
        ("(5.2 km ± 8 m)/40 s", 130, 0.2),
        ("(9.8 m/s^2 ± 2 %) * 2 kg", 19.6, 0.392),
        ("(20 °C ± 0.5 °C) k", 293.15 * si.k, 0.5 * si.k),
        ("erf(1.0(1))", math.erf(1), 0.2 / math.e / math.sqrt(math.pi)),
    ],
)
def test_an_error_is_carried_along(text, value, error):
    result = ev(text).to_base_units()
    assert (result.value.m, result.error.m) == pytest.approx((value, error), rel=1e-9, abs=0)


@pytest.mark.parametrize(
    ("text", "symbols"),
    [
        ("F = m d^2x/dt^2", {"F": "N", "m": "kg", "x": "m", "t": "s"}),
        ("F = d/dt (m v)", {"F": "N", "m": "kg", "v": "m/s", "t": "s"}),
        (r"\frac{\partial u}{\partial t} = D ∂²u/∂x²", {"u": "K", "D": "m2/s", "x": "m", "t": "s"}),
        ("r = k [A]^2", {"r": "M/s", "k": "1/(M s)", "A": "M"}),
        ("pH = -log(a)", {"pH": "1", "a": "1"}),
    ],
)
def test_explain_reads_it_too(text, symbols):
    assert ureg.explain(text, **symbols)


@pytest.mark.parametrize(
    ("text", "symbols", "cause"),
    [
        ("cos π/9", {}, r"cos\(π/9\) or cos\(π\)/9"),
        ("sin θ/2", ANGLE, r"sin\(θ/2\) or sin\(θ\)/2"),
        ("sin 2*x", {"x": 1}, r"sin\(2\*x\) or sin\(2\)\*x"),
        ("sqrt 2 x", {"x": 1}, r"sqrt\(2 x\) or sqrt\(2\) x"),
        ("λ/2 sin θ", {"λ": "1 m", **ANGLE}, "above or below"),
        ("1/sin θ d", {"d": "1 m", **ANGLE}, "above or below"),
        ("cos 3 t", {"t": "1 s"}, "Cannot convert"),
        ("100 km/h in m/s", {}, "to="),
        ("(13,600 kg)(2 m)", {}, "comma"),
        ("201.3 kJ+-33.4 kJ", {}, "±"),
        ("2 (5.2(1) km ± 8 m)", {}, "already has an uncertainty"),
        ("T + B exp(-1)", {"T": "22 °C", "B": "60 °C"}, "temperature or a difference"),
        ("T1 + T2", {"T1": "20 °C", "T2": "300 K"}, "offset unit"),
        ("25 °C + 273.15 K", {}, "no 273 K"),
        ("k (20 °C + 5 °C)", {}, "temperature or a difference"),
        ("d", {"d": "(4.2 +0.3/-0.1) kpc"}, "asymmetric"),
        ("d", {"d": "4.2(+0.3)(-0.1) kpc"}, "asymmetric"),
        ("d", {"d": "4.2^{+0.3}_{-0.1} kpc"}, "asymmetric"),
        ("G m1 m2", {"m1": "1 kg"}, "'m2'; if it is a symbol"),
        ("sqrt(2 g y)", {}, "give a value to y"),
        ("0.5 mol N2", {}, "'N2'"),
        ("distance", {}, "'distance'"),
        ("mv^2", {"v": "1 m/s"}, "give a value to m"),
        ("f'", {"f": 1}, "x_prime"),
        ("200 Cal", {}, "write kcal$"),
        ("4.7 KΩ", {}, r"did you mean kΩ\?$"),
        ("3 KG", {}, r"did you mean kg\?$"),
        ("3 mev", {}, r"meV \(milli\) or MeV \(mega\)"),
        ("3 Mhz", {}, r"did you mean MHz\?$"),
    ],
)
def test_it_is_refused(text, symbols, cause):
    with pytest.raises((pc.ParseError, pc.UnknownConstantError, pint.PintError), match=cause):
        ev(text, **symbols)


def test_an_amount_with_its_error_is_one_input_of_a_budget():
    assert [row.name for row in pc.budget("(5.2 km ± 8 m)/41 s")] == ["(5.2 km ± 8 m)"]


def test_an_error_says_what_a_letter_was_before_it_suggests_anything():
    with pytest.raises(pint.DimensionalityError, match=r"k is the Boltzmann.*write k_e$"):
        ev("k q^2/r^2", "N", q="1 nC", r="1 m")
    with pytest.raises(pint.DimensionalityError, match=r"c is the speed of light.*context"):
        ev("m c", "J", m="1 kg")
    with pytest.raises(pint.DimensionalityError, match=r"write V\^\(1/3\)"):
        ev("V^1/3", "m", V="1 L")
