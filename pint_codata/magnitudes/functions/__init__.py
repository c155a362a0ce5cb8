"""NumPy's functions on uncertain values. Importing a module registers its functions."""

from . import arranging, elementwise, reductions  # noqa: F401
