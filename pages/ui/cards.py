"""An answer's charts and tables, each with its downloads and its way into the report."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from pages.ui.chart.element import chart
from pages.ui.keys import widget_key
from pages.ui.plain_text import escaped
from pages.ui.state import study
from relia_core.answers.parts import SHOWN_ROWS, FleetTable, PageLink, Plot, ResultTable
from relia_core.answers.settings import Columns
from relia_core.errors import ReliaError
from relia_core.figures.description import BLUE
from relia_core.figures.render.export import FORMATS, export_figure, file_name, table_csv
from relia_core.figures.render.screen import CONFIG, axis_value, plotly_figure

# Given the name of a plot or a table, it adds that to the report.
Collect = Callable[[str], None]
_LABELS = {
    "png": "**PNG** at 300 dpi, for Word or PowerPoint",
    "svg": "**SVG**, sharp at any size",
    "pdf": "**PDF** for print",
    "html": "**HTML**, interactive and offline",
    "csv": "**CSV** of the plotted numbers",
}


def plot_card(plot: Plot, collect: Collect) -> None:
    """A chart. Its files are made only when a button is clicked."""
    figure = plot.figure
    description = plotly_figure(figure, plot.indent) | {"config": CONFIG}
    if plot.picking:
        description["layout"] |= {"dragmode": "select", "selectdirection": "h"}
    with st.container(gap="xsmall", key=f"figure-{plot.name}"):
        if plot.titled:
            st.subheader(escaped(figure.title), anchor=False)
        chart(description, figure.title, f"chart-{plot.name}", plot.height, partial(_pick, plot))
        with st.container(horizontal=True, vertical_alignment="center", gap="small"):
            _download_menu(plot)
            report_button(collect, plot.name, f"add-{plot.name}")


def table_card(table: ResultTable, collect: Collect) -> None:
    """A table in its form. A full one is sent to the browser only up to a length."""
    if table.form == "brief":
        brief_table(table.columns)
        return
    if table.form == "download":
        _csv_button(f"{table.name} as CSV", table)
        return
    columns = {name: cells[:SHOWN_ROWS] for name, cells in table.columns.items()}
    if len(next(iter(table.columns.values()))) > SHOWN_ROWS:
        st.caption(f"The first {SHOWN_ROWS:,} rows are shown; the CSV has all.")
    config: dict[str, Any] = {
        name: st.column_config.NumberColumn(format=_number_format(cells))
        for name, cells in columns.items()
        if getattr(cells, "dtype", None) == "float64"
    }
    rows = len(next(iter(columns.values())))
    for link in table.links:
        key = widget_key((table.name, link.page), len(link.changes))
        columns[link.label] = [f"{link.label} →"] * rows
        config[link.label] = st.column_config.ButtonColumn(
            "", width=84, type="tertiary", on_click=partial(_follow, link, key), key=key
        )
    height: Any = 38 + int(35 * 5.5) if table.form == "leading" and rows > 5 else "auto"
    st.dataframe(
        columns,
        height=height,
        hide_index=True,
        column_config=config,
        placeholder="",
        alt=table.name,
    )
    if table.form == "full":
        with st.container(horizontal=True, gap="small"):
            _csv_button("Table as CSV", table)
            report_button(collect, table.name, f"add-table-{table.name}")


def _number_format(cells: Any) -> str:
    is_whole = all(not 0 < cell % 1 < 1 and not abs(cell) >= 1e15 for cell in cells.tolist())
    return "%,d" if is_whole else "%.6g"


def _follow(link: PageLink, key: str) -> None:
    """A callback cannot switch the page, so it leaves word for the run that follows."""
    study().change(link.changes[st.session_state[key].row])
    st.session_state["go to"] = link.page


def brief_table(columns: Columns) -> None:
    """A few rows of text, all in view."""
    cells = {escaped(name): list(map(escaped, column)) for name, column in columns.items()}
    st.table(cells, border="horizontal", hide_index=True)


def fleet_card(fleet: FleetTable) -> None:
    """A click on a row opens that asset."""
    names = fleet.columns["Asset"]
    key = widget_key(fleet.key, "table", names, fleet.on_show)

    def open_clicked() -> None:
        for row, _ in st.session_state[key].selection.cells:
            study().set(fleet.key, names[row])

    trend = st.column_config.LineChartColumn(width="medium", y_min=-1, y_max=1, color=BLUE)
    st.markdown(escaped(fleet.sentence))
    st.dataframe(
        {
            " ": ["▶" if name == fleet.on_show else "" for name in names],
            **fleet.columns,
            **fleet.trends,
        },
        height=int(min(len(names), 4.5) * 28) + 37,
        row_height=28,
        hide_index=True,
        column_config={" ": st.column_config.TextColumn(width=30), "Trend": trend},
        key=key,
        on_select=open_clicked,
        selection_mode="single-cell",
        placeholder="",
        alt="All assets, the worst first",
    )


def report_button(collect: Collect, part: str, key: str) -> None:
    """The click is handled before the next run, so it takes the answer that the user saw."""
    if st.button(
        "Add to report",
        key,
        on_click=collect,
        args=(part,),
        type="tertiary",
        icon=":material/note_add:",
    ):
        st.toast(f"Added to the report as item {len(study().report)}.")


def _download_menu(plot: Plot) -> None:
    # Its buttons exist only while it is open, since each would cost time at every move of a slider.
    menu = st.popover(
        "Download",
        type="tertiary",
        icon=":material/download:",
        key=f"files-{plot.name}",
        on_change="rerun",
    )
    if not menu.open:
        return
    with menu, st.container(gap=None):
        for kind, mime in FORMATS.items():
            make, name = (
                partial(export_figure, plot.figure, kind),
                file_name(plot.figure.title, kind),
            )
            st.download_button(
                _LABELS[kind],
                make,
                name,
                mime,
                f"download-{plot.name}-{kind}",
                on_click="ignore",
                type="tertiary",
            )


def _csv_button(label: str, table: ResultTable) -> None:
    st.download_button(
        label,
        lambda: table_csv(table.all_rows()),
        file_name(table.name, "csv"),
        "text/csv",
        key=f"table-{table.name}",
        on_click="ignore",
        type="tertiary",
        icon=":material/download:",
    )


def _pick(plot: Plot, ends: list[Any]) -> None:
    if plot.picking:
        try:
            study().set(
                plot.picking.key, plot.picking.span((axis_value(ends[0]), axis_value(ends[1])))
            )
        except ReliaError as error:
            st.toast(str(error))
