"""The planner's four questions."""

from relia_core.analyses.planner import plans, plant, settings
from relia_core.answers.answer import Answer
from relia_core.answers.inputs import Inputs

_QUESTIONS = {
    "replace": plans.replacement,
    "spares": plans.failures,
    "components": plant.components,
    "repairs": plant.repairs,
}


def analyse(inputs: Inputs) -> Answer:
    """The answer to the question that the user chose."""
    return _QUESTIONS[inputs[settings.QUESTION]](inputs)
