"""The maintenance planner: from a life model to a decision."""

from pages.ui.answer import Layout
from pages.ui.page import show_analysis

show_analysis("planner", Layout(side=0.35, notes_beside=True))
