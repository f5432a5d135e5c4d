"""What the monitor page hands on to the remaining-life page."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from pages.ui.memory import remember
from pages.ui.monitor.inputs import BASELINE, STRESSES, Setup, charts
from pages.ui.reading_panel import read_unseen
from pages.ui.study.state import work
from relia_core.errors import ReliaError
from relia_core.examples import Example
from relia_core.monitoring.log import StressLog
from relia_core.monitoring.monitor import DEFAULT_ALPHA, chart_against, chart_within
from relia_core.monitoring.single_stress import working_thresholds
from relia_core.monitoring.states import Harm, States, states_by_signal, states_by_threshold
from relia_core.reports.study.content import Monitoring
from relia_core.tables.stress.reader import read_stresses
from relia_core.tables.table import read_table


@dataclass(frozen=True, eq=False)
class Link:
    """``judge`` gives any asset's states as the monitor is set. ``log`` is the asset on show."""

    name: str
    logs: Mapping[str, StressLog]
    log: StressLog
    judge: Callable[[StressLog], States]
    harms: list[Harm]


def publish(setup: Setup, alpha: float, harms: Sequence[Harm]) -> None:
    """Hand on how the states are found."""
    limits: Any = tuple(
        (harm.direction, *(end if math.isfinite(end) else None for end in (harm.low, harm.high)))
        for harm in harms
    )
    work().handed_on.monitoring = Monitoring(setup.charting, alpha, setup.rule, limits)


def current_link(*, for_example: bool) -> Link | None:
    """The monitor's latest result, if it has one."""
    how, source = work().handed_on.monitoring, work().sources.get(STRESSES.name)
    # An example's stresses must never enter a forecast for the user's own parts.
    if how is None or source is None or (source.example and not for_example):
        return None
    logs, asset = read_unseen(STRESSES, read_stresses).logs, how.charting.baseline_asset
    log = logs.get(how.charting.asset)
    baseline = log if asset is None else read_unseen(BASELINE, read_stresses).logs.get(asset)
    if log is None or baseline is None or len(how.harms) != len(baseline.stresses):
        raise ReliaError("Open the page 'Control charts' first.")
    link = partial(_link, source.name, logs, baseline, how)
    return remember("link", (log, baseline, how), link)


def _link(name: str, logs: Mapping[str, StressLog], baseline: StressLog, how: Monitoring) -> Link:
    """Other assets are judged with the same settings as the one on show."""
    charting, watched = how.charting, logs[how.charting.asset]
    own, chart = charts(watched, baseline, charting)
    signals = chart.signals(how.alpha)
    harms = [
        Harm(direction, -math.inf if low is None else low, math.inf if high is None else high)
        for direction, low, high in how.harms
    ]

    def judge(log: StressLog) -> States:
        if log is watched:
            found = signals
        elif charting.baseline_asset is not None:
            found = chart_against(own, log, charting.smoothing).signals(how.alpha)
        else:
            other = chart_within(log, *charting.span, (), chart.kind, charting.smoothing)
            found = other.signals(how.alpha)
        if how.rule == "signal":
            return states_by_signal(found, harms)
        return states_by_threshold(found.chart.log, harms, found.chart.excluded)

    return Link(name, logs, chart.log, judge, working_thresholds(signals, harms))


def example_link(example: Example) -> Link:
    """An example's stress log, as the monitor page would open it."""
    logs = read_stresses(read_table(example.content, example.options), example.options).logs
    signals = chart_within(logs[""], 0, example.settings["baseline samples"] - 1).signals(
        DEFAULT_ALPHA
    )
    harms = [Harm(high=example.settings["thresholds"][stress.name]) for stress in logs[""].stresses]
    return Link(example.title, logs, logs[""], lambda _: states_by_signal(signals, harms), harms)
