"""A closer look at one asset's control chart."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from relia_core.analyses.monitor import settings, tables
from relia_core.analyses.monitor.setup import Asset
from relia_core.answers.answer import Answer
from relia_core.answers.captions import with_headline
from relia_core.answers.inputs import Inputs
from relia_core.answers.parts import SHOWN_ROWS, Action, Plot, ResultTable
from relia_core.answers.settings import Choice
from relia_core.figures import control as figures
from relia_core.figures.description import Figure
from relia_core.figures.sample_axis import SampleAxis
from relia_core.formatting import counted, number
from relia_core.monitoring.joint.chart import JointChart
from relia_core.monitoring.shewhart import ShewhartChart
from relia_core.monitoring.states import Harm, States
from relia_core.monitoring.watch import Watch
from relia_core.tables.stress.reader import log_table

LONG_LOG = 500


@dataclass(frozen=True, eq=False)
class MonitorCase:
    """The asset on show, as it is judged now. The chosen rule's ``states`` come first."""

    asset: Asset
    watch: Watch
    harms: list[Harm]
    states: list[States]
    summary: Answer
    along: SampleAxis
    credit: str

    def captioned(self, figure: Figure) -> Figure:
        """The figure with the finding above it, and its data and method below."""
        return with_headline(figure, self.summary, self.credit)


def tabs_for(case: MonitorCase) -> dict[str, Callable[[MonitorCase, Inputs], Answer]]:
    """The tabs that have something to show."""
    tabs: dict[str, Callable[[MonitorCase, Inputs], Answer]] = {
        "Episodes": _episodes,
        "Signals": _signals,
        "Baseline": _baseline,
        "Each stress": _each_stress,
    }
    if len(case.harms) > 1:
        tabs["Two stresses"] = _two_stresses
    return tabs | {"States": _states}


def choose_pair(
    inputs: Inputs, across: Choice[str], up: Choice[str], names: list[str], usual: int = 0
) -> list[int]:
    """The places of the stresses for the two axes of a plot."""
    if len(names) == 2:
        return [0, 1]
    first = inputs[across.given(options=names, default=names[usual])]
    second = inputs[up.given(first, options=[name for name in names if name != first])]
    return [names.index(first), names.index(second)]


def _episodes(case: MonitorCase, inputs: Inputs) -> Answer:
    """Every episode, and the chart's statistic."""
    watch, table = case.watch, partial(tables.episodes_table, case.watch)
    figure = inputs.cached(figures.control_chart)(watch.signals, case.along)
    answer = Answer(plots=(Plot("statistic", case.captioned(figure), 300),))
    if len(watch.signals.indices) > figures.MOST_MARKS:
        remark = (
            "Signals too close to tell apart share a mark. Narrow the samples shown to see each."
        )
        answer = replace(answer, remarks=(remark,))
    if not watch.episodes:
        return replace(answer, findings=("There is no episode.",))
    intro = "The start is the estimated change point, which may lie before the first signal."
    return replace(
        answer, intro=intro, tables=(ResultTable("Episodes", table(SHOWN_ROWS + 1), whole=table),)
    )


def _signals(case: MonitorCase, inputs: Inputs) -> Answer:
    """Every signal, with the stresses behind it."""
    if not len(case.watch.signals.indices):
        return Answer(findings=("No sample signals.",))
    chances = (
        "A small chance by itself means that the stress is off. A small chance beside the others"
        " means that it is off for what they read."
    )
    table = partial(tables.signals_table, case.watch)
    return Answer(
        intro=chances if isinstance(case.watch.chart, JointChart) else "",
        tables=(ResultTable("Signals", table(SHOWN_ROWS + 1), whole=table),),
    )


def _baseline(case: MonitorCase, inputs: Inputs) -> Answer:
    """Phase I: clean the baseline, and save it."""
    own, charted, setting = case.watch.own, case.watch.charted, case.asset.exclusions
    chart, (first, last), excluded = own.chart, charted.span, case.asset.charting.excluded
    signalling = charted.samples[own.beyond & chart.in_baseline].tolist()
    limit = "the limits"
    if chart.kind != "adaptive":
        limit = f"the phase I limit of {number(np.median(own.limit[chart.in_baseline]))}"
    if len(excluded) <= LONG_LOG:
        offered = range(first, last + 1) if last - first < LONG_LOG else signalling[:LONG_LOG]
        inputs.offer(
            setting.given(options=sorted({*offered, *excluded}), labels=charted.source.labels)
        )
    ends = np.searchsorted(charted.samples, [first, last + 1]).tolist()
    figure = figures.control_chart(own, SampleAxis.of(chart.log, slice(*ends)))
    figure = replace(
        figure, title=f"{figure.title}, baseline", subtitle=f"The samples that set {limit}"
    )
    return Answer(
        f"{counted(chart.in_baseline.sum(), 'sample')} set {limit}; {len(signalling):,} of them"
        " signal.",
        "Exclude a sample only if you know what was wrong with it.",
        verdict="baseline-signals" if signalling else "baseline-clean",
        actions=(
            Action(
                "Exclude the signals",
                {setting.key: sorted({*excluded, *signalling})},
                disabled=not signalling,
            ),
            Action("Include all", {setting.key: None}, disabled=not excluded),
        ),
        plots=(Plot("baseline", case.captioned(figure), 340),),
        tables=(ResultTable("Baseline", {}, "download", lambda: log_table(charted.baseline())),),
        remarks=("To use a saved baseline, choose 'A second file' and upload it.",),
    )


def _each_stress(case: MonitorCase, inputs: Inputs) -> Answer:
    """Each stress in its own unit, with its moving range or s where the chart has one."""
    watch, chart, plots = case.watch, case.watch.chart, []
    names = [stress.name for stress in chart.log.stresses]
    shown = names if len(names) <= 4 else [inputs[settings.STRESS.given(options=names)]]
    for place in map(names.index, shown):
        figure = figures.stress_chart(watch, place, case.harms[place], case.along)
        plots.append(Plot(f"stress-{place}", case.captioned(figure), 300))
        if isinstance(chart, ShewhartChart):
            figure = figures.scatter_chart(chart, place, watch.alpha, case.along)
            plots.append(Plot(f"scatter-{place}", case.captioned(figure), 220))
    remark = (
        "The band is where one healthy sample lies. A mark inside it is a signal from a lasting"
        " shift, a sudden jump or the stresses together."
    )
    return Answer(plots=tuple(plots), remarks=(remark,))


def _two_stresses(case: MonitorCase, inputs: Inputs) -> Answer:
    names = [stress.name for stress in case.watch.chart.log.stresses]
    places = choose_pair(inputs, settings.ACROSS, settings.UP, names, case.watch.focus)
    plot = Plot("ellipse", case.captioned(figures.ellipse_plot(case.watch.signals, places)), 460)
    remark = "The ellipse is the T² limit of this pair alone, for a new sample of the usual size."
    return Answer(
        plots=(plot,), remarks=(remark,) if isinstance(case.watch.chart, JointChart) else ()
    )


def _states(case: MonitorCase, inputs: Inputs) -> Answer:
    shares = ResultTable("Share of time in each state", tables.shares_table(case.states))
    every = ResultTable(
        "Every sample's state", {}, "download", partial(tables.states_table, case.states)
    )
    return Answer(tables=(shares, every))
