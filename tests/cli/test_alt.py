import pytest
from pytest import approx

from tests.alt.helpers import BOURDON, FILTER
from tests.support import WORKED

TUBES = ["alt", BOURDON, "--stress", "pressure_psi:reciprocal", "--use", "pressure_psi=80"]


def notes(result):
    return " ".join(result.record["notes"])


def test_the_bourdon_tubes_by_survreg(relia):
    result = relia(*TUBES, "--json")
    record = result.record
    assert [record["parameters"]["beta"], record["log_likelihood"], record["b10"]["estimate"]] == (
        approx([1.88079, -776.5412, 27558.9], rel=3e-6)
    )
    assert "fits badly" in notes(result) and "Do not rely" in relia(*TUBES).out


def test_two_stresses_in_any_order(relia):
    stresses = ["--stress", "salt:exponential", "--stress", "temperature_c:generalised-eyring"]
    use = ["--use", "salt_pct=5", "Temperature=25"]
    result = relia("alt", FILTER, *stresses, *use, "--model", "exponential", "--json")
    assert result.record["mttf"]["estimate"] == approx(14634.3, abs=0.05)
    assert "Single coefficients mean little" in notes(result)


def test_life_that_rises_with_stress_is_pointed_out(relia):
    path = WORKED / "shaft_life_two_stresses.csv"
    result = relia("alt", path, "--use", "humidity=60", "voltage=380", "--method", "ls", "--json")
    assert "rises with Humidity" in notes(result) and "rises with Voltage" not in notes(result)


def test_far_extrapolation_is_pointed_out(relia):
    assert "Far extrapolation" not in notes(relia(*TUBES, "--json"))
    assert "Far extrapolation" in notes(relia(*TUBES, "--use", "pressure_psi=50", "--json"))


def test_a_temperature_without_a_unit(relia, tmp_path):
    def run(levels, use, *extra):
        path = tmp_path / "test.csv"
        lives = zip((900, 700, 300, 200), levels, strict=True)
        path.write_text("hours,temp\n" + "".join(f"{life},{at}\n" for life, at in lives))
        return relia("alt", path, "--use", f"temp={use}", *extra, "--json")

    celsius, fahrenheit = (
        run((60, 60, 80, 80), 40),
        run((140, 140, 176, 176), 104, "--degrees", "F"),
    )
    assert celsius.record["b10"]["estimate"] == approx(fahrenheit.record["b10"]["estimate"])
    assert "read in °C" in notes(celsius) and "read in °C" not in notes(fahrenheit)


@pytest.mark.parametrize(
    "extra",
    [
        ["--use", "pressure_psi=0"],
        ["--use", "pressure_psi=0.001"],
        ["--use", "pressure_psi=nan"],
        ["--use", "hours=3"],
        ["--stress", "pressure_psi:arrhenius"],
        ["--stress", "nothing:power"],
        ["--method", "ls", "--model", "weibull"],
    ],
)
def test_bad_input(relia, extra):
    result = relia(*TUBES, *extra)
    assert (result.code, result.out, result.err.count("\n")) == (2, "", 1)


def test_an_exponential_on_wear_out_is_pointed_out(relia):
    assert "distribution fits clearly better" in notes(
        relia(*TUBES, "--model", "exponential", "--json")
    )


def test_readouts_taken_as_exact_times_are_pointed_out(relia, tmp_path):
    path = tmp_path / "readouts.csv"
    path.write_text(
        "Temp (C),Inspection time (h),Count\n60,500,3\n60,1000,9\n80,500,8\n80,1000,4\n"
    )
    found = notes(relia("alt", path, "--use", "temp=40", "--json"))
    assert "were read as exact" in found and "24 failures share only 2 ages" in found
