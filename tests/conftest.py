import os
from pathlib import Path

import pytest
from hypothesis import settings

import pint_codata as pc

os.environ["MPLBACKEND"] = "agg"
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

REFERENCE = Path(__file__).parents[2] / "shared"


@pytest.fixture(scope="session")
def reference():
    """The folder of published tables, which is not part of the project."""
    if not (REFERENCE / "nist").is_dir():
        pytest.skip("needs the published tables in ../shared")
    return REFERENCE


@pytest.fixture(scope="session")
def ureg():
    return pc.registry()


@pytest.fixture(scope="session")
def old():
    return pc.registry(1986)


@pytest.fixture
def pyplot():
    import matplotlib.pyplot as plt

    yield plt
    plt.close("all")
