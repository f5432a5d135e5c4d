"""A chart or a table with its downloads."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import streamlit as st

from pages.ui.chart.element import chart
from pages.ui.collecting import add_button
from pages.ui.section import later
from relia_core.figures.description import Figure
from relia_core.figures.render.export import FORMATS, export_figure, file_name, table_csv
from relia_core.figures.render.screen import CONFIG, axis_value, plotly_figure

SHOWN_ROWS = 1000
_LABELS = {
    "png": "**PNG** at 300 dpi, for Word or PowerPoint",
    "svg": "**SVG**, sharp at any size",
    "pdf": "**PDF** for print",
    "html": "**HTML**, interactive and offline",
    "csv": "**CSV** of the plotted numbers",
}


def figure_card(
    figure: Figure,
    key: str,
    height: int = 400,
    indent: int = 10,
    on_drag: Callable[[tuple[float, float]], None] | None = None,
) -> None:
    """Draw a figure. Its files are made only when a button is clicked.

    With ``on_drag``, dragging picks a range of x, which that function gets, instead of zooming.
    """

    def dragged(ends: list[float | str]) -> None:
        if on_drag:
            on_drag((axis_value(ends[0]), axis_value(ends[1])))

    description = plotly_figure(figure, indent) | {"config": CONFIG}
    if on_drag:
        description["layout"] |= {"dragmode": "select", "selectdirection": "h"}
    with st.container(gap="xsmall", key=f"figure-{key}"):
        chart(description, figure.title, f"chart-{key}", height, dragged)
        row = st.container(horizontal=True, vertical_alignment="center", gap="small")
    later(row, partial(_buttons, figure, key))


def _buttons(figure: Figure, key: str) -> None:
    # In a menu, since the browser redraws every visible button on each move of a slider.
    menu = st.popover("Download", type="tertiary", icon=":material/download:", key=f"files-{key}")
    with menu, st.container(gap=None):
        for kind, mime in FORMATS.items():
            st.download_button(
                _LABELS[kind],
                partial(export_figure, figure, kind),
                file_name(figure.title, kind),
                mime,
                key=f"download-{key}-{kind}",
                on_click="ignore",
                type="tertiary",
            )
    add_button(key, figure.title, figure)


def table_card(
    columns: Mapping[str, Any],
    title: str,
    whole: Callable[[], Mapping[str, Any]] | None = None,
) -> None:
    """Show a table, with a CSV of it, or of the ``whole`` of which it is the first part."""
    floats = [name for name, cells in columns.items() if getattr(cells, "dtype", None) == "float64"]
    config = {name: st.column_config.NumberColumn(format="%.6g") for name in floats}
    st.dataframe(dict(columns), hide_index=True, column_config=config, placeholder="", alt=title)
    whole = whole or (lambda: columns)
    with st.container(horizontal=True, gap="small"):
        csv_button("Table as CSV", whole, title)
        add_button(f"table-{title}", title, table=whole)


def csv_button(label: str, columns: Callable[[], Mapping[str, Any]], title: str) -> None:
    """Offer a table as CSV. It is made only when the button is clicked."""
    st.download_button(
        label,
        lambda: table_csv(columns()),
        file_name(title, "csv"),
        "text/csv",
        key=f"table-{title}",
        on_click="ignore",
        type="tertiary",
        icon=":material/download:",
    )


def long_table_card(columns: Mapping[str, Any], title: str) -> None:
    """As ``table_card``, for a table that may be too long to send to the browser."""
    if len(next(iter(columns.values()))) > SHOWN_ROWS:
        st.caption(f"The first {SHOWN_ROWS:,} rows are shown; the CSV has all.")
    table_card(
        {name: cells[:SHOWN_ROWS] for name, cells in columns.items()}, title, lambda: columns
    )
