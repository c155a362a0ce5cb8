"""The audit of a tree, beside the least that any tool would have to do with it."""

import re
import tempfile
from collections.abc import Callable
from pathlib import Path

import numpy as np
import scipy

import pint_codata as pc

from .jobs import OURS
from .timing import Job

_DECIMAL = re.compile(r"\d+\.\d+(?:[eEdD][-+]?\d+)?")
_CONSTANTS = "      PARAMETER (BOHR = 0.529177249D0, RYD = 13.605698D0)\n"


def _beside(peer: str, use: Callable[[Path], object], texts: dict[str, str]) -> dict[str, Job]:
    folder = tempfile.TemporaryDirectory()
    for name, text in texts.items():
        Path(folder.name, name).write_text(text, encoding="utf-8")
    return {
        OURS: lambda: pc.audit(folder.name),
        peer: lambda: sum(bool(use(path)) for path in Path(folder.name).iterdir()),
    }


def _beside_a_bare_pass(texts: dict[str, str]) -> dict[str, Job]:
    return _beside("re.findall", lambda path: _DECIMAL.findall(path.read_text("utf-8")), texts)


def scipy_source() -> dict[str, Job]:
    files = sorted(Path(scipy.__file__).parent.rglob("*.py"))
    return _beside_a_bare_pass({f"{i}_{x.name}": x.read_text("utf-8") for i, x in enumerate(files)})


def dense_fortran() -> dict[str, Job]:
    texts = {}
    for i, numbers in enumerate(np.random.default_rng(1).uniform(0, 100, (200, 1000))):
        lines = (f"      X({j}) = Y * {x:.8f}D0 + 2.5\n" for j, x in enumerate(numbers))
        texts[f"part{i}.f"] = _CONSTANTS + "".join(lines)
    return _beside_a_bare_pass(texts)


def tables() -> dict[str, Job]:
    rows = 10 ** np.random.default_rng(1).uniform(-30, 30, (10_000, 4))
    table = "".join(" ".join(f"{x:.8e}" for x in row) + "\n" for row in rows)
    # Half are known by their suffix, and half only by what they hold.
    texts = {f"table{i}.{'txt' if i % 2 else 'dat'}": table for i in range(100)}
    return _beside("read_bytes", Path.read_bytes, texts | {"units.f": _CONSTANTS})


COMPARISONS = {
    "audit, SciPy's Python source": scipy_source,
    "audit, Fortran with a long number on each line": dense_fortran,
    "audit, 60 MB of tables": tables,
}
