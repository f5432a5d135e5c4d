from functools import partial

import pandas as pd
import pytest
from pytest import approx

from tests.support import EXAMPLES, ROOT, WORKED, field, public

CASES = ROOT / "tests" / "data" / "cases"
GEARBOXES = (
    *(EXAMPLES / "gearbox_wear_simulated.csv", "--threshold", 0.45),
    *("--stresses", EXAMPLES / "gearbox_stresses_simulated.csv"),
)


def test_the_lasers_by_scipy(relia):
    path, expected = public("deg_gaas_laser")
    reference, record = (
        expected["reference"]["stationary"],
        relia("rul", path, "--threshold", 10, "--process", "gamma", "--json").record,
    )
    found = [record["parameters"][key] for key in ("shape_rate", "scale")]
    assert found == approx([reference["a"], reference["scale"]], rel=1e-6)
    assert (record["units"][0]["failed"], record["units"][0]["mean"]) == (True, 0)
    assert record["units"][1]["median"] == approx(
        reference["rul_from_last_reading"]["102"]["median"]
    )


def test_each_state_of_the_shaft_by_scipy(relia):
    path = WORKED / "shaft_wear_by_state.csv"
    record = relia("rul", path, "--threshold", 20, "--process", "gamma", "--json").record
    shapes = [1120 * state["shape_rate"] for state in record["states"]]
    assert shapes == approx([1.90372, 3.70447, 4.96753, 9.50556], abs=5e-6)


def test_a_diameter_takes_its_limit_or_the_wear_allowed(relia, tmp_path):
    (tmp_path / "a.csv").write_text("Hours,Diameter\n0,200\n10,199.7\n20,199.2\n30,199.0\n40,198.4")
    limit, allowed = (
        relia("rul", tmp_path / "a.csv", "--threshold", m, "--json").record for m in (196, 4)
    )
    assert allowed["units"] == limit["units"] and "failure at 196" in allowed["notes"][0]
    wrong = relia("rul", tmp_path / "a.csv", "--threshold", 204)
    assert wrong.code == 2 and "must lie below" in wrong.err


@pytest.mark.parametrize(
    ("name", "options", "low", "high"),
    [
        ("noisy_accelerating", ["--threshold", 48.2, "--column", "Wear=wear"], 15, 40),
        ("coarse_gauge", ["--threshold", 1], 7, 13),
        ("tyre_tread", ["--threshold", 1.6, "--threshold-is", "reading"], 70_000, 180_000),
        ("one_wild_reading", ["--threshold", 6.6], 4, 6),
    ],
)
def test_made_up_cases_against_their_trends_by_eye(relia, name, options, low, high):
    (unit,) = relia("rul", CASES / f"{name}.csv", *options, "--json").record["units"]
    assert unit["lower"] < unit["median"] and low < unit["median"] < high
    assert unit["inspect_by"] <= unit["median"] / 2


def test_a_wild_reading_is_named_by_its_row(relia):
    assert (
        "6.22 of Unit at 26 (row 28)"
        in relia("rul", CASES / "one_wild_reading.csv", "--threshold", 6).err
    )


def test_two_readings_give_a_point_and_say_so(relia):
    record = relia("rul", CASES / "two_readings.csv", "--threshold", 3, "--json").record
    (unit,) = record["units"]
    assert (unit["median"], unit["lower"], unit["upper"]) == (approx(3200), None, None)
    assert "no interval" in record["notes"][0]


def test_a_logger_s_stamps_and_numbered_columns(relia):
    units = relia("rul", CASES / "dotted_stamps.csv", "--threshold", 0.2, "--json").record["units"]
    assert [unit["failed"] for unit in units] == [True, False, False, False]


def test_a_threshold_is_asked_about_where_the_guess_would_call_a_unit_failed(relia):
    run = partial(relia, "rul", CASES / "tyre_tread.csv", "--json", "--threshold")
    assert run(1.6).code == 2 and "--threshold-is" in run(1.6).err
    assert run(1.6, "--threshold-is", "wear").record["units"][0]["failed"]
    as_wear, as_reading = run(15, "--threshold-is", "wear"), run(3)
    assert as_wear.record["units"] == as_reading.record["units"]


