"""The chart as an element of a page."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import streamlit as st

from pages.ui.chart.library import ADDRESS

_SCRIPT, _STYLE = (
    Path(__file__).with_name(name).read_text(encoding="utf-8") for name in ("chart.js", "chart.css")
)


def chart(
    description: dict[str, Any],
    title: str,
    key: str,
    height: int,
    on_drag: Callable[[list[Any]], None],
) -> None:
    """``description`` has Plotly's data, layout and config. ``on_drag`` gets a selected range."""

    def dragged() -> None:
        if ends := st.session_state[key].get("dragged"):
            on_drag(ends)

    element = st.components.v2.component("chart", js=_SCRIPT, css=_STYLE, isolate_styles=False)
    data = {**description, "title": title, "height": height, "library": ADDRESS}
    element(data=data, key=key, height=height, on_dragged_change=dragged)
