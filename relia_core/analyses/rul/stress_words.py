"""The effect of stress on wear, and of limits on it, in words and tables."""

from collections.abc import Iterator, Sequence

import numpy as np

from relia_core.analyses.rul.words import moment_text, risk_text
from relia_core.degradation.data import WearData
from relia_core.degradation.scenarios import Limit
from relia_core.degradation.stresses.effects import Conditions, Effect
from relia_core.degradation.stresses.limits import LimitCurve
from relia_core.formatting import level, listing, number, short
from relia_core.monitoring.log import Stress
from relia_core.notes import Note

_LAWS = {"arrhenius": "Arrhenius", "exponential": "Exponential", "power": "Power", "": ""}


def amount(stress: Stress, value: float) -> str:
    """'79 °C'."""
    return f"{short(value, 3)} {stress.unit}".strip()


def effects_text(effects: Sequence[Effect]) -> str:
    """'Temperature: 10 °C more wears 1.6 times as fast; no effect of Vibration is shown.'"""
    parts = []
    for effect in effects:
        if effect.law:
            way = "less" if effect.harms_when_low else "more"
            factor = max(effect.factor, 1 / effect.factor)
            parts.append(
                f"{effect.stress.name}: {amount(effect.stress, effect.step)} {way} wears"
                f" {number(factor, 2 if factor > 1.15 else 3)} times as fast"
            )
    if unshown := [effect.stress.name for effect in effects if not effect.law]:
        parts.append(f"{'no' if parts else 'No'} effect of {listing(unshown, 4)} is shown")
    return f"{'; '.join(parts)}."


def effects_table(effects: Sequence[Effect], confidence: float) -> dict[str, list[str]]:
    """Each stress's factor on the wear rate, with its bounds."""
    rows = [
        (
            effect.stress.name,
            f"{short(effect.seen[0], 3)} to {amount(effect.stress, effect.seen[1])}",
            f"× {number(effect.factor, 3)} for {amount(effect.stress, effect.step)} more"
            if effect.law
            else "none shown",
            f"{number(effect.lower, 3)} to {number(effect.upper, 3)}" if effect.law else "",
            _LAWS[effect.law],
        )
        for effect in effects
    ]
    titles = (
        "Stress",
        "Wear measured at",
        "Effect on the rate",
        f"{level(confidence)} bounds",
        "Law",
    )
    return dict(zip(titles, map(list, zip(*rows, strict=True)), strict=True))


def conditions_text(data: WearData, unit: int, effects: Sequence[Effect], now: Conditions) -> str:
    """The conditions under which a unit runs, as far as they matter."""
    name = data.names[unit]
    levels = [
        f"{effect.stress.name} {amount(effect.stress, mean)}"
        for effect, mean in zip(effects, now.mean, strict=True)
        if effect.law
    ]
    if not levels:
        return ""
    if now.until is None:
        return f"{name} has no log, and is taken to run as the others do, at {listing(levels)}."
    since = "over its whole log" if now.since is None else f"since {moment_text(data, now.since)}"
    return f"{name} has run at {listing(levels)} {since}, and is taken to go on so."


def limits_text(effects: Sequence[Effect], limits: Sequence[Limit]) -> str:
    """The operating limits of a what-if."""
    stresses, parts = {effect.stress.name: effect.stress for effect in effects}, []
    for limit in limits:
        side, value = ("below", limit.high) if np.isfinite(limit.high) else ("above", limit.low)
        stress = stresses[limit.stress]
        parts.append(f"{stress.name} at or {side} {short(float(value))} {stress.unit}".strip())
    return f"The what-if keeps {listing(parts)}, from the log's end on." if parts else ""


def idle_limits(effects: Sequence[Effect], limits: Sequence[Limit]) -> Iterator[Note]:
    """The limits that gain nothing, and why."""
    by_name = {effect.stress.name: effect for effect in effects}
    for limit in limits:
        if not by_name[limit.stress].law:
            yield Note(
                "idle-limit", f"No effect of {limit.stress} is shown, so its limit changes nothing."
            )
        elif by_name[limit.stress].harms_when_low and np.isfinite(limit.high):
            yield Note(
                "harmful-limit",
                f"Wear is faster when {limit.stress} is low, so this limit shortens the life.",
            )


def stress_doubts(
    data: WearData, unit: int, effects: Sequence[Effect], coming: Conditions
) -> Iterator[Note]:
    """Where a unit's future conditions go beyond what is known."""
    name = data.names[unit]
    for effect, mean, beyond in zip(effects, coming.mean, coming.extrapolated, strict=True):
        if beyond:
            stress, (low, high) = effect.stress, effect.seen
            rest = "The fitted law is carried on" if effect.law else "No effect is allowed for"
            yield (
                Note(
                    "stress-extrapolation",
                    f"Extrapolation: {name} would run at {stress.name} {amount(stress, mean)}, but"
                    f" wear was measured only at {short(low, 3)} to {amount(stress, high)}. {rest}"
                    " there.",
                )
            )
    last = (data.time if data.day is None else data.day)[data.last[unit]]
    if coming.until is not None and coming.until < last - data.interval:
        yield (
            Note(
                "old-log",
                f"The stress log of {name} ends at {moment_text(data, coming.until)}, well before"
                " its last wear reading. It may run otherwise by now.",
            )
        )


def reaching_text(curve: LimitCurve, time: float, chance: float, risk: float, target: str) -> str:
    """A unit's ``chance`` of reaching a shutdown at ``time``, and the limit that gets it there."""
    effect, limit = curve.effect, curve.reaching(time, risk)
    side, goal = "above" if effect.harms_when_low else "below", f"a risk of {level(risk)}"
    odds = f"Its risk of failing before {target} is {risk_text(1 - chance)}."
    if limit is None:
        return (
            f"{odds} No limit on {effect.stress.name} gets it there at {goal}, not even"
            f" {amount(effect.stress, curve.limits[0])}."
        )
    if limit == curve.limits[-1]:
        return f"{odds} It needs no limit on {effect.stress.name} for {goal}."
    # Rounded to the safe side, in steps of about a hundredth of the range.
    step = 10.0 ** np.floor(np.log10(np.ptp(curve.limits) / 20))
    limit = step * (np.ceil(limit / step) if effect.harms_when_low else np.floor(limit / step))
    text = f"{short(limit)} {effect.stress.unit}".strip()
    beyond = "" if effect.seen[0] <= limit <= effect.seen[1] else " That is an extrapolation."
    return f"{odds} For {goal}, keep {effect.stress.name} at or {side} {text}.{beyond}"
