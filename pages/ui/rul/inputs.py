"""The remaining-life page's settings."""

from dataclasses import dataclass, replace

import streamlit as st

from pages.ui import controls
from pages.ui.life.inputs import choose_confidence
from pages.ui.study.source import Source
from pages.ui.study.state import work
from relia_core.degradation.data import WearData
from relia_core.degradation.fitting import PROCESSES
from relia_core.degradation.outlook import ForecastTerms
from relia_core.degradation.threshold import MEANINGS, Threshold, guessed_threshold, may_be_wear
from relia_core.errors import ReliaError
from relia_core.formatting import short, with_unit


class Unanswered(ReliaError):
    """The page needs an answer from the sidebar before it can forecast."""


@dataclass(frozen=True)
class ExpertOptions:
    """The choices that most users never need."""

    process: str
    separate: bool
    accelerating: bool
    alone: bool
    fitted_stresses: bool

    @property
    def is_automatic(self) -> bool:
        """Whether no process is chosen, by name or by one of its variants."""
        return self.process == "auto" and not (self.separate or self.accelerating)


def choose_threshold(data: WearData, source: Source) -> tuple[Threshold | None, tuple[str, ...]]:
    """The threshold with any note on it; None where failure is learnt from units that failed."""
    if data.indicators:
        return None, ()
    learns = bool(data.ended.any())
    value = controls.number(
        "wear.threshold",
        with_unit("Failure threshold", data.wear_unit),
        source.example.settings.get("threshold") if source.example else None,
        -1e15,
        1e15,
        help="Where a part counts as failed. With units that ran to failure it can stay empty.",
        placeholder="Learnt from the failures" if learns else "Enter the limit",
    )
    if value is None:
        if learns:
            return None, ()
        raise Unanswered(
            "Enter the failure threshold in the sidebar: the reading at which a part has failed."
            " Or add readings of units that ran to failure."
        )
    name, label = "wear.threshold is", "This threshold is"
    if not may_be_wear(data, value):
        return Threshold(value, controls.radio(name, label, MEANINGS) == "wear"), ()
    if meaning := controls.open_question(name, label, MEANINGS):
        return Threshold(value, meaning == "wear"), ()
    if work().get("wear.threshold guessed") and (guess := guessed_threshold(data, value)):
        return guess, (
            f"{short(value)} is taken as the wear allowed. Confirm that in the sidebar.",
        )
    raise Unanswered(
        f"Is {short(value)} the reading at which a part has failed, or the wear allowed from new?"
        " Choose in the sidebar."
    )


def choose_asked(data: WearData) -> ForecastTerms:
    """The next inspection, the accepted risk and the confidence."""
    horizon = controls.number(
        ("wear.horizon", data.time_unit),
        with_unit("Next inspection in", data.time_unit),
        data.interval,
        data.interval / 1000,
        data.interval * 1000,
        data.interval / 4,
        help="Counted from the unit's last reading.",
    )
    risk = controls.percentage(
        "rul.risk",
        "Accepted risk",
        (0.001, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2),
        0.01,
        help="The chance of a failure before the inspection that you can live with.",
    )
    return ForecastTerms(choose_confidence(), horizon, risk)


def choose_expert_options() -> ExpertOptions:
    """The expert options."""
    with st.expander("Expert options"):
        process = controls.select(
            "rul.process",
            "Process",
            PROCESSES,
            help="The two processes take all units to be alike. Automatic does not.",
        )
        model = ExpertOptions(
            process,
            controls.tick("rul.separate", "A scale for each state", help="Of a gamma process."),
            controls.tick(
                "rul.accelerating", "Accelerating wear", help="A gamma process in a power of age."
            ),
            controls.tick(
                "rul.alone",
                "Fit this unit by itself",
                help="For a unit that has nothing in common with the others.",
            ),
            controls.tick(
                "rul.fitted stresses",
                "Fit distributions to the stresses",
                help="For states: normal or Poisson, in place of the log's own readings.",
            ),
        )
    return replace(model, separate=False, accelerating=False) if process == "wiener" else model
