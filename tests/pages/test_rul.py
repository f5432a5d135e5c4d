import pytest

from relia_core.degradation.scenarios import SCENARIOS
from relia_core.examples import WEAR_EXAMPLES, WEAR_TEMPLATE
from tests.pages.driver import (
    go_to,
    in_tab,
    labelled,
    metrics,
    open_page,
    open_tab,
    run,
    tab_titles,
    text,
)
from tests.support import WORKED


def mean_life(app):
    return float(metrics(app)["Mean life left"].split()[0].replace(",", ""))


@pytest.mark.parametrize("example", WEAR_EXAMPLES, ids=lambda example: example.file)
def test_every_tab_of_every_example(example):
    app = open_page("rul")
    run(labelled(app.selectbox, "Or an example").select(example.title))
    for title in tab_titles(app):
        assert in_tab(open_tab(app, title), title).children and not app.info


def test_every_slider_matters_the_right_way_and_refits_nothing():
    app = open_page("rul")
    start, fit = mean_life(app), app.session_state["remembered"]["wear fit"][1]
    assert len(app.slider) == 5
    for place in range(5):
        slider = app.slider[place]
        home, ends = slider.value, []
        for end in (slider.min, slider.max):
            ends.append(mean_life(run(app.slider[place].set_value(end))))
        low, high = ends[::-1] if "level" in slider.label else ends
        assert low < 0.95 * start and high > 1.03 * start, slider.label
        app.slider[place].set_value(home)
    assert app.session_state["remembered"]["wear fit"][1] is fit


def test_scenarios_and_expert_options():
    app = open_page("rul")
    lives = {
        kind: mean_life(run(labelled(app.selectbox, "From now on").select(kind)))
        for kind in SCENARIOS
    }
    assert lives["control"] > lives["mix"] > lives["persist"]
    labelled(app.selectbox, "From now on").select("persist")
    for key, words in (("A scale", "a scale for each"), ("Accelerating", "to the power")):
        assert words in text(run(labelled(app.checkbox, key).check()).caption)
    assert "Wiener" in text(run(labelled(app.selectbox, "Process").select("wiener")).caption)


def test_a_failed_unit_is_shown_as_failed():
    app = run(labelled(open_page("rul").selectbox, "Unit").select("Test shaft 4"))
    assert "Test shaft 4 has failed" in text(app.markdown) and not app.metric


def test_own_data_needs_a_threshold_and_never_gets_the_example_s_stresses():
    app = open_page("monitor", wear=WORKED / "shaft_history.csv")
    go_to(app, "rul")
    assert "Enter the failure threshold" in text(app.info)
    run(labelled(app.number_input, "Failure threshold").set_value(6))
    assert len(app.slider) == 1 and mean_life(app) > 0


@pytest.mark.parametrize("content", [WEAR_TEMPLATE.decode(), "Hours,Wear\n0,0\n1,0.1\n2,0.5"])
def test_small_files(content):
    app = open_page("rul", wear=content)
    run(labelled(app.number_input, "Failure threshold").set_value(2))
    assert mean_life(open_tab(app, "From inspection to inspection")) > 0


def test_other_units_past_the_threshold_are_named():
    app = open_page("rul", wear="Hours,Fan A,Fan B\n0,1.8,2\n30,2.1,3.1\n60,2.7,3.9\n90,3,5.9")
    run(labelled(app.number_input, "Failure threshold").set_value(5))
    assert "Fan A has about" in text(app.markdown)
    assert "Already at the threshold: Fan B." in text(app.markdown)
