"""Where the weights come from: the scatter, a common factor, gaps and rescaling."""

import math

import numpy as np
import pytest
from scipy import stats

import pint_codata as pc

ureg = pc.registry()
Q, c, m = ureg.Quantity, ureg.constants, ureg.measured
X = np.linspace(1, 10, 50)
READINGS = 2 * X * np.random.default_rng(0).normal(1, 0.05, 50)
Y, GAIN = m(READINGS, 0.1 * X, tag="y"), m(1, 0.2, tag="gain")
#: The weighted slope through the origin, and its deviation.
SLOPE, ERROR = np.mean(READINGS / X), 0.1 / math.sqrt(50)


def figures(quantity):
    return quantity.value.m, quantity.error.m


def slope(data, model="k x", **values):
    return ureg.adjust({"k": 1}, [(model, data)], **{"x": X} | values).values["k"]


def test_the_thermometer_of_the_gum():
    """JCGM 100:2008, H.3."""
    t = [21.521, 22.012, 22.512, 23.003, 23.507, 23.999, 24.513, 25.002, 25.503, 26.010, 26.511]
    b = -np.array([171, 169, 166, 159, 164, 165, 156, 157, 159, 161, 160]) / 1000
    data = [("y1 + y2 (t - t0)", Q(b, "K"))]
    fit = ureg.adjust({"y1": "0 K", "y2": 0}, data, t=Q(t, "degC"), t0="20 °C")
    assert list(map(str, fit.values.values())) == ["-0.1712(29) K", "0.00218(67)"]
    assert pc.correlation(fit.values.values())[0, 1] == pytest.approx(-0.930, abs=5e-4)
    assert str(correction := fit.predict(t="30 °C")) == "-0.1494(41) K"
    assert pc.coverage(correction).dof == pytest.approx(9)
    assert "scatter gives 0.0035 K each, on 9 degrees" in str(fit)
    assert "χ²" not in str(fit)
    assert all(map(math.isnan, (fit.chi2, fit.birge_ratio, fit.p_value)))


def test_the_mean_of_plain_readings():
    numbers = [1.0, 0.98, 1.03]
    for given in (Q(numbers, "m"), ["1.0 m", "98 cm", "1.03 m"], m(numbers, 0, "m")):
        mean = pc.weighted_mean(given).quantity
        assert figures(mean) == pytest.approx((np.mean(numbers), stats.sem(numbers)))
    assert "mean = 2\n" in str(pc.weighted_mean([2, 2, 2]))


def test_plain_readings_keep_the_uncertainty_that_they_share():
    value, error = figures(slope(READINGS))
    for found in (slope(READINGS * GAIN), slope(READINGS, "k x/g", g=GAIN)):
        assert figures(found) == pytest.approx((value, math.hypot(error, 0.2 * value)))


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ([2], "too few to show a scatter"),
        (["1.0(1)", "2"], r"\(datum 2\) is exact.*all the data uncertainties, or none"),
        ([Y, np.ones(10**5) * GAIN], "exact but for what they share"),
        ([np.nan], "no data"),
    ],
)
def test_what_has_no_weights(values, cause):
    with pytest.raises(ValueError, match=cause):
        pc.weighted_mean(values)


def test_plain_readings_of_two_dimensions_are_refused():
    with pytest.raises(ValueError, match="different dimensions"):
        ureg.adjust({"a": "1 m"}, [("a", Q([1, 2], "m")), ("a^2", Q([1, 2], "m^2"))])


@pytest.mark.parametrize(
    ("model", "data"),
    [
        ("k x", Y * GAIN),
        ("k x", Y / GAIN),
        ("k x", Q(list(Y * GAIN))),
        ("k x - 3", Y * GAIN - 3),
        ("k x", Y * m(np.ones(100), 2).mean()),
    ],
)
def test_a_common_factor_does_not_bias_the_fit(model, data):
    assert figures(slope(data, model)) == pytest.approx((SLOPE, math.hypot(ERROR, 0.2 * SLOPE)))


