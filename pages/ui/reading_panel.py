"""Read the chosen data, say how it was read, and let the user correct that."""

import datetime
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, Protocol, TypeVar

import streamlit as st

from pages.ui.asking import DATE_RANGE, show_problem
from pages.ui.collecting import shown
from pages.ui.data_picker import DataKind
from pages.ui.memory import remember
from pages.ui.plain_text import escaped
from pages.ui.study.source import Source
from pages.ui.study.state import work
from relia_core.errors import ReliaError
from relia_core.tables.decoding import ENCODINGS
from relia_core.tables.options import DATE_ORDERS, DECIMALS, SEPARATORS, Question, ReadOptions
from relia_core.tables.reading import Account
from relia_core.tables.table import Table, read_table
from relia_core.tables.workbook import is_workbook

_PREVIEW_ROWS, _MOST_ROLE_BOXES = 200, 60


class Read(Protocol):
    """What a reader of any kind of table returns."""

    @property
    def account(self) -> Account: ...


R = TypeVar("R", bound=Read)


def read_source(
    kind: DataKind, source: Source, read: Callable[[Table, ReadOptions], R], purpose: object = None
) -> R | None:
    """The data, or None after showing why not. ``purpose`` is all else that ``read`` depends on."""
    table, result, problem = None, None, None
    try:
        table = _table(kind, source)
        result = _columns(kind, source, table, read, purpose)
    except ReliaError as error:
        problem = error

    if result:
        left_out = " ".join(result.account.left_out) or "None"
        shown().record += [
            ("Data", f"{source.credit} {result.account.line}."),
            ("SHA-256", source.checksum),
            ("Rows left out", left_out),
        ]
    badge = ":orange-badge[Example]" if source.example else ":blue-badge[Your data]"
    line = f": {escaped(result.account.line)}." if result else ""
    if problem:
        st.markdown(f"{badge} **{escaped(source.name)}**")
        show_problem(problem, source)
    label = f"{badge} **{escaped(source.name)}**{line} :primary[Check or correct]"
    key = f"{kind.name}.panel.{source.serial}"
    stuck = bool(problem and not isinstance(problem, Question))
    # Its label changes with each correction, which would otherwise close it.
    panel = st.expander(
        label if result else "Check or correct how the file is read",
        expanded=stuck or st.session_state.get(key, False),
        key=key,
        on_change="rerun",
    )
    if panel.open:
        with panel:
            _corrections(kind, source, table, result.account if result else None)
    return result


def read_unseen(kind: DataKind, read: Callable[[Table, ReadOptions], R]) -> R:
    """The data of another page, read as that page reads it."""
    source = work().sources[kind.name]
    return _columns(kind, source, _table(kind, source), read)


def _table(kind: DataKind, source: Source) -> Table:
    options = source.options
    framing = (source, options.sheet, options.encoding, options.separator, options.header_row)
    opened = partial(read_table, source.content, options)
    return remember(f"{kind.name}.table", framing, opened, "Reading the file…")


def _columns(
    kind: DataKind,
    source: Source,
    table: Table,
    read: Callable[[Table, ReadOptions], R],
    purpose: object = None,
) -> R:
    reader = partial(read, table, source.options)
    return remember(
        f"{kind.name}.read", (table, source.options, purpose), reader, "Reading the columns…"
    )


def _corrections(
    kind: DataKind, source: Source, table: Table | None, account: Account | None
) -> None:
    facts = account.facts if account else table.facts if table else ()
    st.caption(escaped(" ".join([source.credit, *(f"{fact}." for fact in facts)])))
    if table:
        roles = kind.guess_roles(table, source.options)
        with st.container(horizontal=True):
            for column in table.columns[:_MOST_ROLE_BOXES]:
                _choice(source, column.name, kind.roles, roles[column.name], "roles", column.name)
        preview = {c.name: c.cells[:_PREVIEW_ROWS].to_pylist() for c in table.columns}
        st.dataframe(
            {"Row in file": table.rows[:_PREVIEW_ROWS]} | preview, height=215, hide_index=True
        )
    if account and account.words:
        st.markdown("**What the words mean**")
        with st.container(horizontal=True):
            for word, meaning in list(account.words.items())[:_MOST_ROLE_BOXES]:
                _choice(
                    source, word or "An empty cell", account.meanings, meaning, "meanings", word
                )
    st.markdown("**The file**")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        _file_options(source, table)
    if source.options != (start := source.example.options if source.example else ReadOptions()):
        st.button(
            "Undo my corrections",
            f"undo.{kind.name}",
            on_click=setattr,
            args=(source, "options", start),
        )


def _file_options(source: Source, table: Table | None) -> None:
    options = source.options

    def optional(label: str, option: str, choices: Mapping[str, str]) -> None:
        _choice(source, label, {"": "Automatic", **choices}, getattr(options, option) or "", option)

    def typed(option: str, convert: Callable[[Any], Any]) -> dict[str, Any]:
        key = f"option.{source.serial}.{option}.{getattr(options, option)}"

        def apply() -> None:
            source.change({option: convert(st.session_state[key])})

        return {"key": key, "on_change": apply, "width": 170}

    if not is_workbook(source.content):
        optional("Encoding", "encoding", ENCODINGS)
        optional("Separator", "separator", {name: name.capitalize() for name in SEPARATORS})
    elif table or options.sheet:
        names = table.sheets if table else (options.sheet or "",)
        optional("Sheet", "sheet", {name: name for name in names})
    optional("Decimal sign", "decimal", DECIMALS)
    optional("Dates", "dates", DATE_ORDERS)
    st.number_input(
        "Header row (0 for none)",
        0,
        value=options.header_row,
        placeholder="Automatic",
        **typed("header_row", lambda row: row),
    )
    st.text_input(
        "Name of the time unit",
        options.unit or "",
        max_chars=24,
        help="Only a label: no number is converted.",
        **typed("unit", lambda unit: unit.strip() or None),
    )
    if options.until:
        date = datetime.date.fromisoformat(options.until)
        st.date_input(
            "Observed until", date, *DATE_RANGE, format="YYYY-MM-DD", **typed("until", str)
        )


def _choice(
    source: Source,
    label: str,
    choices: Mapping[str, str],
    current: str,
    option: str,
    entry: str | None = None,
) -> None:
    """A box that shows what is in force, and writes a change into the option or its entry."""
    key = f"option.{source.serial}.{option}.{entry}.{current}"

    def apply() -> None:
        value = st.session_state[key]
        source.change({option: (value or None) if entry is None else {entry: value}})

    names = list(choices)
    st.selectbox(
        escaped(label),
        names,
        names.index(current) if current in names else None,
        choices.__getitem__,
        key,
        on_change=apply,
        width=170 if entry is None else 250,
    )
