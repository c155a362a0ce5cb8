import numpy as np
import pytest

import pint_codata as pc

ureg = pc.registry()
Q, c, m = ureg.Quantity, ureg.constants, ureg.measured


def test_sample(old):
    values = [old.constants.e, old.constants.N_A, old.measured([1.0, 2.0], 0.1, "m").cumsum()]
    e, n, lengths = pc.sample(values, 50_000, seed=1)
    assert (lengths.shape, lengths.units) == ((50_000, 2), old.m)
    assert np.corrcoef(e.m, n.m)[0, 1] == pytest.approx(-0.975, abs=0.002)
    assert (e * n).std().m / 96485.309 == pytest.approx(0.30e-6, rel=0.03)
    assert np.cov(lengths.m.T) == pytest.approx(np.array([[0.01, 0.01], [0.01, 0.02]]), rel=0.03)
    assert (pc.sample(values, 50_000, seed=1)[0] == e).all()
