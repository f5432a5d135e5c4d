"""Measure false alarms and attribution of the charts: python -m tests.benchmarks.false_alarms"""

import numpy as np

from relia_core.monitoring.chart import CHARTS
from relia_core.monitoring.charting import Plan, chart_log
from relia_core.monitoring.joint.chart import KINDS
from relia_core.monitoring.log import Stress, StressLog

ALPHA = 0.0027


def normal(rng, rows, stresses=2):
    """Standard normal stresses, all correlated at 0.5."""
    return (rng.normal(size=(rows, stresses)) + rng.normal(size=(rows, 1))) / np.sqrt(2)


def with_count(mean):
    return lambda rng, rows: np.column_stack([rng.poisson(mean, rows), rng.normal(360, 5, rows)])


def log(draw, rng, samples, size, shift=0.0):
    """``size`` is the readings in a subgroup, or the least and most."""
    sizes = (
        np.full(samples, size) if np.isscalar(size) else rng.integers(*size, samples, endpoint=True)
    )
    values = draw(rng, sizes.sum()).astype(float)
    values[:, 0] += shift / np.sqrt(np.repeat(sizes, sizes))
    return StressLog.from_arrays(
        values, tuple(Stress(str(n)) for n in range(values.shape[1])), sizes=sizes
    )


def signals(kind, draw, size, baselines, samples=100, shift=0.0, new=2000):
    """The signals of each of many baselines, and of new data against it."""
    rng = np.random.default_rng(1947)
    for _ in range(baselines):
        own = chart_log(log(draw, rng, samples, size), Plan(chart=kind)).own
        yield own.signals(ALPHA), own.against(log(draw, rng, new, size, shift)).signals(ALPHA)


def false_alarms(kind, draw, size, baselines, samples=100):
    """The share of healthy samples that signal, in phase I and in phase II."""
    pairs = signals(kind, draw, size, baselines, samples)
    return np.mean([[one.beyond.mean() for one in pair] for pair in pairs], axis=0)


def rightly_named(kind, size, baselines):
    """The share of signals put down to the shifted stress alone, after a shift of 3 sigma."""
    found = signals(kind, normal, size, baselines, shift=3.0, new=200)
    shifts = np.concatenate([later.shift[later.indices] for _, later in found])
    return (shifts == [1, 0]).all(axis=1).mean()


CASES = {
    "2 normal, subgroups of 4": (normal, 4),
    "2 normal, subgroups of 2 to 8": (normal, (2, 8)),
    "2 normal, single readings": (normal, 1),
    "20 normal, single readings": (lambda rng, rows: normal(rng, rows, 20), 1),
    "Poisson (25) and normal, subgroups of 15": (with_count(25), 15),
    "Poisson (2) and normal, subgroups of 5": (with_count(2), 5),
    "Poisson (5) and normal, single readings": (with_count(5), 1),
}

if __name__ == "__main__":
    print(f"| Stresses | {' | '.join(map(CHARTS.get, KINDS))} |\n" + "| --- " * 4 + "|")
    for title, (draw, size) in CASES.items():
        rates = (100 * false_alarms(kind, draw, size, 1000) for kind in KINDS)
        print(f"| {title} | {' | '.join(f'{new:.2f} ({own:.2f})' for own, new in rates)} |")
    shares = (f"{100 * rightly_named(kind, 4, 1000):.1f}" for kind in KINDS)
    print(f"| Right stress named, subgroups of 4 | {' | '.join(shares)} |")
