"""Choose the wear model that suits the data, and fit it."""

from collections.abc import Mapping

import numpy as np

from relia_core.degradation.data import RENEWED, WearData
from relia_core.degradation.gauge import renewals
from relia_core.degradation.histories.curves import usable_histories
from relia_core.degradation.histories.indicators import combined
from relia_core.degradation.histories.model import HistoryModel
from relia_core.degradation.line import LineModel
from relia_core.degradation.model import WearModel
from relia_core.degradation.paths.model import PathModel
from relia_core.degradation.processes.model import GammaModel, WienerModel
from relia_core.degradation.threshold import Threshold
from relia_core.errors import DataError, ReliaError, require_choice
from relia_core.monitoring.log import StressLog

PROCESSES = {"auto": "Automatic", "gamma": GammaModel.title, "wiener": WienerModel.title}
# Fewer histories cannot show how four parameters of a curve vary together.
LEAST_HISTORIES = 10
_MOST_OUTLIVED = 0.15


def fit_wear(
    data: WearData,
    process: str = "auto",
    *,
    threshold: Threshold | None = None,
    logs: Mapping[str, StressLog] | None = None,
    separate: bool = False,
    accelerating: bool = False,
) -> WearModel:
    """Without a threshold, failure is learnt from the units that ran to it.

    ``logs`` are the stresses of each asset. ``separate`` scales and ``accelerating`` wear are
    variants of the gamma process, and so choose it.
    """
    require_choice("process", process, PROCESSES)
    require_steps(data)
    if process != "auto" or separate or accelerating:
        if logs or data.indicators or (threshold is None and data.ended.any()):
            raise ReliaError(
                "The gamma and Wiener processes need one measurement and a threshold, and take"
                " stress only as states. Use the automatic model."
            )
        return _named_process(data, process, separate, accelerating)
    if data.indicators:
        data = combined(data)
    levels = threshold.levels(data) if threshold else None
    if len(data.steps.row) == 1:
        return LineModel(data)
    if levels is None and not logs and len(data.states) == 1 and _histories_speak_for_all(data):
        return HistoryModel(data, usable_histories(data))
    return PathModel(data.without_states() if logs else data, levels, logs)


def require_steps(data: WearData) -> None:
    """Refuse readings from which no rate of wear follows."""
    if not len(data.steps.row):
        raise DataError("A wear rate needs at least two readings of one unit.")


def _histories_speak_for_all(data: WearData) -> bool:
    """Where many units have outlived the usual failure, those that failed are the weak ones."""
    histories, ages = usable_histories(data), data.time[data.last]
    if len(histories) < LEAST_HISTORIES:
        return False
    outlived = ~data.ended & (ages > np.median(ages[histories]))
    return bool(outlived.mean() <= _MOST_OUTLIVED)


def _named_process(data: WearData, process: str, separate: bool, accelerating: bool) -> WearModel:
    if len(data.steps.row) < 2:
        raise DataError("A process needs at least three readings of one unit, or two of two.")
    # These models take every reading as it is, so one that is far off would wreck them.
    if len(far_back := renewals(data.unit, data.level, lasting=False)):
        raise DataError(f"Row {data.source[far_back[0]]}: {RENEWED}")
    if process != "wiener":
        return GammaModel(data, separate=separate, accelerating=accelerating)
    if separate or accelerating:
        raise ReliaError("Separate scales and accelerating wear are for the gamma process only.")
    return WienerModel(data)
