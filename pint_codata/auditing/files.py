"""Finds source files, and reads them as they were saved."""

from __future__ import annotations

import codecs
import os
import stat
from collections.abc import Callable, Iterator
from pathlib import Path

_VERSION_CONTROL = {".git", ".hg", ".svn", ".bzr", "CVS", "_darcs"}
# The longer marks first, since that of UTF-32 begins as that of UTF-16 does.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_PROBE = 8192


def files_in(path: Path, report: Callable[[OSError], None]) -> Iterator[Path]:
    if not path.is_dir():
        yield path
        return
    for folder, folders, names in os.walk(path, onerror=report):
        folders[:] = sorted(set(folders) - _VERSION_CONTROL)
        yield from (Path(folder, name) for name in sorted(names))


def source_text(path: Path) -> str | None:
    """Return a file's text with \\n for line ends, or None if it is not text."""
    if not stat.S_ISREG(path.stat().st_mode):  # a pipe would never end
        return None
    with path.open("rb") as file:
        head = file.read(_PROBE)
        if (encoding := _encoding_of(head)) is None:
            return None
        content = head + file.read()
    try:
        text = content.decode(encoding, "strict" if encoding == "utf-8-sig" else "replace")
    except UnicodeDecodeError:
        # Which code page it is does not matter, since digits are the same in all.
        text = content.decode("latin-1")
    return text.replace("\r\n", "\n").replace("\r", "\n").replace("−", "-")


def _encoding_of(head: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if head.startswith(mark):
            return encoding
    if b"\0" not in head.rstrip(b"\0"):
        return "utf-8-sig"
    # Without its mark, UTF-16 shows by a zero in every other byte.
    for zeros, others, encoding in (
        (head[1::2], head[::2], "utf-16-le"),
        (head[::2], head[1::2], "utf-16-be"),
    ):
        if zeros.count(0) > 0.6 * len(zeros) and others.count(0) < 0.02 * len(others):
            return encoding
    return None
