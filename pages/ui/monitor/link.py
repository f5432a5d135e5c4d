"""What the monitor page hands on to the remaining-life page."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from pages.ui.memory import remember
from pages.ui.monitor.assets import Asset
from pages.ui.monitor.inputs import BASELINE, STRESSES, Logs, charted, usable_logs
from pages.ui.monitor.overview import View
from pages.ui.reading.panel import read_unseen
from pages.ui.study.state import work
from relia_core.errors import ReliaError
from relia_core.examples import Example
from relia_core.monitoring.chart import DEFAULT_ALPHA
from relia_core.monitoring.charting import Plan, chart_log
from relia_core.monitoring.log import StressLog
from relia_core.monitoring.states import Harm, States, states_by_threshold, working_thresholds
from relia_core.monitoring.watch import Watch
from relia_core.study.content import Charting, Monitoring
from relia_core.tables.stress.reader import read_stresses
from relia_core.tables.table import read_table

_STALE = "Open the page 'Control charts' first."


@dataclass(frozen=True, eq=False)
class Link:
    """``judge`` gives any asset's states as the monitor is set. ``log`` is the asset on show."""

    name: str
    logs: Mapping[str, StressLog]
    log: StressLog
    judge: Callable[[StressLog], States]
    harms: list[Harm]


def publish(view: View, assets: list[Asset], rule: Any) -> None:
    """Hand on how the states are found."""
    limits: Any = tuple(
        (harm.direction, *(end if math.isfinite(end) else None for end in (harm.low, harm.high)))
        for harm in view.harms
    )
    others = tuple(one.charting for one in assets if one is not view.asset)
    how = Monitoring(view.asset.charting, view.watch.alpha, rule, limits, others)
    work().handed_on.monitoring = how


def current_link(*, for_example: bool) -> Link | None:
    """The monitor's latest result, if it has one."""
    how, source = work().handed_on.monitoring, work().sources.get(STRESSES.name)
    # An example's stresses must never enter a forecast for the user's own parts.
    if how is None or source is None or (source.example and not for_example):
        return None
    kinds = [STRESSES, *[BASELINE] * (how.charting.baseline_asset is not None)]
    complete = how.charting.complete_rows
    files = [
        usable_logs(kind.name, read_unseen(kind, read_stresses).logs, complete_rows=complete)
        for kind in kinds
    ]
    inputs = [log for logs in files for log in logs.values()], how
    return remember("link", inputs, partial(_link, source.name, files[0], files[-1], how))


def _link(name: str, logs: Logs, baselines: Logs, how: Monitoring) -> Link:
    """Each asset has its own baseline, and the thresholds of the one on show."""
    harms = [
        Harm(direction, -math.inf if low is None else low, math.inf if high is None else high)
        for direction, low, high in how.harms
    ]

    def watch(charting: Charting) -> Watch:
        asset, other = charting.asset, charting.baseline_asset
        if asset not in logs or (other is not None and other not in baselines):
            raise ReliaError(_STALE)
        chart = charted(logs[asset], None if other is None else baselines[other], charting)
        if len(harms) != len(chart.chart.log.stresses):
            raise ReliaError(_STALE)
        return Watch(chart, how.alpha, tuple(harm.direction for harm in harms))

    def judge(log: StressLog) -> States:
        asset = next(name for name, own in logs.items() if own is log)
        # A study of format 1 has only the settings of the asset on show.
        like_shown = replace(how.charting, asset=asset)
        if asset != how.charting.asset and like_shown.baseline_asset is None:
            like_shown = replace(like_shown, excluded=())
        found = watch(next((one for one in how.others if one.asset == asset), like_shown))
        if how.rule == "signal":
            return found.states
        return states_by_threshold(
            found.chart.log, harms, found.chart.excluded, found.chart.stopped
        )

    on_show = watch(how.charting)
    return Link(name, logs, on_show.chart.log, judge, working_thresholds(on_show.signals, harms))


def example_link(example: Example) -> Link:
    """An example's stress log, as the monitor page would open it."""
    logs = read_stresses(read_table(example.content, example.options), example.options).logs
    chart = chart_log(logs[""], Plan((0, example.settings["baseline samples"] - 1)))
    harms = [Harm(high=example.settings["thresholds"][stress.name]) for stress in logs[""].stresses]
    watch = Watch(chart, DEFAULT_ALPHA, ("high",) * len(harms))
    return Link(example.title, logs, logs[""], lambda _: watch.states, harms)
