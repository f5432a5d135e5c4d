"""The monitor page: which stress is out of control, and since when."""

from pages.ui.answer import Layout
from pages.ui.page import show_analysis

show_analysis("monitor", Layout(notes_beside=True))
