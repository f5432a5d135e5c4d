"""The model for a fleet with many failures: a running unit follows a curve like theirs."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from relia_core.arrays import Array, weighted_quantiles
from relia_core.degradation.blocks import Blocks
from relia_core.degradation.data import WearData
from relia_core.degradation.histories.curves import fit_curves, life_share, worn_share
from relia_core.degradation.histories.matching import Match, Matcher
from relia_core.degradation.model import FAN_SHARES, LifeLeft, WearModel
from relia_core.degradation.scenarios import Scenario
from relia_core.formatting import counted, number, with_unit


@dataclass(frozen=True, eq=False)
class MatchedLife(LifeLeft):
    """The life left of each case, from its weights on a grid of lives."""

    matches: list[Match]

    def reliability(self, time: ArrayLike) -> Array:
        times = np.broadcast_to(time, (len(self.matches), np.shape(time)[-1]))
        tables = zip(times, map(_distribution, self.matches), strict=True)
        return 1 - np.array([np.interp(own, left, failed) for own, (left, failed) in tables])

    def quantiles(self, fractions: ArrayLike) -> Array:
        wanted, tables = np.asarray(fractions, dtype=float), map(_distribution, self.matches)
        return np.array([np.interp(wanted, failed, left) for left, failed in tables])

    def fan(self, fractions: ArrayLike) -> Array:
        match = self.matches[0]
        life = match.age + match.left[:, None]
        now = worn_share(match.age / life, match.bend)
        times = (
            life * life_share(now + share * (1 - now), match.bend) - match.age
            for share in FAN_SHARES
        )
        weights = match.weights.ravel()
        return np.array([weighted_quantiles(one.ravel(), weights, fractions) for one in times])


class HistoryModel(WearModel):
    """The level at failure, the life and the bend all vary as they did among ``histories``."""

    name = "histories"

    def __init__(self, data: WearData, histories: Array) -> None:
        self.data, self.curves = data, fit_curves(data, histories)
        self._histories = histories
        self._matcher = Matcher(self.curves)
        self._matches: dict[int, Match] = {}

    def life_left(self, rows: Array, levels: Array | None, scenario: Scenario) -> MatchedLife:
        return MatchedLife(self._matched(rows))

    def level_at(self, rows: Array) -> Array:
        return np.array([match.level for match in self._matched(rows)])

    def failure_level(self) -> float:
        return float(self.curves.table[:, 1].mean())

    def finding(self) -> str:
        kappa = np.sinh(np.median(self.curves.table[:, 2]))
        shape = "was about steady"
        if abs(kappa) > 0.5:
            shape = "sped up towards the end" if kappa > 0 else "slowed with age"
        count = len(self.curves.table)
        return f"In the {count:,} units that ran to failure, the wear {shape}."

    def method(self) -> str:
        return (
            f"The unit's readings are matched to the curves of"
            f" {counted(len(self.curves.table), 'unit')} that ran to failure, whose lives and"
            " levels at failure vary."
        )

    def evidence(self, confidence: float) -> list[dict[str, list[str]]]:
        data, (start, top, bend, _) = self.data, self.curves.table.T
        rows = {
            with_unit("Life", data.time_unit): data.time[data.last[self._histories]],
            with_unit("Level when new", data.wear_unit): data.reading(start),
            with_unit("Level at failure", data.wear_unit): data.reading(top),
            "Rate at failure over that when new": np.exp(np.sinh(bend)),
        }
        table = {"Among the units that failed": list(rows)}
        for title, fraction in (("Least", 0), ("Median", 0.5), ("Most", 1)):
            table[title] = [number(np.quantile(values, fraction)) for values in rows.values()]
        return [table]

    def _matched(self, rows: Array) -> list[Match]:
        if fresh := [row for row in dict.fromkeys(rows.tolist()) if row not in self._matches]:
            blocks = Blocks.at(self.data, np.array(fresh))
            for case, row in enumerate(fresh):
                seen = blocks.count[:, case] > 0
                columns = (one[seen, case] for one in (blocks.time, blocks.level, blocks.count))
                self._matches[row] = self._matcher.match(self.data.time[row], *columns)
        return [self._matches[row] for row in rows.tolist()]


def _distribution(match: Match) -> tuple[Array, Array]:
    """Lives left, and the chance of having failed by each."""
    weights, half_step = match.weights.sum(axis=1), np.sqrt(match.left[1] / match.left[0])
    edges = np.append(match.left[0] / half_step, match.left * half_step)
    return edges, np.append(0, np.cumsum(weights))
