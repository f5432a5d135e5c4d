"""Plotting positions: the fraction failed at each failure, with no distribution assumed."""

from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np
from scipy import special

from relia_core.arrays import Array
from relia_core.life.data import LifeData
from relia_core.life.empirical.nonparametric import kaplan_meier, risk_table, turnbull

RANKS = {"benard": "Benard's median ranks", "exact": "exact median ranks"}

# Above this many failures, which only counts can reach, neighbours share a weighted point.
_MOST_POINTS = 2_000_000


@dataclass(frozen=True, eq=False)
class Positions:
    """The points of a probability plot. ``weight`` is the failures that each stands for.

    Only failures and suspensions watched from new have ranks. With late entry, ``fraction`` is
    that of the units which reached the age ``given``.
    """

    time: Array
    fraction: Array
    weight: Array
    method: str
    rank: Array | None = None
    reverse_rank: Array | None = None
    given: float = 0.0


# All fits of the same data share its points, for as long as that data is in use.
_KNOWN: WeakKeyDictionary[LifeData, dict[str, Positions]] = WeakKeyDictionary()


def plotting_positions(data: LifeData, ranks: str = "benard") -> Positions:
    """Median ranks; Kaplan–Meier for late entry; Turnbull's estimate for intervals."""
    known = _KNOWN.setdefault(data, {})
    if ranks not in known:
        known[ranks] = _positions(data, ranks)
    return known[ranks]


def _positions(data: LifeData, ranks: str) -> Positions:
    if data.is_rankable:
        return _median_ranks(data, ranks)
    given = 0.0 if data.entry is None else float(data.entry.min())
    if data.has_intervals:
        start, time, mass = turnbull(data)
        # The estimate is known at an interval's end; at an exact failure take mid-step.
        fraction = np.cumsum(mass) - np.where(start == time, mass / 2, 0)
        shown = np.isfinite(time) & (fraction < 1 - 1e-9)
        weight = np.ones(shown.sum())
        return Positions(time[shown], fraction[shown], weight, "Turnbull's estimate", given=given)
    time, failures, at_risk = risk_table(data)
    # With late entry the few units at risk can all fail, which would put every later point at
    # 100 %. One more unit at risk at such an age keeps them on the paper.
    emptied = (failures == at_risk) & (time < time[-1])
    after = kaplan_meier(failures, at_risk + emptied)
    fraction = 1 - (after + np.append(1, after[:-1])) / 2
    return Positions(time, fraction, failures, "the Kaplan–Meier estimate", given=given)


def rank_quantile(rank: Array, units: int, probability: float) -> Array:
    """The quantile of Beta(i, N − i + 1): the 5 %, median or 95 % rank of the i-th failure."""
    return special.betaincinv(rank, units - rank + 1, probability)


def _median_ranks(data: LifeData, ranks: str) -> Positions:
    time, failures, at_risk = risk_table(data)
    units = data.units
    # Each failure multiplies N + 1 − rank by reverse rank/(reverse rank + 1). Over a run of tied
    # failures that product telescopes, so a count is never expanded to get its ranks.
    log_left = np.append(0, np.cumsum(np.log1p(-failures / (at_risk + 1))))[:-1]
    rank_before = -(units + 1) * np.expm1(log_left)
    increment = (units + 1) * np.exp(log_left) / (at_risk + 1)

    run, within, weight = each_failure(failures)
    rank = rank_before[run] + within * increment[run]
    if ranks == "exact":
        # Far from both ends this equals the Beta median to eight digits, and is much faster.
        fraction = (rank - 1 / 3) / (units + 1 / 3)
        near_end = np.minimum(rank, units + 1 - rank) < 2000
        fraction[near_end] = rank_quantile(rank[near_end], units, 0.5)
    else:
        fraction = (rank - 0.3) / (units + 0.4)
    return Positions(time[run], fraction, weight, RANKS[ranks], rank, at_risk[run] - within + 1)


def each_failure(failures: Array) -> tuple[Array, Array, Array]:
    """For runs of tied failures: each one's run, its place in the run from 1, and its weight."""
    ends = np.cumsum(failures)
    total = int(ends[-1])
    if total <= _MOST_POINTS:
        ordinal, weight = np.arange(1.0, total + 1), np.ones(total)
    else:
        half = np.floor(np.geomspace(1, total / 2, 100_000))
        edges = np.unique(np.concatenate([[0], half, total - half, [total]]))
        ordinal, weight = np.ceil((edges[:-1] + edges[1:]) / 2), np.diff(edges)
    run = np.searchsorted(ends, ordinal)
    return run, ordinal - (ends - failures)[run], weight
