"""The cells of one sheet of an xlsx, xls or ods workbook."""

import datetime
import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from relia_core.errors import DataError
from relia_core.formatting import listing
from relia_core.tables.cells.numbers import split_number
from relia_core.tables.cells.words import quoted
from relia_core.tables.files.decoding import SAVE_AS
from relia_core.tables.files.grid import CellGrid, column_index, to_columns
from relia_core.tables.files.hidden_cells import NOT_CALCULATED, HiddenCells, hidden_cells, pieces
from relia_core.tables.files.limits import MEGABYTE, MOST_UNPACKED_BYTES, check_shape
from relia_core.tables.options import ALL_SHEETS, ChoiceQuestion

NEVER_CALCULATED = "Some formulas were never calculated: open the workbook and save it again"
_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c [^>]*?r="([A-Z]+)(\d+)"[^>]*(?<!/)>(?!</)')
_ODS_PART = re.compile(rb"<table:table(-row|-cell|)[ >]([^>]*)")
_ISO_DURATION = re.compile(r"P(?:(\d+)D)?T(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")


def is_workbook(content: bytes) -> bool:
    """Judged by the first bytes, since exports are often misnamed."""
    return content.startswith((_ZIP, _OLE))


def read_workbook(content: bytes, sheet: str | None) -> CellGrid:
    """The named sheet, or the only one that holds a table."""
    with _opened(content) as (book, names, visible):
        if sheet is None:
            sheet = _only_table(book, visible)
        if sheet not in names:
            known = listing([quoted(name) for name in names])
            joins = " Only lives and logs can be joined." if sheet == ALL_SHEETS else ""
            raise DataError(f"There is no sheet {quoted(sheet)}. The workbook has {known}.{joins}")
        rows, hidden = _rows(book, sheet), hidden_cells(content, sheet)
        hidden.merged += book.get_sheet_by_name(sheet).merged_cell_ranges or []
        repeated = _fill_in(rows, hidden)
    facts = [f"Sheet {quoted(sheet)}"]
    if NOT_CALCULATED in hidden.errors.values():
        facts.append(NEVER_CALCULATED)
    return CellGrid(to_columns(rows), None, tuple(facts), tuple(names), repeated=repeated)


def sheets_with_tables(content: bytes) -> list[str]:
    """The visible sheets that hold a table; failing that, the one that comes nearest."""
    with _opened(content) as (book, _, visible):
        return _with_tables(book, visible)


@contextmanager
def _opened(content: bytes) -> Iterator[tuple[CalamineWorkbook, list[str], list[str]]]:
    """The workbook, its sheets' names, and those of the visible ones."""
    try:
        if content.startswith(_ZIP):
            _check_size(content)
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = [entry for entry in book.sheets_metadata if entry.typ == SheetTypeEnum.WorkSheet]
        names = [entry.name for entry in sheets]
        visible = [entry.name for entry in sheets if entry.visible == SheetVisibleEnum.Visible]
        yield book, names, visible or names
    except (DataError, KeyboardInterrupt, SystemExit):
        raise
    # A damaged file can make the Rust library panic, which arrives as a BaseException.
    except BaseException as error:
        raise DataError(
            "This file cannot be opened as a workbook: it is damaged, protected by a password, or"
            f" another kind of document. {SAVE_AS}"
        ) from error


def _only_table(book: CalamineWorkbook, names: list[str]) -> str:
    if len(tables := _with_tables(book, names)) > 1:
        raise ChoiceQuestion(
            f"Which sheet holds the data: {listing([quoted(name) for name in tables])}?",
            f'--sheet NAME, or --sheet "{ALL_SHEETS}" to join them',
            {name: {"sheet": name} for name in tables} | {"All, joined": {"sheet": ALL_SHEETS}},
        )
    return tables[0]


def _with_tables(book: CalamineWorkbook, names: list[str]) -> list[str]:
    if len(names) == 1:
        return names
    numbered = {
        name: sum(any(re.match(r"\W?\d", cell) for cell in row) for row in _rows(book, name, 300))
        for name in names
    }
    tables = [name for name, rows in numbered.items() if rows >= 2]
    return tables or [max(numbered, key=lambda name: numbered[name])]


