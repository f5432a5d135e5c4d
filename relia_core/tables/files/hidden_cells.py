"""What the workbook library does not report: error cells, and the merged cells of an ods file."""

import io
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.etree import ElementTree

from relia_core.tables.files.grid import column_index
from relia_core.tables.files.limits import MEGABYTE

NOT_CALCULATED = "#NOT CALCULATED"
Place = tuple[int, int]

_XLSX_SUSPECT = re.compile(
    rb' t="e"|(</(\w+:)?f>|f [^>]*/>)(<(\w+:)?v ?/>|<(\w+:)?v></|</(\w+:)?c>)'
)
_ODS_SUSPECT = re.compile(rb'rows-spanned="(?!1")|value-type="error"|<text:p>(#[A-Z]|Err:)')
_ERROR = re.compile(r"#[^\W\d][\w/]*[!?]?|Err:\d+")


@dataclass
class HiddenCells:
    """Places are a row and a column, from 0. A merged range is its first and its last place."""

    errors: dict[Place, str] = field(default_factory=dict)
    merged: list[tuple[Place, Place]] = field(default_factory=list)


def hidden_cells(content: bytes, sheet: str) -> HiddenCells:
    """A sheet is read a second time only where a quick search finds a sign of such cells."""
    if not zipfile.is_zipfile(io.BytesIO(content)) or not content.startswith(b"PK"):
        return _of_xls(content, sheet)
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if "content.xml" in archive.namelist():
            suspect = any(map(_ODS_SUSPECT.search, pieces(archive, "content.xml")))
            return _of_ods(archive, sheet) if suspect else HiddenCells()
        path = _xlsx_path(archive, sheet)
        suspect = bool(path) and any(map(_XLSX_SUSPECT.search, pieces(archive, path, b"<row")))
        return _of_xlsx(archive, path) if suspect else HiddenCells()


def pieces(archive: zipfile.ZipFile, name: str, cut_at: bytes = b"<") -> Iterator[bytes]:
    """A large member in parts, each of which ends before a ``cut_at``."""
    with archive.open(name) as member:
        rest = b""
        while block := member.read(4 * MEGABYTE):
            piece, mark, after = (rest + block).rpartition(cut_at)
            piece, rest = (piece, mark + after) if mark else (after, b"")
            yield piece
        yield rest


def _of_xls(content: bytes, sheet: str) -> HiddenCells:
    import xlrd

    found = HiddenCells()
    page = xlrd.open_workbook(
        file_contents=content,
        on_demand=True,
        logfile=io.StringIO(),
        ignore_workbook_corruption=True,
    ).sheet_by_name(sheet)
    for row in range(page.nrows):
        for column, kind in enumerate(page.row_types(row)):
            if kind == xlrd.XL_CELL_ERROR:
                found.errors[row, column] = xlrd.error_text_from_code[page.cell_value(row, column)]
    return found


def _xlsx_path(archive: zipfile.ZipFile, sheet: str) -> str:
    """Where the sheet is kept; '' in a binary workbook."""
    if "xl/workbook.xml" not in archive.namelist():
        return ""
    book, links = (
        [_attributes(part) for part in ElementTree.fromstring(archive.read(name)).iter()]
        for name in ("xl/workbook.xml", "xl/_rels/workbook.xml.rels")
    )
    link = next(part["id"] for part in book if part.get("name") == sheet and "id" in part)
    target = next(part["Target"] for part in links if part.get("Id") == link)
    return target[1:] if target.startswith("/") else f"xl/{target}"


def _of_xlsx(archive: zipfile.ZipFile, path: str) -> HiddenCells:
    found, row = HiddenCells(), -1
    with archive.open(path) as member:
        for _, element in ElementTree.iterparse(member):
            if _name(element.tag) != "row":
                continue
            row, column = int(element.get("r", row + 2)) - 1, -1
            for cell in element:
                letters = cell.get("r", "").rstrip("0123456789")
                column = column_index(letters) if letters else column + 1
                parts = {_name(part.tag): part.text or "" for part in cell}
                if cell.get("t") == "e":
                    found.errors[row, column] = parts.get("v") or "#VALUE!"
                # A formula whose result is an empty text is a cell left blank on purpose.
                elif "f" in parts and not parts.get("v") and cell.get("t", "n") == "n":
                    found.errors[row, column] = NOT_CALCULATED
            element.clear()
    return found


def _of_ods(archive: zipfile.ZipFile, sheet: str) -> HiddenCells:
    found, row, is_chosen = HiddenCells(), 0, False
    with archive.open("content.xml") as member:
        for event, element in ElementTree.iterparse(member, ("start", "end")):
            if event == "start" and _name(element.tag) == "table":
                row, is_chosen = 0, _attributes(element).get("name") == sheet
            elif event == "end" and _name(element.tag) == "table-row":
                times = int(_attributes(element).get("number-rows-repeated", 1))
                if is_chosen:
                    _add_ods_row(found, element, range(row, row + times))
                row += times
                element.clear()
    return found


def _add_ods_row(found: HiddenCells, cells: ElementTree.Element, rows: range) -> None:
    column = 0
    for cell in cells:
        said, shown = _attributes(cell), "".join(cell.itertext())
        times = int(said.get("number-columns-repeated", 1))
        if ("formula" in said and _ERROR.fullmatch(shown)) or "error" in cell.attrib.values():
            places = (
                (row, column + step) for row in rows[:1000] for step in range(min(times, 500))
            )
            found.errors |= dict.fromkeys(places, shown or "#VALUE!")
        if (spanned := int(said.get("number-rows-spanned", 1))) > 1:
            found.merged.append(((rows[0], column), (rows[0] + spanned - 1, column)))
        column += times


def _attributes(element: ElementTree.Element) -> dict[str, str]:
    return {_name(name): value for name, value in element.attrib.items()}


def _name(tag: str) -> str:
    """Without its namespace."""
    return tag.rpartition("}")[2]
