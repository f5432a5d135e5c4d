"""From a fit, a failure threshold and a scenario to the cases to forecast."""

from dataclasses import dataclass

import numpy as np

from relia_core.arrays import Array
from relia_core.degradation.data import WearData
from relia_core.degradation.law import WearFit
from relia_core.degradation.survival import Cases
from relia_core.errors import NoEstimateError, ReliaError, require_choice
from relia_core.formatting import listing, percent, short
from relia_core.monitoring.states import IN_CONTROL

SCENARIOS = {
    "mix": "The observed mix of states",
    "persist": "The present state persists",
    "control": "Back in control",
    "schedule": "A planned schedule",
}
# States without data may hold this much of the future and be left out of it, with a note.
NEGLIGIBLE = 0.02


@dataclass(frozen=True)
class Scenario:
    """``chances`` replaces each unit's own mix of states. ``schedule`` is (duration, state)."""

    kind: str = "mix"
    chances: tuple[tuple[str, float], ...] = ()
    schedule: tuple[tuple[float, str], ...] = ()


def failure_level(fit: WearFit, threshold: float) -> float:
    """The threshold, given as a reading, on the scale on which wear rises."""
    data = fit.data
    if not np.isfinite(threshold):
        raise ReliaError("The failure threshold must be a finite number.")
    level = float(data.reading(threshold))
    if level <= data.level.min():
        way, side = ("fall", "below") if data.falling else ("rise", "above")
        raise ReliaError(
            f"The readings {way} with wear, so the failure threshold must lie {side} the first of"
            f" them, {float(data.reading(data.level.min())):g}. Give the reading at which a"
            " part has failed."
        )
    return level


def settled_threshold(data: WearData, threshold: float) -> tuple[float, tuple[str, ...]]:
    """The threshold as a reading. '4' for a diameter that falls from 200 can only mean 196."""
    new, lowest = float(data.reading(data.level.min())), float(data.reading(data.level.max()))
    if data.falling and 0 < threshold < 0.1 * new < lowest / 9:
        note = (
            f"A reading of {short(threshold)} is far from these, so it was taken as the wear"
            f" allowed: failure at {short(new - threshold)}. Give that reading to be explicit."
        )
        return new - threshold, (note,)
    return threshold, ()


def nearest_to_failure(data: WearData, threshold: float) -> int:
    """The running unit that its own wear so far would bring to the threshold first."""
    first = np.append(0, data.last[:-1] + 1)
    gap = data.reading(threshold) - data.highest[data.last]
    rate = (data.level[data.last] - data.level[first]) / np.maximum(
        data.time[data.last] - data.time[first], 1e-100
    )
    return int(np.where(gap > 0, gap / np.maximum(rate, 1e-100), np.inf).argmin())


def has_failed(fit: WearFit, threshold: float) -> Array:
    """Which units have reached the threshold, by their last reading or their smoothed level."""
    last, level = fit.data.last, failure_level(fit, threshold)
    return np.maximum(fit.level[last], fit.data.level[last]) >= level - 1e-12 * abs(level)


def cases_at(fit: WearFit, rows: Array, threshold: float, scenario: Scenario) -> Cases:
    """A case for each of these readings, all of which must be short of the threshold."""
    require_choice("scenario", scenario.kind, SCENARIOS)
    data, schedule = fit.data, []
    each = np.eye(len(data.states))
    if scenario.chances:
        chances = np.tile(usable_chances(fit, dict(scenario.chances))[0], (len(rows), 1))
    elif scenario.kind == "mix" or len(data.states) == 1:
        chances = data.time_shares()[data.unit[rows]]
    elif scenario.kind == "persist":
        for state in set(data.state[rows].tolist()):
            _state_with_data(fit, data.states[state])
        chances = each[data.state[rows]]
    else:
        plan = scenario.schedule if scenario.kind == "schedule" else ((1.0, IN_CONTROL),)
        if not plan or not all(0 < duration < np.inf for duration, _ in plan):
            raise ReliaError(
                "A schedule needs at least one row, each with a state and a duration above 0."
            )
        schedule = [(duration, _state_with_data(fit, name)) for duration, name in plan]
        chances = np.tile(each[schedule[-1][1]], (len(rows), 1))
    gap = failure_level(fit, threshold) - fit.level[rows]
    return Cases(gap, data.time[rows], chances, data.interval, tuple(schedule), fit.level_error)


def state_key(name: str) -> frozenset[str]:
    """What 'Humidity + Voltage' and 'voltage+humidity' have in common."""
    return frozenset(
        " ".join(part.replace("_", " ").casefold().split()) for part in name.split("+")
    )


def usable_chances(fit: WearFit, by_name: dict[str, float]) -> tuple[Array, tuple[str, ...]]:
    """The chances in the order of the fit's states, and a note on any that had to be dropped."""
    known = _states_with_data(fit)
    chances, unknown = np.zeros(len(fit.data.states)), {}
    for name, chance in by_name.items():
        if state_key(name) in known:
            chances[known[state_key(name)]] += chance
        elif chance > 1e-6:
            unknown[name] = chance
    if not unknown:
        return chances / chances.sum(), ()
    finding = (
        f"No wear was measured in the state {listing(list(unknown))}, which would hold"
        f" {percent(sum(unknown.values()))} of the time."
    )
    if sum(unknown.values()) > NEGLIGIBLE:
        raise NoEstimateError(
            f"{finding} Without its wear rate there is no forecast for this case."
        )
    return chances / chances.sum(), (f"{finding} It is left out of the forecast.",)


def _states_with_data(fit: WearFit) -> dict[frozenset[str], int]:
    return {
        state_key(fit.data.states[state]): int(state)
        for state in np.flatnonzero(fit.steps_in_state)
    }


def _state_with_data(fit: WearFit, name: str) -> int:
    known = _states_with_data(fit)
    if state_key(name) not in known:
        measured = listing([fit.data.states[state] for state in known.values()])
        raise NoEstimateError(
            f"No wear was measured in the state '{name}', so it has no rate to forecast with. There"
            f" are rates for: {measured}."
        )
    return known[state_key(name)]
