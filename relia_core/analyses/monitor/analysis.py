"""The fleet, and of the asset on show its episodes, its chart and its states."""

import math
from dataclasses import replace
from functools import partial
from typing import Any

from relia_core.analyses.monitor import settings, tabs, words
from relia_core.analyses.monitor.episode_words import episode_words, latest_first
from relia_core.analyses.monitor.setup import Asset, Setup, asset_of, choose_setup
from relia_core.analyses.monitor.tables import Fleet, fleet_table
from relia_core.analyses.monitor.tabs import LONG_LOG, MonitorCase
from relia_core.analyses.monitor.thresholds import choose_harms
from relia_core.answers.answer import Answer
from relia_core.answers.handed_on import Monitoring
from relia_core.answers.inputs import Inputs
from relia_core.answers.parts import Action, FleetTable, Picking, Plot
from relia_core.errors import NoEstimateError
from relia_core.figures.control import small_trend, stress_chart
from relia_core.figures.sample_axis import SampleAxis
from relia_core.figures.state_timeline import state_timeline
from relia_core.monitoring.charting import chart_log
from relia_core.monitoring.states import states_by_threshold
from relia_core.monitoring.watch import Watch, worst_first

_LISTED_EPISODES = 3
# The chart and the timeline start at the same place, so that their samples line up.
_INDENT = 118


def analyse(inputs: Inputs) -> Answer:
    """The asset on show is the worst, unless the user has chosen."""
    inputs.hand_on(monitoring=None)
    setup, alpha = choose_setup(inputs), inputs.unseen(settings.ALPHA)
    assets = {name: asset_of(inputs, setup, name) for name in setup.logs}
    fleet = worst_first({name: _watch(inputs, setup, one, alpha) for name, one in assets.items()})
    name, table = next(iter(fleet)), None
    if len(fleet) > 1:
        name = inputs[settings.ASSET.given(options=list(setup.logs), default=name)]
        table = inputs.cached(_fleet_table)(list(fleet.items()), name)
    asset, watch = assets[name], fleet[name]
    actions = _offer_baseline(inputs, setup, asset, watch)
    if isinstance(watch, str):
        if asset.charting.excluded:
            actions += (Action("Include all samples again", {asset.exclusions.key: None}),)
        problem = NoEstimateError(f"{name}: {watch}" if name else watch)
        return Answer(problem=problem, fleet=table, actions=actions)
    answer, case = _overview(inputs, setup, asset, watch)
    _hand_on(inputs, case, [one for one in assets.values() if one is not asset], setup.rule)
    contents = {title: partial(tab, case) for title, tab in tabs.tabs_for(case).items()}
    return replace(answer, subject=name, fleet=table, actions=actions, tabs=contents)


def _watch(inputs: Inputs, setup: Setup, asset: Asset, alpha: float) -> Watch | str:
    """The asset as it is judged, or the reason why it has no chart."""
    how, baseline = asset.charting, asset.source if asset.separate else None
    try:
        chart = inputs.cached(chart_log, how.asset)(asset.log, how.plan, baseline)
    except NoEstimateError as error:
        return str(error)
    return inputs.cached(Watch, how.asset)(chart, alpha, setup.directions)


def _fleet_table(ranked: list[tuple[str, Watch | str]], on_show: str) -> FleetTable:
    fleet: Fleet = dict(ranked)
    watches = [None if isinstance(one, str) else one for one in fleet.values()]
    trends = {
        "Trend of": [one and one.chart.log.stresses[one.focus].name for one in watches],
        "Trend": [small_trend(one) if one else [] for one in watches],
    }
    return FleetTable(
        words.fleet_sentence(fleet), fleet_table(fleet), trends, on_show, settings.ASSET.key
    )


