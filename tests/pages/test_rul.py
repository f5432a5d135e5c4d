import datetime
import re

import pandas as pd
import pytest

from pages.ui.study.saving import opened, saved
from relia_core.cli.main import main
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
    study_of,
    tab_titles,
    text,
)
from tests.support import EXAMPLES, ROOT, WORKED

SHAFTS = "Shafts under two stresses"


def example(title):
    return run(labelled(open_page("rul").selectbox, "Or an example").select(title))


def median_life(app):
    return float(metrics(app)["Median life left"].split()[0].replace(",", ""))


def mean_life(app):
    return float(metrics(app)["Mean life left"].split()[0].replace(",", ""))


@pytest.mark.parametrize("title", [one.title for one in WEAR_EXAMPLES])
def test_every_tab_of_every_example(title):
    app = example(title)
    assert "intervals held" in text(app.markdown) and not app.warning
    for title in tab_titles(app):
        assert in_tab(open_tab(app, title), title).children and not app.info


def test_every_slider_on_the_states_matters_the_right_way_and_refits_nothing():
    app = example(SHAFTS)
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
    app = example(SHAFTS)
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
    app = run(labelled(example(SHAFTS).selectbox, "Unit").select("Test shaft 4"))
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


def test_an_operating_limit_shows_its_gain_answers_for_a_shutdown_and_resets():
    app = open_page("rul")
    start, fit = median_life(app), app.session_state["remembered"]["wear fit"][1]
    words = text(app.markdown)
    assert "**Gearbox 3 has about" in words and "since 2025-11-02" in words
    assert "10 °C more wears 1.7 times as fast; no effect of Vibration is shown" in words

    run(labelled(app.slider, "Keep Oil temperature").set_value(70.0))
    gain = median_life(app) - start
    assert gain > 0.25 * start and re.search(
        rf"What if: .* \+{gain // 10:.0f}\d days", text(app.markdown)
    )
    run(app.date_input[0].set_value(datetime.date(2027, 6, 1)))
    limit = re.search(r"keep Oil temperature at or below ([\d.]+) °C", text(app.markdown))[1]
    run(labelled(app.slider, "Keep Oil temperature").set_value(float(limit)))
    run(labelled(app.number_input, "Next inspection").set_value(456.0))
    assert 0.5 <= float(metrics(app)["Risk within 456 days"].split()[0]) <= 1

    again = open_page("rul", opened(saved(study_of(app))))
    assert text(again.markdown) == text(app.markdown)
    run(labelled(app.slider, "Keep Oil temperature").set_value(56.0))
    assert "Extrapolation: Gearbox 3" in text(app.warning)
    assert median_life(run(labelled(app.button, "Reset the sliders").click())) == start
    assert app.session_state["remembered"]["wear fit"][1] is fit


def test_the_page_and_the_command_agree_on_own_files(capsys):
    wear, log = (EXAMPLES / f"gearbox_{part}_simulated.csv" for part in ("wear", "stresses"))
    app = open_page("rul", wear=wear, stresses=log)
    run(labelled(app.number_input, "Failure threshold").set_value(0.5))
    main(["rul", str(wear), "--stresses", str(log), "--threshold", "0.5"])
    assert f"Gearbox 3: median {metrics(app)['Median life left']} left" in capsys.readouterr().out


def test_a_log_of_other_machines_is_set_aside_aloud():
    app = open_page("rul", wear=WEAR_TEMPLATE, stresses=EXAMPLES / "gearbox_stresses_simulated.csv")
    run(labelled(app.number_input, "Failure threshold").set_value(2))
    assert "is not used. No unit (A and B)" in text(app.warning) and median_life(app) > 0


def test_histories_need_no_threshold_are_saved_and_can_be_removed():
    whole = pd.read_csv(EXAMPLES / "pumps_simulated.csv").drop(columns="Status")
    running = whole.Pump < "P-105"
    files = {"wear": whole[running], "history": whole[~running]}
    app = open_page("rul", **{slot: one.to_csv(index=False) for slot, one in files.items()})
    assert metrics(app) == metrics(example("Pumps that ran to failure (simulated)"))
    assert "It shows mainly in Vibration" in text(app.markdown)
    assert metrics(open_page("rul", opened(saved(study_of(app))))) == metrics(app)
    assert "Which column holds the wear" in text(run(labelled(app.button, "Remove").click()).info)


def test_the_page_asks_what_a_doubtful_threshold_is():
    app = open_page("rul", wear=ROOT / "tests" / "data" / "cases" / "tyre_tread.csv")
    run(labelled(app.number_input, "Failure threshold").set_value(1.6))
    assert "Is 1.6 the reading" in text(app.info) and not app.metric
    assert median_life(run(labelled(app.radio, "This threshold is").set_value("reading"))) > 70_000
    assert "has failed" in text(
        run(labelled(app.radio, "This threshold is").set_value("wear")).markdown
    )


def test_a_poor_record_and_a_missing_interval_lead_the_headline():
    rows = [
        (unit, n, 0.01 * n + 0.03 * max(n - 10, 0) + (n + unit) % 3 / 1e3)
        for unit in range(6)
        for n in range(21)
    ]
    for content, start in (
        (
            "Unit,Hours,Wear\n" + "".join("{},{},{}\n".format(*row) for row in rows),
            "**Do not rely on this",
        ),
        ("Hours,Wear\n0,0\n5,1", "**Two readings give only a point forecast"),
    ):
        app = open_page("rul", wear=content)
        run(labelled(app.number_input, "Failure threshold").set_value(2))
        assert start in text(app.markdown)
        for title in tab_titles(app):
            assert in_tab(open_tab(app, title), title).children
