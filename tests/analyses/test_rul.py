import datetime
import re

import pandas as pd
import pytest
from pytest import approx

from relia_core.analyses.rul import fleet
from relia_core.cli.main import main
from relia_core.degradation.scenarios import SCENARIOS
from relia_core.examples import WEAR_EXAMPLES, WEAR_TEMPLATE
from relia_core.study.saving import opened, saved
from tests.analyses.driver import (
    ask,
    calls_of,
    change,
    checked_tabs,
    chosen,
    codes,
    number,
    study_with,
    table,
    values,
    words,
)
from tests.support import EXAMPLES, ROOT, WORKED

SHAFTS, PUMPS = WEAR_EXAMPLES[3], WEAR_EXAMPLES[1]
MEAN, MEDIAN = "Mean life left", "Median life left"


def with_threshold(value, **files):
    return study_with({"wear.threshold": value}, **files)


def sliders(answer):
    return [one.setting for one in answer.chosen if one.setting.basis]


@pytest.mark.parametrize("example", WEAR_EXAMPLES, ids=lambda example: example.file)
def test_every_tab_of_every_example_agrees_with_its_answer(example):
    study = study_with(wear=example)
    answer, tabs = ask(study, "rul"), checked_tabs(study, "rul")
    assert answer.verdict == "life-left" and not answer.notes
    assert tabs["Track record"].headline in words(answer)
    if "Fleet" in tabs:
        columns = table(tabs["Fleet"], "Fleet")
        medians = next(cells for name, cells in columns.items() if name.startswith("Median"))
        place = list(columns["Unit"]).index(chosen(answer, "Unit").value)
        assert medians[place] == number(answer, MEDIAN)


def test_every_slider_on_the_states_matters_the_right_way_and_refits_nothing(monkeypatch):
    study = study_with(wear=SHAFTS)
    answer = ask(study, "rul")
    start, fits = number(answer, MEAN), calls_of(monkeypatch, fleet, "fit_wear")
    assert len(sliders(answer)) == 5
    for slider in sliders(answer):
        ends = [
            number(change(study, "rul", slider.title, end), MEAN)
            for end in (slider.least, slider.most)
        ]
        low, high = reversed(ends) if "level" in slider.title else ends
        assert low < 0.95 * start and high > 1.03 * start, slider.title
        study.change({slider.key: None})
    assert not fits


def test_scenarios_and_expert_options():
    study = study_with(wear=SHAFTS)
    lives = {kind: number(change(study, "rul", "From now on", kind), MEAN) for kind in SCENARIOS}
    assert lives["control"] > lives["mix"] > lives["persist"]
    change(study, "rul", "From now on", "persist")
    for title, said in (("A scale", "a scale for each"), ("Accelerating", "to the power")):
        assert said in change(study, "rul", title, True).method
    assert "Wiener" in change(study, "rul", "Process", "wiener").method


def test_a_failed_unit_is_shown_as_failed():
    answer = change(study_with(wear=SHAFTS), "rul", "Unit", "Test shaft 4")
    assert (answer.headline, answer.verdict, answer.values) == (
        "Test shaft 4 has failed.",
        "failed",
        (),
    )


def test_own_data_needs_a_threshold_and_never_gets_the_example_s_stresses():
    study = study_with(wear=WORKED / "shaft_history.csv")
    ask(study, "monitor")
    answer = ask(study, "rul")
    assert "Enter the failure threshold" in words(answer) and not answer.tabs
    answer = change(study, "rul", "Failure threshold", 6)
    assert len(sliders(answer)) == 1 and number(answer, MEAN) > 0


@pytest.mark.parametrize("content", [WEAR_TEMPLATE.decode(), "Hours,Wear\n0,0\n1,0.1\n2,0.5"])
def test_small_files(content):
    study = with_threshold(2, wear=content)
    assert (
        number(ask(study, "rul"), MEAN) > 0
        and ask(study, "rul", "From inspection to inspection").plots
    )


def test_other_units_past_the_threshold_are_named():
    answer = ask(
        with_threshold(5, wear="Hours,Fan A,Fan B\n0,1.8,2\n30,2.1,3.1\n60,2.7,3.9\n90,3,5.9"),
        "rul",
    )
    assert (
        "Fan A has about" in answer.headline and "Already at the threshold: Fan B." in answer.advice
    )


