"""The report page: put collected results in order, caption them, and export."""

from functools import partial

import streamlit as st

from pages.ui.collecting import report_items
from pages.ui.memory import KEEP
from pages.ui.plain_text import escaped
from relia_core.figures.export import file_name
from relia_core.reports.document.content import Item, Report
from relia_core.reports.document.export import REPORT_FORMATS, export_report


def move(item: Item, by: int) -> None:
    """Up, down, or with 0 out of the report."""
    items = report_items()
    if item in items:
        place = items.index(item)
        items.remove(item)
        if by:
            items.insert(max(place + by, 0), item)


def show_item(place: int, item: Item, count: int) -> str:
    """An item with its controls. Returns its caption."""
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
                    f"report.{label}.{item.serial}",
                    on_click=move,
                    args=(item, by),
                    disabled=idle,
                )
        picture, words = st.columns([2, 3]) if item.figure else (None, st.container())
        if picture:
            picture.image(item.picture, alt=item.title)
        with words:
            for finding in item.findings:
                st.markdown(escaped(finding))
            caption = st.text_area(
                "Caption", height=68, key=f"report.caption.{item.serial}", **KEEP
            )
            lines = [f"Table: {len(rows) - 1:,} rows" for rows in item.tables]
            lines += [f"Warning: {warning}" for warning in item.warnings]
            lines += [f"{label}: {text}" for label, text in item.record]
            st.caption("  \n".join(map(escaped, lines)))
    return caption


with st.sidebar:
    title = st.text_input("Title", "Reliability report", 200, "report.title", **KEEP)
    author = st.text_input("Author", "", 200, "report.author", **KEEP)
    notes = st.text_area("Notes", height=200, key="report.notes", **KEEP)

st.title("Report", anchor=False)
collected = list(report_items())
if not collected:
    st.info(
        "Nothing is collected yet. On any page, choose **Add to report** under a figure or a table."
    )
    st.stop()
st.warning("The report is lost when you close or reload this tab. Download it first.")
downloads = st.container(horizontal=True)
captions = [show_item(place, item, len(collected)) for place, item in enumerate(collected, 1)]
report = Report(title, author, notes, tuple(zip(collected, captions, strict=True)))
for extension, (label, mime) in REPORT_FORMATS.items():
    downloads.download_button(
        label,
        partial(export_report, report, extension),
        file_name(title, extension),
        mime,
        on_click="ignore",
        icon=":material/download:",
    )
