"""The engineering thresholds of the charted stresses."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from relia_core.analyses.monitor import settings
from relia_core.analyses.monitor.setup import FEW_STRESSES
from relia_core.answers.inputs import Inputs
from relia_core.answers.settings import Number
from relia_core.arrays import Array
from relia_core.formatting import slider_range
from relia_core.monitoring.log import StressLog
from relia_core.monitoring.states import Harm
from relia_core.monitoring.watch import Watch


def choose_harms(
    inputs: Inputs, watch: Watch, asset: str, on_show: int, presets: Mapping[str, float]
) -> list[Harm]:
    """Without a known threshold, a slider starts beyond all readings.

    Of many stresses, only the one ``on_show`` and those with a threshold have a slider.
    """
    log, harms = watch.chart.log, []
    least, most = inputs.cached(_ranges)(log)
    for place, (stress, direction) in enumerate(zip(log.stresses, watch.directions, strict=True)):
        known = presets.get(stress.name, most[place])
        low, high, step = slider_range(min(least[place], known), max(most[place], known))
        top = float(presets.get(stress.name, high))
        slider: Number[Any] = settings.THRESHOLDS if direction == "both" else settings.THRESHOLD
        start = {"both": (low, top), "high": top, "low": low}[direction]
        slider = slider.given(asset, stress.name, direction, subject=stress.name, unit=stress.unit)
        slider = slider.given(default=start, least=low, most=high, step=step)
        value = inputs.unseen(slider)
        below, above = {"both": value, "high": (low, value), "low": (value, high)}[direction]
        harms.append(
            Harm(direction, below if below > low else -np.inf, above if above < high else np.inf)
        )
        if len(log.stresses) <= FEW_STRESSES or place == on_show or inputs.is_set(slider):
            is_open = (below, above) == (low, high)
            inputs.offer(
                slider.given(label=f"{slider.title}: none set", unit="") if is_open else slider
            )
    return harms


def _ranges(log: StressLog) -> tuple[Array, Array]:
    return np.nan_to_num(np.fmin.reduce(log.means)), np.nan_to_num(np.fmax.reduce(log.means))
