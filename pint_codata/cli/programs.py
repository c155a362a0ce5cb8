"""The commands that serve other programs' source code."""

from argparse import ArgumentParser, Namespace

from ..auditing.audit import audit
from .command import Answer, Command, table_answer


def _audit_options(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--year", help="the year to measure against (default: the one that most fit)")
    add("--strict", action="store_true", help="exit with 1 if no single year fits all")


def _audit(_: str, options: Namespace) -> Answer:
    result = audit([word.removeprefix(" ") for word in options.typed], options.year)
    facts = {
        key: getattr(result, key) for key in ("verdict", "years", "year", "mixed", "unreadable")
    }
    notes = [f"{path} was not read: {why}" for path, why in result.unreadable.items()]
    return table_answer(result, **facts)._replace(
        status=int(options.strict and result.mixed), notes=notes
    )


COMMANDS = {
    "audit": Command(
        _audit,
        "find the constants in source files, and their year",
        "PATH",
        "",
        ". --strict",
        _audit_options,
    ),
}
