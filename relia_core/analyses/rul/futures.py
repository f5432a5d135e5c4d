"""A unit's future conditions, as the what-if sliders set them."""

from dataclasses import dataclass, field, replace

import numpy as np

from relia_core.analyses.rul import settings, stress_words, words
from relia_core.analyses.rul.conditions import Stressed
from relia_core.analyses.rul.fleet import FittedFleet
from relia_core.answers.inputs import Inputs
from relia_core.arrays import Array
from relia_core.degradation.data import WearData
from relia_core.degradation.scenarios import SCENARIOS, Limit, Scenario
from relia_core.degradation.states.stress_mix import StressMix
from relia_core.degradation.states.what_if import threshold_of, with_threshold
from relia_core.degradation.stresses.effects import Conditions, Effect, StressEffects
from relia_core.degradation.stresses.limits import limit_on, limit_range
from relia_core.degradation.threshold import Threshold, least_worn
from relia_core.formatting import short, slider_range
from relia_core.monitoring.states import Harm
from relia_core.notes import Note


@dataclass(frozen=True, eq=False)
class Future:
    """The scenario without the sliders and with them, and all that is said about it.

    ``limit_places`` has where each stress's slider stands.
    """

    start: Scenario
    now: Scenario
    assumed: str = ""
    findings: tuple[str, ...] = ()
    chances: str = ""
    notes: tuple[Note, ...] = ()
    harms: list[Harm] = field(default_factory=list)
    shifts: Array = field(default_factory=lambda: np.zeros(0))
    effects: list[Effect] = field(default_factory=list)
    limit_places: dict[str, float] = field(default_factory=dict)


def under_limits(
    inputs: Inputs, fitted: FittedFleet, unit: int, kind: str, confidence: float
) -> Future:
    """The unit's own conditions, within the sliders' operating limits."""
    stresses, data, start = fitted.model.stresses, fitted.model.data, Scenario(kind)
    assert stresses is not None
    effects = stresses.effects(confidence)
    present = inputs.cached(StressEffects.conditions)(stresses, unit, start)
    limits, places = _choose_limits(inputs, effects, present, (data.names[unit], kind))
    now = replace(start, limits=limits)
    coming = stresses.conditions(unit, now) if limits else present
    running = stress_words.conditions_text(data, unit, effects, present)
    limited = stress_words.limits_text(effects, limits)
    assumed = " ".join(
        filter(None, [f"Stresses from '{fitted.stressed.log_name}'.", running, limited])
    )
    notes = (
        *stress_words.idle_limits(effects, limits),
        *stress_words.stress_doubts(data, unit, effects, coming),
    )
    findings = (stress_words.effects_text(effects), limited or running)
    return Future(start, now, assumed, findings, notes=notes, effects=effects, limit_places=places)


def among_states(
    inputs: Inputs, fitted: FittedFleet, unit: int, kind: str, *, fits_stresses: bool
) -> Future:
    """The future states, with sliders on their boundaries where the mix comes from a log."""
    stressed, data = fitted.stressed, fitted.model.data
    if kind == "mix" and (mix := stressed.mix):
        harms, shifts = _choose_boundaries(inputs, stressed, mix)
        before = mix.chances(stressed.harms, np.zeros_like(shifts), fitted=fits_stresses)
        after = mix.chances(harms, shifts, fitted=fits_stresses)
        start, now = (Scenario(chances=tuple(one.items())) for one in (before, after))
        assumed = f"States as in the stress log '{stressed.log_name}'."
        return Future(
            start,
            now,
            assumed,
            chances=words.chances_line(before, after),
            harms=harms,
            shifts=shifts,
        )
    scenario = _choose_schedule(inputs, data) if kind == "schedule" else Scenario(kind)
    if len(data.states) == 1:
        return Future(scenario, scenario)
    findings = (words.present_state_text(data, unit),) if kind == "present" else ()
    return Future(scenario, scenario, f"From now on: {SCENARIOS[kind].lower()}.", findings)


def what_if_threshold(inputs: Inputs, data: WearData, threshold: Threshold) -> Threshold:
    """The threshold, moved by up to a third of the way to it."""
    value, slider = threshold.value, settings.WHAT_IF_FAILURE.given(unit=data.wear_unit)
    span = abs(value - float(data.reading(least_worn(data))))
    if threshold.is_wear:
        span, slider = value, slider.given(label="What if the wear allowed is")
    low, high, step = slider_range(value - span / 3, value + span / 3)
    if value > 0 and data.reading(data.level).min() >= 0:
        low = max(low, 0.0)
    return replace(threshold, value=inputs[slider.departing(value, low, high, step)])


def _choose_limits(
    inputs: Inputs, effects: list[Effect], now: Conditions, basis: tuple[str, ...]
) -> tuple[tuple[Limit, ...], dict[str, float]]:
    limits, places = [], {}
    # The stresses that matter come first.
    for place, effect in sorted(enumerate(effects), key=lambda pair: not pair[1].law):
        name, unit = effect.stress.name, effect.stress.unit
        low, high, step = limit_range(effect, now.least[place], now.most[place])
        side, loose = ("above", low) if effect.harms_when_low else ("below", high)
        explanation = (
            f"An operating limit, from the end of the log on. {short(loose)} is no limit. It helps"
            " only if this stress causes the wear, and is not just a sign of it."
        )
        slider = settings.LIMIT.given(
            name, subject=f"{name} at or {side}", unit=unit, help=explanation
        )
        places[name] = inputs[slider.departing(loose, low, high, step).given(basis=basis)]
        if places[name] != loose:
            limits.append(limit_on(effect, places[name]))
    return tuple(limits), places


def _choose_boundaries(
    inputs: Inputs, stressed: Stressed, mix: StressMix
) -> tuple[list[Harm], Array]:
    """Where each stress's state begins, and how far the stress itself is moved."""
    harms, shifts = [], []
    for stress, harm, usual, ends in zip(
        mix.stresses, stressed.harms, mix.mean, mix.ranges(stressed.harms), strict=True
    ):
        low, high, step = slider_range(*ends)
        start, reach = float(threshold_of(harm)), round((high - low) / 2 / step) * step
        boundary = settings.STATE_BOUNDARY.given(stress.name, subject=stress.name, unit=stress.unit)
        harms.append(with_threshold(harm, inputs[boundary.departing(start, low, high, step)]))
        subject = f"{stress.name} level, change from {usual:.4g}"
        level = settings.STRESS_LEVEL.given(stress.name, subject=subject, unit=stress.unit)
        shifts.append(inputs[level.departing(0.0, -reach, reach, step).given(basis=(start,))])
    return harms, np.array(shifts)


def _choose_schedule(inputs: Inputs, data: WearData) -> Scenario:
    start = {"State": list(reversed(data.states[:2])), "For": [2 * data.interval] * 2}
    grid = settings.SCHEDULE.given(
        data.time_unit,
        *data.states,
        default=start,
        choices={"State": data.states},
        units={"For": data.time_unit},
    )
    columns = inputs[grid]
    times = np.array(columns["For"], dtype=float).tolist()
    return Scenario("schedule", schedule=tuple(zip(times, map(str, columns["State"]), strict=True)))
