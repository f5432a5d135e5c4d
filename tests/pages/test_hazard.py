import pytest

from relia_core.examples import LIFE_EXAMPLES
from relia_core.life.comparing.ranking import HAZARD_MODELS
from tests.pages.driver import in_tab, labelled, metrics, open_page, open_tab, run, tab_titles, text
from tests.support import EXAMPLES, INPUTS


def test_a_bathtub_is_recognised_and_every_model_can_be_chosen():
    app = open_page("hazard", lives=EXAMPLES / "drives_simulated.csv")
    assert "Bathtub: the failure rate first falls" in text(app.markdown)
    for model in HAZARD_MODELS:
        run(labelled(app.selectbox, "Model").set_value(model.name))
        assert f"{model.title}, maximum likelihood" in text(app.caption)
    # The exponential, chosen last, has no memory.
    assert metrics(app)["Life left at 8,000 h"] == metrics(app)["Mean life (MTTF)"]


@pytest.mark.parametrize("example", LIFE_EXAMPLES, ids=lambda example: example.file)
def test_every_tab_of_every_example(example):
    app = open_page("hazard")
    run(labelled(app.selectbox, "Or an example").select(example.title))
    for title in tab_titles(app):
        assert in_tab(open_tab(app, title), title).children


@pytest.mark.parametrize(
    "data", [*sorted(INPUTS.glob("hard_*")), "5", "5+\n6+", "7\n7\n7", "<4\n9+"]
)
def test_hard_data_gets_an_answer_or_a_reason(data):
    app = open_page("hazard", lives=data)
    assert bool(app.metric) != bool(app.error)
