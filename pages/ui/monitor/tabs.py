"""The monitor's tabs."""

from dataclasses import replace
from functools import partial

import numpy as np
import streamlit as st

from pages.ui import controls
from pages.ui.figure_card import SHOWN_ROWS, csv_button, figure_card, table_card
from pages.ui.memory import remember
from pages.ui.monitor.inputs import choose_pair
from pages.ui.monitor.overview import LONG_LOG, View
from pages.ui.study.state import work
from relia_core.analyses.monitor.tables import (
    episodes_table,
    shares_table,
    signals_table,
    states_table,
)
from relia_core.figures.control import (
    MOST_MARKS,
    control_chart,
    ellipse_plot,
    scatter_chart,
    stress_chart,
)
from relia_core.figures.sample_axis import SampleAxis
from relia_core.formatting import counted, number
from relia_core.monitoring.joint.chart import JointChart
from relia_core.monitoring.shewhart import ShewhartChart
from relia_core.tables.stress.reader import log_table


def episodes_tab(view: View) -> None:
    """Every episode, and below them the chart's statistic."""
    watch, table = view.watch, partial(episodes_table, view.watch)
    if watch.episodes:
        st.caption(
            "The start is the estimated change point, which may lie before the first signal."
            + _first_rows(len(watch.episodes))
        )
        table_card(table(SHOWN_ROWS), "Episodes", table)
    else:
        st.markdown("There is no episode.")
    draw = partial(control_chart, watch.signals, view.along)
    figure_card(
        view.with_footnote(remember("statistic", (watch, view.along), draw, "")), "statistic", 300
    )
    if len(watch.signals.indices) > MOST_MARKS:
        st.caption(
            "Signals too close to tell apart share a mark. Narrow the samples shown to see each."
        )


def signals_tab(view: View) -> None:
    """Every signal, with the stresses behind it."""
    count = len(view.watch.signals.indices)
    if not count:
        st.markdown("No sample signals.")
        return
    chances = (
        "A small chance by itself means that the stress is off. A small chance beside the others"
        " means that it is off for what they read."
    )
    if caption := chances * isinstance(view.watch.chart, JointChart) + _first_rows(count):
        st.caption(caption)
    table = partial(signals_table, view.watch)
    table_card(table(SHOWN_ROWS), "Signals", table)


def _first_rows(count: int) -> str:
    return f" The first {SHOWN_ROWS:,} of {count:,} are shown; the CSV has all." * (
        count > SHOWN_ROWS
    )


def baseline_tab(view: View) -> None:
    """Phase I: clean the baseline, and save it."""
    asset, own, charted = view.asset, view.watch.own, view.watch.charted
    chart, (first, last) = own.chart, charted.span
    signalling = charted.samples[own.beyond & chart.in_baseline].tolist()
    excluded = [index for index in asset.charting.excluded if first <= index <= last]
    limit = "the limits"
    if chart.kind != "adaptive":
        limit = f"the phase I limit of {number(np.median(own.limit[chart.in_baseline]))}"
    st.markdown(
        f"**{counted(chart.in_baseline.sum(), 'sample')} set {limit};"
        f" {len(signalling):,} of them signal.** Exclude a sample only if you know what was"
        " wrong with it."
    )
    offered = (
        range(first, last + 1)
        if last - first < LONG_LOG
        else sorted({*signalling[:LONG_LOG], *excluded})
    )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        chosen = excluded
        if len(excluded) <= LONG_LOG:
            chosen = st.multiselect(
                "Excluded samples",
                offered,
                excluded,
                lambda index: str(charted.source.labels[index]),
                key=work().key(asset.exclusions_name, excluded),
                placeholder="None",
            )
        if st.button("Exclude the signals", disabled=not signalling):
            chosen = excluded + signalling
        if st.button("Include all", disabled=not excluded):
            chosen = []
        csv_button("Save the baseline", lambda: log_table(charted.baseline()), "Baseline")
    if sorted(chosen) != excluded:
        asset.exclude(chosen)
        st.rerun()
    ends = np.searchsorted(charted.samples, [first, last + 1]).tolist()
    figure = control_chart(own, SampleAxis.of(chart.log, slice(*ends)))
    named = replace(
        figure, title=f"{figure.title}, baseline", subtitle=f"The samples that set {limit}"
    )
    figure_card(view.with_footnote(named), "baseline", height=340)
    st.caption("To use a saved baseline, choose 'A second file' and upload it.")


def stress_tab(view: View) -> None:
    """Each stress in its own unit, with its moving range or s where the chart has one."""
    watch, chart = view.watch, view.watch.chart
    names = [stress.name for stress in chart.log.stresses]
    shown = names if len(names) <= 4 else [controls.select("stresses.stress", "Stress", names)]
    for place in map(names.index, shown):
        figure = stress_chart(watch, place, view.harms[place], view.along)
        figure_card(view.with_footnote(figure), f"stress-{place}", height=300)
        if isinstance(chart, ShewhartChart):
            figure = scatter_chart(chart, place, watch.alpha, view.along)
            figure_card(view.with_footnote(figure), f"scatter-{place}", height=220)
    st.caption(
        "The band is where one healthy sample lies. A mark inside it is a signal from a lasting"
        " shift, a sudden jump or the stresses together."
    )


def pair_tab(view: View) -> None:
    """Two stresses against each other."""
    names = [stress.name for stress in view.watch.chart.log.stresses]
    across, up = choose_pair("stresses", names, view.watch.focus)
    figure = ellipse_plot(view.watch.signals, [names.index(across), names.index(up)])
    figure_card(view.with_footnote(figure), "ellipse", height=460)
    if isinstance(view.watch.chart, JointChart):
        st.caption(
            "The ellipse is the T² limit of this pair alone, for a new sample of the usual size."
        )


def states_tab(view: View) -> None:
    """The share of the time in each state, and every sample's state."""
    table_card(shares_table(view.states), "Share of time in each state")
    csv_button("Every sample's state as CSV", partial(states_table, view.states), "States")
