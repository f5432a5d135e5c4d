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