def _rows(book: CalamineWorkbook, name: str, most: int | None = None) -> list[list[str]]:
    sheet = book.get_sheet_by_name(name)
    if sheet.end:
        check_shape(sheet.end[0] + 1, sheet.end[1] + 1)
    return [list(map(_text, row)) for row in sheet.to_python(skip_empty_area=False, nrows=most)]


def _fill_in(rows: list[list[str]], hidden: HiddenCells) -> dict[int, list[int]]:
    """Write in the errors, and repeat a cell that is merged down several rows in each.

    Returns the rows of each column that only repeat a number, since an amount must count once.
    """
    for (row, column), text in hidden.errors.items():
        check_shape(row + 1, column + 1)
        rows += [[] for _ in range(row + 1 - len(rows))]
        rows[row] += [""] * (column + 1 - len(rows[row]))
        rows[row][column] = text
    repeated: dict[int, list[int]] = {}
    for (top, left), (bottom, _) in hidden.merged:
        cell = rows[top][left] if top < len(rows) and left < len(rows[top]) else ""
        for place, cells in enumerate(rows[top + 1 : bottom + 1], top + 1):
            if cell and any(cells) and left < len(cells):
                cells[left] = cell
                if split_number(cell):
                    repeated.setdefault(left, []).append(place)
    return repeated


def _text(cell: object) -> str:
    """A typed cell as text that can be read in one way only."""
    if isinstance(cell, float):
        text = f"{cell:.15g}"
        # 1.234 could be taken for a thousand; 1.2340 cannot.
        return text + "0" if text[-4:-3] == "." and "e" not in text else text
    if isinstance(cell, datetime.time):
        return cell.isoformat("milliseconds").removesuffix(".000")
    if isinstance(cell, str) and cell[:1] == "P" and (parts := _ISO_DURATION.fullmatch(cell)):
        # An ods file keeps a duration of over a day so.
        days, hours, minutes, seconds = (float(part or 0) for part in parts.groups())
        is_duration = sum(part is not None for part in parts.groups()) > 1
        cell = (
            datetime.timedelta(days, seconds, hours=hours, minutes=minutes) if is_duration else cell
        )
    if isinstance(cell, datetime.timedelta):
        return f"{_text(cell.total_seconds() / 3600)} h"
    return str(cell)


def _check_size(content: bytes) -> None:
    """Refuse an archive that would not fit in memory."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > MOST_UNPACKED_BYTES:
            raise DataError(
                f"The workbook unpacks to more than the limit of {MOST_UNPACKED_BYTES // MEGABYTE}"
                " MB. Save the sheet that you need as CSV."
            )
        # The library fills in the whole rectangle around the cells, so one far-off cell in a tiny
        # file can ask for more memory than the machine has.
        for name in archive.namelist():
            if name == "content.xml":
                _check_ods(pieces(archive, name))
            elif "worksheets/" in name and name.endswith(".xml"):
                _check_xlsx(pieces(archive, name))


def _check_xlsx(parts: Iterator[bytes]) -> None:
    rows, columns = 0, 0
    for piece in parts:
        if cells := _FILLED_CELL.findall(piece):
            widest = max({letters for letters, _ in cells}, key=lambda name: (len(name), name))
            rows = max(rows, int(cells[-1][1]))
            columns = max(columns, column_index(widest.decode()) + 1)
            check_shape(rows, columns)


def _check_ods(parts: Iterator[bytes]) -> None:
    row = column = widest = 0
    for piece in parts:
        for part, attributes in _ODS_PART.findall(piece):
            repeated = re.search(rb'-repeated="(\d+)"', attributes)
            times = int(repeated[1]) if repeated else 1
            if part == b"-cell":
                column += times
                if b"value-type" in attributes:
                    widest = max(widest, column)
                    check_shape(row, widest)
            elif part == b"-row":
                row, column = row + times, 0
            else:
                row = column = widest = 0
