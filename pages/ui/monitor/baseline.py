"""Set an asset's baseline: by its samples, by dates, or by dragging on the chart."""

import datetime

import numpy as np
import streamlit as st

from pages.ui import controls
from pages.ui.monitor.assets import Asset
from pages.ui.monitor.inputs import Setup
from pages.ui.study.state import work
from relia_core.arrays import Array
from relia_core.figures.sample_axis import SampleAxis
from relia_core.monitoring.watch import Watch
from relia_core.tables.cells.dates import iso_moment

_EPOCH, _DAY = datetime.datetime(1970, 1, 1), datetime.timedelta(days=1)


def baseline_controls(setup: Setup, asset: Asset, watch: Watch | None) -> None:
    """They show the proposed baseline until the user moves it."""
    name, size = asset.charting.asset, len(asset.source)
    if setup.baselines:
        if len(setup.baselines) > 1:
            known, usual = list(setup.baselines), asset.charting.baseline_asset
            controls.select(("baseline.asset", name), "Asset in the baseline", known, usual)
        return
    if size <= 2:
        return
    first, last = watch.charted.span if watch else asset.charting.span or (0, size - 1)
    controls.slider(
        asset.span_name,
        "Samples in the baseline, counted from the first",
        (first + 1, last + 1),
        1,
        size,
        help="The period of healthy running. The rest is judged against it.",
    )
    if asset.source.time is not None and asset.source.time_unit == "date":
        _dates(asset, asset.source.time, (first, last))
    if work().get(asset.span_name) is not None:
        st.button(
            "Reset the baseline", on_click=work().reset, args=(asset.span_name,), type="tertiary"
        )


def take_dragged(asset: Asset, watch: Watch, along: SampleAxis, ends: tuple[float, float]) -> None:
    """Make the samples between two places on the chart's axis the baseline."""
    inside = np.flatnonzero((along.x >= min(ends)) & (along.x <= max(ends)))
    if (~watch.chart.stopped[along.shown][inside]).sum() < 8:
        st.toast("Drag over at least 8 samples in which the machine ran.")
    else:
        first, last = watch.charted.samples[along.shown][inside[[0, -1]]].tolist()
        work().set(asset.span_name, [first + 1, last + 1])


def _dates(asset: Asset, time: Array, span: tuple[int, int]) -> None:
    keys = [work().key(asset.span_name, end, span) for end in ("from", "to")]

    def changed() -> None:
        days = sorted((st.session_state[key] - _EPOCH) / _DAY for key in keys)
        # The boxes show whole minutes, so the last one counts to its end.
        first, end = np.searchsorted(time, [days[0] - 1e-8, days[1] + 59.5 / 86400]).tolist()
        if end > first:
            work().set(asset.span_name, [first + 1, end])
        else:
            st.toast("The log has no sample between these dates, so the baseline is unchanged.")

    moments = [datetime.datetime.fromisoformat(iso_moment(day)) for day in time[[0, -1, *span]]]
    for key, label, moment in zip(keys, ("Baseline from", "Baseline to"), moments[2:], strict=True):
        st.datetime_input(
            label,
            moment,
            moments[0] - _DAY,
            moments[1] + _DAY,
            key=key,
            on_change=changed,
            format="YYYY-MM-DD",
        )
