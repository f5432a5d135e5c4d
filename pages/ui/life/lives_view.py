"""The lives as they were understood: a table, and for a log a timeline."""

from pages.ui.figure_card import figure_card, long_table_card
from pages.ui.memory import remember
from relia_core.answers.captions import with_footnote
from relia_core.figures.timeline import timeline
from relia_core.tables.life.reader import LifeReading


def lives(read: LifeReading, credit: str) -> None:
    """Show the lives, and offer them as CSV."""
    if read.spans:
        figure = with_footnote(timeline(read.data, read.spans), f"{credit} {read.account.line}.")
        figure_card(figure, "timeline", height=170 + 22 * len(figure.y.labels))
    long_table_card(remember("lives table", read, read.lives_table), "Lives")
