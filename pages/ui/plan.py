"""The buttons that take a whole plan into the report, or into Excel."""

from dataclasses import replace
from functools import partial

import streamlit as st

from pages.ui.downloads import start_download
from pages.ui.state import study
from relia_core.answers.answer import Answer
from relia_core.documents.content import Entry
from relia_core.documents.export import REPORT_FORMATS, export_report
from relia_core.formatting import counted
from relia_core.study.items import plan_items, report_of

_TITLE = "Maintenance plan"


def plan_buttons(name: str, answer: Answer) -> None:
    """Its tabs are worked out only on a click."""
    with st.container(horizontal=True, gap="small"):
        adds = st.button("Add the plan to the report", icon=":material/note_add:")
        exports = st.button("Plan as Excel", icon=":material/download:")
    if not (adds or exports):
        return
    entries = tuple(map(Entry, plan_items(study(), name, answer)))
    if adds:
        for entry in entries:
            study().collect(entry)
        st.toast(f"Added {counted(len(entries), 'item')} to the report.")
    else:
        plan = replace(report_of(study()), title=_TITLE, notes="", entries=entries, older={})
        make = partial(export_report, plan, "xlsx")
        start_download(make, "maintenance-plan.xlsx", REPORT_FORMATS["xlsx"][1])
