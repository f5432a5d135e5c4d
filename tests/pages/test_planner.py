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


def test_a_refused_number_does_not_stay_beside_the_results():
    app = run(labelled(open_page("planner").number_input, "Cost of a planned").set_value(800))
    before = metrics(app)
    run(labelled(app.number_input, "Cost of a planned").set_value(0))
    assert "must be above 0, so it is unchanged" in text(app.error)
    assert labelled(app.number_input, "Cost of a planned").value == 800 and metrics(app) == before


def test_a_ranking_says_who_is_missing_from_it():
    rows = [*(f"Seal,{days},F" for days in (210, 340, 290, 410, 255)), "Belt,95,F", "Belt,120,S"]
    app = open_page("planner", lives="\n".join(["Component,Days,Status", *rows]))
    assert (
        "This pools" in text(app.warning) and "per day" in metrics(app)["Running to failure costs"]
    )
    assert "Only Seal has enough" in text(ask(app, "components").markdown)
    assert "rank Belt, which may be worse" in text(app.warning)


def test_too_long_a_lead_time_is_named():
    app = run(labelled(open_page("planner").radio, "Question").set_value("spares"))
    run(labelled(app.number_input, "Lead time").set_value(1e9))
    assert "The lead time spans" in text(app.error) and not app.metric
