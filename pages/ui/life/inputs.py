"""The life data and the confidence settings, which the life pages share."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import islice

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pages.ui import controls
from pages.ui.collecting import shown
from pages.ui.data_picker import DataKind
from pages.ui.memory import remember
from pages.ui.section import section
from pages.ui.study.source import Source
from relia_core.examples import LIFE_EXAMPLES, LIFE_TEMPLATE
from relia_core.formatting import level
from relia_core.life.bounds import BOUNDS
from relia_core.life.bounds.base import LEVELS
from relia_core.life.data import LifeData
from relia_core.life.empirical.ranks import RANKS
from relia_core.life.fitting import fit_life, has_regression
from relia_core.life.models import MODELS
from relia_core.life.result import SIDES, Confidence, LifeFit
from relia_core.tables.life.roles import ROLES, guess_roles

LIVES = DataKind(
    "lives",
    LIFE_EXAMPLES,
    LIFE_TEMPLATE,
    {"Time": (), "Status": ("Failed", "Suspended"), "Count": (), "Failure mode": (), "Group": ()},
    ROLES,
    guess_roles,
    takes_logs=True,
)
_MOST_LISTED_GROUPS = 2000


@dataclass(frozen=True)
class Fitting:
    """How to fit. Called with data, it fits them."""

    model: str = "weibull"
    method: str = "mle"
    ranks: str = "benard"
    correct_bias: bool = False

    def __call__(self, data: LifeData) -> LifeFit:
        return fit_life(
            data, self.model, self.method, ranks=self.ranks, correct_bias=self.correct_bias
        )


@dataclass(frozen=True, eq=False)
class Settings:
    """``direction`` is that of rank regression. The confidence slider goes into ``slot``."""

    fitting: Fitting
    direction: str
    sides: str
    bounds: str
    slot: DeltaGenerator

    def confidence(self, chosen: float) -> Confidence:
        """These sides and bounds, at the slider's level."""
        return Confidence(chosen, self.sides, self.bounds)


def choose_group(data: LifeData, source: Source) -> tuple[LifeData, str]:
    """The lives to analyse, all or one group's, and a line that says which they are."""
    if len(data.group_rows) < 2:
        return data, source.credit
    names = {"": "All groups"} | {
        name: name for name in islice(data.group_rows, _MOST_LISTED_GROUPS)
    }
    name = controls.select("lives.group", "Group", names)
    if not name:
        return data, source.credit
    chosen = remember("group", (data, name), lambda: data.select(data.group_rows[name]))
    return chosen, f"{source.credit} Group {name}."


def choose_settings() -> Settings:
    """The fit and its bounds."""
    models = {name: model.title for name, model in MODELS.items()}
    model = controls.select(
        "life.model",
        "Distribution",
        models,
        help="Weibull suits most parts, and tells early failure from wear-out.",
    )
    method = controls.radio(
        "life.method",
        "Method",
        {"mle": "Maximum likelihood", "regression": "Rank regression"},
        help="Maximum likelihood uses the age of every suspension. Rank regression draws the line"
        " through the points, and exists only for models that are a straight line.",
        disabled=not has_regression(model),
    )
    slot = st.container()
    with st.expander("Expert options"):
        bounds = controls.select(
            "life.bounds",
            "Bounds",
            BOUNDS,
            help="Automatic holds its confidence even with few failures.",
        )
        sides = controls.select(
            "life.sides",
            "Sides",
            {name: text.capitalize() for name, text in SIDES.items()},
            help="A one-sided lower bound supports a claim of 'at least this long'.",
        )
        direction = controls.select(
            "life.regression",
            "Regression",
            {"rrx": "X on Y (time on rank)", "rry": "Y on X (rank on time)"},
            help="IEC 61649 regresses X on Y.",
        )
        ranks = controls.select(
            "life.ranks",
            "Ranks",
            {name: text[0].upper() + text[1:] for name, text in RANKS.items()},
            help="Benard's formula is within about 1 % of the exact ranks.",
        )
        by_likelihood = method == "mle" or not has_regression(model)
        can_correct = by_likelihood and model == "weibull"
        correct = controls.tick(
            "life.correct bias",
            "Correct the bias of β",
            help="Maximum likelihood overstates the Weibull β on small samples.",
            disabled=not can_correct,
        )
    fitting = Fitting(model, "mle" if by_likelihood else direction, ranks, correct and can_correct)
    return Settings(fitting, direction, sides, bounds, slot)


def choose_confidence() -> float:
    """The confidence level, which all pages share."""
    chosen = controls.percentage(
        "confidence",
        "Confidence",
        LEVELS,
        0.9,
        help="How often bounds made in this way hold the true value.",
    )
    shown().record.append(("Confidence", level(chosen)))
    return chosen


def confidence_section(draw: Callable[[float], None], slot: DeltaGenerator) -> None:
    """Put the confidence slider into ``slot``. Moving it reruns only ``draw``."""

    def results(side: DeltaGenerator) -> None:
        with side:
            chosen = choose_confidence()
        draw(chosen)

    section(results, slot)
