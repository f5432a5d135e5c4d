"""Choose a page's data: upload, paste, type, or an example. The choice survives a page switch."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

import pandas as pd
import streamlit as st

from pages.ui.controls import setting
from pages.ui.editor import keep_table, kept_table
from pages.ui.study.source import Source
from pages.ui.study.state import work
from relia_core.examples import Example
from relia_core.study.content import Slot
from relia_core.tables.files.joining import File
from relia_core.tables.files.limits import MEGABYTE, MOST_BYTES
from relia_core.tables.options import ReadOptions
from relia_core.tables.table import Table


@dataclass(frozen=True)
class DataKind:
    """One kind of table. Pages that use the same kind share their data.

    ``grid`` maps each column of the typing grid to its choices, or to () for free text. A kind
    that ``takes_logs`` can be joined from several files, filtered, and given a fleet.
    """

    name: Slot
    examples: tuple[Example, ...]
    template: bytes
    grid: Mapping[str, tuple[str, ...]]
    roles: Mapping[str, str]
    guess_roles: Callable[[Table, ReadOptions], dict[str, str]]
    takes_logs: bool = False


def pick_data(kind: DataKind) -> Source:
    """Show the ways in, and return the data in use."""
    if kind.name not in work().sources:
        _use_example(kind, kind.examples[0])
    source = work().sources[kind.name]
    _uploader(kind, "Your data", source.serial)
    example_key = f"{kind.name}.example.{source.serial}"
    with st.container(horizontal=True, gap="xsmall"):
        if st.button("Paste", key=f"{kind.name}.paste", help="Paste cells copied from Excel"):
            _paste(kind)
        if st.button("Type", key=f"{kind.name}.type", help="Type the data into a grid"):
            _type(kind)
        st.download_button(
            "Template", kind.template, f"{kind.name}-template.csv", "text/csv", on_click="ignore"
        )
    examples = {example.title: example for example in kind.examples}

    def use_example() -> None:
        # The browser may send the last data's box once more, which must not undo an upload.
        if work().sources.get(kind.name) is source:
            _use_example(kind, examples.get(st.session_state.get(example_key, "")))

    st.selectbox(
        "Or an example",
        examples,
        index=kind.examples.index(source.example) if source.example else None,
        key=example_key,
        placeholder="Choose an example",
        on_change=use_example,
    )
    return source


def pick_file(kind: DataKind, label: str, example: Example | None) -> Source | None:
    """A second file that goes with a page's data: an upload, or else the example's own."""
    source = work().sources.get(kind.name)
    _uploader(kind, label, source.serial if source else -1)
    # One example's second file must not go with other data.
    return None if source and source.example and source.example is not example else source


def pick_own_file(kind: DataKind, label: str, explanation: str) -> Source | None:
    """A further file of the user's own, which is never an example."""
    source = work().sources.get(kind.name)
    _uploader(kind, label, source.serial if source else -1, explanation)
    return None if source is None or source.example else source


def _uploader(kind: DataKind, label: str, serial: int, explanation: str = "") -> None:
    # The key changes with the data, so that the widget never goes on showing an earlier choice.
    key = f"{kind.name}.file.{serial}"

    def use_upload() -> None:
        if uploaded := st.session_state.get(key):
            first, *others = uploaded if kind.takes_logs else [uploaded]
            joined = tuple(File(one.name, one.getvalue()) for one in others)
            work().use(kind.name, Source(first.name, first.getvalue(), joined=joined))

    text = f"{explanation} CSV, TSV, TXT, xlsx, xls or ods, laid out as you have it.".strip()
    st.file_uploader(
        label,
        accept_multiple_files=kind.takes_logs,
        key=key,
        on_change=use_upload,
        help=text + " Several files are joined." * kind.takes_logs,
        max_upload_size=MOST_BYTES // MEGABYTE,
    )


def _use(kind: DataKind, name: str, content: bytes) -> None:
    work().use(kind.name, Source(name, content))


def _use_example(kind: DataKind, example: Example | None) -> None:
    if example:
        work().use(kind.name, Source(example.title, example.content, example.options, example))
        # An example brings its own second file, in place of any that was uploaded.
        if second := example.settings.get("baseline"):
            _use_example(replace(kind, name="baseline"), second)


@st.dialog("Paste your data", width="medium")
def _paste(kind: DataKind) -> None:
    with st.form(f"{kind.name}.paste-form", border=False):
        text = st.text_area(
            "Copy the cells in Excel, with their headers, and paste them here",
            setting(
                ("pasted", kind.name), "The pasted text", "", lambda text: isinstance(text, str)
            ),
            height=300,
        )
        if st.form_submit_button("Use this data", type="primary"):
            work().set(("pasted", kind.name), text.encode(errors="replace").decode())
            _use(kind, "Pasted data", text.encode(errors="replace"))
            st.rerun()


@st.dialog("Type your data", width="medium")
def _type(kind: DataKind) -> None:
    empty = pd.DataFrame(None, index=range(10), columns=list(kind.grid), dtype="string")
    config = {
        name: st.column_config.SelectboxColumn(options=choices) if choices else None
        for name, choices in kind.grid.items()
    }
    typed = st.data_editor(
        kept_table(("typed", kind.name), empty),
        num_rows="dynamic",
        hide_index=True,
        placeholder="",
        column_config={name: column for name, column in config.items() if column},
    )
    st.caption("Leave the columns that you do not need empty. In messages, the header is row 1.")
    if st.button("Use this data", type="primary"):
        keep_table(("typed", kind.name), typed)
        filled = typed.replace("", None).dropna(axis="columns", how="all")
        _use(kind, "Typed data", filled.to_csv(index=False, sep="\t").encode(errors="replace"))
        st.rerun()
