"""Choose a page's data: upload, paste, type, or an example."""

from typing import Any

import pandas as pd
import streamlit as st

from pages.ui.plain_text import escaped
from pages.ui.state import study
from relia_core.analyses.settings import PASTED, TYPED
from relia_core.answers.inputs import Analysis
from relia_core.answers.sources import DataKind, FileChoice, Source, example_source
from relia_core.study.updates import take_file
from relia_core.tables.files.joining import File
from relia_core.tables.files.limits import MEGABYTE, MOST_BYTES


def pick_file(choice: FileChoice, analysis: Analysis) -> None:
    """A further file can only be uploaded. A page's own data has all the ways in."""
    kind, source = choice.kind, choice.source
    _uploader(choice, analysis)
    if source and choice.place == "optional":
        label = escaped(f"Remove {source.name}")
        st.button(
            label, f"{kind.slot}.remove", on_click=study().drop, args=(kind.slot,), type="tertiary"
        )
    if source is None or choice.label:
        return
    with st.container(horizontal=True, gap="xsmall"):
        if st.button("Paste", key=f"{kind.slot}.paste", help="Paste cells copied from Excel"):
            _paste(kind, analysis)
        if st.button("Type", key=f"{kind.slot}.type", help="Type the data into a grid"):
            _type(kind, analysis)
        st.download_button(
            "Template", kind.template, f"{kind.slot}-template.csv", "text/csv", on_click="ignore"
        )
    _examples(kind, source)


def _examples(kind: DataKind[Any], source: Source) -> None:
    key, examples = (
        f"{kind.slot}.example.{source.serial}",
        {one.title: one for one in kind.examples},
    )

    def use_example() -> None:
        example = examples.get(st.session_state.get(key, ""))
        # The browser may send the last data's box once more, which must not undo an upload.
        if example and study().sources.get(kind.slot) is source:
            study().use(kind.slot, example_source(example))

    index = kind.examples.index(source.example) if source.example in kind.examples else None
    st.selectbox(
        "Or an example",
        examples,
        index,
        key=key,
        placeholder="Choose an example",
        on_change=use_example,
    )


def _uploader(choice: FileChoice, analysis: Analysis) -> None:
    kind = choice.kind
    # The key changes with the data, so that the box is empty again once the file is taken.
    key = f"{kind.slot}.file.{choice.source and choice.source.serial}"

    def use_upload() -> None:
        if uploaded := st.session_state.get(key):
            first, *others = (
                File(one.name, one.getvalue())
                for one in (uploaded if kind.takes_logs else [uploaded])
            )
            take_file(study(), kind, Source(first, joined=tuple(others)), analysis)

    explanation = f"{choice.help} CSV, TSV, TXT, xlsx, xls or ods, laid out as you have it.".strip()
    st.file_uploader(
        choice.label or "Your data",
        accept_multiple_files=kind.takes_logs,
        key=key,
        on_change=use_upload,
        help=f"{explanation} Several files are joined." if kind.takes_logs else explanation,
        max_upload_size=MOST_BYTES // MEGABYTE,
    )


@st.dialog("Paste your data", width="medium")
def _paste(kind: DataKind[Any], analysis: Analysis) -> None:
    last = study().chosen(PASTED.given(kind.slot))
    with st.form(f"{kind.slot}.paste-form", border=False):
        content = st.text_area(PASTED.title, last.value, height=PASTED.height).encode(
            errors="replace"
        )
        if st.form_submit_button("Use this data", type="primary"):
            study().set(last.setting.key, content.decode())
            take_file(study(), kind, Source(File("Pasted data", content)), analysis)
            st.rerun()


@st.dialog("Type your data", width="medium")
def _type(kind: DataKind[Any], analysis: Analysis) -> None:
    grid = TYPED.given(kind.slot, default={name: [None] * 10 for name in kind.grid})
    stored = study().settings.get(grid.key)
    typed = st.data_editor(
        pd.DataFrame(stored if grid.fits(stored) else grid.default, dtype="string"),
        num_rows="dynamic",
        hide_index=True,
        placeholder="",
        column_config={
            name: st.column_config.SelectboxColumn(options=choices)
            for name, choices in kind.grid.items()
            if choices
        },
    )
    st.caption("Leave the columns that you do not need empty. In messages, the header is row 1.")
    if st.button("Use this data", type="primary"):
        study().set(grid.key, typed.astype(object).where(typed.notna(), None).to_dict("list"))
        filled = typed.replace("", None).dropna(axis="columns", how="all")
        content = filled.to_csv(index=False, sep="\t").encode(errors="replace")
        take_file(study(), kind, Source(File("Typed data", content)), analysis)
        st.rerun()
