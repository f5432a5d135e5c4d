"""The settings of the hazard analysis."""

from relia_core.answers.settings import Choice, Number, Percentage
from relia_core.life.comparing.ranking import HAZARD_MODELS

MODEL = Choice[str](
    "hazard.model",
    "Model",
    options={"best": "Automatic"} | {model.name: model.title for model in HAZARD_MODELS},
    place="sidebar",
    help="Automatic is the Weibull, unless the data clearly calls for another. The bathtub model"
    " has five parameters, and the others are simpler cases of it.",
)
WORKING_AGE = Number[float](
    "lives.working age",
    "Age of a working unit",
    least=0.0,
    place="subject",
    help="The page gives the mean life that is left at this age.",
)
MARGIN = Percentage(
    "hazard.margin",
    "Useful life: rate above its lowest by at most",
    0.5,
    (0.1, 0.25, 0.5, 1.0, 2.0),
    place="expert",
    help="Sets where early life ends and wear-out starts.",
)
LAMBDA1 = Number("bathtub.lambda1", "λ1", 0.0082, 0.0, 1e6, 0.001)
BETA1 = Number("bathtub.beta1", "β1", 0.19357, 0.0, 100.0, 0.01)
LAMBDA2 = Number("bathtub.lambda2", "λ2", 0.02898, 0.0, 1e6, 0.001)
BETA2 = Number("bathtub.beta2", "β2", 0.04679, 0.0, 100.0, 0.01)
K = Number("bathtub.k", "k", 2.72e-4, 0.0, 1e3, 1e-5)
ACCELERATION = Number(
    "bathtub.acceleration",
    "Acceleration factor",
    9.35,
    1e-3,
    1e6,
    0.1,
    help="Life in use ÷ life under the conditions of the typed parameters. 1 changes nothing.",
)
