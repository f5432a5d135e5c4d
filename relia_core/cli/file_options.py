"""The options with which every command says how to read its file."""

import argparse
from collections.abc import Iterable

from relia_core.tables.options import DATE_ORDERS, DECIMALS, SEPARATORS, ReadOptions


def add_file_options(parser: argparse.ArgumentParser, roles: Iterable[str]) -> None:
    """Add the options that settle what a file leaves open."""
    add = parser.add_argument_group(
        "reading the file (needed only where a message asks)"
    ).add_argument
    add("--sheet", metavar="NAME", help="the sheet of a workbook")
    add("--encoding", metavar="NAME", help="the text encoding, such as cp1256")
    add("--separator", choices=SEPARATORS, help="what separates the cells")
    add("--header-row", type=int, metavar="N", help="the row with the column names; 0 for none")
    add("--decimal", choices=DECIMALS, help="the decimal sign")
    add("--dates", choices=DATE_ORDERS, help="the order of day, month and year")
    add("--until", metavar="DATE", help="the date up to which units were observed")
    add("--unit", metavar="NAME", help="a name for the unit of time; nothing is converted")
    add(
        "--column",
        type=name_and_value,
        action="append",
        default=[],
        metavar="NAME=ROLE",
        help=f"a column's role: {', '.join(roles)}",
    )
    add(
        "--means",
        type=name_and_value,
        action="append",
        default=[],
        metavar="WORD=MEANING",
        help="what a word in the file means, as in 1=failure",
    )
    add("--skip-bad-rows", action="store_true", help="leave out unusable rows, and list them")


def read_options(given: argparse.Namespace) -> ReadOptions:
    """The reader's options from the parsed command line."""
    return ReadOptions(
        sheet=given.sheet,
        encoding=given.encoding,
        separator=given.separator,
        header_row=given.header_row,
        decimal=given.decimal,
        dates=given.dates,
        until=given.until,
        unit=given.unit,
        skip_bad_rows=given.skip_bad_rows,
        roles=dict(given.column),
        meanings=dict(given.means),
    )


def name_and_value(text: str) -> tuple[str, str]:
    """NAME=VALUE, for argparse."""
    name, equals, value = text.rpartition("=")
    if not equals:
        raise argparse.ArgumentTypeError("write it as NAME=VALUE")
    return name, value
