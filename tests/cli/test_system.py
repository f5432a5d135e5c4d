import pytest
from pytest import approx

from tests.support import INPUTS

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


def test_a_file_and_repair_by_enumeration_and_by_a_markov_chain(relia):
    found = relia("system", INPUTS / "bridge.csv", "--json").record["availability"]
    assert [1 - found["long_run"], 1 - found["mean"]] == approx([3.32098758e-4, 3.3114096e-4])
    group = ["--units", 3, "--needed", 2, "--beta", 1, "--eta", 1000, "--time", 1000]
    record = relia("system", *group, "--repair-time", 50, "--crews", 1, "--json").record
    assert [1 - record["availability"]["long_run"], record["reliability"]] == approx(
        [0.013510615, 0.79254005]
    )
    assert relia("system", INPUTS / "bridge.csv", "--no-repair", "--time", 9, "--json").record[
        "b10"
    ]
    for wrong in ([*group, "--crews", 1], [INPUTS / "bridge.csv", *group], group[:-2], []):
        assert relia("system", *wrong).code == 2
