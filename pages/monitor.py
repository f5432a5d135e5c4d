"""The monitor page: which stress is out of control, and since when."""

from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pages.ui.answer import show_notes
from pages.ui.data_picker import pick_data
from pages.ui.lazy_tabs import lazy_tabs
from pages.ui.monitor import views
from pages.ui.monitor.inputs import STRESSES, Setup, choose_setup, choose_span
from pages.ui.monitor.link import publish
from pages.ui.plain_text import escaped
from pages.ui.reading_panel import read_source
from pages.ui.section import section
from pages.ui.study.state import work
from relia_core.errors import ReliaError
from relia_core.tables.stress.reader import read_stresses

with st.sidebar:
    source = pick_data(STRESSES)

work().handed_on.monitoring = None
read = read_source(STRESSES, source, read_stresses)
if read is None:
    st.stop()
setup = choose_setup(read, source)
if setup is None:
    st.stop()


def results(setup: Setup, side: DeltaGenerator) -> None:
    """All that the sliders change."""
    work().handed_on.monitoring = None
    with side:
        setup = choose_span(setup, source)
    try:
        watch = views.overview(setup, source)
    except ReliaError as error:
        st.error(escaped(str(error)))
        show_notes(setup.notes)
        views.offer_to_include(setup)
        return

    publish(setup, watch.signals.alpha, watch.harms)

    tabs = {
        "Signals": views.signals_tab,
        "Baseline": views.baseline_tab,
        "Each stress": views.stress_tab,
        **({"Two stresses": views.pair_tab} if len(watch.harms) > 1 else {}),
        "States": views.states_tab,
    }
    lazy_tabs({title: partial(view, watch) for title, view in tabs.items()}, "monitor")


section(partial(results, setup), setup.slot)
