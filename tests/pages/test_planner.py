import pytest

from tests.pages.driver import labelled, metrics, open_page, run, text
from tests.support import EXAMPLES


def ask(app, question):
    return run(labelled(app.radio, "Question").set_value(question))


def test_typed_parameters_by_scipy():
    app = run(labelled(open_page("planner").selectbox, "Life from").set_value("typed"))
    app = run(labelled(app.number_input, "Cost of a failure").set_value(2500))
    assert metrics(app)["Best age"] == "493.0 h"
    assert "run to failure" in text(run(labelled(app.number_input, "Shape").set_value(1)).markdown)
    assert "expect 16.8 failures" in text(ask(app, "spares").markdown)


@pytest.mark.parametrize("model", ["weibull3", "normal", "limited-population", "bathtub"])
def test_unusual_distributions_give_a_plan_and_a_stock(model):
    app = run(labelled(open_page("planner").selectbox, "Distribution").set_value(model))
    assert "Running to failure costs" in metrics(app)
    assert "Spares to stock" in metrics(ask(app, "spares"))


def test_the_plant():
    app = open_page("planner", lives=(EXAMPLES / "seals_simulated.csv").read_text())
    assert "A has the shortest B10" in text(ask(app, "components").markdown)
    assert "coming faster" in text(ask(app, "repairs").markdown)
