"""The system designer: how reliable a redundant system is, and the cheapest that will do."""

from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pages.ui import controls
from pages.ui.collecting import shown
from pages.ui.lazy_tabs import lazy_tabs
from pages.ui.memory import remember
from pages.ui.plain_text import escaped
from pages.ui.section import section
from pages.ui.system import inputs, views
from relia_core.errors import ReliaError
from relia_core.systems.system import System

TARGETS = (0.5, 0.8, 0.9, 0.95, 0.98, 0.99, 0.995, 0.999, 0.9999, 0.99999)

with st.sidebar:
    unit = controls.select(
        "system.unit",
        "Unit of time",
        ("h", "days", "months", "years", "km", "cycles"),
        help="The unit of the typed numbers. A fit from the Weibull page is converted to it.",
    )
    mission = controls.number("system.mission", f"Mission time ({unit})", 4000.0, 1e-6, 1e12, 100.0)
    sliders = st.container()

above = st.container()
st.subheader("The groups, in series", anchor=False)
try:
    rows, is_example = inputs.edit_groups(unit)
    if not rows:
        raise ReliaError("Add a group to the table.")
except ReliaError as error:
    above.error(escaped(str(error)))
    st.stop()
if is_example:
    shown().record.append(("Data", "Example: a made-up cooling station."))
    above.markdown(
        ":orange-badge[Example] A made-up cooling station. Edit the table below to describe"
        " your own."
    )


def results(side: DeltaGenerator, top: DeltaGenerator) -> None:
    """All that the sliders change."""
    answer = top.container()
    plot, beside = top.columns([9, 3], gap="medium")
    with side:
        target = controls.percentage("system.target", "Target reliability", TARGETS, 0.95)
    try:
        with beside.container(gap="xsmall"):
            groups, place, time = inputs.what_if([row.group for row in rows], mission, unit)
        system = remember("system", groups, partial(System, tuple(groups)))
        design = views.Design(system, rows, place, time, unit, target)
        with answer:
            views.answer(design, beside)
        with plot:
            views.chart(design)
    except ReliaError as error:
        answer.error(escaped(str(error)))
        return
    tabs = {
        "Block diagram and importance": views.diagram,
        "Survivors and failure rate": views.curves,
        "How many units?": views.how_many,
        "Best design": views.best_design,
    }
    lazy_tabs({title: partial(view, design) for title, view in tabs.items()}, "system")


section(results, sliders, above)
