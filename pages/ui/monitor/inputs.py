"""The monitor's data, and the settings that hold for all of its assets."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pages.ui import controls
from pages.ui.data_picker import DataKind, pick_file
from pages.ui.memory import remember
from pages.ui.reading.panel import read_source
from pages.ui.study.source import Source
from pages.ui.study.state import work
from relia_core.examples import FILTER_BASELINE, STRESS_EXAMPLES, STRESS_TEMPLATE
from relia_core.monitoring.chart import CHARTS, DEFAULT_SMOOTHING
from relia_core.monitoring.charting import Charted, Plan, chart_log
from relia_core.monitoring.log import StressLog
from relia_core.monitoring.states import DIRECTIONS, RULES
from relia_core.study.content import Charting
from relia_core.tables.stress.reader import StressReading, read_stresses
from relia_core.tables.stress.roles import ROLES, guess_roles

STRESSES = DataKind(
    "stresses",
    STRESS_EXAMPLES,
    STRESS_TEMPLATE,
    dict.fromkeys(("Subgroup", "Temperature", "Vibration", "Voltage", "Humidity"), ()),
    ROLES,
    guess_roles,
)
BASELINE = replace(STRESSES, name="baseline", examples=(FILTER_BASELINE,))
# Up to so many stresses, each has its own controls in view.
FEW_STRESSES = 8

Logs = Mapping[str, StressLog]


@dataclass(frozen=True, eq=False)
class Setup:
    """``baselines`` are the logs of a second file. ``shared`` lacks an asset and its baseline.

    ``directions`` has the harmful way of each charted stress. The choice of the asset, and the
    controls of its baseline, go into the ``slots``.
    """

    logs: Logs
    baselines: Logs | None
    shared: Charting
    rule: Any
    directions: tuple[str, ...]
    preset: Mapping[str, Any]
    credit: str
    notes: tuple[str, ...]
    slots: tuple[DeltaGenerator, DeltaGenerator]


def usable_logs(slot: str, logs: Logs, *, complete_rows: bool) -> Logs:
    """The logs of a file, if need be with only their complete rows."""
    if not complete_rows:
        return logs

    def complete() -> Logs:
        return {
            name: log.without_gaps() for name, log in logs.items() if log.complete_samples.any()
        }

    return remember(f"complete {slot}", tuple(logs.values()), complete, "") or logs


def charted(log: StressLog, baseline: StressLog | None, how: Charting) -> Charted:
    """An asset's chart, which is kept until its data or its settings change."""
    plan = Plan(how.span, how.excluded, how.chart, how.smoothing, how.conditions, how.only)
    inputs = log, baseline, plan
    return remember(f"chart of {how.asset}", inputs, lambda: chart_log(log, plan, baseline), "")


def choose_setup(read: StressReading, source: Source) -> Setup | None:
    """Ask in the sidebar. None while a separate baseline is missing or cannot be read."""
    preset = source.example.settings if source.example else {}
    with st.sidebar:
        asset_slot = st.container()
        place = controls.radio(
            "stresses.baseline",
            "Baseline",
            {"log": "Part of this log", "file": "A second file"},
            "file" if "baseline" in preset else "log",
            help="Readings from a time when the machine was healthy. They set the limits.",
        )
    baselines: Logs | None = None
    notes, credit = read.account.notes, source.credit
    if place == "file":
        with st.sidebar:
            second = pick_file(BASELINE, "Baseline file", preset.get("baseline"))
        if second is None:
            st.info(
                "Upload the baseline in the sidebar: a log of healthy running, or a saved baseline."
            )
            return None
        if (other := read_source(BASELINE, second, read_stresses)) is None:
            return None
        baselines = other.logs
        notes += tuple(f"Baseline: {note}" for note in other.account.notes)
        credit = f"{credit} Baseline: {second.name}."

    every = [*read.logs.values(), *(baselines or {}).values()]
    with st.sidebar:
        slot = st.container()
        shared, rule, directions = _choose_chart(every[-1], all(one.is_complete for one in every))
    logs = usable_logs(STRESSES.name, read.logs, complete_rows=shared.complete_rows)
    if baselines:
        baselines = usable_logs(BASELINE.name, baselines, complete_rows=shared.complete_rows)
    return Setup(
        logs, baselines, shared, rule, directions, preset, credit, notes, (asset_slot, slot)
    )


def _choose_chart(log: StressLog, complete: bool) -> tuple[Charting, Any, tuple[str, ...]]:
    kind: Any = controls.select(
        "monitor.chart",
        "Chart",
        {"auto": "Automatic", **CHARTS},
        help="Automatic looks at the baseline. Independent readings get T², or with counts the"
        " transformation chart. All others get the adaptive chart.",
    )
    names = [stress.name for stress in log.stresses]
    conditions: list[str] = []
    only: list[str] = []
    if len(names) > 1:
        if kind in ("auto", "adaptive"):
            conditions = controls.several(
                "stresses.conditions",
                "Allow for",
                names,
                placeholder="No condition",
                help="Conditions such as load or ambient temperature. The other stresses are"
                " judged against what these explain.",
            )
        only = controls.several("stresses.only", "Chart only", names, placeholder="All stresses")
    rule = controls.radio(
        "monitor.rule",
        "States",
        RULES,
        help="A stress is out of its normal state when the chart signals it, or when it reaches"
        " its threshold.",
    )
    with st.expander("Expert options"):
        smoothing = controls.slider(
            "monitor.smoothing",
            "MEWMA smoothing λ",
            DEFAULT_SMOOTHING,
            0.05,
            1.0,
            0.05,
            help="The weight of the newest sample. Lower finds smaller drifts.",
            disabled=kind != "mewma",
        )
        name, label = "stresses.complete rows", "Leave out rows with a missing reading"
        complete_rows = not complete and controls.tick(name, label)
        directions = _choose_directions(
            [one for one in names if one in (only or names) and one not in conditions]
        )
    kind = None if kind == "auto" else kind
    shared = Charting(
        "", None, None, (), kind, smoothing, tuple(conditions), tuple(only), complete_rows
    )
    return shared, rule, directions


def _choose_directions(names: list[str]) -> tuple[str, ...]:
    offered = names
    if len(names) > FEW_STRESSES:
        offered = [controls.select("stresses.direction of", "Harmful way of", names)]
    for name in offered:
        controls.select(("stresses.direction", name), f"{name} harms when", DIRECTIONS)
    chosen = (work().get(("stresses.direction", name)) for name in names)
    return tuple(way if way in list(DIRECTIONS) else "high" for way in chosen)


def choose_pair(slot: str, names: list[str], first: int = 0) -> tuple[str, str]:
    """The stress for each axis of a plot."""
    if len(names) == 2:
        return names[0], names[1]
    with st.container(horizontal=True):
        across = controls.select(f"{slot}.across", "Across", names, names[first])
        others = [name for name in names if name != across]
        return across, controls.select((f"{slot}.up", across), "Up", others)
