"""System reliability against published values, closed forms, exact arithmetic and simulation."""

from decimal import Decimal, localcontext
from math import prod

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import integrate, stats

from relia_core import ReliaError
from relia_core.systems.chances import survivor_chances
from relia_core.systems.death_chain import passage
from relia_core.systems.group import Group, Unit
from relia_core.systems.simulation import simulate
from relia_core.systems.system import BlockSystem
from tests.support import WORKED


def system(n, k=1, beta=1.25, eta=100, **traits):
    return BlockSystem((Group((Unit(beta, eta),) * n, k, **traits),))


def test_the_126_published_cases():
    cases = np.loadtxt(WORKED / "parallel_126_cases.csv", delimiter=",", skiprows=1)
    found = [system(int(n), 1, beta, eta).reliability(100)[0] for n, beta, eta, _ in cases]
    assert len(found) == 126 and found == approx(cases[:, 3], abs=5e-5)


@pytest.mark.parametrize(
    ("n", "k", "beta", "eta", "time", "exponent", "expected"),
    [
        (3, 1, 1.25, 100, 100, 0, 0.74741954),
        (3, 1, 1.25, 100, 100, 1, 0.42319008),
        (4, 2, 2, 1000, 500, 0, 0.96388986),
        (4, 2, 2, 1000, 500, 1.5, 0.88505948),
        (200, 1, 1.25, 100, 400, 0, 0.50337554),
    ],
)
def test_reference_values_by_scipy(n, k, beta, eta, time, exponent, expected):
    assert system(n, k, beta, eta, load_exponent=exponent).reliability(time) == approx(
        [expected], abs=5e-9
    )


def test_proportional_load_sharing_is_a_poisson_count():
    # With exponent 1 every stage has the same rate. SciPy's expm gives a wrong 0.8238 here when
    # the rates differ by rounding alone.
    expected = stats.poisson.cdf(50, 200 * 0.3**1.25)
    assert expected == approx(0.82105084, abs=5e-9)
    found = system(200, 150, 1.25, 100, load_exponent=1).reliability(30)
    assert found == approx([expected], rel=1e-10)


def test_reference_mean_life_and_cold_spare_by_scipy():
    assert system(3).mttf == approx(157.6084, abs=5e-5)
    assert system(2, standby=True).reliability(150) == approx([0.572330], abs=5e-7)


@pytest.mark.parametrize(("n", "k"), [(2, 1), (7, 3), (1000, 1), (1000, 500), (1000, 990)])
def test_the_chain_equals_the_binomial_in_both_tails(n, k):
    tails = np.array([1e-12, 1e-5, 0.3, 0.5])
    dead = np.append(stats.beta.ppf(tails, n - k + 1, k), stats.beta.isf(tails[1:], n - k + 1, k))
    works, fails = passage(np.arange(k, n + 1.0), -np.log1p(-dead))
    assert fails == approx(stats.binom.sf(n - k, n, dead), rel=1e-9, abs=0)
    assert works == approx(stats.binom.cdf(n - k, n, dead), rel=1e-9, abs=0)


@pytest.mark.parametrize(
    ("n", "exponent"), [(5, 5), (40, 1 + 1e-9), (120, 0.5), (120, 2), (120, 3)]
)
def test_load_sharing_against_the_textbook_sum_in_exact_arithmetic(n, exponent):
    shared = system(n, 1, 1, 1, load_exponent=exponent)
    times = [shared.b_life(fraction) for fraction in (1e-12, 0.1, 0.9)]
    with localcontext(prec=450):
        rates = [Decimal(j * (n / j) ** exponent) for j in range(1, n + 1)]
        weights = [
            prod(other / (other - rate) for other in rates if other is not rate) for rate in rates
        ]
        exact = [
            1 - sum(w * (-r * Decimal(t)).exp() for w, r in zip(weights, rates, strict=True))
            for t in times
        ]
    assert shared.unreliability(times) == approx(list(map(float, exact)), rel=1e-9, abs=0)
    assert shared.unreliability(times) == approx([1e-12, 0.1, 0.9], rel=1e-7, abs=0)


@pytest.mark.parametrize("exponent", [0, 0.5, 1, 2])
def test_the_mean_life_of_1000_exponential_units_is_the_sum_of_its_stages(exponent):
    left = np.arange(1, 1001)
    expected = (1 / (left * (1000 / left) ** exponent)).sum()
    assert system(1000, 1, 1, 1, load_exponent=exponent).mttf == approx(expected, rel=1e-8)


@pytest.mark.parametrize(("n", "k"), [(2, 1), (6, 2), (21, 1)])
def test_exponential_standby_is_a_poisson_count(n, k):
    times = stats.gamma.ppf([1e-12, 1e-3, 0.5, 0.999], n - k + 1) / k
    found = system(n, k, 1, 1, standby=True).unreliability(times)
    assert found == approx([1e-12, 1e-3, 0.5, 0.999], rel=1e-7, abs=0)


