"""A fixture maps names to a table, its text and its CSV, as the release that wrote it had them."""

import csv
import io
import pickle
from pathlib import Path

import pytest

FIXTURES = sorted((Path(__file__).parents[1] / "pickles").glob("*_tables.pickle"))


def records(text):
    return list(csv.DictReader(io.StringIO(text)))


@pytest.mark.parametrize("fixture", FIXTURES, ids=lambda path: path.stem)
def test_a_stored_table_opens_whole(fixture, pyplot):
    for name, (stored, text, as_csv) in pickle.loads(fixture.read_bytes()).items():
        for table in (stored, pickle.loads(pickle.dumps(stored))):
            # The first release showed a free group as the reciprocal of what its rows hold.
            if (fixture.stem, name) != ("format_1_tables", "solve"):
                assert str(table) == text
            for then, now in zip(records(as_csv), records(table.to_csv()), strict=True):
                assert then.items() <= now.items()
            assert all((table._repr_html_(), table.to_latex(), table.to_markdown()))
        if hasattr(stored, "plot"):
            assert stored.plot().has_data()
