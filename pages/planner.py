"""The maintenance planner: from a life model or a repair history to a decision."""

from collections.abc import Callable
from functools import partial

from pages.ui import controls
from pages.ui.planner import plans, plant
from pages.ui.planner.basis import on_basis

QUESTIONS: dict[str, tuple[str, Callable[[], None]]] = {
    "replace": ("When to replace", partial(on_basis, plans.replacement)),
    "spares": ("Failures and spares", partial(on_basis, plans.failures)),
    "components": ("Worst components", plant.components),
    "repairs": ("Trend of repairs", plant.repairs),
}

question = controls.radio(
    "planner.question",
    "Question",
    {name: title for name, (title, _) in QUESTIONS.items()},
    horizontal=True,
    label_visibility="collapsed",
)
QUESTIONS[question][1]()
