"""A figure or a table as a file to download."""

import csv
import html
import io
import math
import re
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from relia_core.arrays import Array
from relia_core.figures.description import Axis, Figure
from relia_core.figures.render.screen import CONFIG, plotly_figure
from relia_core.tables.cells.dates import iso_moment

FORMATS = {
    "png": "image/png",
    "svg": "image/svg+xml",
    "pdf": "application/pdf",
    "html": "text/html",
    "csv": "text/csv",
}


def export_figure(figure: Figure, file_format: str) -> bytes:
    """The figure in one of ``FORMATS``. None of them needs a browser or the internet."""
    if file_format == "csv":
        return _csv(figure_rows(figure))
    if file_format == "html":
        return _figure_html(figure)
    # matplotlib takes over half a second to import, so that waits for the first download.
    from relia_core.figures.render.paper import render

    return render(figure, file_format)


def table_csv(columns: Mapping[str, Any]) -> bytes:
    """Named columns as CSV."""
    cells = (np.asarray(values, dtype=object).tolist() for values in columns.values())
    return _csv([list(columns), *zip(*cells, strict=True)])


def file_name(title: str, extension: str) -> str:
    """A name that is safe on any system."""
    return f"{'-'.join(re.findall(r'[a-z0-9]+', title.lower()))[:80] or 'relia'}.{extension}"


def _csv(rows: Iterable[Iterable[object]]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows([_cell(cell) for cell in row] for row in rows)
    # The byte-order mark tells Excel that this is UTF-8.
    return text.getvalue().encode("utf-8-sig")


def _cell(cell: object) -> object:
    if isinstance(cell, float):
        return "" if math.isnan(cell) else f"{cell:.12g}"
    # A spreadsheet would run text that starts like a formula.
    if isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@")):
        return "'" + cell
    return cell


def _values(axis: Axis, values: Array) -> list[Any]:
    if axis.scale == "date":
        return [iso_moment(value) for value in values]
    if axis.scale == "category":
        return [axis.labels[int(value)] for value in values]
    return list(map(float, values))


def figure_rows(figure: Figure) -> list[tuple[object, ...]]:
    """The plotted numbers, under a header."""
    rows: list[tuple[object, ...]] = [("Series", figure.x.title, figure.y.title)]
    for series in figure.series:
        if series.cells is not None:
            rows[0] = (*rows[0], series.name)
            rows += [
                ("Cell", float(series.x[column]), float(series.y[row]), float(value))
                for (row, column), value in np.ndenumerate(series.cells)
            ]
            continue
        parts = {series.name: series.y}
        if series.y_upper is not None:
            parts = {f"{series.name}, lower": series.y, f"{series.name}, upper": series.y_upper}
        shown = ~np.isnan(series.x)
        for name, y in parts.items() if series.kind != "guide" else ():
            xs = _values(figure.x, series.x[shown])
            ys = _values(figure.y, y[shown]) if len(y) else [""] * len(xs)
            rows += [(name, *point) for point in zip(xs, ys, strict=True)]
    return rows


def _figure_html(figure: Figure) -> bytes:
    import plotly.io

    chart = plotly.io.to_html(
        plotly_figure(figure), CONFIG, full_html=False, default_height="72vh", validate=False
    )
    title, subtitle, footnote = map(html.escape, (figure.title, figure.subtitle, figure.footnote))
    return (
        f'<!doctype html><html lang="en"><head><meta charset="utf-8"><title>{title}</title></head>'
        '<body style="font-family:sans-serif;max-width:1100px;margin:1em auto;color:#1f2937">'
        f"<h2>{title}</h2><p>{subtitle}</p>{chart}<p><small>{footnote}</small></p></body></html>"
    ).encode()