def _offer_baseline(
    inputs: Inputs, setup: Setup, asset: Asset, watch: Watch | str
) -> tuple[Action, ...]:
    """Its controls show the proposed baseline until the user moves it."""
    how, log = asset.charting, asset.source
    if setup.baselines and len(known := list(setup.baselines)) > 1:
        inputs.offer(
            settings.BASELINE_ASSET.given(how.asset, options=known, default=how.baseline_asset)
        )
    if setup.baselines or len(log) <= 2:
        return ()
    first, last = how.span or (0, len(log) - 1)
    if isinstance(watch, Watch):
        first, last = watch.charted.span
    dates = log.time if log.time_unit == "date" else None
    inputs.offer(asset.span.given(default=(first + 1, last + 1), dates=dates))
    reset = Action("Reset the baseline", {asset.span.key: None}, "subject")
    return (reset,) if inputs.is_set(asset.span) else ()


def _overview(
    inputs: Inputs, setup: Setup, asset: Asset, watch: Watch
) -> tuple[Answer, MonitorCase]:
    name, chart, place = asset.charting.asset, watch.chart, watch.focus
    if len(names := [stress.name for stress in chart.log.stresses]) > 1:
        place = names.index(
            inputs[settings.ON_THE_CHART.given(name, options=names, default=names[place])]
        )
    is_dragging = not asset.separate and inputs[settings.DRAG]
    harms = choose_harms(inputs, watch, name, place, setup.preset.get("thresholds", {}))
    inputs.offer(settings.ALPHA)
    along = _choose_samples(inputs, name, watch)

    by_threshold = inputs.cached(states_by_threshold)(
        chart.log, harms, chart.excluded, chart.stopped
    )
    lanes = [watch.states, by_threshold]
    chosen, other = lanes if setup.rule == "signal" else reversed(lanes)
    answer = inputs.cached(words.monitor_summary)(watch, chosen, other)
    if name:
        answer = replace(answer, headline=f"{name}: {answer.headline}")
    credit = f"{setup.credit} {name}." if name else setup.credit
    case = MonitorCase(asset, watch, harms, [chosen, other], answer, along, credit)
    figure = inputs.cached(stress_chart)(watch, place, harms[place], along)
    picking = None
    if is_dragging:
        samples, running = watch.charted.samples[along.shown], ~chart.stopped[along.shown]
        picking = Picking(asset.span.key, along.x, samples, running)
    timeline = state_timeline(lanes, along)
    legend_rows = math.ceil(len(timeline.series) / 3)
    plots = (
        Plot("control", case.captioned(figure), 300, indent=_INDENT, picking=picking),
        Plot("states", case.captioned(timeline), 125 + 25 * legend_rows, indent=_INDENT),
    )
    notes = (*words.other_asset(name, asset.charting.baseline_asset or ""), *answer.notes)
    remarks = (*inputs.cached(words.inside_the_band)(watch, place), *answer.remarks)
    listed = _latest_episodes(watch)
    return replace(answer, listed=listed, notes=notes, remarks=remarks, plots=plots), case


def _latest_episodes(watch: Watch) -> tuple[str, ...]:
    episodes = latest_first(watch.episodes)
    lines = [episode_words(watch.chart.log, one) for one in episodes[:_LISTED_EPISODES]]
    if more := len(episodes) - len(lines):
        lines[-1] += f"; {more:,} more in the tab Episodes"
    return tuple(lines)


def _choose_samples(inputs: Inputs, asset: str, watch: Watch) -> SampleAxis:
    log, part = watch.chart.log, slice(None)
    if (size := len(log)) > LONG_LOG:
        first, last = inputs[settings.SHOWN.given(asset, size, default=(1, size), most=size)]
        part = slice(first - 1, last)
    return inputs.cached(SampleAxis.of)(log, part)


def _hand_on(inputs: Inputs, case: MonitorCase, others: list[Asset], rule: Any) -> None:
    """Tell the remaining-life analysis how the states are found."""
    limits: Any = tuple(
        (harm.direction, *(end if math.isfinite(end) else None for end in (harm.low, harm.high)))
        for harm in case.harms
    )
    charting = tuple(asset.charting for asset in others)
    inputs.hand_on(
        monitoring=Monitoring(case.asset.charting, case.watch.alpha, rule, limits, charting)
    )
