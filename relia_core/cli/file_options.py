"""The options with which every command says how to read its file."""

import argparse
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from relia_core.tables.cells.words import listed_words
from relia_core.tables.files.joining import File, read_tables
from relia_core.tables.options import DATE_ORDERS, DECIMALS, SEPARATORS, SILENCES, ReadOptions
from relia_core.tables.table import Table, read_file


def add_file_options(parser: argparse.ArgumentParser, roles: Iterable[str]) -> None:
    """Add the options that settle what a file leaves open."""
    add = parser.add_argument_group(
        "reading the file (needed only where a message asks)"
    ).add_argument
    add("--sheet", metavar="NAME", help="the sheet of a workbook; for a log, * joins all")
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
        help="what a word in the file means, as in 1=failure; * stands for all other words",
    )
    add("--skip-bad-rows", action="store_true", help="leave out unusable rows, and list them")


def add_log_options(parser: argparse.ArgumentParser) -> None:
    """Add the options of the commands that read lives or a work-order log."""
    add = parser.add_argument_group("work-order logs, and the choice of rows").add_argument
    add(
        "--join",
        type=Path,
        action="append",
        default=[],
        metavar="FILE",
        help="a further file of rows",
    )
    add("--assets", type=Path, metavar="FILE", help="a register of all assets, with their dates")
    add("--fleet", type=int, metavar="N", help="the number of assets, also those with no work")
    add("--commissioned", metavar="DATE", help="the day on which the assets went into service")
    add(
        "--silent", choices=SILENCES, help="what became of assets that fall silent (default: ended)"
    )
    add(
        "--where",
        type=name_and_value,
        action="append",
        default=[],
        metavar="COLUMN=LABEL",
        help="only such rows",
    )
    add(
        "--containing",
        type=listed_words,
        default=(),
        metavar="WORDS",
        help="only orders with one of these in their description",
    )
    add(
        "--parts",
        type=listed_words,
        default=(),
        metavar="WORDS",
        help="make components of these words, as in seal,bearing",
    )


def open_log(given: argparse.Namespace) -> tuple[Table, ReadOptions]:
    """The table and the options of a command that has the options for logs."""
    files, options, register = log_files(given)
    return read_tables(files, options, register), options


def log_files(given: argparse.Namespace) -> tuple[list[File], ReadOptions, File | None]:
    """The files of such a command, its options, and its asset register."""
    where: dict[str, tuple[str, ...]] = {}
    for name, label in given.where:
        where[name] = (*where.get(name, ()), label)
    options = replace(
        read_options(given),
        where=where,
        containing=given.containing,
        parts=given.parts,
        fleet=given.fleet,
        commissioned=given.commissioned,
        silent=given.silent,
    )
    files = [File(path.name, read_file(path)) for path in (given.file, *given.join)]
    register = given.assets and File(given.assets.name, read_file(given.assets))
    return files, options, register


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
