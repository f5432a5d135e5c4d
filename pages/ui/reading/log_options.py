"""What the panel holds for lives and work-order logs: the fleet, the rows to use, further files."""

import datetime
from collections.abc import Callable, Mapping

import streamlit as st

from pages.ui.plain_text import escaped
from pages.ui.reading.asking import DATE_RANGE
from pages.ui.reading.boxes import WIDE, optional, typed
from pages.ui.study.source import Source
from relia_core.tables.cells.words import listed_words
from relia_core.tables.files.joining import File
from relia_core.tables.files.limits import MEGABYTE, MOST_BYTES
from relia_core.tables.life.roles import is_log
from relia_core.tables.options import RETURNS, SILENCES
from relia_core.tables.table import Table

_MOST_LABELS = 2000


def log_options(source: Source, table: Table | None, roles: Mapping[str, str]) -> None:
    """An option that is set stays in view even where it no longer applies, so it can be cleared."""
    options = source.options
    if "returned" in roles.values():
        optional(source, "Returns failed", "returns", RETURNS, WIDE)
    if is_log(roles) or source.register or options.fleet or options.commissioned:
        st.markdown("**The fleet.** A log shows only the assets that had work.")
        with st.container(horizontal=True, vertical_alignment="bottom"):
            _fleet(source)
    st.markdown("**The rows to use**")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if table:
            _filter(source, table)
        if "description" in roles.values() or options.containing or options.parts:
            _words(source, "containing", "Only descriptions with these words", "seal, leak")
            _words(source, "parts", "Components from these words", "seal, bearing")
        _attach(source, "Join another file", "joined", lambda file: (*source.joined, file))
        for file in source.joined:
            rest = tuple(one for one in source.joined if one is not file)
            _remove(source, file, "joined", rest)


def _fleet(source: Source) -> None:
    options = source.options
    st.number_input(
        "Assets in the fleet",
        1,
        value=options.fleet,
        placeholder="As in the log",
        **typed(source, "fleet", lambda count: count),
    )
    st.date_input(
        "Commissioned on",
        datetime.date.fromisoformat(options.commissioned) if options.commissioned else None,
        *DATE_RANGE,
        format="YYYY-MM-DD",
        **typed(source, "commissioned", lambda day: day and str(day)),
    )
    optional(source, "Assets that fall silent", "silent", SILENCES, 220)
    if source.register:
        _remove(source, source.register, "register", None)
    else:
        _attach(source, "Add an asset register", "register", lambda file: file)


def _filter(source: Source, table: Table) -> None:
    where = source.options.where
    labels = {one.name: one.distinct[0] for one in table.columns if one.kind in ("text", "number")}
    offered = [name for name, cells in labels.items() if 1 < len(cells) <= _MOST_LABELS]
    key = f"option.{source.serial}.filter"
    added = st.selectbox("Filter by", offered, None, key=key, placeholder="No column", width=WIDE)
    for name in dict.fromkeys([*where, *filter(None, [added])]):

        def changed(chosen: list[str], name: str = name) -> dict[str, tuple[str, ...]]:
            return {one: own for one, own in {**where, name: tuple(chosen)}.items() if own}

        kept = list(where.get(name, ()))
        known = sorted({*labels.get(name, ()), *kept})
        box = typed(source, "where", changed, WIDE, name)
        st.multiselect(escaped(f"Only these of {name}"), known, kept, placeholder="All", **box)


def _words(source: Source, option: str, label: str, example: str) -> None:
    words = ", ".join(getattr(source.options, option))
    st.text_input(label, words, placeholder=example, **typed(source, option, listed_words, WIDE))


def _attach(source: Source, label: str, field: str, value_with: Callable[[File], object]) -> None:
    # The key changes with the files, so that the box is empty again after an upload.
    key = f"option.{source.serial}.{field}.{source.attachments}"

    def attach() -> None:
        if file := st.session_state.get(key):
            source.attach(field, value_with(File(file.name, file.getvalue())))

    with st.popover(label, key=f"{key}.menu"):
        most = MOST_BYTES // MEGABYTE
        st.file_uploader(
            label, key=key, on_change=attach, max_upload_size=most, label_visibility="collapsed"
        )


def _remove(source: Source, file: File, field: str, rest: object) -> None:
    key = f"remove.{source.serial}.{id(file)}"
    st.button(escaped(f"Remove {file.name}"), key, on_click=source.attach, args=(field, rest))
