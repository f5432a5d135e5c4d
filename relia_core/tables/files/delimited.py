"""Split CSV, TSV, aligned or pasted text into cells."""

import csv
import io
import re

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv as arrow_csv

from relia_core.errors import DataError, require_choice
from relia_core.tables.cells.numbers import split_number
from relia_core.tables.files.decoding import ENCODINGS, decode, doubt_about
from relia_core.tables.files.grid import CellGrid, to_columns
from relia_core.tables.files.limits import check_shape
from relia_core.tables.files.separators import find_separator
from relia_core.tables.files.web_page import is_markup, web_page_rows
from relia_core.tables.options import SEPARATORS, ReadOptions

_HEAD = 30_000
# Up to this many characters, splitting is over before a refusal would be worth counting for.
_SURELY_QUICK = 30_000_000


def read_delimited(content: bytes, options: ReadOptions) -> CellGrid:
    """The cells of a text file."""
    text, encoding = decode(content, options.encoding)
    doubt = "" if options.encoding else doubt_about(text, encoding)
    if is_markup(text):
        return CellGrid(
            to_columns(web_page_rows(text)), "\t", ("A table in a web page",), doubt=doubt
        )
    separator = None
    if declared := re.match(r'"?sep=(.)"?\n', text, re.IGNORECASE):
        # Excel's own hint. An empty line stays in its place, to keep the row numbers.
        separator, text = declared[1], text[declared.end() - 1 :]
    if options.separator:
        require_choice("separator", options.separator, SEPARATORS)
        separator = SEPARATORS[options.separator]
    cut = text.rfind("\n", 0, _HEAD) + 1 if len(text) > _HEAD else len(text)
    if separator is None:
        separator = find_separator("\n".join(text[: cut or _HEAD].split("\n", 300)[:300]))

    mark = separator or "\x1f"
    # Plain ASCII that decoding left as it was need not be encoded again.
    same = (
        content
        if len(content) == len(text) and content.isascii() and b"\r" not in content
        else None
    )
    columns = None if separator == " " else _split_quickly(text, same, cut, mark)
    if columns is None:
        check_shape(text.count("\n"), 1)
        rows = _split_on_spaces(text.split("\n")) if separator == " " else _split(text, mark)
        columns = to_columns(rows)
    if len(columns) > 2 and len(text) < _HEAD and "\n" not in text.strip():
        cells = [cell for column in columns for cell in column.to_pylist() if cell.strip()]
        if all(map(split_number, cells)):
            columns = to_columns([[cell] for cell in cells])
    names = {mark: name for name, mark in SEPARATORS.items()}
    layout = f"separated by {names.get(separator, separator)}" if separator else "one column"
    return CellGrid(
        columns, separator, (f"{ENCODINGS.get(encoding, encoding)} text, {layout}",), doubt=doubt
    )


def _split(text: str, mark: str) -> list[list[str]]:
    rows: list[list[str]] = []
    try:
        reader = csv.reader(io.StringIO(text), delimiter=mark, skipinitialspace=True)
        rows.extend(reader)
        if reader.line_num > len(rows):
            # A cell spans lines. If its quotation mark is never closed, it has swallowed rows.
            rows.clear()
            rows.extend(
                csv.reader(io.StringIO(text), delimiter=mark, skipinitialspace=True, strict=True)
            )
    except (csv.Error, ValueError) as error:
        raise DataError(
            f"Row {len(rows) + 1} cannot be split into cells: it opens a quotation mark that is not"
            " closed properly, or it is far too long."
        ) from error
    for number, row in enumerate(rows if reader.line_num > len(rows) else (), 1):
        lines = [line.split(mark) for cell in row for line in cell.split("\n")[1:]]
        if any(len(cells) == len(row) > 1 and any(map(split_number, cells)) for cells in lines):
            raise DataError(
                f"Row {number} has a quotation mark that takes the rows below it into one cell."
                " Remove that mark."
            )
    return rows


def _split_quickly(text: str, content: bytes | None, cut: int, mark: str) -> list[pa.Array] | None:
    """A long file whose rows, titles aside, are all alike; None for any other."""
    if not 0 < cut < len(text) or not mark.isascii() or text.count('"', 0, cut) % 2:
        return None
    # The quick parser keeps a quotation mark that follows a space, and the careful one does not.
    if '"' in text and re.search(rf'(?:^|{re.escape(mark)}) +"', text, re.MULTILINE):
        return None
    head = to_columns(_split(text[:cut], mark))
    if len(text) > _SURELY_QUICK:
        check_shape(text.count("\n"), len(head))
    names = [str(index) for index in range(len(head))]
    try:
        body = arrow_csv.read_csv(
            pa.BufferReader(pa.py_buffer(content)[cut:] if content else text[cut:].encode()),
            arrow_csv.ReadOptions(column_names=names),
            arrow_csv.ParseOptions(delimiter=mark, ignore_empty_lines=False),
            arrow_csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string())),
        )
    except pa.ArrowInvalid:
        return None
    if '"' in text and any(pc.any(pc.match_substring(cells, "\n")).as_py() for cells in body):
        return None
    check_shape(body.num_rows, len(head))
    return [pa.concat_arrays([top, *rest.chunks]) for top, rest in zip(head, body, strict=True)]


def _split_on_spaces(lines: list[str]) -> list[list[str]]:
    """Cells set apart by spaces. Where they are aligned, an empty cell keeps its place."""
    filled = [line.strip() for line in lines[:200] if line.strip()]
    several = [line for line in filled if " " in line]
    wide = sum("  " in line for line in several) > len(several) / 2
    cell = re.compile(r"\S+(?: \S+)*" if wide else r'"[^"]*"|\S+')
    rows = [[text.strip('"') for text in cell.findall(line)] for line in lines]
    if not wide:
        return rows
    full = max(map(len, rows))
    model = next(line for line, row in zip(lines, rows, strict=True) if len(row) == full)
    spans = [match.span() for match in cell.finditer(model)]
    first = lines.index(model)
    for index, row in enumerate(rows):
        if not 0 < len(row) < full:
            continue
        words = lines[index].split()
        # A wide number, or a header of single words, leaves only one space to its neighbour.
        crowded = all(map(split_number, words)) and not all(map(split_number, row))
        heads = index == first - 1 and all(map(split_number, rows[first]))
        if len(words) == full and (crowded or heads):
            rows[index] = words
        else:
            rows[index] = [""] * full
            for match in cell.finditer(lines[index]):
                apart = [max(start - match.end(), match.start() - end) for start, end in spans]
                nearest = apart.index(min(apart))
                rows[index][nearest] = f"{rows[index][nearest]} {match[0]}".strip()
    return rows
