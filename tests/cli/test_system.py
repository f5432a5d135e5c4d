import pytest
from pytest import approx

GROUP = ["system", "--units", 3, "--needed", 1, "--beta", 1.25, "--eta", 100, "--time", 100]


def test_reference_values_by_scipy(relia):
    record = relia(*GROUP, "--target", 0.9, "--json").record
    assert [record["reliability"], record["mttf"], record["units_for_target"]] == approx(
        [0.74741954, 157.6084, 6]
    )
    assert relia(*GROUP, "--load-exponent", 1, "--json").record["reliability"] == approx(0.42319008)


@pytest.mark.parametrize(
    "extra",
    [["--needed", 4], ["--time", -1], ["--eta", "nan"], ["--units", 10**9], ["--target", 90]],
)
def test_bad_input(relia, extra):
    result = relia(*GROUP, *extra)
    assert (result.code, result.out, result.err.count("\n")) == (2, "", 1)
