"""Show a summary: the sentence, the figures and the warnings."""

from collections.abc import Iterable, Mapping, Sequence

import streamlit as st

from pages.ui.collecting import shown
from pages.ui.plain_text import escaped
from relia_core.answers.answer import Answer, Value
from relia_core.documents.content import as_rows


def show_answer(summary: Answer) -> None:
    """The finding in words, then its figures."""
    shown().record.append(("Method", summary.method))
    show_finding(summary.headline, summary.advice)
    show_values(summary.values)


def show_finding(headline: str, advice: str) -> None:
    """A finding in bold, and what follows from it."""
    shown().findings.append(f"{headline} {advice}".strip())
    st.markdown(f"**{escaped(headline)}** {escaped(advice)}" if headline else escaped(advice))


def show_whole(summary: Answer) -> None:
    """The answer with its warnings and its method."""
    show_answer(summary)
    show_notes(summary.notes)
    st.caption(escaped(summary.method))


def show_method(method: str) -> None:
    """How a result without a summary was made."""
    shown().record.append(("Method", method))
    st.caption(escaped(method))


def show_values(values: Sequence[Value]) -> None:
    """Figures side by side, each above its bounds."""
    shown().values += values
    with st.container(horizontal=True, gap="small"):
        for value in values:
            st.metric(
                escaped(value.label),
                escaped(value.text),
                delta_description=escaped(value.bounds) or None,
                help=value.meaning or None,
                border=True,
                height="stretch",
            )


def show_notes(notes: Iterable[str]) -> None:
    """Reasons for doubt."""
    for note in notes:
        shown().warnings.append(note)
        st.warning(escaped(note))


def small_table(columns: Mapping[str, Sequence[str]]) -> None:
    """A few rows of text, all in view."""
    shown().tables.append(as_rows(columns))
    cells = {escaped(name): list(map(escaped, column)) for name, column in columns.items()}
    st.table(cells, border="horizontal", hide_index=True)
