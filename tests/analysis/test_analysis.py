"""compare, budget, correlation tables and identify."""

import numpy as np
import pytest
import uncertainties
from uncertainties import ufloat

import pint_codata as pc


def test_compare_text():
    rows = {row.year: row for row in pc.compare("h/m_e", to="m^2/s")}
    assert tuple(rows) == pc.years()
    assert str(rows[1986].quantity) == "0.000727389614(65) m**2/s"
    assert rows[1986].rel == pytest.approx(0.089e-6, rel=0.01)
    # 7.273 895 032(53) in 1998, against 7.273 896 14(65)
    assert rows[1998].shift_ppm == pytest.approx(-0.152, abs=0.001)
    assert rows[1998].shift_sigma == pytest.approx(-1.7, abs=0.02)
    assert rows[1963].shift_ppm is None


def test_compare_a_function():
    def work_function(ureg):
        return ureg.Quantity(1, "eV")

    result = pc.compare(work_function, to="J", years=[2022, 2018, 1986])
    assert [row.year for row in result] == [1986, 2018, 2022]
    assert str(result[0].quantity) == "1.60217733(49)e-19 J"
    assert (result[2].rel, result[2].shift_ppm, result[2].shift_sigma) == (0, 0, None)
    assert "work_function" in str(result)
    assert pc.compare("1 eV", "K", 1986, context="codata")[0].value == pytest.approx(
        11604.45, abs=0.005
    )
    assert pc.compare("h", years=[1986], digits="published")[0].value == 6.6260755e-34


def test_a_year_that_lacks_a_constant_says_so():
    lacking, first = pc.compare("m_tau", years=[1986, 1998])
    assert (lacking.value, first.shift_ppm) == (None, None)
    assert "tau mass" in lacking.note


@pytest.mark.parametrize(
    ("given", "error"),
    [
        (("m_tua",), pc.UnknownConstantError),
        (("h", None, [1990]), pc.UnknownYearError),
        ((1.0,), TypeError),
    ],
)
def test_compare_hides_no_mistake(given, error):
    with pytest.raises(error):
        pc.compare(*given)


def test_the_budget_of_the_bohr_magneton_is_eq_7(old):
    budget = pc.budget(old.constants.mu_B)
    terms = {t.name: (round(t.coefficient, 6), round(t.input_covariance * 1e18)) for t in budget}
    assert terms == {"α⁻¹": (9, 1997), "α⁻¹ × K_V": (-6, -1062), "K_V": (1, 87988), "R_∞": (1, 1)}
    assert {t.name: round(t.sensitivity, 6) for t in budget if t.sensitivity}["α⁻¹"] == -3
    assert all(figure in str(budget) for figure in ("1997", "-1062", "87988", "0.335 ppm"))
    assert budget.naive is None


def test_text_also_gives_what_independence_would_claim():
    budget = pc.budget("e*hbar/(2*m_e)", to="J/T", year=1986)
    assert budget.naive.rel == pytest.approx(0.90e-6, abs=0.01e-6)
    assert str(budget.quantity) == "9.2740154(31)e-24 J/T"
    assert pc.budget("hbar / ħ * G", year=1986).naive.rel == pytest.approx(128e-6, rel=0.01)


def test_a_budget_sums_to_the_variance(ureg):
    c, m = ureg.constants, ureg.measured
    a, b = ureg.correlated(["1.0(1)", "2.0(3)"], [[1, 0.5], [0.5, 1]], tags=["a", "b"])
    data, offset = m([1.0, 2.0], 0.1, tag="data"), m("0.0(1)", tag="offset")
    result = (a / b + offset) * data.mean() * ufloat(1, 0.1, "gain") * m("5.0(1)") * c.mu_p * c.G
    budget = pc.budget(result)
    assert {"a", "b", "a × b", "data", "offset", "gain", "5.00(10)", "G"} <= {
        t.name for t in budget
    }
    assert sum(t.variance for t in budget) == pytest.approx(result.error.m**2, rel=1e-12, abs=0)
    assert sum(t.share for t in budget) == pytest.approx(1)
    assert "offset" in str(pc.budget(offset))


@pytest.mark.parametrize("year", pc.years())
def test_budgets_sum_in_every_year(year):
    budget = pc.budget("m_p * k / (e * a_0)", year=year)
    assert sum(t.relative_variance for t in budget) == pytest.approx(
        budget.quantity.rel**2, rel=1e-6, abs=0
    )


def test_budgets_of_other_things(ureg):
    assert "exact" in str(pc.budget(ureg.constants.c))
    (tiny,) = pc.budget("1.0(1)e-200 m")
    assert (tiny.variance, tiny.relative_variance) == (None, pytest.approx(0.01))
    with pytest.raises(ValueError, match="one value"):
        pc.budget(ureg.measured([1, 2], 0.1))
    with pytest.raises(pc.MixedRegistriesError):
        pc.budget(ureg.constants.G, year=1986)


def test_matrices_agree_with_uncertainties(old):
    c = old.constants
    quantities = [c.e, c.h, c.mu_e, c.N_A, c.m_e.to("u")]
    magnitudes = [q.magnitude for q in quantities]
    expected = np.array(uncertainties.covariance_matrix(magnitudes))
    assert pc.covariance(quantities) == pytest.approx(expected, rel=1e-9, abs=0)
    assert pc.correlation(quantities) == pytest.approx(uncertainties.correlation_matrix(magnitudes))
    assert pc.correlation([c.c, c.e]).tolist() == [[1, 0], [0, 1]]
    with pytest.raises(OverflowError, match="relative=True"):
        pc.covariance([c.h**5])


def test_correlation_table(old):
    table = pc.correlation_table({"charge": "e", "action": old.constants.h})
    assert table.to_pandas().loc["charge", "action"] == pytest.approx(0.997, abs=0.0005)
    assert pc.correlation_table(["Planck constant", "e/h"], 1986).labels == ["h", "e/h"]


@pytest.mark.parametrize(
    ("number", "name", "unit", "years"),
    [
        (1.6021892e-19, "elementary_charge", "C", [1973]),
        (27.2113961, "hartree_energy", "eV", [1986]),
        (0.52917721092, "bohr_radius", "Å", [2010]),
        ("6.6260755D-27", "planck_constant", "erg*s", [1986]),
        ("-9.2847701e-24_dp", "electron_magnetic_moment", "J/T", [1986]),
        (1.8897259886, "bohr_radius", "Å", [1986]),
        (6.6260755, "planck_constant", "J*s", [1986]),
        (1.38066e-23, "boltzmann_constant", "J/K", [1973, 1986]),
        (6.62607015e-34, "planck_constant", "J*s", [2018, 2022]),
    ],
)
def test_identify(number, name, unit, years):
    result = pc.identify(number)
    assert (result[0].name, result[0].unit, result.years) == (name, unit, years)
    assert ("several years" in result.verdict) == (len(years) > 1)
    assert [m.digits for m in result] == sorted((m.digits for m in result), reverse=True)


def test_identify_is_honest():
    assert all("fits no constant" in pc.identify(x).verdict for x in (1.2345678, 1e308, 1e-307))
    typo = pc.identify(1.6021829e-19)
    assert (typo.years, typo[0].fits, typo[0].name) == ([], False, "elementary_charge")
    assert "several constants" in pc.identify(3).verdict
    assert pc.identify(1.38066e-23, years=[1986]).years == [1986]


@pytest.mark.parametrize("number", [0, float("nan"), "h", "1.6e-19 C", None])
def test_identify_needs_a_number(number):
    with pytest.raises((ValueError, TypeError), match=r"number|zero"):
        pc.identify(number)
