"""What the panel holds for every file: its columns, its words, and how it is opened."""

import datetime
from collections.abc import Mapping

import streamlit as st

from pages.ui.data_picker import DataKind
from pages.ui.plain_text import escaped
from pages.ui.reading.asking import DATE_RANGE
from pages.ui.reading.boxes import choice, optional, typed
from pages.ui.reading.log_options import log_options
from pages.ui.study.source import Source
from relia_core.figures.description import clipped
from relia_core.tables.files.decoding import ENCODINGS
from relia_core.tables.files.workbook import is_workbook
from relia_core.tables.options import ALL_SHEETS, DATE_ORDERS, DECIMALS, SEPARATORS, ReadOptions
from relia_core.tables.reading import Account
from relia_core.tables.table import Table

_FIRST_ROWS, _PREVIEW_ROWS, _MOST_BOXES = 3, 200, 60


def corrections(
    kind: DataKind, source: Source, table: Table | None, account: Account | None, *, brief: bool
) -> None:
    """``table`` and ``account`` are None where the reading did not get that far.

    A ``brief`` panel starts with only the columns, so that the answer below it stays in view.
    """
    roles = kind.guess_roles(table, source.options) if table else {}
    if table:
        _columns(kind, source, table, roles)
    with st.container(horizontal=True):
        more_rows = table and st.toggle("Show more rows", key=f"{kind.name}.more rows")
        brief = brief and not st.toggle("Show all options", key=f"{kind.name}.all options")
    if table and more_rows:
        _more_rows(table, roles)
    if brief:
        return
    facts = account.facts if account else table.facts if table else ()
    st.caption(escaped(" ".join([source.credit, *(f"{fact}." for fact in facts)])))
    if account and account.words:
        st.markdown("**What the words mean**")
        with st.container(horizontal=True):
            for word, meaning in list(account.words.items())[:_MOST_BOXES]:
                choice(source, word or "An empty cell", account.meanings, meaning, "meanings", word)
    if kind.takes_logs:
        log_options(source, table, roles)
    st.markdown("**The file**")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        _file_options(source, table, may_join=kind.takes_logs)
    if source.options != (start := source.example.options if source.example else ReadOptions()):
        st.button(
            "Undo my corrections",
            f"undo.{kind.name}",
            on_click=setattr,
            args=(source, "options", start),
        )


def _columns(kind: DataKind, source: Source, table: Table, roles: Mapping[str, str]) -> None:
    """Each column's role stands above its first cells. Those of an unused one are struck out."""
    with st.container(horizontal=True, gap="xsmall", key=f"columns-{kind.name}"):
        for column in table.columns[:_MOST_BOXES]:
            role, cells = roles[column.name], column.cells[:_FIRST_ROWS].to_pylist()
            lines = [escaped(clipped(cell, 24)) or "—" for cell in cells]
            with st.container(width=188, gap="xsmall"):
                choice(source, column.name, kind.roles, role, "roles", column.name, "stretch")
                if role == "ignore":
                    lines = [f":gray[~~{line}~~]" for line in lines]
                st.markdown("  \n".join(lines))


def _more_rows(table: Table, roles: Mapping[str, str]) -> None:
    preview = {"Row in file": table.rows[:_PREVIEW_ROWS].tolist()}
    for column in table.columns:
        title = column.name + " (not used)" * (roles[column.name] == "ignore")
        preview[title] = column.cells[:_PREVIEW_ROWS].to_pylist()
    st.dataframe(preview, height=250, hide_index=True)


def _file_options(source: Source, table: Table | None, *, may_join: bool) -> None:
    options = source.options
    if not is_workbook(source.content):
        optional(source, "Encoding", "encoding", ENCODINGS)
        optional(source, "Separator", "separator", {name: name.capitalize() for name in SEPARATORS})
    elif table or options.sheet:
        sheets = {name: name for name in (table.sheets if table else (options.sheet or "",))}
        if may_join and (len(sheets) > 1 or options.sheet == ALL_SHEETS):
            sheets[ALL_SHEETS] = "All, joined"
        optional(source, "Sheet", "sheet", sheets)
    optional(source, "Decimal sign", "decimal", DECIMALS)
    optional(source, "Dates", "dates", DATE_ORDERS)
    st.number_input(
        "Header row (0 for none)",
        0,
        value=options.header_row,
        placeholder="Automatic",
        **typed(source, "header_row", lambda row: row),
    )
    st.text_input(
        "Name of the time unit",
        options.unit or "",
        max_chars=24,
        help="Only a label: no number is converted.",
        **typed(source, "unit", lambda unit: unit.strip() or None),
    )
    if options.until:
        date = datetime.date.fromisoformat(options.until)
        st.date_input(
            "Observed until", date, *DATE_RANGE, format="YYYY-MM-DD", **typed(source, "until", str)
        )
