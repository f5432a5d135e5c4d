"""Say how a file was read, and let the user correct that."""

import streamlit as st

from pages.ui.plain_text import escaped
from pages.ui.reading.asking import ask_choice, ask_commissioning, show_problem
from pages.ui.reading.corrections import corrections
from pages.ui.state import study
from relia_core.answers.inputs import Analysis
from relia_core.answers.sources import FileRead, Slot
from relia_core.study.study import Update
from relia_core.study.updates import add_to_earlier, start_afresh
from relia_core.tables.options import ChoiceQuestion, Question


def show_reading(read: FileRead, analysis: Analysis, *, asks_commissioning: bool) -> None:
    """One line, or the reader's question. The panel opens by itself where there is a doubt."""
    source, problem = read.source, read.problem
    doubts = read.account.questions if read.account and not source.example else ()
    is_about_columns = isinstance(problem, ChoiceQuestion) and any(
        "roles" in one for one in problem.choices.values()
    )
    opens = bool(doubts or is_about_columns or (problem and not isinstance(problem, Question)))
    badge = ":orange-badge[Example]" if source.example else ":blue-badge[Your data]"
    line = f": {escaped(read.account.line)}." if read.account else ""
    with st.container(border=True, gap="xsmall", key=f"reading-{read.kind.slot}"):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f"{badge} **{escaped(source.name)}**{line}", width="stretch")
            # The switch stays the same widget through an upload, so that no click on it is lost.
            key = f"{read.kind.slot}.panel.{source.serial if opens else ''}"
            is_open = st.toggle("Check or correct", opens, key)
        if update := study().updates.get(read.kind.slot):
            _show_update(update, read, analysis)
        if problem:
            show_problem(problem, read, asks_commissioning=asks_commissioning)
        if is_open:
            for question in doubts[:1]:
                ask_choice(question, read)
            corrections(read, brief=bool(doubts))
        elif asks_commissioning and read.account and read.account.lacks_commissioning:
            ask_commissioning(read)


def _show_update(update: Update, read: FileRead, analysis: Analysis) -> None:
    kind, key = read.kind, f"{read.kind.slot}.update"
    with st.container(horizontal=True, vertical_alignment="center", gap="small"):
        st.markdown(f":green-badge[Newer data] {escaped(update.text)}", width="stretch")
        if update.can_add:
            adding = (study(), kind, analysis)
            st.button(
                "Add to the earlier rows",
                f"{key}.add",
                type="primary",
                on_click=add_to_earlier,
                args=adding,
            )
        st.button(
            "It is other data",
            f"{key}.other",
            help="Forget the choices made for the last file, and keep its report items",
            on_click=start_afresh,
            args=(study(), kind),
        )
        st.button("OK", f"{key}.seen", on_click=_dismiss, args=(kind.slot,))


def _dismiss(slot: Slot) -> None:
    study().updates.pop(slot, None)
