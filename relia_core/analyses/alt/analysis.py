"""Fit the test with the chosen laws, and give the life at the use condition."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from relia_core.alt.checks import check_levels
from relia_core.alt.fitting import fit_alt
from relia_core.alt.laws import GENERAL, LARGEST_KNOWN, LAWS, TEMPERATURES, Relation
from relia_core.alt.questions import along, stress_range
from relia_core.alt.result import AltFit
from relia_core.analyses.alt import settings, tabs, words
from relia_core.analyses.alt.case import AltCase
from relia_core.analyses.data_kinds import ACCELERATED
from relia_core.analyses.offers import DRAWS, as_pairs
from relia_core.analyses.settings import CONFIDENCE
from relia_core.answers.answer import Answer
from relia_core.answers.handed_on import Acceleration
from relia_core.answers.inputs import Inputs
from relia_core.answers.parts import Action
from relia_core.arrays import Array
from relia_core.errors import ReliaError, Unanswered
from relia_core.figures import accelerated as figures
from relia_core.formatting import listing, short
from relia_core.life.result import Confidence
from relia_core.notes import Note
from relia_core.tables.alt.reader import AltReading
from relia_core.tables.system_table import KnownLife

Laws = tuple[tuple[str, str], ...]
Known = tuple[float | None, ...]


def analyse(inputs: Inputs) -> Answer:
    """The answer, and the life–stress plot with its what-if sliders."""
    inputs.hand_on(acceleration=None)
    source = inputs.source(ACCELERATED)
    read = inputs.read(ACCELERATED, source)
    # An example's settings no longer hold once its columns are given other roles.
    preset = {} if source.options.roles else source.preset
    laws = _choose_laws(inputs, read, preset)
    model, method = "lognormal", "ls"
    if not inputs.peek(settings.LEAST_SQUARES):
        usual = preset.get("model", settings.MODEL.default)
        model, method = inputs[settings.MODEL.given(default=usual)], "mle"
    confidence = Confidence(inputs[CONFIDENCE], bounds=inputs[settings.KIND_OF_BOUNDS])
    inputs.offer(settings.LEAST_SQUARES)
    known = _choose_known(inputs, read, laws)
    relation = _relation(read, laws, known)
    typed = _choose_use(inputs, relation, preset)
    fit = inputs.cached(fit_alt)(read.study, relation, model, method)
    if np.isnan(typed).any():
        raise Unanswered("Enter the stress under which the units will be used.")
    how = Acceleration(laws, model, method, tuple(typed.tolist()), known)
    _offer(inputs, source.series_name, fit, how)

    use = _what_if(inputs, fit, typed)
    checks = inputs.cached(check_levels)(fit)
    details = inputs.cached(words.parameter_values)(fit, confidence)
    answer = inputs.cached(words.alt_summary)(fit, checks, use, confidence, details)
    if is_moved := bool((use != typed).any()):
        ratio = short(float(fit.factors(use, typed)[0]), 3)
        answer = answer.as_what_if(f"That is {ratio} times the life at {relation.text(typed)}.")
    reset = Action(
        "Reset the sliders", dict.fromkeys(inputs.what_if_keys()), "beside", not is_moved
    )
    case = AltCase(fit, checks, typed, use, confidence, answer, source.credit)
    place = case.choose_stress(inputs, settings.PLOT_AGAINST)
    # The curves do not depend on the slider of their own stress.
    held = along(use, place, typed[place])[0]
    curves = inputs.cached(figures.life_stress_plot)(fit, held, place, confidence)
    return replace(
        answer,
        notes=(*_assumed_units(read, relation), *answer.notes),
        plots=(case.plot("life-stress", figures.with_use_marked(curves, fit, use, place)),),
        actions=(reset,),
        record=(("Use condition", relation.text(use)),),
        tabs={title: partial(tab, case) for title, tab in tabs.tabs_for(fit).items()},
    )


def handed_on_test(inputs: Inputs) -> tuple[AltFit, Array]:
    """The test as it was last shown, and its use condition."""
    how, read = (
        inputs.handed_on.acceleration,
        inputs.read_unseen(ACCELERATED, inputs.sources["accelerated"]),
    )
    if how is None or len(how.laws) != len(read.stresses):
        raise ReliaError("Open the page 'Accelerated test' first.")
    relation = _relation(read, how.laws, how.known)
    fit = inputs.cached(fit_alt)(read.study, relation, how.model, how.method)
    return fit, np.array(how.use)


def _choose_laws(inputs: Inputs, read: AltReading, preset: Mapping[str, Any]) -> Laws:
    """The law and the degrees of each stress."""
    chosen = []
    for place, column in enumerate(read.stresses):
        options = {
            name: law.title
            for name, law in LAWS.items()
            if (not law.thermal or column.unit in ("", *TEMPERATURES))
            and (name != GENERAL or len(read.stresses) == 2)
        }
        usual = preset["laws"][place] if "laws" in preset else column.usual_law
        law = inputs[
            settings.LAW.given(
                place, column.column, subject=column.name, options=options, default=usual
            )
        ]
        degrees = settings.DEGREES.given(place, column.column, subject=column.name)
        chosen.append((law, inputs[degrees] if column.needs_unit(law) else degrees.default))
    return tuple(chosen)


def _choose_known(inputs: Inputs, read: AltReading, laws: Laws) -> Known:
    """Each stress's given coefficient. Its control is in view where it is needed, or in force."""
    study = read.study
    known: list[float | None] = []
    lacking: list[str] = []
    telling = study.levels if study.steps is not None else study.levels[study.failures > 0]
    is_general = any(law == GENERAL for law, _ in laws)
    for place, (column, (law, _)) in enumerate(zip(read.stresses, laws, strict=True)):
        key = LAWS[law].key
        if is_general or key not in LARGEST_KNOWN:
            known.append(None)
            continue
        setting = settings.KNOWN.given(
            place,
            column.column,
            key,
            subject=f"{key.replace('_', ' ')} for {column.name}",
            unit="eV" if LAWS[law].thermal else "",
            most=float(LARGEST_KNOWN[key]),
        )
        if len(np.unique(telling[:, place])) == 1:
            setting = setting.given(place="top", placeholder="Needed")
            lacking += [setting.subject] if inputs.peek(setting) is None else []
        elif inputs.peek(setting) is not None:
            setting = setting.given(place="top")
        known.append(inputs[setting])
    if lacking:
        raise Unanswered(
            f"Enter the known {listing(lacking)}. Only one level has failures, so the test cannot"
            " show how that stress shortens life. The Weibull page gives the life at that level."
        )
    return tuple(known)


