"""The system designer: how available or reliable a system is, and the cheapest that will do."""

from pages.ui.answer import Layout
from pages.ui.page import show_analysis

show_analysis("system", Layout(side=0.25))
