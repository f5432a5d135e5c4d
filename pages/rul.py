"""The remaining-life page: from measured wear and stress to the time that is left."""

from pages.ui.answer import Layout
from pages.ui.page import show_analysis

show_analysis("rul", Layout(side=0.25))
