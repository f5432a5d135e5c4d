"""Life left against an operating limit, and the limit that reaches a given time."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache

import numpy as np

from relia_core.arrays import Array
from relia_core.degradation.model import LifeLeft, WearModel
from relia_core.degradation.outlook import life_at
from relia_core.degradation.scenarios import Limit, Scenario
from relia_core.degradation.stresses.effects import Effect
from relia_core.degradation.threshold import Threshold
from relia_core.formatting import slider_range

_POINTS = 21


class LimitCurve:
    """The life left at each of ``limits``, which run from the strictest to none at all.

    Results are kept, since the limit's own slider moves along an unchanged curve.
    """

    def __init__(self, effect: Effect, limits: Array, life_at: Callable[[Array], LifeLeft]) -> None:
        self.effect, self.limits, self._life_at = effect, limits, life_at
        self.quantiles = cache(life_at(limits).quantiles)
        self.reaching = cache(self._reaching)

    def _reaching(self, time: float, risk: float) -> float | None:
        """The loosest limit at which the risk of failing within ``time`` is accepted.

        It is the last of ``limits`` where none is needed, and None where the strictest falls short.
        """
        falls_short = self.quantiles((risk,))[:, 0] < time
        if falls_short[0]:
            return None
        if not falls_short.any():
            return float(self.limits[-1])
        place = int(falls_short.argmax())
        finer = np.linspace(self.limits[place - 1], self.limits[place], _POINTS)
        risks = 1 - self._life_at(finer).reliability([time])[:, 0]
        return float(np.interp(risk, np.maximum.accumulate(risks), finer))


def limit_on(effect: Effect, value: float | Array) -> Limit:
    """A limit on the side on which the stress harms."""
    name = effect.stress.name
    return Limit(name, low=value) if effect.harms_when_low else Limit(name, high=value)


def limit_range(effect: Effect, least: float, most: float) -> tuple[float, float, float]:
    """Round ends and a step for a stress that now runs from ``least`` to ``most``.

    The loose end limits nothing. The strict end goes a little past where wear was measured.
    """
    low, high = effect.seen
    beyond = 0.1 * (max(high, most) - min(low, least))
    if effect.harms_when_low:
        return slider_range(least, max(high, most) + beyond)
    low = min(low, least)
    start, end, step = slider_range(low - beyond, most)
    return (max(start, step * np.ceil(low / step / 2)) if low > 0 else start), end, step


def life_against_limit(
    model: WearModel, unit: int, threshold: Threshold | None, stress: str, scenario: Scenario
) -> LimitCurve:
    """Other stresses keep the limits that the scenario gives them."""
    stresses = model.stresses
    assert stresses is not None
    now, effects = stresses.conditions(unit, Scenario(scenario.kind)), stresses.effects()
    place = [effect.stress.name for effect in effects].index(stress)
    effect = effects[place]
    low, high, _ = limit_range(effect, now.least[place], now.most[place])
    limits = np.linspace(*((high, low) if effect.harms_when_low else (low, high)), _POINTS)
    others = tuple(one for one in scenario.limits if one.stress != stress)

    def life_under(values: Array) -> LifeLeft:
        limited = replace(scenario, limits=(*others, limit_on(effect, values)))
        return life_at(model, np.full(len(values), model.data.last[unit]), threshold, limited)

    return LimitCurve(effect, limits, life_under)
