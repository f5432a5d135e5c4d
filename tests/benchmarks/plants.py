"""Follow the advice on simulated plants: python -m tests.benchmarks.plants [JOB ...]"""

import itertools
import subprocess
import sys
import tempfile
import timeit
from functools import partial
from pathlib import Path

import numpy as np
from scipy import special

from relia_core.maintenance.advice import Costs
from relia_core.maintenance.plant.losses import tally
from relia_core.maintenance.plant.plan import components_of, decide
from relia_core.maintenance.repairs import Repairs, laplace
from relia_core.maintenance.trend import rank_trend
from tests.support import read

START, ETA, ASSETS = np.datetime64("2015-01-01"), 400, 8
SHAPES, RATIOS = (0.7, 1, 1.5, 2, 3, 4), (2, 5, 10)


def weibull(beta):
    return lambda rng, size: ETA * rng.weibull(beta, size)


def lognormal(sigma):
    return lambda rng, size: ETA * rng.lognormal(-0.3, sigma, size)


def simulated_plant(rng, life, parts, failures=20):
    """Run to failure, for as long as it takes a component to fail about that often."""
    lives = life(rng, 100_000)
    days = int(lives.mean() * (failures / ASSETS + (1 - lives.var() / lives.mean() ** 2) / 2))
    times = np.ceil(life(rng, (parts, ASSETS, 200))).cumsum(axis=2)
    dates = START + times.astype(int)
    rows = [
        f"A{asset},{dates[part, asset, n]},P{part},Breakdown,{rng.lognormal(2, 0.7):.2f}"
        for part, asset, n in zip(*np.nonzero(times <= days), strict=True)
    ]
    text = "\n".join(["Asset,Date,Component,Type,Downtime (h)", *rows])
    watched = {"until": str(START + days), "commissioned": str(START)}
    return read(text, fleet=ASSETS, silent="running", **watched).plant, lives


def decisions_at(components, ratio):
    return decide(components, {one.name: Costs(1, ratio) for one in components}, 0.9)


def excess_cost(decisions, lives, ratio):
    """The mean share by which the advice costs more than the best age does, on the true lives."""
    lives = np.sort(lives)
    failed = np.arange(len(lives))
    service = np.cumsum(lives) + lives * (len(lives) - failed - 1)
    rates = (len(lives) + (ratio - 1) * failed) / service
    advised = [one.advice.interval or np.inf for one in decisions]
    return (
        rates[np.minimum(np.searchsorted(lives, advised), len(lives) - 1)].mean() / rates.min() - 1
    )


def stock_suffices(rng, decisions, lives, lead=90):
    """The share of futures in which the stock for 95 % suffices, and in which one less would."""
    enough, lives = [], np.sort(lives)
    for one in decisions:
        ages, due = one.component.history.ages, one.advice.replace_at or np.inf
        stock, count = one.demand(lead, 1).stock(0.95), np.full(200, (ages >= due).sum())
        ages = np.where(ages >= due, 0, ages)
        older = np.minimum(np.searchsorted(lives, ages), len(lives) - 1)
        when = np.minimum(lives[rng.integers(older, len(lives), (200, len(ages)))], due) - ages
        while when.min() <= lead:
            count += (when <= lead).sum(axis=1)
            when += np.minimum(rng.choice(lives, when.shape), due)
        enough.append([(count <= stock).mean(), (count < stock).mean()])
    return np.mean(enough, axis=0)


def advice(parts=300):
    rng, found = np.random.default_rng(0), []
    cases = {f"β {beta}": weibull(beta) for beta in SHAPES} | {
        f"lognormal σ {one}": lognormal(one) for one in (0.4, 0.8)
    }
    for name, life in cases.items():
        plant, lives = simulated_plant(rng, life, parts)
        components = components_of(plant)
        by_ratio = {ratio: decisions_at(components, ratio) for ratio in RATIOS}
        excess = [excess_cost(by_ratio[ratio], lives, ratio) for ratio in RATIOS]
        aged = np.mean([one.advice.action == "replace" for one in by_ratio[10]])
        found += excess * name.startswith("β")
        print(
            name,
            "excess",
            np.round(100 * np.array(excess), 1),
            f"age advised {aged:.0%}",
            "stock",
            stock_suffices(rng, by_ratio[5], lives).round(3),
        )
    print(f"Mean excess over the Weibull cases: {np.mean(found):.1%}")


