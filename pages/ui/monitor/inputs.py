"""The monitor's data and settings: the log, its baseline, the chart, and what harms."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import streamlit as st

from pages.ui.data_picker import DataKind, Source, pick_file
from pages.ui.memory import KEEP, remember
from pages.ui.plain_text import escaped
from pages.ui.reading_panel import read_source
from relia_core.examples import FILTER_BASELINE, STRESS_EXAMPLES, STRESS_TEMPLATE
from relia_core.figures.description import with_unit
from relia_core.formatting import slider_range
from relia_core.monitoring.charts import CHARTS
from relia_core.monitoring.log import StressLog
from relia_core.monitoring.monitor import DEFAULT_SMOOTHING, Chart, chart_against, chart_within
from relia_core.monitoring.states import DIRECTIONS, RULES, Harm
from relia_core.reports.monitor_summary import other_asset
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
    """``key`` is unique to the baseline's data, and names the widgets that depend on it."""

    log: StressLog
    baseline: StressLog
    separate: bool
    span: tuple[int, int]
    kind: str | None
    smoothing: float
    rule: str
    directions: tuple[str, ...]
    credit: str
    notes: tuple[str, ...]
    key: str

    @property
    def excluded(self) -> tuple[int, ...]:
        """The baseline's samples that the user has set aside."""
        return tuple(st.session_state.get(f"excluded.{self.key}", ()))

    def exclude(self, samples: list[int]) -> None:
        """Set these samples aside, and no others."""
        st.session_state[f"excluded.{self.key}"] = sorted(set(samples))

    def charts(self) -> tuple[Chart, Chart]:
        """The chart that holds the baseline, and that of the log. They may be the same."""

        def build() -> tuple[Chart, Chart]:
            own = chart_within(self.baseline, *self.span, self.excluded, self.kind, self.smoothing)
            return own, chart_against(own, self.log, self.smoothing) if self.separate else own

        inputs = (self.log, self.baseline, self.span, self.excluded, self.kind, self.smoothing)
        return remember("charts", inputs, build, "Charting…")


def choose_setup(read: StressReading, source: Source) -> Setup | None:
    """Ask in the sidebar. None while a separate baseline is missing or cannot be read."""
    preset = source.example.settings if source.example else {}
    side, asset = st.sidebar, next(iter(read.logs))
    if len(read.logs) > 1:
        asset = side.selectbox("Asset", list(read.logs), key=f"asset.{source.serial}", **KEEP)
    log = read.logs[asset]
    places = ("Part of this log", "A second file")
    separate = places[1] == side.radio(
        "Baseline",
        places,
        int("baseline" in preset),
        key=f"separate.{source.serial}",
        help="Readings from a time when the machine was healthy. They set the limits.",
        **KEEP,
    )
    baseline, notes, credit = log, read.account.notes, f"{source.credit} {asset}".strip()
    key = f"{source.serial}.{asset}"
    span = (0, len(log) - 1)
    if separate:
        with side:
            second = pick_file(BASELINE, "Baseline file", preset.get("baseline"))
        if second is None:
            st.info(
                "Upload the baseline in the sidebar: a log of healthy running, or a saved baseline."
            )
            return None
        if (other := read_source(BASELINE, second, read_stresses)) is None:
            return None
        names = list(other.logs)
        chosen = names[0]
        if len(names) > 1:
            start = names.index(asset) if asset in names else 0
            chosen = side.selectbox("Asset in the baseline", names, start)
        baseline, span = other.logs[chosen], (0, len(other.logs[chosen]) - 1)
        notes += other_asset(asset, chosen)
        notes += tuple(f"Baseline: {note}" for note in other.account.notes)
        credit, key = f"{credit} Baseline: {second.name}.", f"file.{second.serial}.{chosen}"
    elif len(log) > 2:
        first, last = side.slider(
            "Samples in the baseline, counted from the first",
            1,
            len(log),
            (1, min(len(log), preset.get("baseline samples", len(log)))),
            key=f"span.{key}.{len(log)}",
            help="Narrow this to the period of healthy running. The rest is judged against it.",
            **KEEP,
        )
        span = (first - 1, last - 1)
    key += f".{len(baseline)}"

    kinds = {"": "Automatic", **CHARTS}
    kind = side.selectbox(
        "Chart",
        list(kinds),
        format_func=kinds.__getitem__,
        key="chart",
        help="Automatic takes the transformation chart where a stress is a count, and else T²."
        " MEWMA finds a slow drift sooner.",
        **KEEP,
    )
    rule = side.radio(
        "States",
        list(RULES),
        format_func=RULES.__getitem__,
        key="rule",
        help="A stress is active when the chart signals it, or when it reaches its threshold.",
        **KEEP,
    )
    with side.expander("Expert options"):
        smoothing = st.slider(
            "MEWMA smoothing λ",
            0.05,
            1.0,
            DEFAULT_SMOOTHING,
            0.05,
            key="smoothing",
            help="The weight of the newest sample. Lower finds smaller drifts.",
            **KEEP,
        )
        directions = tuple(
            st.selectbox(
                escaped(f"{stress.name} harms when"),
                list(DIRECTIONS),
                format_func=DIRECTIONS.__getitem__,
                key=f"direction.{source.serial}.{stress.name}",
                **KEEP,
            )
            for stress in baseline.stresses
        )
    return Setup(
        log, baseline, separate, span, kind or None, smoothing, rule, directions, credit, notes, key
    )


def choose_harms(log: StressLog, directions: tuple[str, ...], source: Source) -> list[Harm]:
    """A slider for each stress's threshold. Without a known one it starts beyond all readings."""
    presets = source.example.settings.get("thresholds", {}) if source.example else {}
    ends = remember("stress ranges", log, lambda: (log.means.min(axis=0), log.means.max(axis=0)))
    harms = []
    for stress, direction, least, most in zip(log.stresses, directions, *ends, strict=True):
        known = presets.get(stress.name, most)
        low, high, step = slider_range(min(least, known), max(most, known))
        top = float(presets.get(stress.name, high))
        key = f"threshold.{source.serial}.{stress.name}.{direction}.{low}.{high}"
        none = {"both": (low, high), "high": high, "low": low}[direction]
        start: Any = {"both": (low, top), "high": top, "low": low}[direction]
        unset = ": none set" * (st.session_state.get(key, start) == none)
        label = escaped(with_unit(f"{stress.name} threshold", stress.unit) + unset)
        value: Any = st.slider(label, low, high, start, step, "%g", key, **KEEP)
        below, above = {"both": value, "high": (low, value), "low": (value, high)}[direction]
        harms.append(
            Harm(direction, below if below > low else -np.inf, above if above < high else np.inf)
        )
    return harms
