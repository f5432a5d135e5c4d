"""The sliders of the engineering thresholds."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from pages.ui import controls
from pages.ui.memory import remember
from pages.ui.monitor.inputs import FEW_STRESSES
from pages.ui.study.state import work
from relia_core.formatting import slider_range, with_unit
from relia_core.monitoring.states import Harm
from relia_core.monitoring.watch import Watch


def choose_harms(
    watch: Watch, asset: str, on_show: int, presets: Mapping[str, float]
) -> list[Harm]:
    """Without a known threshold, a slider starts beyond all readings.

    Of many stresses, only the one ``on_show`` and those with a threshold have a slider.
    """
    log, harms = watch.chart.log, []
    ends = remember(
        "stress ranges",
        log,
        lambda: [np.nan_to_num(one.reduce(log.means, axis=0)) for one in (np.fmin, np.fmax)],
    )
    for place, (stress, direction) in enumerate(zip(log.stresses, watch.directions, strict=True)):
        name = ("stresses.threshold", asset, stress.name, direction)
        if len(log.stresses) > FEW_STRESSES and place != on_show and work().get(name) is None:
            harms.append(Harm(direction))
            continue
        least, most = ends[0][place], ends[1][place]
        known = presets.get(stress.name, most)
        low, high, step = slider_range(min(least, known), max(most, known))
        top = float(presets.get(stress.name, high))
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
