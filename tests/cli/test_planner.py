import pytest
from pytest import approx

from tests.support import EXAMPLES, INPUTS

PART = ["replace", "--beta", 2.5, "--eta", 1000, "--planned-cost", 1, "--failure-cost", 5]


def test_the_reference_replacement_by_scipy(relia):
    record = relia(*PART, "--json").record
    assert [record["age"], record["cost_rate"]] == approx([493.047, 0.00346204], rel=2e-6)
    assert relia(*PART, "--beta", 1, "--json").record["age"] is None


@pytest.mark.parametrize("extra", [["--beta", 0], ["--eta", "inf"], ["--planned-cost", -1]])
def test_bad_input(relia, extra):
    result = relia(*PART, *extra)
    assert (result.code, result.out, result.err.count("\n")) == (2, "", 1)


@pytest.mark.parametrize(("policy", "age"), [("block", 478.413), ("minimal-repair", 446.658)])
def test_the_other_policies_by_scipy(relia, policy, age):
    assert relia(*PART, "--policy", policy, "--json").record["age"] == approx(age, rel=2e-6)
    assert "not pay" in relia(*PART, "--policy", policy, "--beta", 0.9).out


def test_the_plant_s_totals_are_those_of_the_file(relia):
    command = ["plant", INPUTS / "pump_orders.xlsx", "--until", "2026-11-30"]
    record = relia(*command, "--json").record
    found = [(one["name"], one["failures"], one["cost"]) for one in record["components"]]
    assert found == [("Mechanical seal", 34, 73446), ("Impeller", 9, 50631), ("Bearing", 13, 11839)]
    assert sum(one["cost"] for one in record["assets"]) == 135_916
    assert record["actions"][0]["action"] == "replace" and "Stock" in relia(*command).out
    for wrong in (["--planned-cost", "Shaft=1"], ["--downtime-cost", -1], ["--from", "soon"]):
        result = relia(*command, *wrong)
        assert result.code == 2 and wrong[0] in result.err


def test_the_simulated_trend_is_found(relia):
    record = relia("trend", EXAMPLES / "compressors_simulated.csv", "--json").record
    assert record["parameters"]["beta"] == approx(1.7, abs=0.45) and record["laplace"] > 2
