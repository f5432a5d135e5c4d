"""Each asset's baseline and chart, and the table of them all."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import streamlit as st

from pages.ui import controls
from pages.ui.collecting import shown
from pages.ui.memory import remember
from pages.ui.monitor.inputs import Setup, charted
from pages.ui.study.state import work
from relia_core.analyses.monitor.tables import fleet_table
from relia_core.documents.content import as_rows
from relia_core.errors import NoEstimateError
from relia_core.figures.control import small_trend
from relia_core.figures.description import BLUE
from relia_core.monitoring.log import StressLog
from relia_core.monitoring.watch import Watch, worst_first
from relia_core.study.content import Charting

Fleet = dict[str, Watch | str]


@dataclass(frozen=True, eq=False)
class Asset:
    """``source`` is the log that holds its baseline."""

    log: StressLog
    source: StressLog
    charting: Charting

    @property
    def separate(self) -> bool:
        """Whether the baseline comes from a second file."""
        return self.charting.baseline_asset is not None

    @property
    def span_name(self) -> tuple[Any, ...]:
        """The setting with the baseline's first and last sample, counted from 1."""
        return "stresses.span", self.charting.asset, len(self.source)

    @property
    def exclusions_name(self) -> tuple[Any, ...]:
        """The setting that lists the baseline's samples that are set aside."""
        if self.separate:
            return "baseline.excluded", self.charting.baseline_asset, len(self.source)
        return "stresses.excluded", self.charting.asset, len(self.source)

    def exclude(self, samples: list[int]) -> None:
        """Set these samples aside, and no others."""
        work().set(self.exclusions_name, sorted(set(samples)))


def asset_of(setup: Setup, name: str) -> Asset:
    """The asset with its baseline as the study has it."""
    log, chosen = setup.logs[name], None
    if setup.baselines:
        known = list(setup.baselines)
        chosen = next(
            one for one in (work().get(("baseline.asset", name)), name, known[0]) if one in known
        )
    source = setup.baselines[chosen] if setup.baselines and chosen is not None else log
    asset = Asset(log, source, replace(setup.shared, asset=name, baseline_asset=chosen))
    size = len(source)

    def are_samples(found: Any, least: int) -> bool:
        return isinstance(found, list) and all(
            type(index) is int and least <= index < size + least for index in found
        )

    excluded = controls.setting(
        asset.exclusions_name, "Excluded samples", [], partial(are_samples, least=0)
    )
    span = None
    if not asset.separate:
        count = setup.preset.get("baseline samples")
        ends = work().get(asset.span_name, count and [1, min(count, size)])
        if are_samples(ends, 1) and len(ends) == 2 and ends[0] <= ends[1]:
            span = ends[0] - 1, ends[1] - 1
    return replace(asset, charting=replace(asset.charting, span=span, excluded=tuple(excluded)))


def watch_fleet(setup: Setup, assets: list[Asset], alpha: float) -> Fleet:
    """Every asset's watch, or the reason why it has none, the worst first."""

    def watch(asset: Asset) -> Watch | str:
        how = asset.charting
        try:
            chart = charted(asset.log, asset.source if asset.separate else None, how)
        except NoEstimateError as error:
            return str(error)
        inputs = chart, alpha, setup.directions
        return remember(f"watch of {how.asset}", inputs, lambda: Watch(*inputs), "")

    def watch_all() -> Fleet:
        watches, place = {}, st.empty() if len(assets) > 10 else None
        for done, asset in enumerate(assets):
            if place:
                place.progress(done / len(assets), "Charting the assets…")
            watches[asset.charting.asset] = watch(asset)
        if place:
            place.empty()
        return worst_first(watches)

    inputs = [(one.log, one.source, one.charting) for one in assets], alpha, setup.directions
    return remember("fleet", inputs, watch_all, "Charting…")


def choose_asset(setup: Setup, fleet: Fleet) -> str:
    """The worst, unless the user has chosen."""
    worst = next(iter(fleet))
    if len(fleet) == 1:
        return worst
    # A change to the asset on show may make another the worst, which must not take its place.
    first = remember("first asset", tuple(setup.logs.values()), lambda: worst, "")
    if first != worst and work().get("stresses.asset") is None:
        work().set("stresses.asset", first)
    return controls.select("stresses.asset", "Asset", list(setup.logs), worst)


def show_fleet(fleet: Fleet, on_show: str) -> None:
    """A click on a row opens that asset."""

    def tabulate() -> tuple[dict[str, Any], dict[str, Any]]:
        watches = [None if isinstance(one, str) else one for one in fleet.values()]
        trends = {
            "Trend of": [one and one.chart.log.stresses[one.focus].name for one in watches],
            "Trend": [small_trend(one) if one else [] for one in watches],
        }
        return fleet_table(fleet), trends

    table, trends = remember("fleet table", fleet, tabulate, "")
    shown().tables.append(as_rows(table))
    names = list(fleet)
    key = work().key("stresses.asset", "table", names, work().get("stresses.asset"))

    def open_clicked() -> None:
        for row, _ in st.session_state[key].selection.cells:
            work().set("stresses.asset", names[row])

    trend = st.column_config.LineChartColumn(width="medium", y_min=-1, y_max=1, color=BLUE)
    st.dataframe(
        {" ": ["▶" * (name == on_show) for name in names]} | table | trends,
        height=int(min(len(fleet), 4.5) * 28) + 37,
        row_height=28,
        hide_index=True,
        column_config={" ": st.column_config.TextColumn(width=30), "Trend": trend},
        key=key,
        on_select=open_clicked,
        selection_mode="single-cell",
        placeholder="",
        alt="All assets, the worst first",
    )
