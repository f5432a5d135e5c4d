"""The row of tabs under an answer, and a second row for the tabs that share a heading."""

from collections.abc import Callable, Sequence

import streamlit as st

from pages.ui.keys import widget_key
from pages.ui.state import study
from relia_core.analyses.settings import TAB

# By page. A tab that is not named here stands in the first row under its own title.
HEADINGS: dict[str, dict[str, tuple[str, ...]]] = {
    "weibull": {
        "Check the fit": ("Goodness of fit", "Compare distributions"),
        "Modes and groups": ("Failure modes", "Groups"),
        "Tables": ("Rank table", "Lives"),
        "Plan a test": ("Zero-failure test", "Sudden death"),
    },
    "rul": {
        "States": ("Each state", "Two state boundaries"),
        "Evidence": ("From inspection to inspection", "Wear rates and checks"),
        "Other models": ("Typed parameters", "Shock model"),
    },
    "alt": {"Check the law": ("Checks", "Residuals", "Compare laws")},
}


def grouped(page: str, titles: Sequence[str]) -> dict[str, list[str]]:
    """The tabs under each entry of the first row. A heading over a single tab is left out."""
    rows: dict[str, list[str]] = {}
    for title in titles:
        entry = title
        for heading, members in HEADINGS.get(page, {}).items():
            if title in members and len(set(members) & set(titles)) > 1:
                entry = heading
        rows.setdefault(entry, []).append(title)
    return rows


def choose_tab(page: str, titles: Sequence[str]) -> str:
    """Draw the rows, and give the title of the open tab."""
    tab, rows = study().chosen(TAB.given(page, options=titles)), grouped(page, titles)
    heading = next(entry for entry, members in rows.items() if tab.value in members)

    def open_tab(title: str) -> None:
        study().set(tab.setting.key, title)

    key = widget_key(tab.setting.key, *titles)
    _row(tab.setting.title, list(rows), heading, key, lambda entry: open_tab(rows[entry][0]))
    # The container stays when the second row goes, or the open tab below it would be rebuilt.
    with st.container(key="more-tabs"):
        if len(members := rows[heading]) > 1:
            _row(heading, members, tab.value, widget_key(tab.setting.key, heading), open_tab)
    return str(tab.value)


def _row(
    label: str, options: list[str], chosen: str, key: str, take: Callable[[str], None]
) -> None:
    # The browser would redraw st.tabs three times for each move of a slider.
    st.segmented_control(
        label,
        options,
        default=chosen,
        required=True,
        key=key,
        on_change=lambda: take(st.session_state.get(key, chosen)),
        label_visibility="collapsed",
        wrap=True,
    )
