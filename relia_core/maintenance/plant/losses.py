"""Failures, downtime and cost by asset or by component, with MTBF, MTTR and availability."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from relia_core.arrays import Array
from relia_core.errors import ReliaError
from relia_core.maintenance.plant.records import Plant

NO_COMPONENT = "(no component)"


@dataclass(frozen=True, eq=False)
class Losses:
    """A value for each name, the dearest first. An amount is None where the log has none.

    ``cost`` and ``downtime`` are those of all orders, and in ``of_failures`` those of failures.
    The last three have rows of estimates, lower and upper bounds: MTBF in days, MTTR in hours.
    """

    names: list[str]
    failures: Array
    cost: Array | None
    downtime: Array | None
    of_failures: dict[str, Array]
    mtbf: Array
    mttr: Array | None
    availability: Array | None

    @property
    def measures(self) -> dict[str, Array]:
        """Those that the log has, the most telling first."""
        every = {"cost": self.cost, "downtime": self.downtime, "failures": self.failures}
        return {name: one for name, one in every.items() if one is not None and one.max() > 0}


def tally(plant: Plant, by: str, first: float, last: float, confidence: float) -> Losses:
    """By 'asset', by 'component' or for the whole 'plant', from the first day to the last."""
    orders = plant.orders
    chosen = (orders.day >= first) & (orders.day < last + 1)
    if not chosen.any():
        raise ReliaError("The log has no order in this period. Choose another in the sidebar.")
    watched = np.maximum(np.minimum(plant.end, last + 1) - np.maximum(plant.start, first), 0)
    if by == "component":
        names, which = [NO_COMPONENT, *plant.parts[1:]], orders.part
        days, share = _days_of_parts(plant, watched), np.ones(len(which))
    else:
        chosen, share = chosen & orders.is_first, orders.share
        names, which, days = list(plant.assets), orders.asset, watched
        if by == "plant":
            names, which, days = ["All assets"], 0 * which, watched.sum(keepdims=True)

    def total(values: Array, rows: Array = chosen) -> Array:
        return np.bincount(which[rows], np.nan_to_num(values[rows]), len(names))

    failed, ones = chosen & orders.is_failure, np.ones(len(which))
    given = {"cost": orders.cost, "downtime": orders.hours}
    amounts = {name: one / share for name, one in given.items() if one is not None}
    cost, downtime = (
        total(amounts[one]) if one in amounts else None for one in ("cost", "downtime")
    )
    failures, tail = total(ones, failed), (1 - confidence) / 2
    series = orders.asset * len(plant.parts) + (orders.part if by == "component" else 0)
    clustering = _clustering(which[failed], series[failed], orders.day[failed], len(names))
    # A failure that opens an asset's observation has no running time before it.
    counted = total(ones, failed & (orders.day > plant.start[orders.asset]))
    running = np.maximum(days - (0 if downtime is None else downtime / 24), 0)
    mtbf = _mean_between(running, counted, clustering, tail)
    mttr = availability = None
    if (hours := amounts.get("downtime")) is not None and downtime is not None:
        timed = failed & (hours > 0)
        logs = np.log(np.where(hours > 0, hours, 1))
        mttr = _mean_repair([total(one, timed) for one in (ones, hours, logs, logs**2)], tail)
        usual = np.nansum(hours**2) / max(np.nansum(hours), 1e-12)
        availability = _availability(downtime, total(hours**2) * clustering, usual, days * 24, tail)
    keys = [-one for one in (failures, downtime, cost) if one is not None]
    order = np.lexsort(keys)
    order = order[(total(ones) > 0)[order] | (days > 0)[order]]
    return Losses(
        [names[place] for place in order],
        failures[order].astype(int),
        None if cost is None else cost[order],
        None if downtime is None else downtime[order],
        {name: total(one, failed)[order] for name, one in (amounts | {"failures": ones}).items()},
        mtbf[:, order],
        None if mttr is None else mttr[:, order],
        None if availability is None else availability[:, order],
    )


def _days_of_parts(plant: Plant, watched: Array) -> Array:
    """For each component, the days of all the assets that have it."""
    days, lives = np.zeros(len(plant.parts)), plant.lives.group_rows
    for place, name in enumerate(plant.parts):
        if name in lives:
            days[place] = watched[np.unique(plant.life_asset[lives[name]])].sum()
    return days


@np.errstate(all="ignore")
def _clustering(which: Array, series: Array, day: Array, size: int) -> Array:
    """How many times wider a count scatters than a Poisson count: the gaps' CV², at least 1."""
    order = np.lexsort((day, series))
    follows = np.diff(series[order], prepend=-1) == 0
    gaps, owner = np.diff(day[order], prepend=0)[follows], which[order][follows]
    count, first, second = (np.bincount(owner, gaps**power, size) for power in range(3))
    return np.fmax((count * second / first**2 - 1) * count / (count - 1), 1)


@np.errstate(all="ignore")
def _mean_between(running: Array, failures: Array, clustering: Array, tail: float) -> Array:
    """The bounds are those of χ², on as many failures as would scatter alike."""
    alike = failures / clustering
    most, least = special.gammaincinv(alike + 1, 1 - tail), special.gammaincinv(alike, tail)
    counts = np.array([failures, clustering * most, clustering * np.nan_to_num(least)])
    return np.where(running > 0, running / counts, np.nan)


@np.errstate(all="ignore")
def _mean_repair(sums: list[Array], tail: float) -> Array:
    """The bounds are Cox's for a lognormal mean, with Student's t."""
    count, hours, logs, squares = sums
    variance = np.maximum(squares - logs**2 / count, 0) / (count - 1)
    error = np.sqrt(variance / count + variance**2 / (2 * (count - 1)))
    factor = np.exp(special.stdtrit(count - 1, 1 - tail) * error)
    return hours / count * np.array([np.ones(len(count)), 1 / factor, factor])


@np.errstate(all="ignore")
def _availability(down: Array, variance: Array, usual: float, hours: Array, tail: float) -> Array:
    """Gamma bounds on a sum of stops. The worse one allows for one more stop of a usual length."""
    stop = np.where(down > 0, variance / down, usual)
    most = special.gammaincinv(down / stop + 1, 1 - tail) * stop
    least = np.nan_to_num(special.gammaincinv(down / stop, tail)) * stop
    return np.where(hours > 0, np.clip(1 - np.array([down, most, least]) / hours, 0, 1), np.nan)
