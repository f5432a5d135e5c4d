"""The monitor's data and settings: the log, its baseline, the chart, and what harms."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pages.ui import controls
from pages.ui.data_picker import DataKind, pick_file
from pages.ui.memory import remember
from pages.ui.reading_panel import read_source
from pages.ui.study.source import Source
from pages.ui.study.state import Name, work
from relia_core.examples import FILTER_BASELINE, STRESS_EXAMPLES, STRESS_TEMPLATE
from relia_core.formatting import slider_range, with_unit
from relia_core.monitoring.charts import CHARTS
from relia_core.monitoring.log import StressLog
from relia_core.monitoring.monitor import DEFAULT_SMOOTHING, Chart, chart_against, chart_within
from relia_core.monitoring.states import DIRECTIONS, RULES, Harm
from relia_core.reports.monitor_summary import other_asset
from relia_core.reports.study.content import Charting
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


@dataclass(frozen=True, eq=False)
class Setup:
    """``exclusions`` names the setting that lists the baseline's samples that are set aside.

    The slider of the baseline's span goes into ``slot``.
    """

    log: StressLog
    baseline: StressLog
    charting: Charting
    rule: Any
    directions: tuple[str, ...]
    credit: str
    notes: tuple[str, ...]
    exclusions: tuple[object, ...]
    slot: DeltaGenerator

    @property
    def separate(self) -> bool:
        """Whether the baseline comes from a second file."""
        return self.charting.baseline_asset is not None

    def exclude(self, samples: list[int]) -> None:
        """Set these samples aside, and no others."""
        work().set(self.exclusions, sorted(set(samples)))


def charts(log: StressLog, baseline: StressLog, how: Charting) -> tuple[Chart, Chart]:
    """The chart that holds the baseline, and that of the log. They may be the same."""

    def build() -> tuple[Chart, Chart]:
        own = chart_within(baseline, *how.span, how.excluded, how.chart, how.smoothing)
        return own, own if how.baseline_asset is None else chart_against(own, log, how.smoothing)

    return remember("charts", (log, baseline, how), build, "Charting…")


def choose_setup(read: StressReading, source: Source) -> Setup | None:
    """Ask in the sidebar. None while a separate baseline is missing or cannot be read."""
    preset = source.example.settings if source.example else {}
    with st.sidebar:
        asset = _choose_asset("stresses.asset", "Asset", read, None)
        place = controls.radio(
            "stresses.baseline",
            "Baseline",
            {"log": "Part of this log", "file": "A second file"},
            "file" if "baseline" in preset else "log",
            help="Readings from a time when the machine was healthy. They set the limits.",
        )
    log, notes, credit = read.logs[asset], read.account.notes, f"{source.credit} {asset}".strip()
    baseline, chosen = log, None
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
        with st.sidebar:
            chosen = _choose_asset(("baseline.asset", asset), "Asset in the baseline", other, asset)
        baseline = other.logs[chosen]
        notes += other_asset(asset, chosen)
        notes += tuple(f"Baseline: {note}" for note in other.account.notes)
        credit = f"{credit} Baseline: {second.name}."

    size = len(baseline)
    exclusions = (
        ("stresses.excluded", asset, size)
        if chosen is None
        else ("baseline.excluded", chosen, size)
    )
    excluded = controls.setting(
        exclusions,
        "Excluded samples",
        [],
        lambda found: (
            isinstance(found, list) and all(type(i) is int and 0 <= i < size for i in found)
        ),
    )
    with st.sidebar:
        slot = st.container()
        kind, rule, smoothing, directions = _choose_chart(baseline)
    charting = Charting(asset, chosen, (0, size - 1), tuple(excluded), kind, smoothing)
    return Setup(log, baseline, charting, rule, directions, credit, notes, exclusions, slot)


def _choose_asset(name: Name, label: str, read: StressReading, usual: str | None) -> str:
    names = list(read.logs)
    if len(names) == 1:
        return names[0]
    return controls.select(name, label, names, usual if usual in names else None)


def choose_span(setup: Setup, source: Source) -> Setup:
    """The setup with the part of the log that is its baseline."""
    asset, size = setup.charting.asset, len(setup.baseline)
    if setup.separate or size <= 2:
        return setup
    preset = source.example.settings if source.example else {}
    first, last = controls.slider(
        ("stresses.span", asset, size),
        "Samples in the baseline, counted from the first",
        (1, min(size, preset.get("baseline samples", size))),
        1,
        size,
        help="Narrow this to the period of healthy running. The rest is judged against it.",
    )
    return replace(setup, charting=replace(setup.charting, span=(first - 1, last - 1)))


def _choose_chart(baseline: StressLog) -> tuple[Any, str, float, tuple[str, ...]]:
    kind = controls.select(
        "monitor.chart",
        "Chart",
        {"auto": "Automatic", **CHARTS},
        help="Automatic takes the transformation chart where a stress is a count, and else T²."
        " MEWMA finds a slow drift sooner.",
    )
    rule = controls.radio(
        "monitor.rule",
        "States",
        RULES,
        help="A stress is active when the chart signals it, or when it reaches its threshold.",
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
        directions = tuple(
            controls.select(("stresses.direction", one.name), f"{one.name} harms when", DIRECTIONS)
            for one in baseline.stresses
        )
    return None if kind == "auto" else kind, rule, smoothing, directions


def choose_harms(log: StressLog, setup: Setup, source: Source) -> list[Harm]:
    """A slider for each stress's threshold. Without a known one it starts beyond all readings."""
    presets = source.example.settings.get("thresholds", {}) if source.example else {}
    ends = remember("stress ranges", log, lambda: (log.means.min(axis=0), log.means.max(axis=0)))
    harms = []
    for stress, direction, least, most in zip(log.stresses, setup.directions, *ends, strict=True):
        known = presets.get(stress.name, most)
        low, high, step = slider_range(min(least, known), max(most, known))
        top = float(presets.get(stress.name, high))
        name = ("stresses.threshold", setup.charting.asset, stress.name, direction)
        none: Any = {"both": [low, high], "high": high, "low": low}[direction]
        start = {"both": (low, top), "high": top, "low": low}[direction]
        unset = np.array_equal(work().get(name, start), none)
        label = with_unit(f"{stress.name} threshold", stress.unit) + ": none set" * unset
        value = controls.slider(name, label, start, low, high, step)
        below, above = {"both": value, "high": (low, value), "low": (value, high)}[direction]
        harms.append(
            Harm(direction, below if below > low else -np.inf, above if above < high else np.inf)
        )
    return harms


def choose_pair(slot: str, names: list[str]) -> tuple[str, str]:
    """The stress for each axis of a plot."""
    if len(names) == 2:
        return names[0], names[1]
    with st.container(horizontal=True):
        across = controls.select(f"{slot}.across", "Across", names)
        others = [name for name in names if name != across]
        return across, controls.select((f"{slot}.up", across), "Up", others)
