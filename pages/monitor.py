"""The monitor page: which stress is out of control, and since when."""

from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pages.ui import controls
from pages.ui.answer import show_notes
from pages.ui.data_picker import pick_data
from pages.ui.lazy_tabs import lazy_tabs
from pages.ui.monitor import tabs
from pages.ui.monitor.assets import asset_of, choose_asset, show_fleet, watch_fleet
from pages.ui.monitor.baseline import baseline_controls
from pages.ui.monitor.inputs import STRESSES, Setup, choose_setup
from pages.ui.monitor.link import publish
from pages.ui.monitor.overview import ALPHAS, overview
from pages.ui.plain_text import escaped
from pages.ui.reading.panel import read_source
from pages.ui.section import section
from pages.ui.study.state import work
from relia_core.monitoring.chart import DEFAULT_ALPHA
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


def results(setup: Setup, asset_slot: DeltaGenerator, baseline_slot: DeltaGenerator) -> None:
    """All that the sliders change."""
    work().handed_on.monitoring = None
    alpha = controls.setting(
        "monitor.alpha", "False-alarm rate α", DEFAULT_ALPHA, ALPHAS.__contains__
    )
    assets = {name: asset_of(setup, name) for name in setup.logs}
    with st.container():
        fleet = watch_fleet(setup, list(assets.values()), alpha)
    with asset_slot:
        name = choose_asset(setup, fleet)
    asset, watch = assets[name], fleet[name]
    with baseline_slot:
        baseline_controls(setup, asset, None if isinstance(watch, str) else watch)
    if isinstance(watch, str):
        st.error(escaped(f"{name}: " * bool(name) + watch))
        if len(fleet) > 1:
            show_fleet(fleet, name)
        show_notes(setup.notes)
        if asset.charting.excluded:
            st.button("Include all samples again", on_click=asset.exclude, args=([],))
        return

    view = overview(setup, fleet, asset, watch)
    publish(view, list(assets.values()), setup.rule)
    contents = {
        "Episodes": tabs.episodes_tab,
        "Signals": tabs.signals_tab,
        "Baseline": tabs.baseline_tab,
        "Each stress": tabs.stress_tab,
        **({"Two stresses": tabs.pair_tab} if len(view.harms) > 1 else {}),
        "States": tabs.states_tab,
    }
    lazy_tabs({title: partial(tab, view) for title, tab in contents.items()}, "monitor")


section(partial(results, setup), *setup.slots)
