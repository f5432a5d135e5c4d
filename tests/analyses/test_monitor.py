import pytest

from relia_core.analyses.monitor import analysis
from relia_core.examples import STRESS_EXAMPLES, STRESS_TEMPLATE
from relia_core.monitoring.chart import CHARTS
from tests.analyses.driver import (
    ask,
    calls_of,
    change,
    checked_tabs,
    chosen,
    study_with,
    table,
    values,
    words,
)
from tests.support import EXAMPLES

GEARBOXES = EXAMPLES / "gearbox_stresses_simulated.csv"


@pytest.mark.parametrize("chart", CHARTS)
@pytest.mark.parametrize("example", STRESS_EXAMPLES, ids=lambda example: example.file)
def test_every_tab_and_chart_of_every_example(example, chart):
    study = study_with({"monitor.chart": chart}, stresses=example)
    answer = ask(study, "monitor")
    if chart == "xbar" and example is not STRESS_EXAMPLES[0]:
        assert "needs subgroups" in words(answer)
        return
    tabs = checked_tabs(study, "monitor")
    shares = table(tabs["States"], "Share of time in each state")
    by_state = dict(zip(shares["State"], shares["By chart signal"], strict=True))
    assert by_state["in control"] == values(answer)["Time in control"]
    listed = table(tabs["Episodes"], "Episodes")["Episode"] if answer.listed else []
    assert all(line.startswith(one) for line, one in zip(answer.listed, listed, strict=False))


def test_excluding_the_signals_moves_the_limit_as_by_scipy():
    study = study_with(stresses=EXAMPLES / "filter_stress_baseline.csv")
    answer = ask(study, "monitor", "Baseline")
    assert "limit of 12.48; 2 of them" in answer.headline
    study.change(answer.actions[0].changes)
    assert "limit of 12.54; 0 of them" in ask(study, "monitor", "Baseline").headline


def test_alpha_redraws_the_states_without_charting_again(monkeypatch):
    study, charts = study_with(), calls_of(monkeypatch, analysis, "chart_log")
    before = values(ask(study, "monitor"))
    assert values(change(study, "monitor", "False-alarm", 0.1)) != before and len(charts) == 1


def test_an_example_s_baseline_does_not_go_with_other_data():
    study = study_with(stresses=STRESS_EXAMPLES[1])
    study.use("stresses", study_with(stresses=STRESS_EXAMPLES[0]).sources["stresses"])
    assert "Upload the baseline" in words(change(study, "monitor", "Baseline", "file"))


@pytest.mark.parametrize(
    ("content", "charted"),
    [
        (STRESS_TEMPLATE.decode(), True),
        ("Temp\n5\n7\n4\n6", True),
        ("Temp\n5", False),
        ("Temp\n5\n5\n5", False),
        ("a\nb", False),
    ],
)
def test_small_logs_get_a_chart_or_a_reason(content, charted):
    answer = ask(study_with(stresses=content), "monitor")
    assert (bool(answer.values), bool(answer.problem)) == (charted, not charted)


def test_a_fleet_opens_on_its_worst_asset_and_each_keeps_its_own_baseline():
    study = study_with(stresses=GEARBOXES)
    answer = ask(study, "monitor")
    assert answer.fleet.columns["Condition"] == ["Out of control", *["In control"] * 3]
    assert "Gearbox 3: Oil temperature has been out of control since 2025-11-02" in answer.headline
    # With its fault in the baseline it is no longer the worst, and stays on show all the same.
    assert (
        change(study, "monitor", "Samples in the baseline", (320, 440)).fleet.on_show == "Gearbox 3"
    )
    assert chosen(
        change(study, "monitor", "Asset", "Gearbox 1"), "Samples in the baseline"
    ).value == (1, 440)


def test_conditions_and_the_choice_of_stresses_reach_the_chart():
    study = study_with(stresses=GEARBOXES)
    assert (
        "what Vibration would explain"
        in change(study, "monitor", "Allow for", ["Vibration"]).advice
    )
    assert "none is left to chart" in words(change(study, "monitor", "Chart only", ["Vibration"]))


@pytest.mark.parametrize(("data", "explained"), [(GEARBOXES, True), (STRESS_EXAMPLES[0], False)])
def test_an_episode_inside_the_normal_band_is_explained(data, explained):
    answer = ask(study_with(stresses=data), "monitor")
    assert answer.listed and ("signals inside it" in words(answer)) == explained
