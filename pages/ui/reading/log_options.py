"""What the panel holds for lives and work-order logs: the fleet, the rows to use, further files."""

import datetime
from collections.abc import Callable, Mapping
from functools import partial

import streamlit as st

from pages.ui.plain_text import escaped
from pages.ui.reading.asking import DATE_RANGE
from pages.ui.reading.boxes import WIDE, optional, typed
from pages.ui.state import study
from relia_core.answers.sources import FileRead
from relia_core.tables.cells.words import listed_words
from relia_core.tables.files.joining import File
from relia_core.tables.files.limits import MEGABYTE, MOST_BYTES
from relia_core.tables.life.roles import is_log
from relia_core.tables.options import RETURNS, SILENCES
from relia_core.tables.table import Table

_MOST_LABELS = 2000


def log_options(read: FileRead, table: Table | None, roles: Mapping[str, str]) -> None:
    """An option that is set stays in view even where it no longer applies, so it can be cleared."""
    options = read.source.options
    if "returned" in roles.values():
        optional(read, "Returns failed", "returns", RETURNS, WIDE)
    if is_log(roles) or read.source.register or options.fleet or options.commissioned:
        st.markdown("**The fleet.** A log shows only the assets that had work.")
        with st.container(horizontal=True, vertical_alignment="bottom"):
            _fleet(read)
    st.markdown("**The rows to use**")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if table:
            _filter(read, table)
        if "description" in roles.values() or options.containing or options.parts:
            _words(read, "containing", "Only descriptions with these words", "seal, leak")
            _words(read, "parts", "Components from these words", "seal, bearing")
        _attach(read, "Join another file", "joined", lambda file: (*read.source.joined, file))
        for file in read.source.joined:
            rest = tuple(one for one in read.source.joined if one is not file)
            _remove(read, file, "joined", rest)


def _fleet(read: FileRead) -> None:
    options = read.source.options
    st.number_input(
        "Assets in the fleet",
        1,
        value=options.fleet,
        placeholder="As in the log",
        **typed(read, "fleet", lambda count: count),
    )
    st.date_input(
        "Commissioned on",
        datetime.date.fromisoformat(options.commissioned) if options.commissioned else None,
        *DATE_RANGE,
        format="YYYY-MM-DD",
        **typed(read, "commissioned", lambda day: day and str(day)),
    )
    optional(read, "Assets that fall silent", "silent", SILENCES, 220)
    if read.source.register:
        _remove(read, read.source.register, "register", None)
    else:
        _attach(read, "Add an asset register", "register", lambda file: file)


def _filter(read: FileRead, table: Table) -> None:
    where = read.source.options.where
    labels = {one.name: one.distinct[0] for one in table.columns if one.kind in ("text", "number")}
    offered = [name for name, cells in labels.items() if 1 < len(cells) <= _MOST_LABELS]
    key = f"option.{read.source.serial}.filter"
    added = st.selectbox("Filter by", offered, None, key=key, placeholder="No column", width=WIDE)
    for name in dict.fromkeys([*where, *filter(None, [added])]):

        def changed(chosen: list[str], name: str = name) -> dict[str, tuple[str, ...]]:
            return {one: own for one, own in {**where, name: tuple(chosen)}.items() if own}

        kept = list(where.get(name, ()))
        known = sorted({*labels.get(name, ()), *kept})
        box = typed(read, "where", changed, WIDE, name)
        st.multiselect(escaped(f"Only these of {name}"), known, kept, placeholder="All", **box)


def _words(read: FileRead, option: str, label: str, example: str) -> None:
    words = ", ".join(getattr(read.source.options, option))
    st.text_input(label, words, placeholder=example, **typed(read, option, listed_words, WIDE))


def _attach(read: FileRead, label: str, field: str, value_with: Callable[[File], object]) -> None:
    # The key changes with the files, so that the box is empty again after an upload.
    key = f"option.{read.source.serial}.{field}.{len(read.source.files)}"

    def attach() -> None:
        if file := st.session_state.get(key):
            study().amend(read.kind.slot, **{field: value_with(File(file.name, file.getvalue()))})

    with st.popover(label, key=f"{key}.menu"):
        most = MOST_BYTES // MEGABYTE
        st.file_uploader(
            label, key=key, on_change=attach, max_upload_size=most, label_visibility="collapsed"
        )


def _remove(read: FileRead, file: File, field: str, rest: object) -> None:
    key = f"remove.{read.source.serial}.{id(file)}"
    st.button(
        escaped(f"Remove {file.name}"),
        key,
        on_click=partial(study().amend, read.kind.slot, **{field: rest}),
    )
