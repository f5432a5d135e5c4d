"""How often the ranking of models, and the hazard verdict on inspections, are right."""

import argparse
from collections import Counter

import numpy as np

from relia_core import LifeData
from relia_core.life.comparing.ranking import LIFE_MODELS, compare
from relia_core.life.empirical.hazard import time_on_test


def weibull(beta):
    return lambda rng, size: rng.weibull(beta, size)


def weak_batch(rng, size):
    return np.where(rng.random(size) < 0.3, 0.15 * rng.weibull(2, size), rng.weibull(4, size))


def two_modes(rng, size):
    return np.minimum(2 * rng.weibull(0.6, size), rng.weibull(6, size))


RANKED = (
    ("Weibull, β 2", weibull(2), 20),
    ("Weibull, β 2", weibull(2), 50),
    ("Weibull, β 0.8", weibull(0.8), 50),
    ("A weak batch of 30 %", weak_batch, 50),
    ("Two competing modes", two_modes, 50),
)
# The lives, the verdict that is right, and the time between inspections.
INSPECTED = (
    ("Exponential", weibull(1), "constant", 0.5),
    ("Weibull, β 0.6", weibull(0.6), "falling", 0.5),
    ("Weibull, β 2", weibull(2), "rising", 0.5),
    ("Two competing modes", two_modes, "bathtub", 0.1),
    ("Two competing modes", two_modes, "bathtub", 0.5),
)


def rankings(samples):
    print("| True lives | Units | A model of four or five parameters ranks first |")
    print("| --- " * 3 + "|")
    for name, draw, size in RANKED:
        rng = np.random.default_rng(1995)
        lives = (LifeData.from_arrays(draw(rng, size)) for _ in range(samples))
        large = [compare(one, LIFE_MODELS).ranked[0].size >= 4 for one in lives]
        print(f"| {name} | {size} | {100 * np.mean(large):.0f} % |", flush=True)


def verdicts(samples):
    print("| True lives | Inspected every | Right verdict | Most frequent wrong one |")
    print("| --- " * 4 + "|")
    for name, draw, right, step in INSPECTED:
        rng, found = np.random.default_rng(1995), Counter()
        for _ in range(samples):
            passed = draw(rng, 200) // step
            lives = LifeData.from_intervals(passed * step, (passed + 1) * step)
            found[time_on_test(lives).shape] += 1
        share = 100 * found.pop(right, 0) / samples
        wrong = found.most_common(1)[0][0] if found else "none"
        print(f"| {name} | {step:g} η | {share:.0f} % | {wrong} |", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--samples", type=int, default=200)
    given = parser.parse_args()
    verdicts(given.samples)
    print()
    rankings(given.samples)
