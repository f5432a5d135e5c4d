"""What is assumed of the future: the states that a unit will be in, or limits on its stresses."""

from dataclasses import dataclass, field

import numpy as np

from relia_core.arrays import Array
from relia_core.degradation.data import WearData
from relia_core.errors import NoEstimateError, ReliaError, require_choice
from relia_core.formatting import listing, percent
from relia_core.monitoring.states import IN_CONTROL
from relia_core.notes import Note

SCENARIOS = {
    "present": "As it runs now",
    "mix": "The observed mix of states",
    "persist": "The present state persists",
    "control": "Back in control",
    "schedule": "A planned schedule",
}
# States without data may hold this much of the future and be left out of it, with a note.
NEGLIGIBLE = 0.02
Schedule = tuple[tuple[float, int], ...]


@dataclass(frozen=True)
class Limit:
    """An operating limit: the stress is kept between ``low`` and ``high``.

    An array in place of either has a limit for each case.
    """

    stress: str
    low: float | Array = -np.inf
    high: float | Array = np.inf


@dataclass(frozen=True)
class Scenario:
    """``chances`` replaces each unit's own mix of states. ``schedule`` is (duration, state).

    ``mixes`` has a row of chances for each case, in the order of the data's states.
    """

    kind: str = "mix"
    chances: tuple[tuple[str, float], ...] = ()
    schedule: tuple[tuple[float, str], ...] = ()
    limits: tuple[Limit, ...] = ()
    mixes: Array | None = field(default=None, compare=False)


def future_states(data: WearData, rows: Array, scenario: Scenario) -> tuple[Array, Schedule]:
    """The chance of each state from each of these readings on, and the schedule if there is one."""
    require_choice("scenario", scenario.kind, SCENARIOS)
    each = np.eye(len(data.states))
    if scenario.mixes is not None:
        return scenario.mixes, ()
    if scenario.chances:
        return np.tile(usable_chances(data, dict(scenario.chances))[0], (len(rows), 1)), ()
    mix = data.time_shares()[data.unit[rows]]
    if scenario.kind == "mix" or len(data.states) == 1:
        return mix, ()
    if scenario.kind == "present":
        return np.where(has_settled(data, rows)[:, None], each[data.state[rows]], mix), ()
    if scenario.kind == "persist":
        for state in set(data.state[rows].tolist()):
            _state_with_data(data, data.states[state])
        return each[data.state[rows]], ()
    plan = scenario.schedule if scenario.kind == "schedule" else ((1.0, IN_CONTROL),)
    if not plan or not all(0 < duration < np.inf for duration, _ in plan):
        raise ReliaError(
            "A schedule needs at least one row, each with a state and a duration above 0."
        )
    schedule = tuple((duration, _state_with_data(data, name)) for duration, name in plan)
    return np.tile(each[schedule[-1][1]], (len(rows), 1)), schedule


def has_settled(data: WearData, rows: Array) -> Array:
    """Whether each reading ends a run in one state that is too long for the unit's earlier mix."""
    settled = np.zeros(len(rows), dtype=bool)
    for place, row in enumerate(rows):
        same = data.state[data.first[data.unit[row]] + 1 : row + 1] == data.state[row]
        if not same.all():
            run = int(same[::-1].argmin())
            earlier_share = (same.sum() - run + 0.5) / (len(same) - run + 1)
            settled[place] = run > 1 and earlier_share**run < 0.02
    return settled


def state_key(name: str) -> frozenset[str]:
    """What 'Humidity + Voltage' and 'voltage+humidity' have in common."""
    return frozenset(
        " ".join(part.replace("_", " ").casefold().split()) for part in name.split("+")
    )


def usable_chances(data: WearData, by_name: dict[str, float]) -> tuple[Array, tuple[Note, ...]]:
    """The chances in the order of the states, and a note on any that had to be dropped."""
    known = _states_with_data(data)
    chances, unknown = np.zeros(len(data.states)), {}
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
    return chances / chances.sum(), (
        Note("state-not-measured", f"{finding} It is left out of the forecast."),
    )


def _states_with_data(data: WearData) -> dict[frozenset[str], int]:
    return {
        state_key(data.states[state]): int(state) for state in np.flatnonzero(data.steps_in_state)
    }


def _state_with_data(data: WearData, name: str) -> int:
    known = _states_with_data(data)
    if state_key(name) not in known:
        measured = listing([data.states[state] for state in known.values()])
        raise NoEstimateError(
            f"No wear was measured in the state '{name}', so it has no rate to forecast with. There"
            f" are rates for: {measured}."
        )
    return known[state_key(name)]
