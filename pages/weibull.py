"""The Weibull page: failure records in, probability plot and verdict out."""

from pages.ui.answer import Layout
from pages.ui.page import show_analysis

show_analysis("weibull", Layout(notes_beside=True))
