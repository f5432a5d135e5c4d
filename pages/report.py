"""The report page: put collected results in order, caption them, and export."""

from functools import partial

import streamlit as st

from pages.ui.controls import control
from pages.ui.downloads import start_download
from pages.ui.plain_text import escaped
from pages.ui.state import study
from relia_core.analyses.settings import REPORT_AUTHOR, REPORT_NOTES, REPORT_TITLE
from relia_core.documents.content import Entry, Report
from relia_core.documents.export import REPORT_FORMATS, export_report
from relia_core.figures.render.export import file_name


def move(entry: Entry, by: int) -> None:
    """Up, down, or with 0 out of the report."""
    entries = study().report
    if entry in entries:
        place = entries.index(entry)
        entries.remove(entry)
        if by:
            entries.insert(max(place + by, 0), entry)


def show_entry(place: int, entry: Entry, count: int) -> None:
    """An item with its controls."""
    # The callbacks hold on to the entry, so no other can have its id while its widgets exist.
    item, key = entry.item, f"entry.{id(entry)}"
    with st.container(border=True):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f"**{place}\\. {escaped(item.title)}**", width="stretch")
            for label, by, idle in (
                ("Up", -1, place == 1),
                ("Down", 1, place == count),
                ("Remove", 0, False),
            ):
                st.button(
                    label,
                    f"{key}.{label}",
                    on_click=move,
                    args=(entry, by),
                    disabled=idle,
                )
        picture, words = st.columns([2, 3]) if item.figure else (None, st.container())
        if picture:
            picture.image(item.picture, alt=item.title)
        with words:
            for finding in item.findings:
                st.markdown(escaped(finding))
            st.text_area(
                "Caption",
                entry.caption,
                68,
                key=key,
                on_change=lambda: setattr(entry, "caption", st.session_state[key]),
            )
            lines = [f"Table: {len(rows) - 1:,} rows" for rows in item.tables]
            lines += [f"Warning: {warning}" for warning in item.warnings]
            lines += [f"{label}: {text}" for label, text in item.record]
            st.caption("  \n".join(map(escaped, lines)))


title, author, notes = map(study().chosen, (REPORT_TITLE, REPORT_AUTHOR, REPORT_NOTES))
with st.sidebar:
    for chosen in (title, author, notes):
        control(chosen)

collected = list(study().report)
if not collected:
    st.info(
        "Nothing is collected yet. On any page, choose **Add to report** under a figure or a table."
    )
else:
    with st.container(horizontal=True):
        clicked = [
            name
            for name, (label, _) in REPORT_FORMATS.items()
            if st.button(label, icon=":material/download:")
        ]
    for place, entry in enumerate(collected, 1):
        show_entry(place, entry, len(collected))
    for extension in clicked:
        report = Report(title.value, author.value, notes.value, tuple(collected))
        make = partial(export_report, report, extension)
        start_download(make, file_name(title.value, extension), REPORT_FORMATS[extension][1])
