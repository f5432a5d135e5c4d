"""The settings that belong to no single analysis."""

from relia_core.answers.settings import Choice, Grid, Percentage, Text
from relia_core.life.bounds.base import LEVELS

CONFIDENCE = Percentage(
    "confidence",
    "Confidence",
    0.9,
    LEVELS,
    place="sidebar",
    help="How often bounds made in this way hold the true value.",
)
TAB = Choice[str]("tab", "More results")
PASTED = Text(
    "pasted", "Copy the cells in Excel, with their headers, and paste them here", height=300
)
TYPED = Grid("typed", "Typed data")
REPORT_TITLE = Text("report.title", "Title", "Reliability report", longest=200)
REPORT_AUTHOR = Text("report.author", "Author", longest=200)
REPORT_NOTES = Text("report.notes", "Notes", height=200)
CURRENCY = Text(
    "currency",
    "Currency",
    longest=12,
    place="sidebar",
    help="A label, such as EUR. No amount is converted.",
)


def currency_setting(named_by_log: str) -> Text:
    """The study takes the currency that its log names, unless it already has one."""
    return CURRENCY.given(default=named_by_log, sticks=bool(named_by_log))
