"""Keep track of what a page shows, so that a result goes into the report with its evidence."""

import datetime
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, cast

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pages.ui.study.state import work
from relia_core.answers.answer import Value
from relia_core.documents.content import Entry, Item, Rows, as_rows
from relia_core.figures.description import Figure
from relia_core.version import __version__

Columns = Callable[[], Mapping[str, Any]]


@dataclass(eq=False)
class Shown:
    """What one part of a page has shown so far. A tab has the ``page`` above it.

    ``inputs`` are the tables that the user can edit. ``waiting`` is what ``later`` put off.
    """

    title: str
    page: "Shown | None" = None
    findings: list[str] = field(default_factory=list)
    values: list[Value] = field(default_factory=list)
    tables: list[Rows] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    record: list[tuple[str, str]] = field(default_factory=list)
    settings: dict[str, str] = field(default_factory=dict)
    inputs: list[Rows] = field(default_factory=list)
    has_button: bool = False
    waiting: list[tuple[DeltaGenerator, Callable[[], None]]] | None = None

    def copy(self) -> "Shown":
        """What is shown from now on goes into only one of the two."""
        lists = {
            name: one.copy() for name, one in vars(self).items() if isinstance(one, list | dict)
        }
        return replace(self, **cast(Any, lists))


def begin_page(title: str) -> None:
    """Forget what the last run showed."""
    st.session_state["shown"] = Shown(title)


def resume(before: Shown) -> None:
    """Go back to what had been shown before a section that is about to run."""
    st.session_state["shown"] = before.copy()


def begin_tab(title: str) -> None:
    """What follows belongs to a tab of the page."""
    st.session_state["shown"] = Shown(title, shown(), waiting=shown().waiting)


def shown() -> Shown:
    """The part that is being drawn."""
    return st.session_state.setdefault("shown", Shown(""))


def add_button(
    key: str, title: str, figure: Figure | None = None, table: Columns | None = None
) -> None:
    """The click is handled before the next run, so it takes what the last run showed."""
    part = shown()
    part.has_button = True
    if st.button(
        "Add to report",
        f"add-{key}",
        on_click=lambda: work().report.append(Entry(_item(part, title, figure, table))),
        type="tertiary",
        icon=":material/note_add:",
    ):
        st.toast(f"Added to the report as item {len(work().report)}.")


def offer_the_rest() -> None:
    """A button for results that came without a figure or a table to carry them."""
    part = shown()
    if not part.has_button and (part.findings or part.values or part.tables):
        add_button(f"results-{part.title}", part.title)


def _item(part: Shown, title: str, figure: Figure | None, table: Columns | None) -> Item:
    parts = [one for one in (part.page, part) if one]
    tables = [as_rows(table())] if table else []
    if part.values:
        values = ((value.label, value.text, value.bounds) for value in part.values)
        tables.insert(0, (("Result", "Value", "Bounds or remark"), *values))
    record = [("From", ", ".join(one.title for one in parts))]
    # A tab may use a method of its own, so the page's is named as the page's.
    for label, text in part.page.record if part.page else ():
        record.append(("Method of the page's main result" if label == "Method" else label, text))
    record += part.record
    settings = [
        f"{label}: {text}"
        for one in parts
        for label, text in one.settings.items()
        if label not in dict(record)
    ]
    record += [("Settings", "; ".join(settings))] if settings else []
    moment = datetime.datetime.now().astimezone()
    record.append(("Collected", f"{moment:%Y-%m-%d %H:%M %Z}, with Relia {__version__}"))
    return Item(
        title,
        figure,
        (*tables, *part.tables, *(rows for one in parts for rows in one.inputs if rows[0])),
        tuple(part.findings),
        tuple(dict.fromkeys(note for one in parts for note in one.warnings)),
        tuple(dict.fromkeys(record)),
    )
