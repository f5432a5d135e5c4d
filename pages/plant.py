"""The plant page: from a work-order log to the plan for the next periods."""

from pages.ui.answer import Layout
from pages.ui.page import show_analysis

show_analysis("plant", Layout(asks_commissioning=True))