def test_an_operating_limit_shows_its_gain_answers_for_a_shutdown_and_resets(monkeypatch):
    study = study_with()
    answer = ask(study, "rul")
    start, fits = number(answer, MEDIAN), calls_of(monkeypatch, fleet, "fit_wear")
    assert answer.headline.startswith("Gearbox 3 has about") and "since 2025-11-02" in words(answer)
    assert "10 °C more wears 1.7 times as fast; no effect of Vibration is shown" in words(answer)

    answer = change(study, "rul", "Keep Oil temperature", 70.0)
    gain = number(answer, MEDIAN) - start
    assert gain > 0.25 * start and re.search(
        rf"What if: .* \+{gain // 10:.0f}\d days", answer.headline
    )
    answer = change(study, "rul", "Next shutdown", datetime.date(2027, 6, 1))
    limit = re.search(r"keep Oil temperature at or below ([\d.]+) °C", answer.advice)[1]
    change(study, "rul", "Keep Oil temperature", float(limit))
    answer = change(study, "rul", "Next inspection", 456.0)
    assert 0.5 <= number(answer, "Risk within 456 days") <= 1
    # The shutdown is 456 days after the last reading.
    assert f"before 2027-06-01 is {values(answer)['Risk within 456 days']}" in answer.advice
    content, said = saved(study), words(answer)

    answer = change(study, "rul", "Keep Oil temperature", 56.0)
    assert "stress-extrapolation" in codes(answer)
    study.change(answer.actions[0].changes)
    assert number(ask(study, "rul"), MEDIAN) == start and not fits
    assert words(ask(opened(content), "rul")) == said


def test_the_page_and_the_command_agree_on_own_files(capsys):
    wear, log = (EXAMPLES / f"gearbox_{part}_simulated.csv" for part in ("wear", "stresses"))
    answer = ask(with_threshold(0.5, wear=wear, stresses=log), "rul")
    main(["rul", str(wear), "--stresses", str(log), "--threshold", "0.5"])
    assert f"Gearbox 3: median {values(answer)[MEDIAN]} left" in capsys.readouterr().out


def test_a_log_of_other_machines_is_set_aside_aloud():
    answer = ask(
        with_threshold(2, wear=WEAR_TEMPLATE, stresses=EXAMPLES / "gearbox_stresses_simulated.csv"),
        "rul",
    )
    assert "is not used. No unit (A and B)" in words(answer) and number(answer, MEDIAN) > 0


def test_histories_need_no_threshold_are_saved_and_can_be_removed():
    whole = pd.read_csv(EXAMPLES / "pumps_simulated.csv").drop(columns="Status")
    running = whole.Pump < "P-105"
    study = study_with(
        wear=whole[running].to_csv(index=False), history=whole[~running].to_csv(index=False)
    )
    answer = ask(study, "rul")
    assert values(answer) == values(ask(study_with(wear=PUMPS), "rul"))
    assert "It shows mainly in Vibration" in words(answer)
    assert values(ask(opened(saved(study)), "rul")) == values(answer)
    study.drop("history")
    assert "Which column holds the wear" in words(ask(study, "rul"))


def test_the_page_asks_what_a_doubtful_threshold_is():
    study = with_threshold(1.6, wear=ROOT / "tests" / "data" / "cases" / "tyre_tread.csv")
    answer = ask(study, "rul")
    assert (
        "Is 1.6 the reading" in words(answer) and chosen(answer, "This threshold is").value is None
    )
    assert number(change(study, "rul", "This threshold is", "reading"), MEDIAN) > 70_000
    assert change(study, "rul", "This threshold is", "wear").verdict == "failed"


def test_a_poor_record_and_a_missing_interval_lead_the_headline():
    rows = [
        f"{unit},{n},{0.01 * n + 0.03 * max(n - 10, 0) + (n + unit) % 3 / 1e3}"
        for unit in range(6)
        for n in range(21)
    ]
    for content, verdict, start in (
        ("\n".join(["Unit,Hours,Wear", *rows]), "poor-record", "Do not rely on this"),
        ("Hours,Wear\n0,0\n5,1", "two-readings", "Two readings give only a point forecast"),
    ):
        study = with_threshold(2, wear=content)
        answer = ask(study, "rul")
        assert answer.verdict == verdict and answer.headline.startswith(start)
        checked_tabs(study, "rul")


def test_reliability_by_state_from_the_printed_parameters_of_the_shaft():
    states = {
        "State": ["in control", "humidity", "voltage", "both"],
        "Shape per interval": [2.1706, 3.3434, 4.7131, 9.8460],
        "Scale": [0.0919, 0.1224, 0.1153, 0.1048],
        "Share of time (%)": [70, 15, 10, 5],
    }
    study = study_with({"gamma.wear": 0, "gamma.states": states})
    rows = table(ask(study, "rul", "Typed parameters"), "Reliability by state")
    shown = [float(cell.strip(" %")) for cell in rows["8,960"][1:3]]
    assert shown == approx([87.19, 32.65], abs=0.051)


def test_reliability_by_state_at_chosen_times_lies_on_the_curves():
    study = study_with(wear=next(one for one in WEAR_EXAMPLES if "shaft" in one.file))
    curves = ask(study, "rul", "Each state").plots[0].figure.series
    time = round(curves[0].x[40])
    answer = change(study, "rul", "Times", {"Further running": [time, 0]}, "Each state")
    _, at_start, later = table(answer, "Reliability by state").values()
    assert set(at_start) == {"> 99.9999 %"}
    shown = [float(cell.strip("<> %")) for cell in later]
    assert shown == approx([curve.y[40] for curve in curves], abs=0.2)
    refused = change(study, "rul", "Times", {"Further running": [-5]}, "Each state")
    assert "0 or more" in str(refused.problem)
