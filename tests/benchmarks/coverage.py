"""Measure how often the 90 % bounds on B10 hold: python -m tests.benchmarks.coverage"""

import argparse
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from typing import NamedTuple

import numpy as np

from relia_core import LifeData, NoEstimateError, fit_life

TRUE_B10 = np.sqrt(-np.log(0.9))


class Case(NamedTuple):
    censoring: str
    units: int
    share_failing: float = 1.0
    method: str = "mle"


CASES = [
    *(Case("complete", units) for units in (5, 10, 20, 30)),
    *(Case("time", *size) for size in ((10, 0.5), (20, 0.25), (50, 0.1), (40, 0.5), (500, 0.01))),
    *(Case("random", *size) for size in ((10, 0.5), (25, 0.2), (100, 0.05), (40, 0.5))),
]


def sample(case, rng):
    """Lives with β = 2 and η = 1. A random suspension age has the same β."""
    life, share = rng.weibull(2, case.units), case.share_failing
    if case.censoring == "complete":
        return LifeData.from_arrays(life)
    if case.censoring == "time":
        end = np.sqrt(-np.log1p(-share))
    else:
        end = np.sqrt(share / (1 - share)) * rng.weibull(2, case.units)
    return LifeData.from_arrays(np.minimum(life, end), life <= end)


def measure(case, samples, bounds="auto"):
    """In percent: lower bound too high, upper bound too low, and samples with no estimate."""
    rng, misses = np.random.default_rng(2008), []
    for _ in range(samples):
        try:
            life = fit_life(sample(case, rng), method=case.method).b_life(0.1, bounds=bounds)
        except NoEstimateError:
            continue
        misses.append((life.lower > TRUE_B10, life.upper < TRUE_B10))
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
    return f"| {' | '.join([case.censoring, str(case.units), expected, *cells])} |"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--samples", type=int, default=4000)
    print(
        "| Censoring | Units | Expected failures | `auto` | `fisher` | `lr` | `auto`, regression |"
    )
    print("| --- " * 7 + "|")
    with ProcessPoolExecutor() as pool:
        for line in pool.map(partial(row, samples=parser.parse_args().samples), CASES):
            print(line, flush=True)
