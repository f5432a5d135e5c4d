from functools import partial

import pytest
from pytest import approx

from tests.support import EXAMPLES, INPUTS

BASELINE, NEW = (EXAMPLES / f"filter_stress_{name}.csv" for name in ("baseline", "new"))
SHAFT = EXAMPLES / "shaft_stresses.csv"


def test_phase_one_by_scipy(relia):
    record = relia("monitor", BASELINE, "--json").record
    assert (record["signals"], len(record["statistic"])) == ([16, 18], 25)
    assert record["upper_limit"] == approx(12.4802, abs=5e-5)


def test_phase_two_by_scipy(relia):
    record = relia(
        "monitor", BASELINE, "--exclude", 16, "--exclude", 18, "--new", NEW, "--json"
    ).record
    assert (record["signals"], record["upper_limit"]) == ([8, 9, 10], approx(12.9210, abs=5e-5))
    assert record["verdict"] == "Temperature and Salt have been out of control since sample 8."


def test_each_of_the_four_states_occurs_in_the_shaft_example(relia):
    for rule in ([], ["--threshold", "humidity=60", "--threshold", "voltage_v=380"]):
        shares = relia("monitor", SHAFT, "--baseline", 25, *rule, "--json").record["shares"]
        assert set(shares) == {"in control", "Humidity", "Voltage", "Humidity + Voltage"}


def test_each_asset_has_its_own_baseline(relia, tmp_path):
    header, *rows = BASELINE.read_text().split()
    lines = [f"{asset},{row}" for asset in "AB" for row in rows[: 60 if asset == "B" else None]]
    (tmp_path / "a.csv").write_text("\n".join([f"Asset,{header}", *lines]))
    first, second = relia("monitor", tmp_path / "a.csv", "--json").record["assets"]
    assert (first["signals"], second["asset"], len(second["statistic"])) == ([16, 18], "B", 15)


def test_a_fleet_has_its_worst_asset_first_with_the_simulated_episode(relia):
    log = EXAMPLES / "gearbox_stresses_simulated.csv"
    record = relia("monitor", log, "--only", "oil temperature", "--json").record
    (episode,) = record["assets"][2]["episodes"]
    assert record["worst_first"][0] == "Gearbox 3" and record["assets"][2]["baseline"]["proposed"]
    assert (episode["start"], episode["ongoing"]) == ("2025-11-02", True)
    assert episode["stresses"] == [
        {"name": "Oil temperature", "size": approx(12, abs=1), "unit": "°C"}
    ]
    assert "1 is out of control and 3 are in control.\n\nGearbox 3" in relia("monitor", log).out


def test_a_named_chart_counts_complete_rows_and_the_automatic_one_keeps_the_rest(relia, tmp_path):
    rows = [f"{n * 7 % 5}.5,{n * 3 % 7}.5" for n in range(30)]
    rows[2], rows[28], rows[29] = "1.5,", "40.5,", "40.5,1.5"
    (tmp_path / "a.csv").write_text("\n".join(["Heat,Volts", *rows]))
    run = partial(relia, "monitor", tmp_path / "a.csv", "--baseline", 20, "--json")
    named, automatic = run("--chart", "t2").record, run().record
    assert (named["signals"], named["baseline"]["last"], len(named["statistic"])) == ([30], 21, 28)
    assert (automatic["signals"], automatic["baseline"]["last"]) == ([29, 30], 20)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([BASELINE, "--new", SHAFT], "same stresses"),
        ([BASELINE, "--alpha", 5], "between"),
        ([BASELINE, "--exclude", 99], "no sample 99"),
        ([BASELINE, "--threshold", "salt=high"], "must be a number"),
        ([BASELINE, "--baseline", 0], "too short"),
        ([INPUTS / "same_dates.csv"], "No column of stress readings"),
    ],
)
def test_bad_input(relia, arguments, message):
    result = relia("monitor", *arguments)
    assert (result.code, result.out) == (2, "")
    assert message in result.err
