import pytest

from relia_core.examples import LIFE_EXAMPLES, LIFE_TEMPLATE
from relia_core.life.bounds import BOUNDS
from relia_core.life.models import MODELS
from tests.pages.driver import in_tab, labelled, metrics, open_page, open_tab, run, tab_titles, text
from tests.support import EXAMPLES, INPUTS


def test_regression_is_one_click_away():
    app = open_page("weibull", lives=EXAMPLES / "iec_annex_b.csv")
    assert metrics(app)["Shape β"] == "2.091"
    assert "Wear-out" in text(app.markdown)
    assert metrics(run(labelled(app.radio, "Method").set_value("regression")))["Shape β"] == "1.423"


@pytest.mark.parametrize("example", LIFE_EXAMPLES, ids=lambda example: example.file)
def test_every_tab_of_every_example(example):
    app = open_page("weibull")
    run(labelled(app.selectbox, "Or an example").select(example.title))
    for title in tab_titles(app):
        assert in_tab(open_tab(app, title), title).children


@pytest.mark.parametrize("path", sorted(INPUTS.glob("same_*")), ids=lambda path: path.name)
def test_every_layout_gives_the_fit_by_r(path):
    app = open_page("weibull", lives=path)
    if path.stem in ("same_dates", "same_work_orders"):
        assert not app.metric
        app.date_input[0].set_value("2025-06-30")
        run(labelled(app.button, "Use this date").click())
    assert metrics(app)["Shape β"] == "1.046"
    assert metrics(app)["Characteristic life η"].startswith("350.4")


def test_an_unnamed_flag_is_asked_about():
    app = open_page("weibull", lives=INPUTS / "ask_unnamed_flag.csv")
    assert not app.metric and "which value is a failure" in text(app.info)
    assert metrics(run(labelled(app.button, "Failed flag").click()))["Shape β"] == "1.046"


def test_zero_and_negative_times():
    assert "row 2" in text(open_page("weibull", lives=INPUTS / "hard_zero_time.csv").warning)
    app = open_page("weibull", lives=INPUTS / "hard_negative_time.csv")
    assert not app.metric and "Row 2: the time is negative" in text(app.error)
    assert "1 row left out" in text(run(labelled(app.button, "Leave such").click()).warning)


@pytest.mark.parametrize("content", ["", "5", "5+\n6+", "7\n7\n7", "a,b\nc,d"])
def test_data_without_an_answer_gets_a_reason(content):
    app = open_page("weibull", lives=content)
    assert app.error and "Shape β" not in metrics(app)


def test_the_template_can_be_fitted():
    assert "Shape β" in metrics(open_page("weibull", lives=LIFE_TEMPLATE.decode()))


def test_a_what_if_refits_nothing():
    app = open_page("weibull")
    fit = app.session_state["remembered"]["fit"][1]
    run(labelled(app.select_slider, "Share failed").set_value(0.1))
    run(labelled(app.select_slider, "Confidence").set_value(0.99))
    assert app.session_state["remembered"]["fit"][1] is fit


def test_every_distribution_and_every_kind_of_bounds():
    app = open_page("weibull", lives=EXAMPLES / "relay_modes.csv")
    for bounds in BOUNDS:
        assert "B10 life" in metrics(run(labelled(app.selectbox, "Bounds").select(bounds)))
    app = open_page("weibull")
    for name, model in MODELS.items():
        assert model.title in text(
            run(labelled(app.selectbox, "Distribution").select(name)).caption
        )


def test_weibayes_is_offered_where_there_is_no_estimate():
    app = open_page("weibull", lives="1600+\n2900+\n3100+")
    labelled(app.select_slider, "Confidence").set_value(0.632)
    run(labelled(app.number_input, "Known shape").set_value(5))
    assert metrics(app)["Characteristic life η, at least"] == "3,469"  # (Σt⁵/−ln 0.368)^(1/5)
    assert "beats the old design" in text(
        run(labelled(app.number_input, "η of the old").set_value(2000)).markdown
    )
    assert "Run 6 units" in text(open_tab(app, "Zero-failure test").markdown)


def test_groups_with_long_similar_names_all_stay_in_the_table():
    rows = [
        f"{'A very long supplier name ' * 2}{n} and so on and on,{t},F"
        for n in (1, 2)
        for t in (3, 5, 9)
    ]
    app = open_page("weibull", lives="\n".join(["Group,Hours,Status", *rows]))
    assert len(app.table[0].value) == 2
