"""The planner's questions, each about one kind of part."""

from relia_core.analyses.planner import checking, plans, settings, spares
from relia_core.analyses.planner.basis import choose_basis
from relia_core.answers.answer import Answer
from relia_core.answers.inputs import Inputs

_QUESTIONS = {
    "replace": plans.replacement,
    "inspect": checking.inspection,
    "compare": plans.comparison,
    "hidden": checking.hidden_failures,
    "spares": spares.failures_and_spares,
}


def analyse(inputs: Inputs) -> Answer:
    """The answer to the question that the user chose."""
    question, basis = _QUESTIONS[inputs[settings.QUESTION]], choose_basis(inputs)
    return basis.under(question(inputs, basis))
