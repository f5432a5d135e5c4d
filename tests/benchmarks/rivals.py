"""Time a censored Weibull fit beside other libraries: python -m tests.benchmarks.rivals

Each starts from the same two arrays, so Relia's time includes their validation.
"""

import importlib.metadata
import time
import warnings

import lifelines
import surpyval
from reliability.Fitters import Fit_Weibull_2P
from scipy import stats

from relia_core import LifeData, fit_life
from relia_core.formatting import short
from tests.support import simulated

SIZES = (100, 10_000, 1_000_000)
_SECONDS_EACH = 3


def by_relia(age, failed):
    return fit_life(LifeData.from_arrays(age, failed)).parameters["beta"]


def by_surpyval(age, failed):
    return surpyval.Weibull.fit(x=age, c=(~failed).astype(int)).params[1]


def by_lifelines(age, failed):
    return lifelines.WeibullFitter().fit(age, failed).rho_


def by_reliability(age, failed):
    quiet = {"show_probability_plot": False, "print_results": False}
    return Fit_Weibull_2P(failures=age[failed], right_censored=age[~failed], **quiet).beta


def by_scipy(age, failed):
    return stats.weibull_min.fit(stats.CensoredData.right_censored(age, ~failed), floc=0)[0]


FITS = {
    "relia": by_relia,
    "surpyval": by_surpyval,
    "lifelines": by_lifelines,
    "reliability": by_reliability,
    "scipy": by_scipy,
}


def fastest(fit, age, failed):
    """The fastest of as many runs as fit into a few seconds, and the β that was found."""
    times = []
    while sum(times) < _SECONDS_EACH:
        start = time.perf_counter()
        beta = fit(age, failed)
        times.append(time.perf_counter() - start)
    return min(times), beta


def main():
    warnings.simplefilter("ignore")
    names = [f"{name} {importlib.metadata.version(name)}" for name in FITS]
    print("| Rows |", " | ".join(names), "| Lead over the fastest | Largest difference in β |")
    print("| --- " * (len(FITS) + 3) + "|")
    for size in SIZES:
        data = simulated(1, size)
        found = [fastest(fit, data.time, data.failed) for fit in FITS.values()]
        (ours, beta), *others = found
        cells = [f"{short(1000 * seconds, 3)} ms" for seconds, _ in found]
        lead = min(seconds for seconds, _ in others) / ours
        apart = max(abs(other / beta - 1) for _, other in others)
        print(f"| {size:,} |", " | ".join(cells), f"| {lead:.0f} × | {apart:.0e} |", flush=True)


if __name__ == "__main__":
    main()
