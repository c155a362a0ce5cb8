"""The pint-codata command."""

import argparse
import json
import os
import re
import sys
from collections.abc import Callable, Sequence
from dataclasses import asdict
from typing import Any, NamedTuple, NoReturn, TextIO

from . import __version__
from .analysis.budget import budget
from .analysis.compare import compare
from .analysis.identify import identify
from .analysis.listing import ConstantList, YearList
from .magnitudes import Scalar
from .magnitudes.notation import resolved_std_dev
from .output.symbols import in_ascii
from .output.table import Row, Table
from .registries import CodataRegistry, registry
from .units.objects import Quantity


class Answer(NamedTuple):
    text: object
    data: dict[str, object]
    status: int = 0


def _figures(quantity: Quantity[Scalar]) -> dict[str, object]:
    number = quantity.magnitude
    unit = f"{quantity.units:~C}"
    return {
        "value": number.n,
        "std_dev": resolved_std_dev(number),
        "unit": unit,
        "text": str(quantity),
    }


def _table(table: Table[Row], status: int = 0, /, **more: object) -> Answer:
    return Answer(table, {**more, "rows": table.to_records()}, status)


def _eval(ureg: CodataRegistry, text: str, options: argparse.Namespace) -> Answer:
    quantity = ureg.evaluate(text, options.to, options.context)
    return Answer(quantity, {"year": ureg.edition.year, **_figures(quantity)})


def _show(ureg: CodataRegistry, text: str, options: argparse.Namespace) -> Answer:
    record = ureg.constants.info(text)
    quantity = ureg.evaluate(record.name, options.to, options.context)
    printed = (
        f"{record.published} {record.published_unit}" if record.published else "no; it is derived"
    )
    lines = {
        "constant": record.label,
        "name": record.name,
        "symbol": record.symbol,
        "value": quantity,
        "relative": f"{quantity.rel:.1e}" if resolved_std_dev(quantity.magnitude) else "exact",
        "printed": printed.strip(),
        "relation": record.relation,
        "source": record.source,
        "note": record.note,
    }
    shown = "\n".join(f"{key:<9} {value}" for key, value in lines.items() if value is not None)
    return Answer(shown, {"year": ureg.edition.year, **asdict(record), **_figures(quantity)})


def _list(ureg: CodataRegistry, text: str, options: argparse.Namespace) -> Answer:
    records = ureg.constants.find(text)
    if not records:
        raise ValueError(f"no constant of {ureg.edition} matches {text!r}")
    return _table(ConstantList(ureg, records), year=ureg.edition.year)


def _compare(_: CodataRegistry, text: str, options: argparse.Namespace) -> Answer:
    return _table(
        compare(text, options.to, options.years, context=options.context, digits=options.digits)
    )


def _budget(ureg: CodataRegistry, text: str, options: argparse.Namespace) -> Answer:
    result = budget(text, options.to, ureg, options.context)
    assert result.naive is not None
    naive = result.naive.magnitude.std_dev
    return _table(result, year=ureg.edition.year, **_figures(result.quantity), naive_std_dev=naive)


def _explain(ureg: CodataRegistry, text: str, options: argparse.Namespace) -> Answer:
    result = ureg.explain(text)
    dimension = str(result.dimension) if result.consistent else None
    return _table(result, int(not result.consistent), dimension=dimension, problems=result.problems)


def _identify(_: CodataRegistry, text: str, options: argparse.Namespace) -> Answer:
    result = identify(text, options.years)
    return _table(result, verdict=result.verdict, years=result.years)


class Command(NamedTuple):
    run: Callable[[CodataRegistry, str, argparse.Namespace], Answer]
    purpose: str
    argument: str
    options: str
    example: str


_COMMANDS = {
    "eval": Command(
        _eval,
        "compute an expression",
        "EXPRESSION",
        "year digits to",
        '"e*hbar/(2*m_e)" --to J/T --year 1986',
    ),
    "show": Command(_show, "describe one constant", "CONSTANT", "year digits to", "m_e --to u"),
    "list": Command(
        _list, "list the constants, or those with these words", "WORD", "year digits", "magneton"
    ),
    "compare": Command(
        _compare,
        "compute an expression in each year",
        "EXPRESSION",
        "years digits to",
        "h/m_e --to m^2/s",
    ),
    "budget": Command(
        _budget,
        "split a variance by input",
        "EXPRESSION",
        "year digits to",
        '"e*hbar/(2*m_e)" --year 1986',
    ),
    "explain": Command(
        _explain, "give dimensions term by term", "EXPRESSION", "year", '"m_e*c^2 + hbar*c/a_0"'
    ),
    "identify": Command(
        _identify, "find a number's constant, year and unit", "NUMBER", "years", "1.6021892D-19"
    ),
    "years": Command(lambda *_: _table(YearList()), "list the adjustments", "", "", ""),
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"pint-codata: error: {message} (see {self.prog} --help)\n")


def _parser() -> argparse.ArgumentParser:
    examples = {name: f"  pint-codata {name} {c.example}".rstrip() for name, c in _COMMANDS.items()}
    layout: dict[str, Any] = {"formatter_class": argparse.RawDescriptionHelpFormatter}
    parser = _Parser(
        prog="pint-codata",
        description="The fundamental constants of every adjustment, with their correlations.\n"
        "In an expression, h, G and F are the constants; in --to they are units.",
        epilog="\n".join(["examples:", *examples.values()]),
        **layout,
    )
    parser.add_argument("--version", action="version", version=f"pint-codata {__version__}")
    parser.set_defaults(words=[], digits="consistent")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for name, command in _COMMANDS.items():
        epilog = f"example:\n{examples[name]}"
        own = commands.add_parser(
            name, help=command.purpose, description=command.purpose, epilog=epilog, **layout
        )
        add, options = own.add_argument, command.options.split()
        if command.argument:
            add("words", metavar=command.argument, nargs="*" if name == "list" else "+")
        if "year" in options:
            add("--year", help="the adjustment (default: the latest)")
        if "years" in options:
            add(
                "--year",
                dest="years",
                action="extend",
                type=lambda text: text.split(","),
                metavar="Y,Y",
                help="only these years",
            )
        if "digits" in options:
            add(
                "--digits",
                choices=["consistent", "published"],
                default="consistent",
                help="published: each constant exactly as printed",
            )
        if "to" in options:
            add("--to", metavar="UNIT", help="the unit of the result")
            add("--context", help="a Pint context for --to; codata has the energy equivalents")
        add("--json", action="store_true", help="print JSON")
    return parser


def _write(text: str, stream: TextIO) -> None:
    try:
        text.encode(stream.encoding or "utf-8")
    except UnicodeEncodeError:
        text = in_ascii(text)
    print(text, file=stream, flush=True)


def main(arguments: Sequence[str] | None = None) -> int:
    # A leading space keeps -1.9e-3 and -e/m_e from being taken for options.
    typed = sys.argv[1:] if arguments is None else arguments
    options = _parser().parse_args([f" {a}" if re.match(r"-(?!-|h$)", a) else a for a in typed])
    try:
        ureg = registry(getattr(options, "year", None), options.digits)
        answer = _COMMANDS[options.command].run(ureg, " ".join(options.words).strip(), options)
        _write(json.dumps(answer.data, indent=2) if options.json else str(answer.text), sys.stdout)
    except BrokenPipeError:
        # Python would complain once more when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except KeyboardInterrupt:
        return 130
    except Exception as error:
        message = " ".join(str(error).splitlines()) or type(error).__name__
        _write(f"pint-codata: error: {message}", sys.stderr)
        return 1
    return answer.status
