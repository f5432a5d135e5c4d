"""The track record: cut the units' readings short, forecast, and compare with what happened."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from scipy import special

from relia_core.arrays import Array
from relia_core.degradation.data import WearData
from relia_core.degradation.model import LifeLeft, WearModel
from relia_core.degradation.outlook import has_failed, tails
from relia_core.degradation.scenarios import Scenario
from relia_core.degradation.threshold import Threshold
from relia_core.errors import ReliaError

_FOLDS, _MOST_TESTED = 3, 200
# With fewer failures than this, all units are tested, against the wear that they have reached.
_LEAST_FAILURES = 3


@dataclass(frozen=True, eq=False)
class Record:
    """For each unit tested, the true time left at the cut, and the forecast with its interval."""

    units: Array
    truth: Array
    lower: Array
    median: Array
    upper: Array
    confidence: float

    @property
    def held(self) -> Array:
        """Whether each interval held the truth."""
        return (self.lower <= self.truth) & (self.truth <= self.upper)

    @property
    def too_early(self) -> int:
        """How many units came to their end before the interval."""
        return int((self.truth < self.lower).sum())

    @property
    def error(self) -> float:
        """By what share of the true time the median is usually off."""
        return float(np.median(np.abs(self.median / self.truth - 1)))

    @property
    def is_poor(self) -> bool:
        """Whether clearly fewer intervals held than they should, and too few for bad luck."""
        chance = special.bdtr(self.held.sum(), len(self.truth), self.confidence)
        return bool(chance < 0.05 and self.held.mean() < self.confidence - 0.1)


@dataclass(frozen=True, eq=False)
class Backtest:
    """Forecasts made at the share ``cut`` of each unit's time, by models that saw nothing later
    of that unit. Unless ``to_failure``, they are of the time to the wear that it has since reached.
    """

    cut: float
    to_failure: bool
    units: Array
    truth: Array
    lives: list[LifeLeft]

    def record(self, confidence: float) -> Record:
        """How the intervals of this confidence did."""
        lower, _, upper = np.vstack([life.quantiles(tails(confidence)) for life in self.lives]).T
        median = np.concatenate([life.median() for life in self.lives])
        return Record(self.units, self.truth, lower, median, upper, confidence)


def backtest(
    model: WearModel,
    refit: Callable[[WearData], WearModel],
    threshold: Threshold | None,
    cut: float = 0.5,
) -> Backtest | None:
    """None where no unit has enough readings to be cut.

    Failed units are cut a few at a time, while the others keep their readings. In a fleet with
    hardly any failure all are cut at once, since then no unit has an older one to learn from.
    """
    data, failed = model.data, has_failed(model, threshold)
    to_failure = threshold is None or failed.sum() >= _LEAST_FAILURES
    ends, levels = _ends(model, threshold)
    begins = data.time[data.first]
    known = data.time <= (begins + cut * (ends - begins) * (1 + 1e-9))[data.unit]
    counts = np.bincount(data.unit, known).astype(int)
    tested = np.flatnonzero((counts >= 2) & (failed | (not to_failure)))
    tested = tested[:: -(-len(tested) // _MOST_TESTED) or 1]
    folds = [tested[start::_FOLDS] for start in range(_FOLDS)] if to_failure else [tested]
    units, lives = [], []
    for fold in filter(len, folds):
        whole = ~np.isin(data.unit, fold) & to_failure
        earlier = data.take(np.flatnonzero(known | whole))
        with suppress(ReliaError):
            if threshold is None and not earlier.ended.any():
                continue
            fitted, rows = refit(earlier), earlier.last[fold]
            if levels is not None:
                short_of_it = fitted.level_at(rows) < levels[fold]
                fold, rows = fold[short_of_it], rows[short_of_it]
            if not len(fold):
                continue
            scenario = Scenario(fitted.usual_future)
            life = fitted.life_left(rows, None if levels is None else levels[fold], scenario)
            if not np.isnan(life.reliability([data.interval])).any():
                units.append(fold)
                lives.append(life)
    if not lives:
        return None
    tested = np.concatenate(units)
    truth = ends[tested] - data.time[data.first[tested] + counts[tested] - 1]
    return Backtest(cut, bool(to_failure), tested, truth, lives)


def _ends(model: WearModel, threshold: Threshold | None) -> tuple[Array, Array | None]:
    """When each unit reached the threshold, or else its last reading; and its level then."""
    data = model.data
    times = data.time[data.last]
    if threshold is None:
        return times, None
    limits = threshold.levels(data)
    beyond = np.flatnonzero((data.level >= limits[data.unit]) & ~data.wild)
    units, places = np.unique(data.unit[beyond], return_index=True)
    levels = np.where(data.ended, limits, np.minimum(model.level_at(data.last), limits))
    if len(units):
        rows = beyond[places]
        before = np.maximum(rows - 1, data.first[units])
        # A noisy reading crosses early. The true wear at that reading is then what is forecast.
        low, high = model.level_at(before), model.level_at(rows)
        share = np.divide(limits[units] - low, high - low, out=np.ones(len(rows)), where=high > low)
        share = np.clip(share, 0, 1)
        times[units] = data.time[before] + share * (data.time[rows] - data.time[before])
        levels[units] = low + share * (high - low)
    return times, levels
