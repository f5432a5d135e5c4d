import numpy as np
import pytest
from pytest import approx

from relia_core import LifeData, fit_life
from relia_core.life.models.registry import MODELS
from tests.support import EXAMPLES, INPUTS, SAME_FIT

ANNEX_B = EXAMPLES / "iec_annex_b.csv"


@pytest.mark.parametrize("path", sorted(INPUTS.glob("same_*")), ids=lambda path: path.name)
def test_every_layout_gives_the_fit_by_r(relia, path):
    record = relia("fit", path, "--until", "2025-06-30", "--json").record
    assert (record["units"], record["failures"]) == (11, 6)
    assert record["parameters"] == approx(SAME_FIT, rel=1e-6)


def test_json_of_annex_b_by_r(relia):
    record = relia("fit", ANNEX_B, "--bounds", "fisher", "--json").record
    assert record["log_likelihood"] == approx(-110.10012)
    assert [record["b10"][key] for key in ("estimate", "lower", "upper")] == approx(
        [28.5601, 20.4896, 39.8095], abs=1e-4
    )
    assert relia("fit", ANNEX_B, "--sides", "lower", "--json").record["b10"]["upper"] is None


def test_the_readable_summary(relia):
    out = relia("fit", ANNEX_B, "--method", "rrx", "--unit", "h").out
    assert all(
        part in out for part in ("40 units: 20 failures", "1.423", "23.29 h", "rank regression")
    )


def test_notes_are_in_the_json_and_on_standard_error(relia):
    result = relia("fit", INPUTS / "hard_zero_time.csv", "--json")
    assert "row 2" in result.record["notes"][0]
    assert all(note in result.err for note in result.record["notes"])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([INPUTS / "ask_unnamed_flag.csv"], '--column "x=failed"'),
        ([INPUTS / "hard_negative_time.csv"], "Row 2"),
        ([INPUTS / "hard_only_failure_is_longest.csv"], "Weibayes"),
        ([INPUTS / "same_dates.csv"], "--until"),
        ([INPUTS / "same_dates.csv", "--until", "03/04/2025"], "YYYY-MM-DD"),
        ([INPUTS / "absent.csv"], "Cannot read"),
        ([INPUTS], "Cannot read"),
        ([ANNEX_B, "--confidence", "90"], "between 0 and 1"),
        ([ANNEX_B, "--by", "plant"], "no column “plant”"),
        ([ANNEX_B, "--column", "time=clock"], "Choose from"),
        ([ANNEX_B, "--encoding", "base64"], "no text encoding"),
    ],
)
def test_bad_input_exits_with_one_message(relia, arguments, message):
    result = relia("fit", *arguments, "--json")
    assert (result.code, result.out, result.err.count("\n")) == (2, "", 1)
    assert message in result.err


def test_the_named_option_settles_the_question(relia):
    record = relia("fit", INPUTS / "ask_unnamed_flag.csv", "--column", "x=failed", "--json").record
    assert record["parameters"] == approx(SAME_FIT, rel=1e-6)


def test_by_fits_each_group_and_names_those_without_an_estimate(relia, tmp_path):
    rows = (INPUTS / "same_clean.csv").read_text().split()[1:]
    path = tmp_path / "lines.csv"
    path.write_text("\n".join(["time,status,line", *(f"{row},a" for row in rows), "5,S,b"]))
    first, second = relia("fit", path, "--by", "line", "--json").record["groups"]
    assert first["parameters"] == approx(SAME_FIT, rel=1e-6)
    assert (second["group"], second["parameters"]) == ("b", None)
    assert "No unit has failed" in second["notes"][0]


@pytest.mark.parametrize("model", MODELS)
def test_every_model(relia, model):
    record = relia("fit", EXAMPLES / "bearings_simulated.csv", "--model", model, "--json").record
    assert record["model"] == model
    assert record["b10"]["lower"] < record["b10"]["estimate"] < record["b10"]["upper"]


def test_annex_b_as_the_standard_prints_it(relia):
    record = relia("fit", ANNEX_B, "--bounds", "iec", "--sides", "lower", "--json").record
    assert record["b10"]["lower"] == approx(20.38, abs=0.005)
    assert record["fit_checks"]["mann_scheuer_fertig"]["statistic"] == approx(0.36, abs=0.005)


def test_printed_weibayes_without_failures(relia, tmp_path):
    (tmp_path / "a.txt").write_text("1600+\n2900+\n3100+")
    record = relia("fit", tmp_path / "a.txt", "--beta", 5, "--confidence", 0.63212, "--json").record
    assert record["parameters"]["eta"] is None
    assert record["parameter_bounds"]["eta"]["lower"] == approx(3468, abs=0.5)


def test_by_gives_many_groups_the_bounds_that_each_has_alone(relia, tmp_path):
    """So many groups are shared among processes."""
    hours = (100 * np.random.default_rng(1).weibull(2, (520, 4))).round(2) + 1
    rows = [f"{life},P{group:03}" for group, lives in enumerate(hours) for life in lives]
    (path := tmp_path / "parts.csv").write_text("\n".join(["hours,part", *rows]))
    groups = relia("fit", path, "--by", "part", "--json").record["groups"]
    assert len(groups) == 520
    for place in (0, 301, 519):
        alone = fit_life(LifeData.from_arrays(hours[place]))
        assert groups[place]["group"] == f"P{place:03}"
        assert groups[place]["b10"] == approx(vars(alone.b_life(0.1)))
        assert groups[place]["notes"] == list(alone.notes)
