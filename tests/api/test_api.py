"""The public Python names. The commands, tested elsewhere, give the expected values."""

import datetime
import doctest
import json
import pickle

import pandas as pd
import plotly.graph_objects as go
import pytest
from pytest import approx

import relia_core as relia
from relia_core.cli.main import main
from tests.support import AWKWARD_NAMES, EXAMPLES, INPUTS, ROOT, SAME_FIT

WITH_EXAMPLES = [name for name in relia.__all__ if name.islower() and name != "__version__"]
WEAR, STRESSES = (EXAMPLES / f"gearbox_{part}_simulated.csv" for part in ("wear", "stresses"))


@pytest.fixture
def command(capsys):
    def run(*arguments):
        assert main([*map(str, arguments), "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    return run


def assert_shown(result, said):
    assert said in repr(result) and said in result._repr_html_()
    assert isinstance(result.table(), pd.DataFrame) and len(result.table())
    assert isinstance(result.figure(), go.Figure) and result.figure().data


@pytest.mark.parametrize("name", [*WITH_EXAMPLES, "System", "LifeData", "LifeFit"])
def test_the_example_in_the_docstring(name):
    text = getattr(relia, name).__doc__
    result = doctest.DocTestRunner().run(
        doctest.DocTestParser().get_doctest(text, {}, name, None, 0)
    )
    assert result.attempted and not result.failed
    assert name.startswith("Life") or "Parameters\n" in text


def test_the_reference_lists_every_public_name():
    reference = (ROOT / "docs" / "reference.md").read_text(encoding="utf-8")
    assert [name for name in relia.__all__ if f"`{name}" not in reference] == []


def test_a_path_and_a_dataframe_give_the_fit_by_r():
    path = INPUTS / "same_clean.csv"
    for data in (path, str(path), pd.read_csv(path)):
        assert relia.fit_life(relia.read_lives(data)).parameters == approx(SAME_FIT, rel=1e-5)
    fit = pickle.loads(pickle.dumps(relia.fit_life(relia.read_lives(path))))
    assert fit.table(0.8).loc["b10", "lower"] == fit.b_life(0.1, 0.8).lower
    assert "Shape β" in fit._repr_html_() and fit.figure().layout.xaxis.type == "log"
    assert {type(note) for note in fit.notes} == {str}


def test_a_dataframe_s_own_types():
    lives = pd.DataFrame(
        {"Life": pd.to_timedelta([30, 48.5, 70], "h"), "Failed": [True, False, True]}
    )
    data = relia.read_lives(lives)
    assert (data.time.tolist(), data.failures, data.unit) == ([30, 48.5, 70], 2, "h")
    dated = pd.DataFrame(
        {
            "Installed": pd.to_datetime(["2024-01-01"] * 2),
            "Failed on": pd.to_datetime(["2024-01-11", None]),
        }
    )
    assert relia.read_lives(dated, until=datetime.date(2024, 1, 31)).time.tolist() == [10, 30]
    log = pd.DataFrame({"Heat": [1.5, 2.5, 2.0]}, index=pd.date_range("2024-01-01", periods=3))
    assert relia.read_stresses(log)[""].time_unit == "date"


def test_a_question_names_the_keyword_and_nothing_is_left_out_silently():
    table = pd.DataFrame({"Hours": [0, 5, 7, 9], "x": [1, 1, 0, 1]})
    with pytest.raises(relia.DataError, match="roles="):
        relia.read_lives(table)
    with pytest.warns(UserWarning, match="1 row left out") as caught:
        assert relia.read_lives(table, roles={"x": "failed"}).failures == 2
    assert caught[0].filename == __file__


def test_fit_alt(command):
    path = EXAMPLES / "bourdon_tubes.csv"
    life = relia.fit_alt(path, {"pressure_psi": 80}, laws={"Pressure": "reciprocal"})
    expected = command(
        "alt", path, "--stress", "pressure_psi:reciprocal", "--use", "pressure_psi=80"
    )
    assert life.parameters == approx(expected["parameters"])
    assert life.table().loc["median", "upper"] == approx(expected["median"]["upper"])
    assert_shown(life, "At 80 psi")
    with pytest.raises(relia.ReliaError, match="Unknown stress 'Heat'"):
        relia.fit_alt(path, {"Heat": 80})


def test_fit_wear(command):
    life = relia.fit_wear(relia.read_wear(WEAR), 0.45, stresses=relia.read_stresses(STRESSES))
    for unit in command("rul", WEAR, "--threshold", 0.45, "--stresses", STRESSES)["units"]:
        assert life.table().loc[unit["unit"], "lower"] == approx(unit["lower"])
    assert_shown(life, "Gearbox 3 has about")
    with pytest.raises(relia.ReliaError, match="threshold_is"):
        relia.fit_wear(relia.read_wear(ROOT / "tests" / "data" / "cases" / "tyre_tread.csv"), 1.6)


def test_histories_in_a_second_table_need_no_threshold():
    whole = pd.read_csv(EXAMPLES / "pumps_simulated.csv")
    running, bare = whole.Pump < "P-105", whole.drop(columns="Status")
    apart = relia.fit_wear(relia.read_wear(bare[running], history=bare[~running])).table()
    together = relia.fit_wear(relia.read_wear(whole)).table()
    assert apart["median"].tolist() == approx(together["median"][:4].tolist())


def test_control_chart(command):
    chart = relia.control_chart(relia.read_stresses(STRESSES))
    expected = next(
        one for one in command("monitor", STRESSES)["assets"] if one["asset"] == "Gearbox 3"
    )
    assert (chart.asset, chart.signals) == ("Gearbox 3", expected["signals"])
    assert_shown(chart, "out of control since 2025-11-02")


def test_system(command):
    groups = pd.DataFrame(
        [{"units": 3, "needed": 2, "beta": 1.25, "eta": 100}, {"beta": 1, "eta": 500}]
    )
    pumps = command(
        "system", "--units", 3, "--needed", 2, "--beta", 1.25, "--eta", 100, "--time", 50
    )
    system = relia.System(groups)
    # The single exponential unit lasts 50 with the chance exp(−0.1).
    assert system.reliability(50) == approx(pumps["reliability"] * 0.904837)
    assert system.table(50)["reliability"].prod() == approx(system.reliability(50))
    assert system.reliability(system.b_life(0.1)) == approx(0.9) and system.figure(50).data
    with pytest.raises(relia.ReliaError, match="Unknown property of a group 'shape'"):
        relia.System([{"shape": 2}])


def test_plan_replacement(command):
    fit = relia.fit_life(relia.read_lives(EXAMPLES / "bearings_simulated.csv"))
    plan, (beta, eta) = relia.plan_replacement(fit, 1, 5), fit.parameters.values()
    expected = command(
        "replace", "--beta", beta, "--eta", eta, "--planned-cost", 1, "--failure-cost", 5
    )
    assert (plan.age, plan.saving) == approx((expected["age"], expected["saving"]))
    assert_shown(plan, "Replace at")


def test_users_text_stays_text_in_a_notebook():
    log = pd.DataFrame({AWKWARD_NAMES[1]: [n % 3 + 0.5 + 20 * (n > 50) for n in range(70)]})
    shown = relia.control_chart(relia.read_stresses(log))._repr_html_()
    assert "&lt;b&gt;x" in shown and "<b>x" not in shown
