import pytest

from relia_core.examples import STRESS_EXAMPLES, STRESS_TEMPLATE
from relia_core.monitoring.charts import CHARTS
from tests.pages.driver import in_tab, labelled, metrics, open_page, open_tab, run, tab_titles, text
from tests.support import EXAMPLES


@pytest.mark.parametrize("example", STRESS_EXAMPLES, ids=lambda example: example.file)
def test_every_tab_and_chart_of_every_example(example):
    app = open_page("monitor")
    run(labelled(app.selectbox, "Or an example").select(example.title))
    for chart in CHARTS:
        labelled(app.selectbox, "Chart").select(chart)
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
    before, charts = metrics(app), app.session_state["remembered"]["charts"][1]
    assert metrics(run(labelled(app.select_slider, "False-alarm").set_value(0.1))) != before
    assert app.session_state["remembered"]["charts"][1] is charts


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