def test_a_reading_of_zero_shares_the_factor():
    readings = m(np.round(READINGS / 8), 0.5)
    value, error = figures(slope(readings))
    assert figures(slope(readings * GAIN)) == pytest.approx((value, math.hypot(error, value / 5)))


def test_peelles_puzzle():
    data = m([1.5, 1.0], "10 %")
    for given in (data * GAIN, [x * GAIN for x in data]):
        mean = pc.weighted_mean(given).quantity
        assert figures(mean / GAIN) == pytest.approx((15 / 13, (0.15**-2 + 0.1**-2) ** -0.5))


def test_a_common_offset_is_no_factor():
    data = Y + m(0, 1)
    weights = np.linalg.solve(pc.covariance([data]), X)
    assert slope(data).value.m == pytest.approx(weights @ READINGS / (weights @ X))


def test_a_factor_that_cannot_be_told_apart_is_warned_of():
    with pytest.warns(pc.ReadingWarning, match="common factor g"):
        slope(Y * GAIN - np.sin(X) / 20, "k x - sin(x)/20")
    with pytest.warns(pc.ReadingWarning, match="common factor g"):
        slope(Y * GAIN - m(np.random.default_rng(1).normal(0, 0.5, 50), 0.5))


@pytest.mark.parametrize("x_error", [0, 0.05])
@pytest.mark.parametrize("model", ["k x", lambda k, x: k * np.where(x > 0, x, x)])
def test_rows_with_a_nan_are_left_out(model, x_error):
    x, y = X.copy(), READINGS.copy()
    x[3] = y[7] = np.nan
    fit = ureg.adjust({"k": 1}, {"y": (model, m(y, 0.1 * X))}, x=m(x, x_error))
    kept = np.isfinite(x + y)
    assert figures(fit.values["k"]) == pytest.approx(figures(slope(Y[kept], x=m(x[kept], x_error))))
    assert (fit.dof, len(fit), fit[3].name) == (47, 48, "y[4]")
    assert "Left out for a NaN: y[3] (datum 4), y[7] (datum 8)." in str(fit)


def test_a_nan_of_the_start_is_no_gap():
    x = np.where(X > 9, np.nan, X)
    assert ureg.adjust({"k": 1}, [(lambda k: k * x, Y)]).dof == (X <= 9).sum() - 1
    with pytest.raises(FloatingPointError, match="starting values"):
        slope(Y, "sqrt(k - x)", x=x)


def test_rescaling():
    fit = ureg.adjust({"k": 1}, [("k x", Y)], x=X)
    assert fit.p_value == pytest.approx(stats.chi2.sf(fit.chi2, 49))
    assert figures(fit.rescaled(3).values["k"]) == pytest.approx((SLOPE, 3 * ERROR))
    again = fit.rescaled(3).rescaled()
    assert figures(again.values["k"]) == pytest.approx((SLOPE, stats.sem(READINGS / X)))
    assert again.birge_ratio == pytest.approx(1)
    assert pc.correlation([again.values["k"], fit.values["k"]])[0, 1] == pytest.approx(1)
    assert "deviations are multiplied by 3." in str(fit.rescaled(3))
    for factor in (0, -1, np.nan, [1, 2]):
        with pytest.raises(ValueError, match="positive number"):
            fit.rescaled(factor)
    with pytest.raises(ValueError, match="no Birge ratio"):
        pc.weighted_mean(["1.0(1)"]).rescaled()


def test_rescaling_spares_the_constants():
    r = Q(X[:10], "km")
    pull = m(1e-6 / X[:10] ** 2 * (1 + 1e-7 * np.cos(X[:10] * 9)), "1e-4 %", "m/s^2")
    for pair in (("G M/r^2", pull), ("M/r^2", pull / c.G), ("M/r^2", Q(list(pull / c.G)))):
        fit = ureg.adjust({"M": "1 kg"}, [pair], r=r).rescaled()
        assert fit.values["M"].rel == pytest.approx(c.G.rel, rel=1e-5)
