"""The pages, each with the question that it answers."""

from pathlib import Path
from typing import Any

import streamlit as st

from relia_core.analyses.catalogue import ANALYSES, FIRST_ANALYSIS, Listing

PAGES_FOLDER = Path(__file__).resolve().parents[1]
_REPORT = Listing(
    "report",
    "Report",
    "How do I hand this in?",
    "Figures and tables from any page, each added with one click.",
    "A report as Word, PDF or HTML, with the findings and actions on its first page.",
)
PAGES = (*ANALYSES.values(), _REPORT)


def page_of(listing: Listing) -> Any:
    """The page, for navigation and links."""
    return st.Page(PAGES_FOLDER / f"{listing.name}.py", title=listing.title, url_path=listing.name)


def page_for(kind: str) -> Any:
    """The page that opens for a kind of data."""
    return page_of(ANALYSES[FIRST_ANALYSIS[kind]])
