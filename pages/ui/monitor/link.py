"""What the monitor page hands on to the remaining-life page."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import streamlit as st

from pages.ui.monitor.inputs import Setup
from relia_core.examples import Example
from relia_core.monitoring.log import StressLog
from relia_core.monitoring.monitor import DEFAULT_ALPHA, Signals, chart_against, chart_within
from relia_core.monitoring.single_stress import working_thresholds
from relia_core.monitoring.states import Harm, States, states_by_signal, states_by_threshold
from relia_core.tables.stress.reader import read_stresses
from relia_core.tables.table import read_table

_KEY = "monitor link"


@dataclass(frozen=True, eq=False)
class Link:
    """``judge`` gives any asset's states as the monitor is set. ``log`` is the asset on show."""

    name: str
    is_example: bool
    logs: Mapping[str, StressLog]
    log: StressLog
    judge: Callable[[StressLog], States]
    harms: list[Harm]


def current_link() -> Link | None:
    """The monitor's latest result, if it has one."""
    return st.session_state.get(_KEY)


def publish(link: Link | None) -> None:
    """Hand on a result, or withdraw the last one."""
    st.session_state[_KEY] = link


def link_of(
    name: str,
    is_example: bool,
    logs: Mapping[str, StressLog],
    setup: Setup,
    own: Signals,
    signals: Signals,
    harms: list[Harm],
) -> Link:
    """Other assets are judged with the same settings as the one on show."""

    def judge(log: StressLog) -> States:
        found = signals
        if log is not setup.log and setup.separate:
            found = chart_against(own.chart, log, setup.smoothing).signals(signals.alpha)
        elif log is not setup.log:
            found = chart_within(log, *setup.span, (), signals.chart.kind, setup.smoothing).signals(
                signals.alpha
            )
        if setup.rule == "signal":
            return states_by_signal(found, harms)
        return states_by_threshold(found.chart.log, harms, found.chart.excluded)

    return Link(
        name, is_example, logs, signals.chart.log, judge, working_thresholds(signals, harms)
    )


def example_link(example: Example) -> Link:
    """An example's stress log, as the monitor page would open it."""
    logs = read_stresses(read_table(example.content, example.options), example.options).logs
    signals = chart_within(logs[""], 0, example.settings["baseline samples"] - 1).signals(
        DEFAULT_ALPHA
    )
    harms = [Harm(high=example.settings["thresholds"][stress.name]) for stress in logs[""].stresses]
    return Link(
        example.title, True, logs, logs[""], lambda _: states_by_signal(signals, harms), harms
    )
