"""The chance that a group works, and that it does not, each to full relative precision."""

import numpy as np
from scipy import special

from relia_core.arrays import Array
from relia_core.systems import standby, unlike_sharing
from relia_core.systems.death_chain import passage
from relia_core.systems.group import Group


def group_chances(group: Group, time: Array, at_least: int | None = None) -> tuple[Array, Array]:
    """R and 1 − R at each time; or the same for ``at_least`` that many units being left."""
    size = len(group.units)
    allowed = size - (at_least or group.needed)
    if group.standby:
        counts = standby.failure_counts(group, time)
        # A failure by a common cause leaves no spare, just as a failed switch does.
        success = group.switch * (1 - group.common_cause)
        carried = success ** np.arange(allowed + 1)
        kept, lost = counts[:, : allowed + 1], counts[:, allowed + 1 :].sum(axis=1)
        return kept @ carried, kept @ (1 - carried) + lost

    own = 1 - group.common_cause
    hazards = [unit.hazard(time) for unit in (group.units[:1] if group.is_alike else group.units)]
    if group.is_alike and group.shares_load:
        left = np.arange(size - allowed, size + 1)
        works, fails = passage(left * group.load(left), own * hazards[0])
    elif group.is_alike:
        alive, dead = np.exp(-own * hazards[0]), -np.expm1(-own * hazards[0])
        works = special.betainc(size - allowed, allowed + 1, alive)
        fails = special.betainc(allowed + 1, size - allowed, dead)
    else:
        counts = (
            unlike_sharing.survivors(group)(time)
            if group.shares_load
            else _independent(hazards, own, allowed)
        )
        works, fails = counts[:, : allowed + 1].sum(axis=1), counts[:, allowed + 1 :].sum(axis=1)
    if not group.common_cause:
        return works, fails
    common = group.common_cause * np.mean(hazards, axis=0)
    return works * np.exp(-common), fails - works * np.expm1(-common)


def group_hazard(group: Group, time: Array) -> Array:
    """−ln R at each time."""
    return as_hazard(*group_chances(group, time))


@np.errstate(divide="ignore")
def as_hazard(works: Array, fails: Array) -> Array:
    """−ln R, from whichever tail is the more precise."""
    return np.where(fails < 0.5, -np.log1p(-np.minimum(fails, 0.5)), -np.log(works))


def survivor_chances(
    group: Group, time: Array, most_bands: int = 7
) -> dict[tuple[int, int], Array]:
    """The chance of each range of survivors, from all down to the number needed."""
    size = len(group.units)
    floors = np.unique(np.linspace(group.needed, size, most_bands).round().astype(int))[::-1]
    bands, above, ceiling = {}, np.zeros(len(time)), size
    for floor in floors.tolist():
        reached = group_chances(group, time, floor)[0]
        bands[floor, ceiling] = np.maximum(reached - above, 0)
        above, ceiling = reached, floor - 1
    return bands


def _independent(hazards: list[Array], own: float, allowed: int) -> Array:
    counts = np.eye(allowed + 2)[np.zeros(len(hazards[0]), dtype=int)]
    for hazard in hazards:
        counts = standby.add_counts(
            counts, np.column_stack([np.exp(-own * hazard), -np.expm1(-own * hazard)])
        )
    return counts
