"""Load sharing among units that differ: a Markov chain on the sets of survivors."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np

from relia_core.arrays import Array
from relia_core.systems.group import Group

_FIRST, _LAST = 1e-17, 80.0


@lru_cache(maxsize=32)
def survivors(group: Group) -> Callable[[Array], Array]:
    """A function from times to the chance of each number of failures, the last being too many."""
    from scipy import integrate, sparse

    units, size = group.units, len(group.units)
    spares = size - group.needed
    working = np.arange(2**size)[:, None] >> np.arange(size) & 1
    count = working.sum(axis=1)
    state, unit = np.nonzero(working * (count >= group.needed)[:, None])
    load = (1 - group.common_cause) * group.load(count[state])
    ends = np.concatenate([state - (1 << unit), state]), np.tile(state, 2)
    beta, eta, age = np.transpose([(one.beta, one.eta, one.age) for one in units])

    def flows(log_time: float) -> Array:
        time = np.exp(log_time)
        return load * (beta * time / (age + time) * ((age + time) / eta) ** beta)[unit]

    def slope(log_time: float, chances: Array) -> Array:
        moved = flows(log_time) * chances[state]
        return np.bincount(ends[0], np.concatenate([moved, -moved]), 2**size)

    def jacobian(log_time: float, _: Array) -> Array:
        rates = flows(log_time)
        return sparse.coo_array(
            (np.concatenate([rates, -rates]), ends), shape=(2**size,) * 2
        ).toarray()

    def all_but_gone(_: float, chances: Array) -> float:
        return float(chances[count >= group.needed].sum() - 1e-19)

    all_but_gone.terminal = True  # type: ignore[attr-defined]
    first = min(float(one.time_to(np.array(_FIRST / load.max()))) for one in units)
    last = max(float(one.time_to(np.array(_LAST / load.min()))) for one in units)
    solution = integrate.solve_ivp(
        slope,
        np.log([first, last]),
        np.eye(2**size)[-1],
        "LSODA",
        dense_output=True,
        events=all_but_gone,
        jac=jacobian,
        rtol=1e-10,
        atol=1e-24,
    )
    by_failures = np.eye(spares + 2)[np.minimum(size - count, spares + 1)]

    def at(time: Array) -> Array:
        logs = np.log(np.maximum(time, first))
        chances = np.maximum(solution.sol(np.minimum(logs, solution.t[-1])).T @ by_failures, 0)
        chances[logs > solution.t[-1]] = np.eye(spares + 2)[-1]
        return chances

    return at
