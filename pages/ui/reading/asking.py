"""Put the reader's questions to the user."""

import datetime

import streamlit as st

from pages.ui.plain_text import escaped, worded
from pages.ui.reading.boxes import typed
from pages.ui.state import study
from relia_core.answers.sources import FileRead
from relia_core.errors import ReliaError
from relia_core.tables.options import (
    OTHER_WORDS,
    BadRows,
    ChoiceQuestion,
    UntilQuestion,
    WordsQuestion,
)

DATE_RANGE = (datetime.date(1901, 1, 1), datetime.date(2199, 12, 31))


def show_problem(problem: ReliaError, read: FileRead, *, asks_commissioning: bool) -> None:
    """An error, or a question with the means to answer it."""
    if isinstance(problem, BadRows):
        st.error(escaped(problem.text))
        st.button(
            "Leave such rows out",
            on_click=study().correct,
            args=(
                read.kind.slot,
                {"skip_bad_rows": True},
            ),
        )
        st.caption("Or correct the file and upload it again. Rows left out are counted and listed.")
    elif isinstance(problem, ChoiceQuestion):
        ask_choice(problem, read)
    elif isinstance(problem, WordsQuestion):
        _ask_words(problem, read)
    elif isinstance(problem, UntilQuestion):
        _ask_until(problem, read, asks_commissioning and read.kind.slot == "lives")
    else:
        st.error(worded(str(problem)))


def ask_choice(question: ChoiceQuestion, read: FileRead) -> None:
    """A button for each answer."""
    st.info(escaped(question.text))
    with st.container(horizontal=True):
        for index, (label, changes) in enumerate(question.choices.items()):
            key = f"answer-{read.source.serial}-{index}"
            st.button(
                escaped(label),
                key,
                on_click=study().correct,
                args=(
                    read.kind.slot,
                    changes,
                ),
            )


def ask_commissioning(read: FileRead) -> None:
    """The answer is optional: without it, the first lives stay left out."""
    if read.source.options.commissioned:
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown("When did the assets go into service? That gives the first lives their start.")
        st.date_input(
            "In service since",
            None,
            *DATE_RANGE,
            format="YYYY-MM-DD",
            label_visibility="collapsed",
            **typed(read, "commissioned", lambda day: day and str(day), part="asked"),
        )


def _ask_words(question: WordsQuestion, read: FileRead) -> None:
    st.info(escaped(question.text))
    words = [*question.words, *[OTHER_WORDS] * (len(question.words) > 2)]
    labels = {"": "An empty cell", OTHER_WORDS: "All words for which nothing is chosen"}
    with st.form("words", width=520):
        answers = {
            word: st.selectbox(
                escaped(labels.get(word, word)),
                question.meanings,
                index=None,
                format_func=question.meanings.__getitem__,
                key=f"word.{read.source.serial}.{word}",
            )
            for word in words
        }
        if st.form_submit_button("Use these meanings", type="primary"):
            study().correct(
                read.kind.slot, {"meanings": {word: said for word, said in answers.items() if said}}
            )
            st.rerun()


def _ask_until(question: UntilQuestion, read: FileRead, with_start: bool) -> None:
    st.info(escaped(question.text))
    with st.form("until", width=520):
        date = st.date_input(
            "Observed until (usually the day of the export)",
            datetime.date.fromisoformat(question.latest),
            *DATE_RANGE,
            format="YYYY-MM-DD",
        )
        st.caption(f"The latest date in the file is {question.latest}.")
        label, start = "The assets are in service since (if you know)", None
        if with_start:
            start = st.date_input(label, None, *DATE_RANGE, format="YYYY-MM-DD")
        if st.form_submit_button("Use this date", type="primary"):
            given = {"commissioned": str(start)} if start else {}
            study().correct(read.kind.slot, {"until": str(date)} | given)
            st.rerun()
