"""Read the chosen data, say how it was read, and let the user correct that."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, Protocol, TypeVar, cast

import streamlit as st

from pages.ui.collecting import shown
from pages.ui.data_picker import DataKind
from pages.ui.memory import remember
from pages.ui.plain_text import escaped
from pages.ui.reading.asking import ask_choice, show_problem
from pages.ui.reading.corrections import corrections
from pages.ui.study.source import Source
from pages.ui.study.state import work
from relia_core.errors import ReliaError
from relia_core.tables.files.joining import read_tables
from relia_core.tables.options import ChoiceQuestion, Question, ReadOptions
from relia_core.tables.reading import Account
from relia_core.tables.table import Table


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
            ("SHA-256", " ".join(source.checksums)),
            ("Rows left out", left_out),
        ]
    badge = ":orange-badge[Example]" if source.example else ":blue-badge[Your data]"
    line = f": {escaped(result.account.line)}." if result else ""
    if problem:
        st.markdown(f"{badge} **{escaped(source.name)}**")
        show_problem(problem, source)
    label = f"{badge} **{escaped(source.name)}**{line} :primary[Check or correct]"
    doubts = result.account.questions if result and not source.example else ()
    is_about_columns = isinstance(problem, ChoiceQuestion) and any(
        "roles" in one for one in problem.choices.values()
    )
    in_doubt = bool(doubts) or is_about_columns
    key = f"{kind.name}.panel.{source.serial}.{in_doubt}"
    stuck = bool(problem and not isinstance(problem, Question))
    # Its label changes with each correction, which would otherwise close it.
    panel = st.expander(
        label if result else "Check or correct how the file is read",
        expanded=stuck or st.session_state.get(key, in_doubt),
        key=key,
        on_change="rerun",
    )
    if panel.open:
        with panel:
            for question in doubts[:1]:
                ask_choice(question, source)
            corrections(kind, source, table, result.account if result else None, brief=bool(doubts))
    return result


def read_unseen(kind: DataKind, read: Callable[[Table, ReadOptions], R]) -> R:
    """The data of another page, read as that page reads it."""
    source = work().sources[kind.name]
    return _columns(kind, source, _table(kind, source), read)


def _table(kind: DataKind, source: Source) -> Table:
    options = source.options
    framing = (source, options.sheet, options.encoding, options.separator, options.header_row)
    opened = partial(read_tables, source.files, options, source.register)
    return remember(
        f"{kind.name}.table", (framing, source.attachments), opened, "Reading the file…"
    )


def _columns(
    kind: DataKind,
    source: Source,
    table: Table,
    read: Callable[[Table, ReadOptions], R],
    purpose: object = None,
) -> R:
    def reader() -> R:
        result = read(table, source.options)
        if not result.account.questions:
            return result
        return replace(cast(Any, result), account=result.account.without_hints())

    return remember(
        f"{kind.name}.read", (table, source.options, purpose), reader, "Reading the columns…"
    )
