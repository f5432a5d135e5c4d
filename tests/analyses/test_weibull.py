import numpy as np
import pytest
from pytest import approx
from scipy import stats

from relia_core import fit_life
from relia_core.analyses.weibull import lives as lives_module
from relia_core.examples import LIFE_EXAMPLES, LIFE_TEMPLATE
from relia_core.life.bounds import BOUNDS
from relia_core.life.models.registry import MODELS
from tests.analyses.driver import (
    ask,
    calls_of,
    change,
    checked_tabs,
    codes,
    faults,
    number,
    study_with,
    table,
    values,
    words,
)
from tests.support import EXAMPLES, INPUTS, ROOT, read


def by_scipy(data):
    """The Weibull of these lives."""
    lower, upper = (np.repeat(ends, data.count.astype(int)) for ends in (data.lower, data.upper))
    censored = stats.CensoredData.interval_censored(np.where(lower > 0, lower, -np.inf), upper)
    return stats.weibull_min(*stats.weibull_min.fit(censored, 2, floc=0, scale=lower.mean()))


def test_regression_is_one_choice_away_and_both_are_as_the_standard_prints_them():
    study = study_with(lives=EXAMPLES / "iec_annex_b.csv")
    answer = ask(study, "weibull")
    assert (values(answer)["Shape β"], answer.verdict) == ("2.091", "wear-out")
    assert "poor-fit" in codes(answer) and "fits these lives poorly" in answer.advice
    assert values(change(study, "weibull", "Method", "regression"))["Shape β"] == "1.423"


@pytest.mark.parametrize("example", LIFE_EXAMPLES, ids=lambda example: example.file)
def test_every_tab_of_every_example_by_scipy(example):
    study, data = (
        study_with({"lives.group": ""}, lives=example),
        read(example.content, **vars(example.options)).data,
    )
    life, answer, tabs = by_scipy(data), ask(study, "weibull"), checked_tabs(study, "weibull")
    assert number(answer, "B10 life") == approx(life.ppf(0.1), rel=1e-3)
    assert number(answer, "Mean life (MTTF)") == approx(life.mean(), rel=1e-3)
    assert number(tabs["What if"], "B5 life") == approx(life.ppf(0.05), rel=1e-3)
    curve = next(one for one in tabs["Curves"].plots[0].figure.series if one.kind == "line")
    assert curve.y == approx(100 * life.sf(curve.x), abs=0.05)
    compared = table(tabs["Compare distributions"], "Distributions compared")
    assert values(answer)["Shape β"] in compared["Parameters"][compared["Model"].index("Weibull")]
    assert len(next(iter(table(tabs["Lives"], "Lives").values()))) == len(data.lower)


@pytest.mark.parametrize("path", sorted(INPUTS.glob("same_*")), ids=lambda path: path.name)
def test_every_layout_gives_the_fit_by_r(path):
    study = study_with(lives=path)
    if path.stem in ("same_dates", "same_work_orders"):
        assert "Up to which date" in words(ask(study, "weibull"))
        study.correct("lives", {"until": "2025-06-30"})
    answer = ask(study, "weibull")
    assert (number(answer, "Shape β"), number(answer, "Characteristic life η")) == (1.046, 350.4)


@pytest.mark.parametrize("content", ["", "5", "5+\n6+", "7\n7\n7", "a,b\nc,d"])
def test_data_without_an_answer_gets_a_reason(content):
    answer = ask(study_with(lives=content), "weibull")
    assert answer.problem and not answer.values


def test_the_template_can_be_fitted():
    expected = by_scipy(read(LIFE_TEMPLATE).data).ppf(0.1)
    assert number(ask(study_with(lives=LIFE_TEMPLATE), "weibull"), "B10 life") == approx(
        expected, rel=1e-3
    )


def test_a_what_if_refits_nothing(monkeypatch):
    study = study_with()
    ask(study, "weibull")
    fits = calls_of(monkeypatch, lives_module, "fit_life")
    assert "B10 life" in values(change(study, "weibull", "Share failed", 0.1, "What if"))
    assert "99 %" in change(study, "weibull", "Confidence", 0.99).method and not fits
    assert change(study, "weibull", "Distribution", "lognormal").values and fits


def test_every_kind_of_bounds_leaves_the_estimate_alone():
    study = study_with(lives=EXAMPLES / "relay_modes.csv")
    answers = [change(study, "weibull", "Bounds", bounds) for bounds in BOUNDS]
    assert len({values(answer)["B10 life"] for answer in answers}) == 1
    assert len({answer.method for answer in answers}) == len(BOUNDS)


@pytest.mark.parametrize("name", MODELS)
def test_every_distribution_is_drawn_on_its_paper_and_has_a_verdict(name):
    answer, model = ask(study_with({"life.model": name}), "weibull"), MODELS[name]
    assert model.title in answer.method and not faults(answer)
    assert answer.plots[0].figure.y.scale == model.paper.name
    # The bearings were simulated with a B10 of 3,240 h, which only a constant rate misses widely.
    assert (number(answer, "B10 life") == approx(3240, rel=0.2)) != model.has_constant_rate


def test_the_exponential_is_told_that_it_does_not_suit_wear_out():
    answer = ask(study_with({"life.model": "exponential"}), "weibull")
    assert answer.verdict == "wear-out" and "does not suit this data" in answer.advice


def test_weibayes_is_offered_where_there_is_no_estimate():
    study = study_with({"confidence": 0.632, "weibull.known beta": 5}, lives="1600+\n2900+\n3100+")
    assert next(iter(ask(study, "weibull").tabs)) == "Weibayes"
    answer = change(study, "weibull", "η of the old", 2000, "Weibayes")
    assert values(answer)["Characteristic life η, at least"] == "3,469"  # (Σt⁵/−ln 0.368)^(1/5)
    assert "beats the old design" in answer.advice
    assert "Run 6 units" in ask(study, "weibull", "Zero-failure test").headline


def test_groups_with_long_similar_names_all_stay_in_the_table():
    rows = [
        f"{'A very long supplier name ' * 2}{n} and so on and on,{t},F"
        for n in (1, 2)
        for t in (3, 5, 9)
    ]
    answer = ask(study_with(lives="\n".join(["Group,Hours,Status", *rows])), "weibull")
    assert len(table(answer, "Fits")["Group"]) == 2


def test_a_triangle_has_its_returns_to_come():
    study = study_with(lives=ROOT / "tests" / "data" / "cases" / "returns_triangle.csv")
    assert "returns from 2025 to 2027" in ask(study, "weibull", "Returns to come").headline


@pytest.mark.parametrize("start", [500, -60])
def test_the_three_parameter_weibull_is_straight_against_age_less_t0(start):
    ages = start + 300 * np.random.default_rng(3).weibull(3, 300)
    ages = np.sort(ages[ages > 0])
    lives = "Hours,Status\n0.5,S\n" + "".join(f"{age},F\n" for age in ages)
    study = study_with({"life.model": "weibull3"}, lives=lives)
    found = fit_life(read(lives).data, "weibull3").parameters
    series = ask(study, "weibull").plots[0].figure.series
    line, points = (next(one for one in series if one.kind == kind) for kind in ("line", "points"))
    assert points.x == approx(ages - found["t0"])
    # The Weibull's own formula, which is a straight line on this paper.
    assert line.y == approx(-100 * np.expm1(-((line.x / found["eta"]) ** found["beta"])), rel=1e-6)
    assert all((one.x > 0).all() for one in series)
    plain = change(study, "weibull", "Plot against", False).plots[0].figure
    assert next(one for one in plain.series if one.kind == "points").x == approx(ages)
