"""The report page: put collected results in order, caption them, and export."""

from functools import partial

import streamlit as st

from pages.ui.cards import brief_table
from pages.ui.controls import control
from pages.ui.downloads import start_download
from pages.ui.plain_text import escaped
from pages.ui.state import study
from relia_core.analyses.settings import CURRENCY, REPORT_AUTHOR, REPORT_NOTES, REPORT_TITLE
from relia_core.documents.blocks import cell_text
from relia_core.documents.content import Entry, Rows
from relia_core.documents.export import REPORT_FORMATS, export_report
from relia_core.documents.logo import as_logo
from relia_core.errors import ReliaError
from relia_core.figures.render.export import file_name
from relia_core.formatting import counted, listing
from relia_core.study.items import report_of, rework_outdated
from relia_core.tables.files.joining import File

_PREVIEWED_ROWS = 12


def move(entry: Entry, by: int) -> None:
    """Up, down, or with 0 out of the report."""
    entries = study().report
    if entry in entries:
        place = entries.index(entry)
        entries.remove(entry)
        if by:
            entries.insert(max(place + by, 0), entry)
        study().edited()


def take_caption(entry: Entry, key: str) -> None:
    """From the box to the entry."""
    entry.caption = st.session_state.get(key, entry.caption)
    study().edited()


def take_logo(key: str) -> None:
    """From the upload, or with none out of the report."""
    upload = st.session_state.get(key)
    try:
        study().logo = File(upload.name, as_logo(upload.getvalue())) if upload else None
    except ReliaError as error:
        st.toast(str(error), duration="long")
    study().edited()
    st.session_state["logos"] = st.session_state.get("logos", 0) + 1


def rework() -> None:
    """Work out again all that rests on older data."""
    count, st.session_state["not reworked"] = rework_outdated(study())
    st.toast(f"{counted(count, 'item')} worked out again.")


def show_table(rows: Rows) -> None:
    """Folded away under its size and its columns."""
    header, *body = rows
    with st.expander(escaped(f"Table of {counted(len(body), 'row')}: {listing(header, 3)}")):
        shown = zip(header, zip(*body[:_PREVIEWED_ROWS], strict=True), strict=False)
        brief_table({str(name): list(map(cell_text, cells)) for name, cells in shown})
        if len(body) > _PREVIEWED_ROWS:
            st.caption(f"The first {_PREVIEWED_ROWS} rows.")


def show_entry(place: int, entry: Entry, count: int, older: str) -> None:
    """An item with its controls."""
    # The callbacks hold on to the entry, so no other can have its id while its widgets exist.
    item, key = entry.item, f"entry.{id(entry)}"
    with st.container(border=True):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f"**{place}\\. {escaped(item.heading)}**", width="stretch")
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
        if older:
            st.warning(escaped(older))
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
                on_change=take_caption,
                args=(entry, key),
            )
            for rows in item.tables:
                show_table(rows)
            lines = [f"Warning: {warning}" for warning in item.warnings]
            lines += [f"Data: {data.description}" for data in item.data]
            lines += [f"{label}: {text}" for label, text in item.record]
            st.caption("  \n".join(map(escaped, lines)))


with st.sidebar:
    for setting in (REPORT_TITLE, REPORT_AUTHOR, REPORT_NOTES, CURRENCY):
        control(study().chosen(setting))
    # The key changes with each upload, so that the box is empty again once the file is taken.
    box = f"logo {st.session_state.get('logos', 0)}"
    st.file_uploader(
        "Logo", ["png", "jpg"], key=box, on_change=take_logo, args=(box,), max_upload_size=20
    )
    if logo := study().logo:
        st.image(logo.content, width=120, alt="The report's logo")
        st.button("Remove the logo", on_click=take_logo, args=("",), type="tertiary")

report = report_of(study())
if not report.entries:
    st.info(
        "Nothing is collected yet. On any page, choose **Add to report** under a figure or a table."
    )
else:
    with st.container():
        if report.older:
            with st.container(horizontal=True, vertical_alignment="center"):
                st.warning(f"Newer data has come for {counted(len(report.older), 'item')}.")
                st.button("Work them out again", type="primary", on_click=rework)
        for failure in st.session_state.pop("not reworked", []):
            st.error(escaped(failure))
    with st.container(horizontal=True):
        clicked = [
            name
            for name, (label, _) in REPORT_FORMATS.items()
            if st.button(label, icon=":material/download:")
        ]
    for place, entry in enumerate(report.entries, 1):
        show_entry(place, entry, len(report.entries), report.older.get(entry, ""))
    for extension in clicked:
        make = partial(export_report, report, extension)
        start_download(make, file_name(report.title, extension), REPORT_FORMATS[extension][1])
