import datetime

import pytest

from pages.ui.study.saving import opened, saved
from relia_core.examples import STRESS_EXAMPLES, STRESS_TEMPLATE
from relia_core.monitoring.chart import CHARTS
from relia_core.study import archive
from tests.pages.driver import (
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
from tests.support import EXAMPLES


@pytest.mark.parametrize("example", STRESS_EXAMPLES, ids=lambda example: example.file)
def test_every_tab_and_chart_of_every_example(example):
    app = open_page("monitor")
    run(labelled(app.selectbox, "Or an example").select(example.title))
    for chart in CHARTS:
        run(labelled(app.selectbox, "Chart").select(chart))
        if chart == "xbar" and example is not STRESS_EXAMPLES[0]:
            assert "needs subgroups" in text(app.error)
            continue
        for title in tab_titles(app):
            assert in_tab(open_tab(app, title), title).children


def test_excluding_the_signals_moves_the_limit_as_by_scipy():
    app = open_tab(
        open_page("monitor", stresses=EXAMPLES / "filter_stress_baseline.csv"),
        "Baseline",
    )
    assert "limit of 12.48; 2 of them" in text(app.markdown)
    labelled(app.button, "Exclude the signals").click()
    assert "limit of 12.54; 0 of them" in text(open_tab(app, "Baseline").markdown)


def test_alpha_redraws_the_states_without_charting_again():
    app = open_page("monitor")
    before, charts = metrics(app), app.session_state["remembered"]["chart of "][1]
    assert metrics(run(labelled(app.select_slider, "False-alarm").set_value(0.1))) != before
    assert app.session_state["remembered"]["chart of "][1] is charts


def test_an_example_s_baseline_does_not_go_with_other_data():
    app = open_page("monitor")
    for title in ("Water filter", STRESS_EXAMPLES[0].title):
        run(labelled(app.selectbox, "Or an example").select(title))
    run(labelled(app.radio, "Baseline").set_value("file"))
    assert "Upload the baseline" in text(app.info)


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
    app = open_page("monitor", stresses=content)
    assert (bool(app.metric), bool(app.error)) == (charted, not charted)


def test_a_fleet_opens_on_its_worst_asset_and_each_keeps_its_own_baseline():
    app = open_page("monitor", stresses=EXAMPLES / "gearbox_stresses_simulated.csv")
    assert app.dataframe[0].value["Condition"].tolist() == ["Out of control", *["In control"] * 3]
    assert "Gearbox 3: Oil temperature has been out of control since 2025" in text(
        app.markdown
    ).replace("\\", "")
    run(labelled(app.datetime_input, "Baseline from").set_value(datetime.datetime(2025, 2, 5)))
    assert labelled(app.slider, "Samples in the baseline").value[0] == 31
    # With its fault in the baseline it is no longer the worst, and stays on show all the same.
    run(labelled(app.slider, "Samples in the baseline").set_value((320, 440)))
    assert labelled(app.selectbox, "Asset").value == "Gearbox 3"
    run(labelled(app.selectbox, "Asset").select("Gearbox 1"))
    assert labelled(app.slider, "Samples in the baseline").value == (1, 440)


def test_conditions_and_the_choice_of_stresses_reach_the_chart():
    app = open_page("monitor", stresses=EXAMPLES / "gearbox_stresses_simulated.csv")
    run(labelled(app.multiselect, "Allow for").select("Vibration"))
    assert "what Vibration would explain" in text(app.markdown)
    run(labelled(app.multiselect, "Chart only").select("Vibration"))
    assert "none is left to chart" in text(app.error)


def test_format_1_counts_only_the_complete_rows(monkeypatch):
    rows = [f"{n * 7 % 5}.5,{n * 3 % 7}.5" for n in range(30)]
    rows[2] = "1.5,"
    study = study_of(open_page("home", stresses="\n".join(["Heat,Volts", *rows])))
    study.set(("stresses.span", "", 29), [1, 20])
    monkeypatch.setattr(archive, "VERSION", 1)
    content = saved(study)
    monkeypatch.undo()
    app = open_page("monitor", opened(content))
    assert "Baseline of 20 samples, sample 1 to sample 21" in text(app.caption)
