"""The home page's upload, which finds out what a file is and opens its page."""

import streamlit as st

from pages.ui.keeping import keeper, switch_to
from pages.ui.navigation import page_for
from pages.ui.plain_text import escaped
from pages.ui.state import study
from relia_core.analyses.data_kinds import KINDS
from relia_core.analyses.system.settings import GROUPS, table_from
from relia_core.answers.sources import Source
from relia_core.errors import ReliaError
from relia_core.study.archive import is_study
from relia_core.study.arriving import WHAT_IT_IS, kinds_of, slot_for, take_as
from relia_core.study.saving import opened
from relia_core.study.study import Study
from relia_core.study.updates import as_newer
from relia_core.tables.files.joining import File


def any_file() -> None:
    """Where the table does not settle its kind, the user is asked."""
    upload = st.file_uploader(
        "Start from any file",
        key=f"any file {study().serial}",
        help="A work-order log, failure records, a stress log, wear readings, test results, or a"
        " saved study. CSV, text or a workbook.",
    )
    if upload is None:
        return
    file = File(upload.name, upload.getvalue())
    try:
        if is_study(file.content):
            switch_to(opened(file.content))
            st.session_state["just said"] = f"Opened {file.name}."
            st.rerun()
        kinds = kinds_of(study(), file)
    except ReliaError as error:
        st.error(escaped(f"{file.name}: {error}"))
        return
    if kinds == ["system"]:
        _open_system(file)
    if len(kinds) == 1:
        _open(file, kinds[0])
    st.info(escaped(f"The columns of {file.name} do not settle what it is. What does it hold?"))
    with st.container(horizontal=True):
        for kind in kinds:
            if st.button(WHAT_IT_IS[kind].capitalize()):
                _open(file, kind)


def _open_system(file: File) -> None:
    changes, st.session_state["import said"] = table_from(file.content)
    if GROUPS.key in study().settings and keeper():
        switch_to(Study())
    study().change(changes)
    st.session_state["just said"] = f"{file.name} holds the groups of a system."
    st.switch_page(page_for("system"))


def _open(file: File, kind: str) -> None:
    slot, upload = KINDS[slot_for(kind)], Source(file)
    said = f"{file.name} holds {WHAT_IT_IS[kind]}."
    earlier = study().sources.get(slot.slot)
    if earlier and not earlier.example and keeper() and not as_newer(study(), slot, upload):
        switch_to(Study())
        said += f" It starts a new study, since the last one has {earlier.name}."
    take_as(study(), kind, upload)
    st.session_state["just said"] = said
    st.switch_page(page_for(kind))