def _relation(read: AltReading, laws: Laws, known: Known) -> Relation:
    stresses = [one.with_law(*law) for one, law in zip(read.stresses, laws, strict=True)]
    for place, size in enumerate(known):
        if size is not None:
            stresses[place] = stresses[place].with_known(size)
    return Relation(tuple(stresses))


def _choose_use(inputs: Inputs, relation: Relation, preset: Mapping[str, Any]) -> Array:
    """The use condition, with NaN for a stress that is not yet typed."""
    known = preset.get("use", (None, None))
    values = [
        inputs[
            settings.USE.given(
                place, one.name, subject=one.name, unit=one.unit, default=known[place]
            )
        ]
        for place, one in enumerate(relation.stresses)
    ]
    return np.array(values, dtype=float)


def _what_if(inputs: Inputs, fit: AltFit, typed: Array) -> Array:
    """The use condition, as the sliders have moved it."""
    values = []
    for place, stress in enumerate(fit.relation.stresses):
        slider = settings.WHAT_IF.given(place, stress.name, subject=stress.name, unit=stress.unit)
        values.append(
            inputs[slider.departing(float(typed[place]), *stress_range(fit, typed, place))]
        )
    return np.array(values)


def _assumed_units(read: AltReading, relation: Relation) -> list[Note]:
    advice = "Change that in the sidebar if it is not."
    return [
        Note("assumed-celsius", f"{stress.name} names no unit, and is read in °C. {advice}")
        for column, stress in zip(read.stresses, relation.stresses, strict=True)
        if stress.unit == "°C" and not column.unit
    ]


def _draws_at_use(fit: AltFit, use: tuple[float, ...]) -> tuple[tuple[float, float], ...]:
    return as_pairs(fit.draws_at(np.array(use), DRAWS))


def _offer(inputs: Inputs, name: str, fit: AltFit, how: Acceleration) -> None:
    """Hand on the test's factors and, if it is a Weibull or an exponential, its life at use."""
    lives, name, data = dict(inputs.handed_on.lives), f"{name}, at use stress", fit.study.data
    found = fit.model.as_weibull(fit.at(np.array(how.use)).parameters)
    if found and 0 < found[1] < np.inf:
        draws = inputs.cached(_draws_at_use)(fit, how.use)
        lives[name] = KnownLife(*found, data.unit, data.failures, draws)
    else:
        lives.pop(name, None)
    inputs.hand_on(acceleration=how, lives=lives)
