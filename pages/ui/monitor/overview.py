"""The monitor's first screen: the answer, the fleet, the episodes and the chart."""

from dataclasses import dataclass, replace
from functools import partial

import streamlit as st

from pages.ui import controls
from pages.ui.answer import show_finding, show_method, show_notes, show_values
from pages.ui.collecting import shown
from pages.ui.figure_card import figure_card
from pages.ui.memory import remember
from pages.ui.monitor.assets import Asset, Fleet, show_fleet
from pages.ui.monitor.baseline import take_dragged
from pages.ui.monitor.inputs import Setup
from pages.ui.monitor.thresholds import choose_harms
from pages.ui.plain_text import escaped
from relia_core.analyses.monitor.episode_words import episode_words, latest_first
from relia_core.analyses.monitor.words import fleet_sentence, monitor_summary, other_asset
from relia_core.answers.answer import Answer
from relia_core.answers.captions import with_footnote
from relia_core.figures.control import stress_chart
from relia_core.figures.description import Figure
from relia_core.figures.sample_axis import SampleAxis
from relia_core.figures.state_timeline import state_timeline
from relia_core.monitoring.chart import DEFAULT_ALPHA
from relia_core.monitoring.states import Harm, States, states_by_threshold
from relia_core.monitoring.watch import Watch

ALPHAS = (0.00001, 0.0001, 0.0005, 0.001, DEFAULT_ALPHA, 0.005, 0.01, 0.025, 0.05, 0.1)
LONG_LOG = 500
_LISTED_EPISODES = 3
# The chart and the timeline start at the same place, so that their samples line up.
_INDENT = 118
_keep = partial(remember, doing="")


@dataclass(frozen=True, eq=False)
class View:
    """The asset on show, as it is judged now. The chosen rule's ``states`` come first."""

    asset: Asset
    watch: Watch
    harms: list[Harm]
    states: list[States]
    summary: Answer
    along: SampleAxis
    credit: str

    def with_footnote(self, figure: Figure) -> Figure:
        """The figure with the finding above it, and its data and method below."""
        figure = replace(figure, subtitle=figure.subtitle or self.summary.headline)
        return with_footnote(figure, f"{self.credit} {self.summary.method}")


def choose_alpha() -> float:
    """The slider of the false-alarm rate."""
    return controls.percentage(
        "monitor.alpha",
        "False-alarm rate α",
        ALPHAS,
        DEFAULT_ALPHA,
        help="The share of healthy samples that signal by chance.",
    )


def overview(setup: Setup, fleet: Fleet, asset: Asset, watch: Watch) -> View:
    """The what-if sliders stand beside the charts."""
    name, chart = asset.charting.asset, watch.chart
    answer = st.container(gap="xsmall")
    plots, side = st.columns([7, 3], gap="medium")
    with side:
        place, dragging = _choose_stress(asset, watch)
        with st.container(height=260 if len(watch.directions) > 3 else "content"):
            harms = choose_harms(watch, name, place, setup.preset.get("thresholds", {}))
        choose_alpha()
        along = _choose_samples(name, watch)
    by_threshold = partial(states_by_threshold, chart.log, harms, chart.excluded, chart.stopped)
    lanes = [watch.states, _keep("by threshold", (chart, harms), by_threshold)]
    states = sorted(lanes, key=lambda one: one.rule != setup.rule)
    with answer:
        summary = remember("monitor summary", states, partial(monitor_summary, watch, *states))
        summary = replace(summary, headline=f"{name}: " * bool(name) + summary.headline)
        _show_answer(summary, fleet, name, watch)
    credit = f"{setup.credit} {name}." if name else setup.credit
    view = View(asset, watch, harms, states, summary, along, credit)
    with plots:
        draw = partial(stress_chart, watch, place, harms[place], along)
        figure = _keep("control chart", (watch, place, harms[place], along), draw)
        on_drag = partial(take_dragged, asset, watch, along) if dragging else None
        figure_card(view.with_footnote(figure), "control", 300, _INDENT, on_drag)
        timeline = view.with_footnote(state_timeline(lanes, along))
        legend_rows = -(-len(timeline.series) // 4)
        figure_card(timeline, "states", height=125 + 25 * legend_rows, indent=_INDENT)
    with side:
        other = other_asset(name, asset.charting.baseline_asset or "")
        show_notes((*setup.notes, *other, *summary.notes))
        show_method(summary.method)
    return view


def _show_answer(summary: Answer, fleet: Fleet, name: str, watch: Watch) -> None:
    if len(fleet) > 1:
        show_finding("", fleet_sentence(fleet))
        show_fleet(fleet, name)
    show_finding(summary.headline, summary.advice)
    episodes = latest_first(watch.episodes)
    lines = [episode_words(watch.chart.log, one) for one in episodes[:_LISTED_EPISODES]]
    shown().findings += [f"{line}." for line in lines]
    if (more := len(episodes) - len(lines)) > 0:
        lines[-1] += f"; {more:,} more in the tab Episodes"
    if lines:
        st.markdown("\n".join(f"- {escaped(line)}" for line in lines))
    show_values(summary.values)


def _choose_stress(asset: Asset, watch: Watch) -> tuple[int, bool]:
    """The stress on the chart, and whether dragging on it sets the baseline."""
    names, place = [stress.name for stress in watch.chart.log.stresses], watch.focus
    if len(names) > 1:
        name = ("stresses.on the chart", asset.charting.asset)
        place = names.index(controls.select(name, "Stress on the chart", names, names[place]))
    dragging = not asset.separate and st.toggle(
        "Drag on the chart to set the baseline",
        key="drag-baseline",
        help="Otherwise, dragging zooms.",
    )
    return place, dragging


def _choose_samples(asset: str, watch: Watch) -> SampleAxis:
    log, part = watch.chart.log, slice(None)
    if (size := len(log)) > LONG_LOG:
        name = ("stresses.shown", asset, size)
        first, last = controls.slider(name, "Samples shown", (1, size), 1, size)
        part = slice(first - 1, last)
    return _keep("axis", (log, part), partial(SampleAxis.of, log, part))
