"""What the panel holds for every file: its columns, its words, and how it is opened."""

import datetime
from collections.abc import Mapping
from functools import partial

import streamlit as st

from pages.ui.plain_text import escaped
from pages.ui.reading.asking import DATE_RANGE
from pages.ui.reading.boxes import choice, optional, typed
from pages.ui.reading.log_options import log_options
from pages.ui.state import study
from relia_core.answers.sources import FileRead
from relia_core.figures.description import clipped
from relia_core.tables.files.decoding import ENCODINGS
from relia_core.tables.files.workbook import is_workbook
from relia_core.tables.options import ALL_SHEETS, DATE_ORDERS, DECIMALS, SEPARATORS, ReadOptions
from relia_core.tables.table import Table

_FIRST_ROWS, _PREVIEW_ROWS, _MOST_BOXES = 3, 200, 60


def corrections(read: FileRead, *, brief: bool) -> None:
    """A ``brief`` panel starts with only the columns, so that the answer below it stays in view."""
    table, account = read.table, read.account
    roles = read.kind.guess_roles(table, read.source.options) if table else {}
    if table:
        _columns(read, table, roles)
    with st.container(horizontal=True):
        more_rows = table and st.toggle("Show more rows", key=f"{read.kind.slot}.more rows")
        brief = brief and not st.toggle("Show all options", key=f"{read.kind.slot}.all options")
    if table and more_rows:
        _more_rows(table, roles)
    if brief:
        return
    facts = account.facts if account else table.facts if table else ()
    st.caption(escaped(" ".join([read.source.credit, *(f"{fact}." for fact in facts)])))
    if account and account.words:
        st.markdown("**What the words mean**")
        with st.container(horizontal=True):
            for word, meaning in list(account.words.items())[:_MOST_BOXES]:
                choice(read, word or "An empty cell", account.meanings, meaning, "meanings", word)
    if read.kind.takes_logs:
        log_options(read, table, roles)
    st.markdown("**The file**")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        _file_options(read, table, may_join=read.kind.takes_logs)
    if read.source.options != (
        start := read.source.example.options if read.source.example else ReadOptions()
    ):
        st.button(
            "Undo my corrections",
            f"undo.{read.kind.slot}",
            on_click=partial(study().amend, read.kind.slot, options=start),
        )


def _columns(read: FileRead, table: Table, roles: Mapping[str, str]) -> None:
    """Each column's role stands above its first cells. Those of an unused one are struck out."""
    with st.container(horizontal=True, gap="xsmall", key=f"columns-{read.kind.slot}"):
        for column in table.columns[:_MOST_BOXES]:
            role, cells = roles[column.name], column.cells[:_FIRST_ROWS].to_pylist()
            lines = [escaped(clipped(cell, 24)) or "—" for cell in cells]
            with st.container(width=188, gap="xsmall"):
                choice(read, column.name, read.kind.roles, role, "roles", column.name, "stretch")
                if role == "ignore":
                    lines = [f":gray[~~{line}~~]" for line in lines]
                st.markdown("  \n".join(lines))


def _more_rows(table: Table, roles: Mapping[str, str]) -> None:
    preview = {"Row in file": table.rows[:_PREVIEW_ROWS].tolist()}
    for column in table.columns:
        title = column.name + " (not used)" * (roles[column.name] == "ignore")
        preview[title] = column.cells[:_PREVIEW_ROWS].to_pylist()
    st.dataframe(preview, height=250, hide_index=True)


def _file_options(read: FileRead, table: Table | None, *, may_join: bool) -> None:
    options = read.source.options
    if not is_workbook(read.source.file.content):
        optional(read, "Encoding", "encoding", ENCODINGS)
        optional(read, "Separator", "separator", {name: name.capitalize() for name in SEPARATORS})
    elif table or options.sheet:
        sheets = {name: name for name in (table.sheets if table else (options.sheet or "",))}
        if may_join and (len(sheets) > 1 or options.sheet == ALL_SHEETS):
            sheets[ALL_SHEETS] = "All, joined"
        optional(read, "Sheet", "sheet", sheets)
    optional(read, "Decimal sign", "decimal", DECIMALS)
    optional(read, "Dates", "dates", DATE_ORDERS)
    st.number_input(
        "Header row (0 for none)",
        0,
        value=options.header_row,
        placeholder="Automatic",
        **typed(read, "header_row", lambda row: row),
    )
    st.text_input(
        "Name of the time unit",
        options.unit or "",
        max_chars=24,
        help="Only a label: no number is converted.",
        **typed(read, "unit", lambda unit: unit.strip() or None),
    )
    if options.until:
        date = datetime.date.fromisoformat(options.until)
        st.date_input(
            "Observed until", date, *DATE_RANGE, format="YYYY-MM-DD", **typed(read, "until", str)
        )
