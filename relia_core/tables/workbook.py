"""The cells of one sheet of an xlsx, xls or ods workbook."""

import datetime
import io
import re
import zipfile
from collections.abc import Iterator

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from relia_core.errors import DataError
from relia_core.formatting import listing
from relia_core.tables.decoding import SAVE_AS
from relia_core.tables.grid import Grid, to_columns
from relia_core.tables.limits import MEGABYTE, MOST_UNPACKED_BYTES, check_shape
from relia_core.tables.numbers import split_number
from relia_core.tables.options import ChoiceQuestion
from relia_core.tables.words import quoted

BROKEN_FORMULAS = "Formulas that show an error, or were never calculated, count as empty cells"
_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c [^>]*?r="([A-Z]+)(\d+)"[^>]*(?<!/)>(?!</)')
_ODS_PART = re.compile(rb"<table:table(-row|-cell|)[ >]([^>]*)")
_BROKEN_CELL = re.compile(rb' t="e"|</f>(?:<v ?/>|<v></v>)?</c>')


def is_workbook(content: bytes) -> bool:
    """Judged by the first bytes, since exports are often misnamed."""
    return content.startswith((_ZIP, _OLE))


def read_workbook(content: bytes, sheet: str | None) -> Grid:
    """The named sheet, or the only one that holds a table."""
    try:
        has_broken_cells = content.startswith(_ZIP) and _inspect(content)
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = [entry for entry in book.sheets_metadata if entry.typ == SheetTypeEnum.WorkSheet]
        names = tuple(entry.name for entry in sheets)
        if sheet is None:
            visible = [entry.name for entry in sheets if entry.visible == SheetVisibleEnum.Visible]
            sheet = _only_table(book, visible or list(names))
        if sheet not in names:
            known = listing([quoted(name) for name in names])
            raise DataError(f"There is no sheet {quoted(sheet)}. The workbook has {known}.")
        rows = _rows(book, sheet)
    except (DataError, KeyboardInterrupt, SystemExit):
        raise
    # A damaged file can make the Rust library panic, which arrives as a BaseException.
    except BaseException as error:
        raise DataError(
            "This file cannot be opened as a workbook: it is damaged, protected by a password, or"
            f" another kind of document. {SAVE_AS}"
        ) from error
    facts = [f"Sheet {quoted(sheet)}"]
    if has_broken_cells:
        facts.append(BROKEN_FORMULAS)
    return Grid(to_columns(rows), None, tuple(facts), names)


def _only_table(book: CalamineWorkbook, names: list[str]) -> str:
    if len(names) == 1:
        return names[0]
    numbered = {
        name: sum(any(re.match(r"\W?\d", cell) for cell in row) for row in _rows(book, name, 300))
        for name in names
    }
    tables = [name for name, rows in numbered.items() if rows >= 2]
    if len(tables) > 1:
        raise ChoiceQuestion(
            f"Which sheet holds the data: {listing([quoted(name) for name in tables])}?",
            "--sheet NAME",
            {name: {"sheet": name} for name in tables},
        )
    return max(numbered, key=lambda name: numbered[name])


def _rows(book: CalamineWorkbook, name: str, most: int | None = None) -> list[list[str]]:
    sheet = book.get_sheet_by_name(name)
    if sheet.end:
        check_shape(sheet.end[0] + 1, sheet.end[1] + 1)
    rows = [list(map(_text, row)) for row in sheet.to_python(skip_empty_area=False, nrows=most)]
    # A word merged down several rows applies to each. A number would be counted twice.
    for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
        if top < len(rows) and left < len(rows[top]) and not split_number(rows[top][left]):
            for row in rows[top + 1 : bottom + 1]:
                row[left] = rows[top][left] if any(row) else ""
    return rows


def _text(cell: object) -> str:
    """A typed cell as text that can be read in one way only."""
    if isinstance(cell, float):
        text = f"{cell:.15g}"
        # 1.234 could be taken for a thousand; 1.2340 cannot.
        return text + "0" if text[-4:-3] == "." and "e" not in text else text
    if isinstance(cell, datetime.time):
        return cell.isoformat("seconds")
    if isinstance(cell, datetime.timedelta):
        return f"{_text(cell.total_seconds() / 3600)} h"
    return str(cell)


def _inspect(content: bytes) -> bool:
    """Refuse an archive that would not fit in memory; say whether any formula lacks a value."""
    broken = False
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
                _check_ods(_pieces(archive, name))
            elif "worksheets/" in name and name.endswith(".xml"):
                broken |= _check_xlsx(_pieces(archive, name))
    return broken


def _pieces(archive: zipfile.ZipFile, name: str) -> Iterator[bytes]:
    with archive.open(name) as member:
        rest = b""
        while block := member.read(4 * MEGABYTE):
            piece, mark, after = (rest + block).rpartition(b"<")
            rest = mark + after
            yield piece
        yield rest


def _check_xlsx(pieces: Iterator[bytes]) -> bool:
    rows, columns, broken = 0, 0, False
    for piece in pieces:
        if cells := _FILLED_CELL.findall(piece):
            widest = max({letters for letters, _ in cells}, key=lambda name: (len(name), name))
            width = sum((letter - 64) * 26**place for place, letter in enumerate(widest[::-1]))
            rows, columns = max(rows, int(cells[-1][1])), max(columns, width)
            check_shape(rows, columns)
        broken = broken or bool(_BROKEN_CELL.search(piece))
    return broken


def _check_ods(pieces: Iterator[bytes]) -> None:
    row = column = widest = 0
    for piece in pieces:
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
