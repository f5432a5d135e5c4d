"""What the monitor page shows: its first screen, and its tabs."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import streamlit as st

from pages.ui import controls
from pages.ui.answer import show_answer, show_notes
from pages.ui.figure_card import SHOWN_ROWS, csv_button, figure_card, table_card
from pages.ui.memory import remember
from pages.ui.monitor.inputs import Setup, charts, choose_harms, choose_pair
from pages.ui.plain_text import escaped
from pages.ui.study.source import Source
from pages.ui.study.state import work
from relia_core.figures.control import MOST_MARKS, control_chart, ellipse_plot, stress_chart
from relia_core.figures.description import Figure
from relia_core.figures.sample_axis import SampleAxis
from relia_core.figures.state_timeline import state_timeline
from relia_core.formatting import counted, number
from relia_core.monitoring.checks import baseline_doubts
from relia_core.monitoring.monitor import DEFAULT_ALPHA, Signals
from relia_core.monitoring.states import Harm, States, states_by_signal, states_by_threshold
from relia_core.reports.captions import signed
from relia_core.reports.monitor_summary import (
    monitor_summary,
    shares_table,
    signals_table,
    states_table,
)
from relia_core.reports.summary import Summary
from relia_core.tables.stress.reader import log_table

_ALPHAS = (0.00001, 0.0001, 0.0005, 0.001, DEFAULT_ALPHA, 0.005, 0.01, 0.025, 0.05, 0.1)
_LONG_LOG = 500
# The chart and the timeline start at the same place, so that their samples line up.
_INDENT = 105
_keep = partial(remember, doing="")


@dataclass(frozen=True, eq=False)
class Watch:
    """The log judged with the present settings. The chosen rule's ``states`` come first."""

    setup: Setup
    own: Signals
    signals: Signals
    harms: list[Harm]
    states: list[States]
    summary: Summary
    along: SampleAxis

    def signed(self, figure: Figure) -> Figure:
        """The figure with the finding above it, and its data and method below."""
        figure = replace(figure, subtitle=figure.subtitle or self.summary.headline)
        return signed(figure, f"{self.setup.credit} {self.summary.method}")