@pytest.mark.parametrize("beta", [0.3, 1.25, 8, 30])
def test_the_mean_life_in_standby_is_the_sum_of_the_lives(beta):
    expected = stats.weibull_min.mean(beta, scale=100) * sum(0.9**used for used in range(4))
    assert system(4, 1, beta, standby=True, switch=0.9).mttf == approx(expected, rel=1e-4)


def test_unlike_sharing_units_that_are_nearly_alike_equal_the_chain():
    unlike = BlockSystem(
        (Group(tuple(Unit(2, 100 + 1e-9 * n) for n in range(4)), 2, load_exponent=1.5),)
    )
    times = [0.6, 30, 120]
    assert unlike.unreliability(times) == approx(
        system(4, 2, 2, load_exponent=1.5).unreliability(times), rel=1e-7, abs=0
    )


UNLIKE = (Unit(0.8, 300), Unit(2, 150, 60), Unit(3.5, 220))
GROUPS = {
    "parallel": Group((Unit(1.5, 100),) * 3),
    "aged k of n": Group((Unit(2, 100, 70),) * 5, 3, common_cause=0.1),
    "shared": Group((Unit(2, 100),) * 4, 2, load_exponent=1.5, common_cause=0.05),
    "multipliers": Group((Unit(0.7, 100),) * 3, multipliers=(6, 1.5)),
    "resized": Group((Unit(2, 100),) * 2, load_exponent=2).resized(4),
    "unlike": Group(UNLIKE, 2, common_cause=0.2),
    "unlike shared": Group(UNLIKE, 1, load_exponent=2, common_cause=0.1),
    "standby": Group(UNLIKE, standby=True, switch=0.8, common_cause=0.1),
    "two running": Group((Unit(3, 100, 50), *(Unit(3, 100),) * 4), 2, standby=True, switch=0.9),
}


@pytest.mark.parametrize(
    "names",
    [*([name] for name in GROUPS), list(GROUPS)],
    ids=lambda names: names[0] * (len(names) == 1) or "all",
)
def test_every_configuration_against_simulation(names):
    whole = BlockSystem(tuple(GROUPS[name] for name in names))
    lives, shares = simulate(whole, 100_000), np.array([0.01, 0.1, 0.5, 0.9])
    errors = (whole.unreliability(np.quantile(lives, shares)) - shares) / np.sqrt(
        shares * (1 - shares) / len(lives)
    )
    assert np.abs(errors).max() < 3.5
    assert whole.mttf == approx(lives.mean(), abs=3.5 * stats.sem(lives))


def test_survivors_hazard_ages_and_importance_against_scipy():
    law, time = stats.weibull_min(2, scale=100), np.array([40.0, 90])
    bands = survivor_chances(Group((Unit(2, 100),) * 4, 2), time)
    assert np.array(list(bands.values())) == approx(
        stats.binom.pmf([[4], [3], [2]], 4, law.sf(time))
    )
    assert system(1, 1, 2).hazard_rate(time) == approx(law.pdf(time) / law.sf(time))
    aged = BlockSystem((Group((Unit(2, 100, 60),)),))
    assert aged.mttf == approx(integrate.quad(law.sf, 60, np.inf)[0] / law.sf(60))
    birnbaum, removed = BlockSystem(
        (Group((Unit(2, 100),)), Group((Unit(2, 100),) * 2))
    ).importance(40)
    single, pair = law.sf(40), 1 - law.cdf(40) ** 2
    assert birnbaum == approx([pair, single])
    assert removed == approx(1 - (1 - birnbaum) / (1 - single * pair))


@given(
    st.integers(1, 12), st.integers(0, 6), st.floats(0.3, 8), st.floats(0, 3), st.floats(1e-3, 1e6)
)
def test_another_unit_never_harms_and_the_unit_of_time_does_not_matter(
    k, spares, beta, exponent, eta
):
    base = system(k + spares, k, beta, eta, load_exponent=exponent, common_cause=0.02)
    larger = BlockSystem((base.groups[0].resized(k + spares + 1),))
    assert larger.unreliability(eta / 2) <= base.unreliability(eta / 2) * (1 + 1e-9)
    assert base.mttf == approx(
        eta * system(k + spares, k, beta, 1, load_exponent=exponent, common_cause=0.02).mttf,
        rel=1e-6,
    )


@pytest.mark.parametrize(
    ("traits", "message"),
    [
        ({"k": 4}, "from 1 to 3"),
        ({"beta": 0}, "β must"),
        ({"switch": 0.9}, "only cold standby"),
        ({"standby": True, "load_exponent": 1}, "share no load"),
    ],
)
def test_an_impossible_group_is_explained(traits, message):
    with pytest.raises(ReliaError, match=message):
        system(3, **traits)
