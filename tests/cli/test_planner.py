import pytest
from pytest import approx

from tests.support import EXAMPLES

PART = ["replace", "--beta", 2.5, "--eta", 1000, "--planned-cost", 1, "--failure-cost", 5]


def test_the_reference_replacement_by_scipy(relia):
    record = relia(*PART, "--json").record
    assert [record["age"], record["cost_rate"]] == approx([493.047, 0.00346204], rel=2e-6)
    assert relia(*PART, "--beta", 1, "--json").record["age"] is None


@pytest.mark.parametrize("extra", [["--beta", 0], ["--eta", "inf"], ["--planned-cost", -1]])
def test_bad_input(relia, extra):
    result = relia(*PART, *extra)
    assert (result.code, result.out, result.err.count("\n")) == (2, "", 1)


def test_the_simulated_trend_is_found(relia):
    record = relia("trend", EXAMPLES / "compressors_simulated.csv", "--json").record
    assert record["parameters"]["beta"] == approx(1.7, abs=0.45) and record["laplace"] > 2
