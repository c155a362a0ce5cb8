"""Steps of worked examples in OpenStax's University Physics and Chemistry, with their answers."""

import csv
import warnings
from collections import defaultdict

import pint
import pytest

import pint_codata as pc

# By module and printed answer, the steps whose answer does not follow from their own numbers.
THE_BOOKS_SLIPS = {("m58389", "4.03e6"), ("m58345", "3.6e-4"), ("m58455", "0.20e0")}


def outcome(ureg, step, column):
    with warnings.catch_warnings(record=True, action="always") as doubts:
        try:
            value = ureg.evaluate(step[column], step["unit"]).value.m
        except (pc.ParseError, pc.UnknownConstantError, pint.PintError):
            return "refused", False
    answer, digit = float(step["answer"]), float(step["last_digit"])
    return "right" if value == pytest.approx(answer, 0.02, digit * 1.001) else "wrong", bool(doubts)


@pytest.mark.parametrize("column", ["text", "latex"])
def test_the_steps_come_out_as_printed(ureg, reference, column):
    with (reference / "textbook-steps.tsv").open(encoding="utf-8") as file:
        steps = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))
    found = defaultdict(list)
    for step in steps:
        found[outcome(ureg, step, column)].append((step["module"], step["answer"]))
    right = len(found["right", False]) + len(found["right", True])
    assert right >= 400
    assert len(found["right", True]) < 0.03 * right
    assert set(found["wrong", False]) == THE_BOOKS_SLIPS
