"""An editable table whose cells belong to the study."""

from typing import Any

import pandas as pd
import streamlit as st

from pages.ui.keys import widget_key
from pages.ui.plain_text import escaped
from pages.ui.state import study
from relia_core.answers.settings import Columns, Grid
from relia_core.errors import ReliaError
from relia_core.figures.render.export import table_csv
from relia_core.formatting import with_unit


def edit_grid(grid: Grid) -> None:
    """Each edit goes into the study before the page runs again."""
    key = widget_key(grid.key, st.session_state.get("grids imported", 0))
    # The editor holds changes to a base table, so the base may move on only once it is gone.
    if key not in st.session_state:
        stored = study().settings.get(grid.key)
        st.session_state[f"base of {key}"] = stored if grid.fits(stored) else grid.default
    base = st.session_state[f"base of {key}"]
    if grid.place == "editor":
        st.subheader(grid.title, anchor=False)
    st.data_editor(
        _frame(grid, base),
        num_rows="dynamic",
        hide_index=True,
        placeholder="",
        column_config={name: _column(grid, name) for name in grid.default},
        key=key,
        on_change=lambda: study().set(grid.key, edited(base, st.session_state[key])),
    )
    for caption in grid.captions:
        st.caption(escaped(caption))
    if grid.importer:
        _import_and_export(grid, key)


def _import_and_export(grid: Grid, key: str) -> None:
    def take(box: str) -> None:
        given = st.session_state.get(f"{key}.{box}")
        if not (given and grid.importer):
            return
        content = given.encode(errors="replace") if isinstance(given, str) else given.getvalue()
        try:
            changes, st.session_state["import said"] = grid.importer(content)
        except ReliaError as error:
            st.session_state["import said"] = [f"The table is unchanged. {error}"]
        else:
            study().change(changes)
            # With a new key, the editor starts from the new table.
            st.session_state["grids imported"] = st.session_state.get("grids imported", 0) + 1

    cells = study().chosen(grid).value
    titled = {with_unit(name, grid.units.get(name, "")): cells[name] for name in cells}
    with st.container(horizontal=True, gap="small"):
        with st.popover("Upload a table", key=f"{key}.uploading"):
            st.file_uploader(
                "CSV or a workbook",
                key=f"{key}.file",
                on_change=take,
                args=("file",),
                max_upload_size=20,
            )
        with st.popover("Paste", key=f"{key}.pasting"), st.form(f"{key}.form", border=False):
            st.text_area("Cells from Excel, with their headers", key=f"{key}.text", width=420)
            st.form_submit_button("Use this table", on_click=take, args=("text",))
        st.download_button(
            "Download as CSV", table_csv(titled), "system.csv", "text/csv", on_click="ignore"
        )
    for text in st.session_state.pop("import said", ()):
        st.warning(escaped(text))


def edited(base: Columns, edits: dict[str, Any]) -> dict[str, list[Any]]:
    """The columns after the edits that Streamlit's editor reports."""
    rows = [dict(zip(base, cells, strict=True)) for cells in zip(*base.values(), strict=True)]
    for place, cells in edits["edited_rows"].items():
        rows[int(place)] |= cells
    rows = [row for place, row in enumerate(rows) if place not in edits["deleted_rows"]]
    return {name: [row.get(name) for row in (*rows, *edits["added_rows"])] for name in base}


def _frame(grid: Grid, columns: Columns) -> pd.DataFrame:
    table = pd.DataFrame({name: pd.Series(columns[name], dtype=object) for name in grid.default})
    types = dict.fromkeys(grid.default, "string") | dict.fromkeys(grid.numeric, "float64")
    for name in grid.numeric:
        is_whole = all(
            cell is None or (cell % 1 == 0 and abs(cell) < 2**53) for cell in columns[name]
        )
        if is_whole and isinstance(grid.default[name][0], int):
            types[name] = "Int64"
    return table.astype(types)


def _column(grid: Grid, name: str) -> Any:
    label, explanation = with_unit(name, grid.units.get(name, "")), grid.helps.get(name)
    if choices := grid.choices.get(name):
        return st.column_config.SelectboxColumn(
            label, help=explanation, options=choices, default=choices[0]
        )
    return st.column_config.Column(label, help=explanation)
