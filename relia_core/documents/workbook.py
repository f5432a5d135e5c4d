"""A report's tables, and the numbers behind its figures, as an Excel workbook."""

import io
import math
import re
from collections.abc import Iterable, Sequence
from functools import cache
from typing import Any

import xlsxwriter

from relia_core.documents.blocks import clean
from relia_core.documents.content import Report, Rows
from relia_core.documents.summary import summary_rows
from relia_core.figures.render.export import figure_rows

_MOST_ROWS = 1_000_000
# A number as formatting.py writes it. '007' and '1234' are not, so such names stay text.
_WRITTEN_NUMBER = re.compile(r"−?(0|[1-9][0-9]{0,2}(,[0-9]{3}){0,2})(\.[0-9]{1,9})?")
# How the titles of columns start that hold the user's own labels, such as the batch 1.10.
_NAMES = (
    "Asset",
    "Component",
    "Group",
    "Mode",
    "Failure mode",
    "State",
    "Sample",
    "Stress",
    "After",
)


class _Written(str):
    """Text that goes into a cell as a number, and is shown with the digits that it has."""


def as_workbook(report: Report) -> bytes:
    """A sheet for each item, under its record. Text is never taken for a formula or a link."""
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        bold = book.add_format({"bold": True})
        decimals = cache(lambda n: book.add_format({"num_format": f"#,##0.{'0' * n}".rstrip(".")}))

        def write(page: Any, row: int, column: int, cell: Any, style: Any) -> None:
            if isinstance(cell, _Written):
                value = float(cell.replace(",", "").replace("−", "-"))
                page.write_number(row, column, value, decimals(len(cell.partition(".")[2])))
            elif isinstance(cell, int | float) and math.isfinite(cell):
                page.write_number(row, column, cell)
            elif cell is not None and not (isinstance(cell, float) and math.isnan(cell)):
                page.write_string(row, column, clean(str(cell)), style)

        def new_sheet(name: str) -> Any:
            page = book.add_worksheet(name)
            page.set_column(0, 0, 36)
            page.set_column(1, 30, 22)
            return page

        def sheet(name: str, parts: Iterable[Sequence[Sequence[Any]]]) -> None:
            page, row = new_sheet(name), 0
            for part in parts:
                for place, cells in enumerate(part):
                    if row >= _MOST_ROWS:
                        page, row = new_sheet(f"{name[:20]} part {len(book.worksheets())}"), 0
                    for column, cell in enumerate(cells):
                        write(page, row, column, cell, None if place else bold)
                    row += 1
                row += 1

        front = [[line] for line in (report.title, report.byline, *report.notes.splitlines())]
        contents = [[f"{n}. {entry.item.heading}"] for n, entry in enumerate(report.entries, 1)]
        sheet("Report", [front, summary_rows(report), [["Sheets"], *contents]])
        for place, entry in enumerate(report.entries, 1):
            item, caption = entry.item, entry.caption
            about = [[item.heading], *([line] for line in (*caption.splitlines(), *item.findings))]
            about += [["Warning", warning] for warning in item.warnings]
            about += [["Warning", report.older[entry]]] if entry in report.older else []
            for data in item.data:
                about += [["Data", data.description], ["SHA-256", *data.checksums]]
            about += map(list, item.record)
            about += [["Figure", item.figure.footnote]] if item.figure else []
            name = " ".join([str(place), *re.findall(r"[A-Za-z0-9]+", item.title)])[:31].strip()
            plotted = [figure_rows(item.figure)] if item.figure else []
            sheet(name, [about, *map(_with_numbers, item.tables), *plotted])
    return buffer.getvalue()


def _with_numbers(rows: Rows) -> Rows:
    """Rounded results become numbers. The header and the columns of names stay text."""
    named = [not place or str(title).startswith(_NAMES) for place, title in enumerate(rows[0])]

    def marked(cell: Any, is_name: bool) -> Any:
        is_number = isinstance(cell, str) and not is_name and _WRITTEN_NUMBER.fullmatch(cell)
        return _Written(cell) if is_number else cell

    return (rows[0], *(tuple(map(marked, row, named)) for row in rows[1:]))