def bounds(parts=600):
    """Against the long-run values of the simulation."""
    rng, repair = np.random.default_rng(1), np.exp(2 + 0.7**2 / 2)
    for beta in (0.6, 1, 3):
        plant, lives = simulated_plant(rng, weibull(beta), parts, failures=40)
        found = tally(plant, "component", plant.start.min() + ETA, plant.today, 0.9)
        truths = lives.mean() - repair / 24, repair, 1 - repair / 24 / lives.mean()
        rows = (found.mtbf, found.mttr, found.availability)
        held = [
            ((one[1] <= true) & (true <= one[2])).mean()
            for one, true in zip(rows, truths, strict=True)
        ]
        print(f"β {beta}: MTBF, MTTR and availability held", np.round(held, 3))


def renewal_histories(rng, gaps, assets=1, growth=1.0):
    """About 20 failures on each asset. With a ``growth`` above 1 they come ever faster."""
    times = (gaps(rng, (assets, 400)).cumsum(axis=1) / 20) ** (1 / growth)
    asset, _ = np.nonzero(times < 1)
    return Repairs(
        times[times < 1], asset, np.zeros(assets), np.ones(assets), np.zeros(assets, bool)
    )


def unit_gaps(beta):
    return lambda rng, size: rng.weibull(beta, size) / special.gamma(1 + 1 / beta)


def trends(runs=4000):
    rng = np.random.default_rng(2)
    for beta, growth in ((0.6, 1), (1, 1), (3, 1), (1, 2)):
        samples = [renewal_histories(rng, unit_gaps(beta), growth=growth) for _ in range(runs)]
        chances = [
            (rank_trend(one).together()[1], laplace(one)[1]) for one in samples if len(one.time) > 2
        ]
        print(
            f"β {beta}, growth {growth}: rank test and Laplace",
            (np.array(chances) < 0.05).mean(axis=0).round(3),
        )


def large_log(orders=100_000, assets=2000, parts=500):
    """Each asset has ten of the components, of which half wear out."""
    rng, rows = np.random.default_rng(3), []
    for asset, place in itertools.product(range(assets), range(10)):
        part = (asset * 10 + place) % parts
        lives = np.ceil(330 * rng.weibull(1 + 2 * (part % 2), 30))
        planned = rng.random(30) < 0.15
        for day, is_planned in zip(
            np.ceil(lives * (1 - 0.4 * planned)).cumsum(), planned, strict=True
        ):
            kind, cost = ("PM", 300) if is_planned else ("CM", 1500)
            rows.append(
                (
                    day,
                    f"A-{asset},Part {part},{kind},{cost * rng.lognormal(0, 0.3):.0f},{cost / 200}",
                )
            )
    rows = sorted(rows)[:orders]
    lines = (f"{number + 1},{START + int(day)},{rest}" for number, (day, rest) in enumerate(rows))
    header = "WO No,Date,Equipment,Component,Order Type,Cost,Downtime (h)"
    return "\n".join([header, *lines]).replace(",PM,", ",Planned replacement,"), str(
        START + int(rows[-1][0])
    )


def speed():
    text, until = large_log()
    with tempfile.TemporaryDirectory() as folder:
        (file := Path(folder, "orders.csv")).write_text(text)
        command = [
            Path(sys.executable).with_name("relia"),
            "plant",
            file,
            "--until",
            until,
            "--json",
        ]
        for extra in ([], ["--commissioned", str(START)]):
            run = partial(subprocess.run, [*command, *extra], capture_output=True, check=True)
            seconds = min(timeit.repeat(run, number=1, repeat=3))
            print(f"relia plant {' '.join(extra)}: {seconds:.1f} s")


if __name__ == "__main__":
    for job in (advice, bounds, trends, speed):
        if job.__name__ in sys.argv[1:] or not sys.argv[1:]:
            job()
