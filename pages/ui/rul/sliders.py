"""The what-if sliders: operating limits, the boundaries of states, and the failure threshold."""

from dataclasses import replace
from datetime import date

import numpy as np
import streamlit as st

from pages.ui import controls
from pages.ui.reading.asking import DATE_RANGE
from pages.ui.rul.conditions import Stressed
from pages.ui.study.state import work
from relia_core.arrays import Array
from relia_core.degradation.data import WearData
from relia_core.degradation.scenarios import Limit
from relia_core.degradation.states.what_if import threshold_of, with_threshold
from relia_core.degradation.stresses.effects import Conditions, Effect
from relia_core.degradation.stresses.limits import limit_on, limit_range
from relia_core.degradation.threshold import Threshold, least_worn
from relia_core.formatting import short, slider_range, with_unit
from relia_core.monitoring.states import Harm
from relia_core.tables.cells.dates import EPOCH, iso_date

_WHAT_IFS = ("wear.limit", "wear.what-if threshold", "wear.what-if level", "wear.what-if failure")


def limit_sliders(
    effects: list[Effect], now: Conditions, basis: tuple[str, ...]
) -> tuple[tuple[Limit, ...], dict[str, float]]:
    """The limits that are set, and where each stress's slider stands."""
    limits, places = [], {}
    # The stresses that matter come first.
    order = sorted(range(len(effects)), key=lambda place: not effects[place].law)
    with st.container(height=200 if len(effects) > 2 else "content", gap="xsmall"):
        for place in order:
            effect, stress = effects[place], effects[place].stress
            low, high, step = limit_range(effect, now.least[place], now.most[place])
            side, loose = ("above", low) if effect.harms_when_low else ("below", high)
            places[stress.name] = value = controls.what_if(
                ("wear.limit", stress.name),
                basis,
                with_unit(f"Keep {stress.name} at or {side}", stress.unit),
                loose,
                low,
                high,
                step,
                help=f"An operating limit, from the end of the log on. {short(loose)} is no limit."
                " It helps only if this stress causes the wear, and is not just a sign of it.",
            )
            if value != loose:
                limits.append(limit_on(effect, value))
    return tuple(limits), places


def choose_shutdown(data: WearData, unit: int) -> tuple[float, str] | None:
    """The time from the unit's last reading to the next shutdown, and that shutdown in words."""
    row = data.last[unit]
    question = "Which limit gets this machine there, at the accepted risk?"
    if data.day is None:
        label = with_unit("Next shutdown in", data.time_unit)
        name = ("wear.shutdown in", data.time_unit)
        time = controls.number(name, label, None, 1e-9, 1e15, help=question)
        if time is None:
            return None
        return time, f"the shutdown in {short(time)} {data.time_unit}".strip()
    earliest = date.fromisoformat(iso_date(data.day[row] + 1))
    day = controls.day("wear.shutdown", "Next shutdown", earliest, DATE_RANGE[1], help=question)
    return None if day is None else (day.toordinal() - EPOCH - data.day[row], str(day))


def state_sliders(stressed: Stressed) -> tuple[list[Harm], Array]:
    """Where each stress's state begins, and how far the stress itself is moved."""
    mix, harms, shifts = stressed.mix, [], []
    assert mix is not None
    with st.container(height=330 if len(mix.stresses) > 2 else "content", gap="xsmall"):
        for stress, harm, usual, ends in zip(
            mix.stresses, stressed.harms, mix.mean, mix.ranges(stressed.harms), strict=True
        ):
            low, high, step = slider_range(*ends)
            start = float(threshold_of(harm))
            name = ("wear.what-if threshold", stress.name)
            label = with_unit(f"{stress.name} state boundary", stress.unit)
            boundary = controls.what_if(name, (start,), label, start, low, high, step)
            harms.append(with_threshold(harm, boundary))
            reach = round((high - low) / 2 / step) * step
            label = with_unit(f"{stress.name} level, change from {usual:.4g}", stress.unit)
            name = ("wear.what-if level", stress.name)
            shifts.append(controls.what_if(name, (start,), label, 0.0, -reach, reach, step))
    return harms, np.array(shifts)


def failure_slider(data: WearData, threshold: Threshold) -> Threshold:
    """The threshold, moved by up to a third of the way to it."""
    value, label = threshold.value, "What if it fails at"
    span = abs(value - float(data.reading(least_worn(data))))
    if threshold.is_wear:
        span, label = value, "What if the wear allowed is"
    low, high, step = slider_range(value - span / 3, value + span / 3)
    if value > 0 and data.reading(data.level).min() >= 0:
        low = max(low, 0.0)
    label = with_unit(label, data.wear_unit)
    moved = controls.what_if(("wear.what-if failure",), (value,), label, value, low, high, step)
    return replace(threshold, value=moved)


def reset_button() -> None:
    """Back to the case without any what-if."""
    st.button("Reset the sliders", on_click=work().reset_all, args=(_WHAT_IFS,), type="tertiary")
