"""The accelerated-test page: from lives at high stress to life in use."""

from pages.ui.answer import Layout
from pages.ui.page import show_analysis

show_analysis("alt", Layout(notes_beside=True))