def test_the_wear_allowed_counts_from_each_unit_s_own_size(relia, tmp_path):
    (path := tmp_path / "a.csv").write_text(
        "Hours,Pin A,Pin B\n0,50,30\n10,49.69,29.71\n20,49.41,29.39\n30,49.1,29.1"
    )
    units = relia("rul", path, "--threshold", 3, "--threshold-is", "wear", "--json").record["units"]
    assert [unit["median"] for unit in units] == approx([70, 70], rel=0.07)


def test_histories_in_a_second_file_equal_those_marked_in_the_same(relia, tmp_path):
    whole = pd.read_csv(EXAMPLES / "pumps_simulated.csv")
    failed = whole.Pump.isin(whole.Pump[whole.pop("Status") == "failed"])
    whole[failed].to_csv(tmp_path / "past.csv", index=False)
    whole[~failed].iloc[:, ::-1].to_csv(tmp_path / "now.csv", index=False)
    same = relia("rul", EXAMPLES / "pumps_simulated.csv", "--json").record
    apart = relia("rul", tmp_path / "now.csv", "--history", tmp_path / "past.csv", "--json").record
    assert apart["units"] == [unit for unit in same["units"] if not unit["failed"]]
    assert apart["indicators"][-1] == {"name": "Motor current (A)", "share": approx(0, abs=0.02)}
    assert (apart["track_record"]["tested"], apart["parameters"]["scale"]) == (16, None)
    assert (
        "--threshold" in relia("rul", tmp_path / "now.csv", "--column", "Vibration (mm/s)=wear").err
    )


def test_a_stress_log_and_a_limit_against_the_simulated_law(relia):
    run = partial(relia, "rul", *GEARBOXES, "--json")
    free, limited = run().record, run("--limit", "oil temperature=64").record
    heat, vibration = free["stresses"]
    assert heat["lower"] < 2 ** (10 / 12) < heat["upper"] and vibration["factor"] is None
    before, after = free["units"][2], limited["units"][2]
    assert after["gain"] == approx(after["median"] - before["median"])
    # After the log's last 19 days, 12 °C less halves the rate.
    assert (after["median"] - 19) / (before["median"] - 19) == approx(2, rel=0.15)
    assert "changes nothing" in run("--limit", "Vibration=2").err
    assert "Extrapolation: Gearbox" in run("--limit", "Oil temperature=40").err


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--limit", "Speed=3"], "has no “Speed”, only “Oil temperature” and “Vibration”"),
        (["--limit", "Vibration=low"], "must be a number"),
        (["--process", "gamma"], "take stress only as states"),
        (["--scenario", "control"], "Set an operating limit"),
    ],
)
def test_what_a_stress_log_cannot_do_is_named(relia, options, message):
    assert message in relia("rul", *GEARBOXES, *options).err


def test_the_simulated_fan_s_two_stated_lives(relia):
    plant = field("plant")
    run = partial(relia, "rul", plant / "fan_wear.csv", "--threshold", 0.25, "--json")
    lives = [
        run("--stresses", plant / "fan_stresses.csv", *limit).record["units"][2]["median"]
        for limit in ([], ["--limit", "Temperature=70"])
    ]
    assert lives == approx([191, 284], rel=0.15)


@pytest.mark.parametrize(("name", "threshold"), [("alloy_a", 1.6), ("gaas_laser", 6)])
def test_the_track_record_on_measured_wear(relia, name, threshold):
    run = partial(relia, "rul", field("wear") / f"{name}.csv", "--threshold", threshold, "--json")
    record = run().record["track_record"]
    assert record["held"] >= 0.8 * record["tested"] and record["error"] < 0.2
    assert run("--process", "gamma").record["notes"][0].startswith("Do not rely on this")
