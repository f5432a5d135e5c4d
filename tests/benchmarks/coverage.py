"""Measure how often the 90 % bounds on B10 hold: python -m tests.benchmarks.coverage"""

import argparse
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy import stats

from relia_core import LifeData, NoEstimateError, fit_life

# A Weibull with β = 2 and η = 1, and a lognormal of about the same spread.
LIVES = {"weibull": stats.weibull_min(2), "lognormal": stats.lognorm(0.6)}


class Case(NamedTuple):
    censoring: str
    units: int
    share_failing: float = 1.0
    method: str = "mle"
    model: str = "weibull"


CASES = [
    *(Case("complete", units) for units in (5, 10, 20, 30)),
    *(Case("time", *size) for size in ((10, 0.5), (20, 0.25), (50, 0.1), (40, 0.5), (500, 0.01))),
    *(Case("random", *size) for size in ((10, 0.5), (25, 0.2), (100, 0.05), (40, 0.5))),
    *(Case("inspected", *size) for size in ((10, 1), (30, 1), (40, 0.5), (100, 0.1))),
    *(Case("inspected once", units, 0.5) for units in (20, 100)),
    *(Case("late entry", *size) for size in ((10, 1), (30, 1), (40, 0.5), (100, 0.1))),
    *(
        Case(*case, model="lognormal")
        for case in (
            ("complete", 5),
            ("complete", 20),
            ("time", 20, 0.25),
            ("random", 10, 0.5),
            ("random", 100, 0.05),
            ("inspected", 40, 0.5),
            ("late entry", 40, 0.5),
        )
    ),
]


def sample(case, rng):
    law, share = LIVES[case.model], case.share_failing
    if case.censoring == "late entry":
        return _late_entry(law, case, rng)
    life = law.ppf(rng.random(case.units))
    if case.censoring == "inspected":
        # Five inspections at equal steps, until the given share has failed, or 99 %.
        step = law.ppf(min(share, 0.99)) / 5
        passed = np.minimum(life // step, 5)
        found = np.where(passed < 5, (passed + 1) * step, np.inf)
        return LifeData.from_intervals(passed * step, found)
    if case.censoring == "inspected once":
        age = law.ppf(rng.random(case.units))
        return LifeData.from_intervals(age * (life > age), np.where(life > age, np.inf, age))
    end = law.ppf(share)
    if case.censoring == "random":
        # The cumulative hazard at a suspension is exponential, which leaves that share failing.
        end = law.isf(np.exp(-share / (1 - share) * rng.exponential(size=case.units)))
    return LifeData.from_arrays(np.minimum(life, end), life <= end)


def _late_entry(law, case, rng):
    """A fifth of the units are watched from new, and the others from any age up to the median."""
    entry = law.median() * rng.random(case.units) * (np.arange(case.units) % 5 > 0)
    life = law.isf(law.sf(entry) * rng.random(case.units))
    end = law.isf(law.sf(entry) * (1 - case.share_failing))
    return LifeData.from_arrays(np.minimum(life, end), life <= end, entry=entry)


def measure(case, samples, bounds="auto"):
    """In percent: lower bound too high, upper bound too low, and samples with no estimate."""
    rng, misses, truth = np.random.default_rng(2008), [], LIVES[case.model].ppf(0.1)
    for _ in range(samples):
        try:
            life = fit_life(sample(case, rng), case.model, case.method).b_life(0.1, bounds=bounds)
        except NoEstimateError:
            continue
        misses.append((life.lower > truth, life.upper < truth))
    return *(100 * np.mean(misses, axis=0)), 100 * (1 - len(misses) / samples)


def row(case, samples):
    results = [
        measure(case, samples),
        measure(case, samples, "fisher"),
        measure(case, samples, "lr"),
        measure(case._replace(method="rrx"), samples),
    ]
    cells = [f"{100 - high - low:.1f} ({high:.1f}, {low:.1f})" for high, low, _ in results]
    expected = f"{case.units * case.share_failing:g}"
    return f"| {' | '.join([case.model, case.censoring, str(case.units), expected, *cells])} |"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--samples", type=int, default=2000)
    print(
        "| Model | Censoring | Units | Expected failures | `auto` | `fisher` | `lr` |"
        " `auto`, regression |"
    )
    print("| --- " * 8 + "|")
    with ProcessPoolExecutor() as pool:
        for line in pool.map(partial(row, samples=parser.parse_args().samples), CASES):
            print(line, flush=True)