def overview(setup: Setup, source: Source) -> Watch:
    """The answer, the chart and the timeline, with the what-if sliders beside them."""
    own_chart, chart = charts(setup.log, setup.baseline, setup.charting)
    answer = st.container()
    plots, side = st.columns([7, 3], gap="medium")
    with side:
        warnings = st.container()
        with st.container(height=260 if len(setup.directions) > 3 else "content"):
            harms = choose_harms(chart.log, setup, source)
        alpha = controls.percentage(
            "monitor.alpha",
            "False-alarm rate α",
            _ALPHAS,
            DEFAULT_ALPHA,
            help="The share of healthy samples that signal by chance.",
        )
        shown = slice(None)
        if (size := len(chart.log)) > _LONG_LOG:
            name = ("stresses.shown", setup.charting.asset, size)
            first, last = controls.slider(name, "Samples shown", (1, size), 1, size)
            shown = slice(first - 1, last)
    own = _keep("own signals", (own_chart, alpha), partial(own_chart.signals, alpha))
    signals = (
        _keep("signals", (chart, alpha), partial(chart.signals, alpha)) if setup.separate else own
    )
    along = _keep("axis", (chart, shown), partial(SampleAxis.of, chart.log, shown))
    lanes = [
        _keep("by signal", (signals, setup.directions), partial(states_by_signal, signals, harms)),
        _keep(
            "by threshold",
            (chart, harms),
            partial(states_by_threshold, chart.log, harms, chart.excluded),
        ),
    ]
    states = sorted(lanes, key=lambda one: one.rule != setup.rule)
    summary = _keep("monitor summary", states, partial(monitor_summary, signals, own, *states))
    watch = Watch(setup, own, signals, harms, states, summary, along)
    with answer:
        show_answer(summary)
    with plots:
        figure = _keep("control chart", (signals, along), partial(control_chart, signals, along))
        figure_card(watch.signed(figure), "control", height=280, indent=_INDENT)
        timeline = watch.signed(state_timeline(lanes, along))
        legend_rows = -(-len(timeline.series) // 4)
        figure_card(timeline, "states", height=125 + 25 * legend_rows, indent=_INDENT)
    with warnings:
        show_notes((*setup.notes, *_keep("doubts", own, lambda: tuple(baseline_doubts(own)))))
        if not setup.separate and setup.charting.span == (0, size - 1):
            st.info(
                "The whole log is the baseline. Narrow that to a healthy period, in the sidebar."
            )
    with side:
        if len(signals.indices) > MOST_MARKS:
            st.caption(
                "Signals too close to tell apart share a mark. Narrow the samples shown to see"
                " each."
            )
        st.caption(escaped(summary.method))
    return watch


def offer_to_include(setup: Setup) -> None:
    """A way back where excluding samples has left no usable baseline."""
    if setup.charting.excluded:
        st.button("Include all samples again", on_click=setup.exclude, args=([],))


def signals_tab(watch: Watch) -> None:
    """Every signal, with the stresses behind it."""
    count = len(watch.signals.indices)
    if not count:
        st.markdown("No sample signals.")
        return
    part = f" The first {SHOWN_ROWS:,} of {count:,} are shown; the CSV has all." * (
        count > SHOWN_ROWS
    )
    st.caption(
        "A small p alone means that the stress itself is off. A small p given the rest means that"
        f" it is off for what the others read.{part}"
    )
    table = partial(signals_table, watch.signals, watch.harms)
    table_card(table(SHOWN_ROWS), "Signals", table)


def baseline_tab(watch: Watch) -> None:
    """Phase I: clean the baseline, and save it."""
    setup, own = watch.setup, watch.own
    chart, (first, last) = own.chart, setup.charting.span
    signalling = np.flatnonzero(own.beyond & chart.in_baseline).tolist()
    excluded = [index for index in setup.charting.excluded if first <= index <= last]
    limit = number(np.median(own.limit[chart.in_baseline]))
    st.markdown(
        f"**{counted(chart.in_baseline.sum(), 'sample')} set the phase I limit of {limit};"
        f" {len(signalling):,} of them signal.** Exclude a sample only if you know what was"
        " wrong with it."
    )
    offered = (
        range(first, last + 1)
        if last - first < _LONG_LOG
        else sorted({*signalling[:_LONG_LOG], *excluded})
    )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        chosen = excluded
        if len(excluded) <= _LONG_LOG:
            chosen = st.multiselect(
                "Excluded samples",
                offered,
                excluded,
                lambda index: str(chart.log.labels[index]),
                key=work().key(setup.exclusions, excluded),
                placeholder="None",
            )
        if st.button("Exclude the signals", disabled=not signalling):
            chosen = excluded + signalling
        if st.button("Include all", disabled=not excluded):
            chosen = []
        csv_button("Save the baseline", partial(log_table, chart.baseline.log), "Baseline")
    if sorted(chosen) != excluded:
        setup.exclude(chosen)
        st.rerun()
    figure = control_chart(own, SampleAxis.of(chart.log, slice(first, last + 1)))
    named = replace(figure, title=f"{figure.title}, baseline", subtitle=f"Phase I limit {limit}")
    figure_card(watch.signed(named), "baseline", height=340)
    st.caption("To use a saved baseline, choose 'A second file' and upload it.")


def stress_tab(watch: Watch) -> None:
    """Each stress in its own unit."""
    names = [stress.name for stress in watch.signals.chart.log.stresses]
    shown = names if len(names) <= 4 else [controls.select("stresses.stress", "Stress", names)]
    for place in map(names.index, shown):
        figure = stress_chart(watch.signals, place, watch.harms[place], watch.along)
        figure_card(watch.signed(figure), f"stress-{place}", height=300)
    st.caption("Marks are the signals of the joint chart that are put down to this stress.")


def pair_tab(watch: Watch) -> None:
    """Two stresses with their control ellipse."""
    names = [stress.name for stress in watch.signals.chart.log.stresses]
    across, up = choose_pair("stresses", names)
    figure = ellipse_plot(watch.signals, [names.index(across), names.index(up)])
    figure_card(watch.signed(figure), "ellipse", height=460)
    st.caption(
        "The ellipse is the T² limit of this pair alone, for a new sample of the usual size."
    )


def states_tab(watch: Watch) -> None:
    """The share of the time in each state, and every sample's state."""
    table_card(shares_table(watch.states), "Share of time in each state")
    csv_button("Every sample's state as CSV", partial(states_table, watch.states), "States")
