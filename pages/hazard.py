"""The hazard page: how the failure rate changes with age."""

from pages.ui.answer import Layout
from pages.ui.page import show_analysis

show_analysis("hazard", Layout())
