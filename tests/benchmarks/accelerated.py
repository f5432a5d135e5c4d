"""How often the bounds on B10 at use hold the truth, and how often the checks cry wolf."""

import numpy as np

from relia_core import ReliaError
from relia_core.alt.checks import check_levels
from relia_core.alt.fitting import fit_alt
from relia_core.alt.laws import Relation, StressLaw
from relia_core.life.result import Confidence
from tests.alt.helpers import study_of

TESTS = 1000
POWER = Relation((StressLaw("Load", "", "power"),))
TRUE_B10 = (-np.log(0.9)) ** 0.5


def trial(rng, each, end):
    load = np.repeat([2.0, 3, 4], each)
    fit = fit_alt(study_of(rng.weibull(2, len(load)) / load**2, load, end), POWER)
    found = [fit.estimate(fit.b_life([1], 0.1), Confidence(bounds=b)) for b in ("auto", "fisher")]
    checks = check_levels(fit)
    return [
        *(one.lower < TRUE_B10 < one.upper for one in found),
        found[0].lower > TRUE_B10,
        *(bool(test and test.p_value < 0.05) for test in (checks.law, checks.shape)),
    ]


if __name__ == "__main__":
    print(
        "| Units at each level | `auto` | Fisher | Lower bound too high | Law | Shape | Refused |"
    )
    print("| --- " * 7 + "|")
    for each, end, how in (
        (4, np.inf, "all fail"),
        (15, np.inf, "all fail"),
        (10, 0.1, "half fail"),
    ):
        rng, rows = np.random.default_rng(each), []
        for _ in range(TESTS):
            try:
                rows.append(trial(rng, each, end))
            except ReliaError:
                continue
        cells = [*np.mean(rows, axis=0), 1 - len(rows) / TESTS]
        print(
            f"| {each}, {how} | {' | '.join(f'{100 * cell:.1f}' for cell in cells)} |", flush=True
        )
