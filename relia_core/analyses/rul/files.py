"""The wear readings with their histories and their stress log, and their failure threshold."""

from dataclasses import dataclass, replace
from typing import Any

from relia_core.analyses.data_kinds import HISTORY, STRESSES, WEAR
from relia_core.analyses.rul import settings
from relia_core.answers.inputs import Inputs
from relia_core.answers.sources import DataKind, FileChoice, Source
from relia_core.degradation.data import WearData
from relia_core.degradation.fitting import require_steps
from relia_core.degradation.histories.pooling import with_histories
from relia_core.degradation.threshold import Threshold, guessed_threshold, may_be_wear
from relia_core.errors import Unanswered
from relia_core.formatting import short
from relia_core.notes import Note
from relia_core.tables.wear.reader import Purpose, WearReading


@dataclass(frozen=True)
class WearInput:
    """``data`` includes any histories. ``log`` is the user's stress log, which is not yet read."""

    source: Source
    data: WearData
    credit: str
    log: Source | None


def read_files(inputs: Inputs) -> WearInput:
    """The user's further files never go with an example's readings."""
    source = inputs.source(WEAR)
    history = _own_file(
        inputs,
        HISTORY,
        "Units that ran to failure",
        "Readings like those above, in which each unit failed at its last one.",
    )
    log = _own_file(
        inputs,
        STRESSES,
        "Stress log",
        "Temperatures, loads and the like over time. The control charts use the same file.",
    )
    if source.example:
        history = log = None
    no_threshold, past = inputs.peek(settings.THRESHOLD) is None, None
    if history:
        past = _read(inputs, HISTORY, history, Purpose(no_threshold, all_failed=True), "Histories")
    data, credit = (
        _read(inputs, WEAR, source, Purpose(no_threshold, histories=past)).data,
        source.credit,
    )
    if history and past:
        data, credit = (
            inputs.cached(with_histories)(data, past.data),
            f"{credit} Histories: {history.name}.",
        )
    require_steps(data)
    return WearInput(source, data, credit, log)


def choose_threshold(inputs: Inputs, wear: WearInput) -> tuple[Threshold | None, tuple[Note, ...]]:
    """The threshold with any note on it; None where failure is learnt from units that failed."""
    data, learns = wear.data, bool(wear.data.ended.any())
    if data.indicators:
        return None, ()
    empty = "Learnt from the failures" if learns else "Enter the limit"
    usual = wear.source.preset.get("threshold")
    value = inputs[settings.THRESHOLD.given(unit=data.wear_unit, default=usual, placeholder=empty)]
    if value is None:
        if learns:
            return None, ()
        raise Unanswered(
            "Enter the failure threshold in the sidebar: the reading at which a part has failed."
            " Or add readings of units that ran to failure."
        )
    question = settings.THRESHOLD_IS
    if meaning := inputs[question.given(default=None) if may_be_wear(data, value) else question]:
        return Threshold(value, meaning == "wear"), ()
    if inputs[settings.THRESHOLD_GUESSED] and (guess := guessed_threshold(data, value)):
        text = f"{short(value)} is taken as the wear allowed. Confirm that in the sidebar."
        return guess, (Note("threshold-guessed", text),)
    raise Unanswered(
        f"Is {short(value)} the reading at which a part has failed, or the wear allowed from new?"
        " Choose in the sidebar."
    )


def _own_file(inputs: Inputs, kind: DataKind[Any], label: str, explanation: str) -> Source | None:
    source = inputs.sources.get(kind.slot)
    own = None if source is None or source.example else source
    return inputs.ask_for(FileChoice(kind, own, label, explanation, "optional"))


def _read(
    inputs: Inputs, kind: DataKind[WearReading], source: Source, purpose: Purpose, about: str = ""
) -> WearReading:
    return inputs.read(replace(kind, guess_roles=purpose.roles), source, purpose, about=about)
