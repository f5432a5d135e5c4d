"""The bathtub model from typed parameters, as tested and at use conditions."""

import numpy as np

from relia_core.analyses.hazard import settings
from relia_core.answers.answer import Answer
from relia_core.answers.captions import with_footnote
from relia_core.answers.inputs import Inputs
from relia_core.answers.parts import Plot, ResultTable
from relia_core.answers.values import Value
from relia_core.arrays import WORKABLE
from relia_core.errors import ReliaError
from relia_core.figures.hazard import typed_rate_plot
from relia_core.formatting import number, short
from relia_core.life.engine import quantities
from relia_core.life.models.base import Distribution
from relia_core.life.models.typed_bathtub import TypedBathtub

_EXAMPLE = " It opens on an example: Bourdon tubes tested at 100 psi and used at 80 psi, in hours."


def typed_bathtub(inputs: Inputs) -> Answer:
    """Its failure rate, and the lives that follow at both conditions."""
    five = (settings.LAMBDA1, settings.BETA1, settings.LAMBDA2, settings.BETA2, settings.K)
    bathtub = TypedBathtub(*(inputs[setting] for setting in five))
    factor = inputs[settings.ACCELERATION]
    factors = {"As typed": 1.0, "In use": factor}
    lives = {name: bathtub.distribution(own) for name, own in factors.items()}
    typed, in_use = (_lives(life) for life in lives.values())
    rows = [bathtub.slowed(own) for own in factors.values()]
    table = {"Condition": list(factors)}
    for name, column in zip(("λ1", "β1", "λ2", "β2", "k"), zip(*rows, strict=True), strict=True):
        table[name] = [short(value, 5) for value in column]
    figure = typed_rate_plot(lives if factor != 1 else {"As typed": lives["As typed"]})
    return Answer(
        intro="H(t) = λ1 t^β1 + λ2 t^β2 exp(kt). The parameters are taken as exact, and lives are"
        f" in their unit of time.{_EXAMPLE}",
        values=tuple(
            Value(f"{label} in use", number(life, 5), f"as typed: {number(typed[label], 5)}")
            for label, life in in_use.items()
        ),
        plots=(Plot("typed", with_footnote(figure, "Bathtub model with typed parameters."), 360),),
        tables=(ResultTable("Parameters", table, "brief"),),
        rests_on="nothing",
    )


@np.errstate(all="ignore")
def _lives(life: Distribution) -> dict[str, float]:
    asked = quantities.mttf(life)
    mean = float(asked.restore(asked(life.theta[:, None])[0])[0])
    b10, median, late = map(float, life.quantile([0.1, 0.5, 0.99]))
    if not (WORKABLE[0] < min(mean, late) and max(mean, late) < WORKABLE[1]):
        raise ReliaError("These parameters give absurdly short or long lives. Check their values.")
    return {"Mean life (MTTF)": mean, "Median life": median, "B10 life": b10}
