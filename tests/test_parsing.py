"""Numbers and expressions as people type them."""

import pint
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import pint_codata as pc

ureg = pc.registry()
READERS = [ureg.measured, ureg.evaluate, ureg.parse_expression]


@pytest.mark.parametrize("read", READERS)
@pytest.mark.parametrize(
    ("text", "value", "std_dev", "unit"),
    [
        ("1.23(4) m", 1.23, 0.04, "m"),
        ("1.23(4)", 1.23, 0.04, ""),
        ("1.23 (45)m", 1.23, 0.45, "m"),
        ("12.3(1.2) m", 12.3, 1.2, "m"),
        ("299792458.0(12) m/s", 299792458, 1.2, "m/s"),
        ("1200(30) m", 1200, 30, "m"),
        ("6.67430(15)e-11 m**3/kg/s**2", 6.6743e-11, 1.5e-15, "m**3/kg/s**2"),
        ("6.674 30(15) e-11 m^3 kg^-1 s^-2", 6.6743e-11, 1.5e-15, "m**3/kg/s**2"),
        ("6.67430e-11(15)", 6.6743e-11, 1.5e-15, ""),
        ("299 792 458 m/s", 299792458, 0, "m/s"),
        ("299\u2009792\u202f458\xa0m/s", 299792458, 0, "m/s"),
        ("299,792,458 m/s", 299792458, 0, "m/s"),
        ("299_792_458 m/s", 299792458, 0, "m/s"),
        ("10 973 731.568 157(12) 1/m", 10973731.568157, 12e-6, "1/m"),
        ("1.234 1/m", 1.234, 0, "1/m"),
        ("1.438 7752(25)", 1.4387752, 25e-7, ""),
        ("25 812.807 45... ohm", 25812.80745, 0, "ohm"),
        ("6.022 140 857(74) × 10²³ mol⁻¹", 6.022140857e23, 74e14, "1/mol"),
        ("6,626 068 76(52) x 10^-34 J s", 6.62606876e-34, 52e-42, "J*s"),
        ("6.626 10^-34 J s", 6.626e-34, 0, "J*s"),
        ("6.626·10⁻³⁴ J·s", 6.626e-34, 0, "J*s"),
        ("6.626 x 10−34", 6.626e-34, 0, ""),
        (r"6.626 \times 10^{-34}", 6.626e-34, 0, ""),
        ("1.5(1)*10**3 m", 1500, 100, "m"),
        ("−1.913 042 72(45)", -1.91304272, 45e-8, ""),
        ("1.60217733D-19", 1.60217733e-19, 0, ""),
        ("1.d0", 1, 0, ""),
        ("(1.5 ± 0.1) m", 1.5, 0.1, "m"),
        ("1.5 +- 0.1 m", 1.5, 0.1, "m"),
        ("1.5+/-0.1 m", 1.5, 0.1, "m"),
        ("(-1,5 ± 0,1) × 10³ m", -1500, 100, "m"),
        ("(1.5+/-0.1)e-03", 1.5e-3, 1e-4, ""),
        ("1.5 ± 2e-3", 1.5, 2e-3, ""),
        ("(50 ± 2) %", 50, 2, "%"),
        ("0,123 m", 0.123, 0, "m"),
        ("1,602e-19 C", 1.602e-19, 0, "C"),
        ("1,234.5 m", 1234.5, 0, "m"),
        ("1.234,5 m", 1234.5, 0, "m"),
        ("  ．５ eV\n", 0.5, 0, "eV"),
        ("1.5(1)\tm\r\n", 1.5, 0.1, "m"),
        ("2eV", 2, 0, "eV"),
    ],
)
def test_numbers(read, text, value, std_dev, unit):
    quantity = read(text)
    assert quantity.units == ureg.Unit(unit)
    assert quantity.value.m == value
    assert quantity.error.m == pytest.approx(std_dev, rel=1e-15, abs=0)


@pytest.mark.parametrize("read", READERS)
@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1,234 m", "comma in 1,234 is ambiguous; write 1234 or 1.234"),
        ("1,234(5) m", "ambiguous"),
        ("1,23,456", "comma"),
        ("12 34 m", "one number follows another"),
        ("1 1/2 inch", "one number follows another"),
        ("1.2.3", "one number follows another"),
        ("6.022 × 1023", "lost its"),
        ("6.67 ± 0.01 × 10^-11", "one number or to both"),
        ("50 ± 2 %", "relative"),
        ("1.2(3) ± 0.1", "already"),
        ("1e999", "range of a float"),
        ("1e-99999999999999999999", "range of a float"),
    ],
)
def test_doubtful_numbers(read, text, cause):
    with pytest.raises(pc.ParseError, match=cause):
        read(text)


