from pytest import approx

from tests.support import WORKED, public


def test_the_lasers_by_scipy(relia):
    path, expected = public("deg_gaas_laser")
    reference, record = (
        expected["reference"]["stationary"],
        relia("rul", path, "--threshold", 10, "--json").record,
    )
    found = [record["parameters"][key] for key in ("shape_rate", "scale")]
    assert found == approx([reference["a"], reference["scale"]], rel=1e-6)
    assert (record["units"][0]["failed"], record["units"][0]["mean"]) == (True, 0)
    assert record["units"][1]["median"] == approx(
        reference["rul_from_last_reading"]["102"]["median"]
    )


def test_each_state_of_the_shaft_by_scipy(relia):
    record = relia("rul", WORKED / "shaft_wear_by_state.csv", "--threshold", 20, "--json").record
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
