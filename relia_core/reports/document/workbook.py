"""A report's tables, and the numbers behind its figures, as an Excel workbook."""

import io
import math
import re
from collections.abc import Iterable, Sequence
from typing import Any

import xlsxwriter

from relia_core.figures.export import figure_rows
from relia_core.reports.document.content import Report, clean

_MOST_ROWS = 1_000_000


def as_workbook(report: Report) -> bytes:
    """A sheet for each item, under its record. Text is never taken for a formula or a link."""
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        bold = book.add_format({"bold": True})

        def sheet(name: str, parts: Iterable[Sequence[Sequence[Any]]]) -> None:
            page, row = book.add_worksheet(name), 0
            page.set_column(0, 30, 22)
            for part in parts:
                for place, cells in enumerate(part):
                    if row >= _MOST_ROWS:
                        more = f"{name[:20]} part {len(book.worksheets())}"
                        page, row = book.add_worksheet(more), 0
                    for column, cell in enumerate(cells):
                        if isinstance(cell, int | float) and math.isfinite(cell):
                            page.write_number(row, column, cell)
                        elif cell is not None and not (
                            isinstance(cell, float) and math.isnan(cell)
                        ):
                            page.write_string(
                                row, column, clean(str(cell)), None if place else bold
                            )
                    row += 1
                row += 1

        sheet(
            "Report",
            [[[line] for line in (report.title, report.byline, *report.notes.splitlines())]],
        )
        for place, (item, caption) in enumerate(report.items, 1):
            about = [[item.title], *([line] for line in (*caption.splitlines(), *item.findings))]
            about += [["Warning", warning] for warning in item.warnings] + list(
                map(list, item.record)
            )
            about += [["Figure", item.figure.footnote]] if item.figure else []
            name = " ".join([str(place), *re.findall(r"[A-Za-z0-9]+", item.title)])[:31].strip()
            sheet(name, [about, *item.tables, *([figure_rows(item.figure)] if item.figure else [])])
    return buffer.getvalue()