@pytest.mark.parametrize(
    ("text", "to", "expected"),
    [
        ("e**2/(4*pi*epsilon_0*hbar*c)", None, "0.00729735308(33)"),
        ("e²/(4πε₀ ħ c)", None, "0.00729735308(33)"),
        ("√(ħ G/c³)", "m", "1.61605(10)e-35 m"),
        ("(hbar*G/c^5)^(1/2)", "s", "5.39056(34)e-44 s"),
        ("h c / 1 m", "eV", "1.23984244(37)e-06 eV"),
        ("F", None, "96485.309(29) C/mol"),
        ("Bohr magneton in eV/T", None, "5.78838263(52)e-05 eV/T"),
        ("eV", None, "1.60217733(49)e-19 J"),
        ("13.6 eV", None, "13.6 eV"),
        ("1 eV", "J", "1.60217733(49)e-19 J"),
        ("2 hour", "h", "2 h"),
        ("20 degC", "K", "293.15 K"),
        ("-2^2 + 2^-1 - -1", None, "-2.5"),
        ("2^3^2", None, "512"),
        ("8 / 2 * 10**2", None, "400"),
        ("hypot(3,4) * cos(0)", None, "5"),
        ("3 m per s", "m s-1", "3 m/s"),
        ("3 m^2", "square meter", "3 m**2"),
    ],
)
def test_expressions(old, text, to, expected):
    assert str(old.evaluate(text, to)) == expected


def test_named_values(ureg):
    wavelengths = ureg.Quantity([500.0, 250.0], "nm")
    assert ureg.evaluate("h*c/lam", to="eV", lam=wavelengths).value.m == pytest.approx(
        [2.479684, 4.959368]
    )
    assert str(ureg.evaluate("h * 2", h="3.0(1) m")) == "6.00(20) m"


@pytest.mark.parametrize(
    ("text", "position", "cause"),
    [
        ("", 0, "expected a number"),
        ("2*(3+", 5, "expected a number"),
        ("(h", 2, r"expected '\)'"),
        ("h $ c", 2, "expected an operator"),
        ("h ** * 2", 5, "not '\\*'"),
        ("sqrt 2", 5, "after sqrt"),
        ("h/2 pi", 4, "above or below"),
        ("1/2 kg", 4, "above or below"),
        ("J/mol K", 6, "above or below"),
        ("1/3 ± 0.1", 2, "brackets"),
        ("h/(1-1)", 2, "divides by zero"),
        ("1 + sqrt(-1)", 4, "no real value"),
        ("(-8)^0.5", 0, "no real value"),
        ("h^12", 0, "range of a float"),
        ("exp(-1000)", 0, "range of a float"),
        ("__import__('os')", 11, "expected"),
    ],
)
def test_a_malformed_expression_points_at_the_place(text, position, cause):
    with pytest.raises(pc.ParseError, match=cause) as caught:
        ureg.evaluate(text)
    assert caught.value.position == position
    assert "»" in str(caught.value)


def test_errors_of_meaning():
    with pytest.raises(pc.UnknownConstantError, match="did you mean planck_constant"):
        ureg.evaluate("2 * plank_constant")
    with pytest.raises(pint.DimensionalityError, match="h is the Planck constant, not the hour"):
        ureg.evaluate("100 km/h", to="m/s")
    with pytest.raises(ValueError, match=r"no context 'codat'.*codata"):
        ureg.evaluate("1 eV", to="K", context="codat")


@pytest.mark.parametrize(
    "read", [*READERS, ureg.explain, ureg.Unit, lambda t: ureg.evaluate("1", to=t)]
)
@pytest.mark.parametrize(
    "text",
    [
        "m**9**9**9**9",
        "((m*9**999)**999)**999",
        "m^(9*9*9*9*9*9*9*9*9)",
        "(" * 60 + "m" + ")" * 60,
        "m*" * 5001 + "m",
    ],
    ids=lambda text: text[:24],
)
def test_limits(read, text):
    with pytest.raises(pc.ParseError):
        read(f"1 {text}")


def test_limits_are_far_above_real_use():
    assert str(ureg.evaluate("+".join(["1 m"] * 2000))) == "2000 m"
    assert str(ureg.evaluate("(" * 45 + "2 m" + ")" * 45)) == "2 m"
    assert ureg("2**100").m == 2**100


PIECES = [*"0123456789", *"+-*/^()., ±×eED²⁻%π√[]{}_", "**", "10", "999", "e-", "+/-", "…", "\x00"]
PIECES += [
    "h",
    "m",
    "eV",
    "degC",
    "dB",
    "m_tau",
    "sqrt(",
    "exp(",
    "log(",
    "atan2(",
    "[mass]",
    "nan",
]
FUZZ = st.lists(st.sampled_from(PIECES) | st.characters(), max_size=12).map("".join)
REFUSALS = (pc.ParseError, pc.UnknownConstantError, pint.PintError)


@settings(max_examples=400)
@given(FUZZ)
@example("0nan")
@example("(dB)-(%)")
@example("0.0(1)^-1")
@example("1e3(999)^999")
def test_any_text_gives_a_value_or_a_clear_error(text):
    for read in (ureg.evaluate, ureg.measured, ureg.explain):
        try:
            assert str(read(text))
        except REFUSALS as error:
            assert "\n" not in str(error)


@given(st.floats(-1e200, 1e200).filter(lambda x: abs(x) > 1e-200), st.floats(1e-12, 10))
@example(299792458.0, 4e-9)
def test_what_is_printed_reads_back(value, relative):
    quantity = ureg.measured(value, abs(value) * relative, "1/m")
    for spec in ("", "~P", ".2u~", ".2uP", "eC"):
        for read in READERS:
            back = read(format(quantity, spec))
            assert abs(back.value - quantity.value) <= 0.06 * quantity.error
            assert back.error.m == pytest.approx(quantity.error.m, rel=0.06, abs=0)
