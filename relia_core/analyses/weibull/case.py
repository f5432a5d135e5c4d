"""One fit of the lives, which the Weibull analysis and all its tabs look at."""

from dataclasses import dataclass

from relia_core.analyses.weibull.lives import ChosenLives, Fitting
from relia_core.answers.answer import Answer
from relia_core.answers.captions import with_values
from relia_core.figures.description import Figure
from relia_core.life.comparing.groups import Parts
from relia_core.life.result import Confidence, LifeFit


@dataclass(frozen=True)
class LifeCase:
    """``summary`` is the answer in words and values. ``groups`` are fitted each by itself."""

    lives: ChosenLives
    fitting: Fitting
    confidence: Confidence
    fit: LifeFit
    groups: Parts | None
    summary: Answer

    def captioned(self, figure: Figure) -> Figure:
        """The figure with the fit's values above it, and its data and method below."""
        return with_values(figure, self.summary, self.lives.description)
