"""The analysis pages, each with the question that it answers."""

from dataclasses import dataclass
from pathlib import Path

import streamlit as st
from streamlit.navigation.page import StreamlitPage

PAGES_FOLDER = Path(__file__).resolve().parents[1]


@dataclass(frozen=True)
class Entry:
    """``path`` is both the page's URL path and its script's name."""

    path: str
    title: str
    question: str
    needs: str
    gives: str

    def page(self) -> StreamlitPage:
        """The page, for navigation and links."""
        return st.Page(PAGES_FOLDER / f"{self.path}.py", title=self.title, url_path=self.path)


CATALOGUE = (
    Entry(
        "weibull",
        "Weibull analysis",
        "How long do these parts last, and do they wear out?",
        "Ages at failure, dates of installation and failure, or a work-order log.",
        "The Weibull plot, B10 and mean life with bounds, and whether planned replacement can"
        " help.",
    ),
    Entry(
        "hazard",
        "Hazard plot",
        "Does the failure rate fall, rise, or follow a bathtub?",
        "The same data as for the Weibull analysis, with failure modes if you know them.",
        "The hazard plot, the end of early life, the start of wear-out, and the life left at"
        " any age.",
    ),
    Entry(
        "monitor",
        "Control charts",
        "Which stress on this machine is out of control, and since when?",
        "A log of temperatures, voltages, counts or other stresses, with a healthy period in it.",
        "Which machine and which stress is out of control, since when, and by how much.",
    ),
    Entry(
        "rul",
        "Remaining life",
        "How much life has this worn part left, and when must I look again?",
        "Wear readings, with a failure threshold or units that failed. A stress log helps.",
        "The life left with its interval and track record, and what an operating limit gains.",
    ),
    Entry(
        "system",
        "System designer",
        "How many spare units does this system need?",
        "Each unit's β and η, typed or from the Weibull page, and how the units are arranged.",
        "The system's reliability, its weakest group, and the cheapest design that meets a target.",
    ),
    Entry(
        "alt",
        "Accelerated test",
        "What does this accelerated test say about life in use?",
        "Lives at two or more levels of temperature, voltage, pressure or another stress.",
        "Life at the use stress with bounds, acceleration factors, and checks of the law.",
    ),
    Entry(
        "planner",
        "Planner",
        "When should I replace, and how many spares do I need?",
        "Life data or a known β and η, with your costs; or the failures of repaired assets.",
        "The cheapest replacement age, a forecast of failures, the stock, and the trend of"
        " repairs.",
    ),
    Entry(
        "report",
        "Report",
        "How do I hand this in?",
        "Figures and tables from any page, each added with one click.",
        "A report as Word, PDF or HTML, with the data, method and warnings behind each result.",
    ),
)
