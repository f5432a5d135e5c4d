"""The lives as they were understood: a table, and for a log a timeline."""

from dataclasses import replace

import streamlit as st

from pages.ui.figure_card import figure_card, table_card
from pages.ui.life.details import SHOWN_ROWS
from pages.ui.memory import remember
from relia_core.figures.timeline import timeline
from relia_core.tables.life.reader import LifeReading


def lives(read: LifeReading, credit: str) -> None:
    """Show the lives, and offer them as CSV."""
    if read.spans:
        figure = replace(timeline(read.data, read.spans), footnote=f"{credit} {read.account.line}.")
        figure_card(figure, "timeline", height=170 + 22 * len(figure.y.labels))
    table = remember("lives table", read, read.lives_table)
    if len(read.data.count) > SHOWN_ROWS:
        st.caption(f"The first {SHOWN_ROWS:,} rows are shown; the CSV has all.")
    table_card({name: cells[:SHOWN_ROWS] for name, cells in table.items()}, "Lives", lambda: table)
