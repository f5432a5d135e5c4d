"""The life model that a plan rests on: fitted to the life data, handed on, or typed."""

from dataclasses import dataclass, replace
from functools import cached_property

from relia_core.analyses.planner import settings
from relia_core.analyses.settings import CONFIDENCE
from relia_core.analyses.weibull.lives import ChosenLives, Fitting, choose_fitting, choose_lives
from relia_core.analyses.weibull.words import parameter_line, summarise
from relia_core.answers.answer import Answer
from relia_core.answers.inputs import Inputs
from relia_core.formatting import listing, short
from relia_core.life.models.base import Distribution
from relia_core.life.result import Confidence, LifeFit
from relia_core.maintenance.advice import Evidence, weigh_evidence
from relia_core.maintenance.plant.records import PartHistory, Plant
from relia_core.maintenance.practice import Practice
from relia_core.maintenance.replacement import typed_weibull
from relia_core.notes import Note


@dataclass(frozen=True, eq=False)
class Basis:
    """Only a life model that was fitted here has its ``fit`` and its ``lives``.

    Lives from a log also have their ``history``.
    """

    life: Distribution
    unit: str
    confidence: Confidence
    credit: str
    notes: tuple[Note, ...] = ()
    fit: LifeFit | None = None
    lives: ChosenLives | None = None
    history: PartHistory | None = None

    @cached_property
    def evidence(self) -> Evidence:
        """A life that was not fitted here is taken at its word."""
        return weigh_evidence(self.fit, self.confidence) if self.fit else Evidence("assumed")

    @property
    def practice(self) -> Practice:
        """Without a log, parts are taken to run to failure today."""
        return self.history.practice if self.history else Practice()

    def under(self, plan: Answer) -> Answer:
        """The plan with this model's warnings and credit."""
        record = (("Life model", self.credit),)
        notes, remarks = (*plan.notes, *self.notes), (*plan.remarks, self.credit)
        plan = replace(plan, notes=notes, remarks=remarks, record=record)
        return self.lives.named(plan) if self.lives else plan


def choose_basis(inputs: Inputs) -> Basis:
    """The life model that the user chose."""
    known = {f"fit {name}": (name, life) for name, life in inputs.handed_on.lives.items()}
    options = {"data": "The life data", "typed": "Typed β and η"}
    choice = inputs[
        settings.LIFE.given(options=options | {key: name for key, (name, _) in known.items()})
    ]
    if choice == "data":
        return _fitted(inputs)
    if choice == "typed":
        beta, eta, unit = inputs[settings.BETA], inputs[settings.ETA], inputs[settings.UNIT]
    else:
        life = inputs.known_life(known[choice][0])
        beta, eta, unit = life.beta, life.eta, life.unit
    credit = f"Weibull with β {short(beta, 4)} and η {short(eta, 4)}, taken as exact."
    return Basis(
        inputs.cached(typed_weibull)(beta, eta), unit, Confidence(inputs[CONFIDENCE]), credit
    )


def _fitted(inputs: Inputs) -> Basis:
    lives = choose_lives(inputs)
    fitting, confidence = choose_fitting(inputs)
    fit = inputs.cached(Fitting.fit)(fitting, lives.data)
    notes = inputs.cached(summarise)(fit, confidence).notes
    if len(groups := list(lives.data.group_rows)) > 1:
        text = (
            f"This pools {listing(groups, 4)} as one kind of part. If their lives differ, choose a"
            " group in the sidebar."
        )
        notes = (Note("groups-pooled", text), *notes)
    credit = f"{lives.credit} {fit.description}: {parameter_line(fit)}."
    plant = lives.read.plant
    history = inputs.cached(Plant.history)(plant, lives.group) if plant else None
    life, unit = fit.solution.distribution, lives.data.unit
    return Basis(life, unit, confidence, credit, notes, fit, lives, history)
