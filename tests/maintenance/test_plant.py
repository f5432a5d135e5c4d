"""Against simulations, which `python -m tests.benchmarks.plants` runs at a larger size."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from relia_core.maintenance.advice import Costs
from relia_core.maintenance.plant.losses import tally
from relia_core.maintenance.plant.plan import components_of, decide
from relia_core.maintenance.trend import rank_trend
from tests.benchmarks import plants
from tests.support import read

HEADER = "WO No,Asset,Date,Component,Type,Cost,Downtime (min)\n"


def plant_of(rows, **options):
    return read(HEADER + rows, until="2024-12-31", commissioned="2024-01-01", **options).plant


def test_the_advice_costs_within_5_percent_of_the_best_and_the_stock_suffices():
    rng, excess, enough = np.random.default_rng(5), [], []
    for beta in plants.SHAPES:
        plant, lives = plants.simulated_plant(rng, plants.weibull(beta), 40)
        decisions = plants.decisions_at(components_of(plant), 5)
        excess.append(plants.excess_cost(decisions, lives, 5))
        enough.append(plants.stock_suffices(rng, decisions, lives))
    with_stock, with_one_less = np.mean(enough, axis=0)
    assert np.mean(excess) < 0.05 and with_one_less < 0.95 <= with_stock


@pytest.mark.parametrize("beta", [0.6, 1, 3])
def test_the_rank_test_holds_its_level_for_any_renewal_process(beta):
    ranks = rank_trend(
        plants.renewal_histories(np.random.default_rng(6), plants.unit_gaps(beta), 4000)
    )
    assert np.nanmean(ranks.p_values < 0.05) == approx(0.05, abs=0.012)
    assert not ranks.worsening().any()


def test_assets_that_get_worse_are_found_among_many():
    data = plants.renewal_histories(
        np.random.default_rng(7), lambda rng, size: rng.weibull(3, size) / 3, 200
    )
    data.time[data.asset < 10] **= 0.5
    marked = np.flatnonzero(rank_trend(data).worsening())
    assert (marked < 10).sum() >= 8 and (marked >= 10).sum() <= 2


def test_the_totals_by_hand_with_lines_of_one_order_and_work_that_renews_nothing():
    plant = plant_of(
        "1,A,2024-02-01,Seal,Breakdown,100,120\n1,A,2024-02-01,Seal,Breakdown,50,120\n"
        "1,A,2024-02-01,Seal,Breakdown,50,120\n2,A,2024-06-01,Seal,Breakdown,,360\n"
        "3,B,2024-07-01,,Inspection,30,60\n4,B,2024-08-01,Seal,Planned replacement,40,30\n"
    )
    assets, parts = (tally(plant, by, 0, plant.today, 0.9) for by in ("asset", "component"))
    assert (assets.names, assets.cost.tolist(), assets.downtime.tolist()) == (
        ["A", "B"],
        [150, 70],
        [8, 1.5],
    )
    assert (parts.names, parts.cost.tolist()) == (["Seal", "(no component)"], [190, 30])
    running = 365 - 8 / 24
    by_chi_square = 2 * running / stats.chi2.ppf([0.95, 0.05], [6, 4])
    assert assets.mtbf[:, 0] == approx([running / 2, *by_chi_square])
    assert (assets.mttr[0, 0], assets.availability[0, 0]) == approx((4, running / 365))
    assert plant.history("Seal").failure.whole_cost(10) == 150 + 4 * 10
    assert tally(plant, "plant", plant.today - 200, plant.today, 0.9).cost == 70


def test_planned_work_that_may_hide_the_wear_is_not_stopped():
    planned = [
        f"{n},A{n // 4},2024-{3 * (n % 4) + 2:02}-28,Seal,Planned replacement,1,1"
        for n in range(4, 40)
    ]
    failed = [f"{90 + n},A{n},2024-0{n}-{10 + 3 * n},Seal,Breakdown,9,1" for n in range(1, 6)]
    (one,) = decide(
        components_of(plant_of("\n".join(planned + failed))), {"Seal": Costs(1, 30)}, 0.9
    )
    assert (one.evidence.pattern, one.advice.action) == ("unclear", "keep")
    assert one.demand(100, 1).planned[0] > 5
