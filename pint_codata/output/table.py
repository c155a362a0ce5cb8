"""The base of every result that is a table: terminal, Jupyter, pandas, CSV, Markdown, LaTeX."""

from __future__ import annotations

import csv
import html
import io
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import fields
from importlib import import_module
from os import PathLike
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING, Any, Generic, TypeAlias, TypeVar

from tabulate import tabulate

from .symbols import in_latex

if TYPE_CHECKING:
    from pandas import DataFrame

#: A value for programs; a column has its own type, which only the run time knows.
Cell: TypeAlias = Any
Row = TypeVar("Row")
#: Field metadata for what a row offers to programs but not to exports.
NOT_EXPORTED = {"exported": False}


def optional_module(name: str, extra: str) -> ModuleType:
    try:
        return import_module(name)
    except ImportError as error:
        raise ImportError(f"this needs {name}: pip install 'pint-codata[{extra}]'") from error


class Table(Generic[Row]):
    """A sequence of rows, which are dataclasses, with a title above and notes below."""

    row_type: type
    rows: list[Row]
    title: str
    notes: Sequence[str] = ()
    headers: Sequence[str]
    #: The headers of the columns that are set flush right.
    numeric: Sequence[str] = ()

    def _cells(self, row: Row) -> Sequence[str]:
        """Return a row as people read it."""
        raise NotImplementedError

    def _data(self) -> tuple[list[str], list[list[Cell]]]:
        """Return the column names and rows for programs: full numbers, and None for none."""
        names = [f.name for f in fields(self.row_type) if f.metadata.get("exported", True)]
        return names, [[getattr(row, name) for name in names] for row in self.rows]

    def __iter__(self) -> Iterator[Row]:
        return iter(self.rows)

    def __len__(self) -> int:
        return len(self.rows)

    def __getitem__(self, index: int) -> Row:
        return self.rows[index]

    def _layout(self, style: str, escape: Callable[[str], str] = str) -> str:
        def text(cell: str) -> str:
            return str(escape(_one_line(cell)))

        cells = [list(map(text, self._cells(row))) for row in self.rows]
        align = ["right" if header in self.numeric else "left" for header in self.headers]
        headers = list(map(text, self.headers))
        return str(
            tabulate(
                cells, headers, style, disable_numparse=True, colalign=align if cells else None
            )
        )

    def __str__(self) -> str:
        table = [self._layout("simple")] if self.rows else []
        return "\n".join([_one_line(self.title), *table, *map(_one_line, self.notes)])

    __repr__ = __str__

    def _repr_html_(self) -> str:
        title, *notes = (html.escape(text) for text in (self.title, *self.notes))
        # Jupyter sets cells flush right unless told otherwise.
        table = re.sub("<(t[dh])>", r'<\1 style="text-align: left;">', self._layout("html"))
        parts = [f"<p><b>{title}</b></p>", table * bool(self.rows), *(f"<p>{n}</p>" for n in notes)]
        return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'

    def to_records(self) -> list[dict[str, Cell]]:
        """Return the rows as dictionaries of numbers and text, ready for JSON."""
        names, rows = self._data()
        return [dict(zip(names, row, strict=True)) for row in rows]

    def to_pandas(self) -> DataFrame:
        """Return a DataFrame with the numbers in full."""
        names, rows = self._data()
        return optional_module("pandas", "pandas").DataFrame(rows, columns=names)

    def to_csv(self, path: str | PathLike[str] | None = None) -> str:
        """Return CSV with the numbers in full, and write it to `path` if one is given."""
        names, rows = self._data()
        buffer = io.StringIO()
        csv.writer(buffer, lineterminator="\n").writerows(
            map(_inert, row) for row in (names, *rows)
        )
        if path is not None:
            Path(path).write_text(buffer.getvalue(), encoding="utf-8")
        return buffer.getvalue()

    def to_markdown(self) -> str:
        return self._layout("pipe", lambda cell: re.sub(r"[\\`*_|<>\[\]&$~]", r"\\\g<0>", cell))

    def to_latex(self) -> str:
        # After the \\ that ends a row, LaTeX would take [ or * as an option.
        return in_latex(re.sub(r"(?m)^ *(?=[\[*])", " {}", self._layout("latex")))


def _one_line(text: str) -> str:
    return re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", text)


def _inert(cell: Cell) -> Cell:
    """Keep a spreadsheet from running text as a formula."""
    is_formula = isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@"))
    return f"'{cell}" if is_formula else cell
