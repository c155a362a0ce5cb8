"""Expressions as people type them."""

import pint
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import pint_codata as pc

ureg = pc.registry()
READERS = [ureg.measured, ureg.evaluate, ureg.parse_expression]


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
        ("sqrt * 2", 5, "after sqrt"),
        ("h/2 pi", 4, "above or below"),
        ("1/2 kg", 4, "above or below"),
        ("m/s kg", 4, "above or below"),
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
        ureg.evaluate("100 km * h", to="m/s")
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


@pytest.mark.filterwarnings("ignore::pint_codata.ReadingWarning")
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
