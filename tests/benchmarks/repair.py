"""Repaired systems: python -m tests.benchmarks.repair [coverage] [rival]

The rival is repyability, which the extra 'benchmark' installs.
"""

import sys
import timeit
from dataclasses import replace

import numpy as np

from relia_core import LifeData, fit_life
from relia_core.analyses.offers import known_lives
from relia_core.systems.diagram import Diagram
from relia_core.systems.group import Group, Repair, Unit
from relia_core.systems.repair.availability import Availability
from relia_core.systems.repair.histories import simulate
from relia_core.systems.repair.model import RepairedSystem
from relia_core.systems.system import BlockSystem
from relia_core.systems.uncertainty import unavailability_bounds, uncertain_curve

YEAR = 8760
FEEDERS = ((-1,), (-1,), (0, 1), (0, 2), (1, 2))
MEANS = ((1000, 10), (1500, 20), (2000, 50), (800, 8), (1200, 24))
AGEING = Group((Unit(2, 1000),), repair=Repair(np.exp(3.125), spread=0.5))


def bridges(count=1, group=None):
    """In series. They have the exponential units of bridge.csv, or all this group."""
    groups = [group or Group((Unit(1, life),), repair=Repair(repair)) for life, repair in MEANS]
    feeders = list(FEEDERS)
    for first in range(5, 5 * count, 5):
        feeders += [(first - 2, first - 1)] * 2
        feeders += [tuple(first + one for one in own) for own in FEEDERS[2:]]
    return BlockSystem(tuple(groups * count), Diagram(tuple(feeders)))


def two_of_three(beta, eta):
    return BlockSystem((Group((Unit(beta, eta),) * 3, 2, repair=Repair(40)),))


def bounds_held(runs, failures=10, crews=None, censoring=np.inf):
    """How often the 90 % bounds from a fit hold the truth, for a mission and with repair."""
    rng, true, held = np.random.default_rng(failures), two_of_three(2, 1000), []
    mission = true.b_life(0.02)
    down = Availability(RepairedSystem(true, crews), YEAR, effort=100).long_run.unavailability
    for _ in range(runs):
        lives = 1000 * rng.weibull(2, round(failures / -np.expm1(-((censoring / 1000) ** 2))))
        fit = fit_life(LifeData.from_arrays(np.minimum(lives, censoring), lives < censoring))
        life = known_lives("fit", {"": fit}, None)["fit"]
        system, draws = two_of_three(life.beta, life.eta), {0: life.draws}
        least, most = uncertain_curve(system, draws, mission).hazard_bounds(
            np.array([mission]), 0.9
        )
        best, worst = unavailability_bounds(
            Availability(RepairedSystem(system, crews), YEAR), draws, 0.9
        )
        held.append([least[0] <= -np.log(0.98) <= most[0], best <= down <= worst])
    return np.mean(held, axis=0)


def coverage():
    for name, runs, case in (
        ("10 failures", 1000, {}),
        ("30 failures", 1000, {"failures": 30}),
        ("about 10 failures among 45 units", 1000, {"censoring": 500}),
        ("10 failures, one crew (simulated)", 300, {"crews": 1}),
    ):
        print(f"{name}: mission and repaired", bounds_held(runs, **case).round(3))


def _rival(blocks, crews=None):
    import repyability
    import surpyval

    def models(group):
        unit, repair = group.units[0], group.repair
        if unit.beta == 1:
            pair = (
                surpyval.Exponential.from_params([1 / mean]) for mean in (unit.eta, repair.time)
            )
        else:
            pair = (
                surpyval.Weibull.from_params([unit.eta, unit.beta]),
                surpyval.LogNormal.from_params([3, 0.5]),
            )
        return dict(zip(("reliability", "repairability"), pair, strict=True))

    feeders = blocks.diagram.feeders
    edges = [(str(one), str(place)) for place, own in enumerate(feeders) for one in own]
    edges += [(str(place), "end") for place in blocks.diagram.ends]
    components = {str(place): models(group) for place, group in enumerate(blocks.groups)}
    return lambda: repyability.RepairableRBD(edges, components, repair_crews=crews)


def rival():
    """Each side builds its diagram within the time. Both get their units' models ready made."""

    def compare(name, ours, theirs, repeat):
        results = ours(), theirs()
        times = [min(timeit.repeat(job, number=1, repeat=repeat)) for job in (ours, theirs)]
        cells = " | ".join(f"{1e3 * one:,.2f} ms" for one in times)
        print(f"| {name} | {cells} | {times[1] / times[0]:.1f} |", results)

    for name, blocks, crews in (
        ("The bridge", bridges(), None),
        ("Twenty bridges", bridges(20), None),
        ("The bridge, one crew", bridges(), 1),
    ):
        build = _rival(blocks, crews)

        def ours(blocks=blocks, crews=crews):
            fresh = replace(blocks, layout=Diagram(blocks.diagram.feeders))
            return Availability(RepairedSystem(fresh, crews), YEAR).long_run.unavailability

        compare(name, ours, lambda build=build: 1 - build().mean_availability(), 20)
    system, build = RepairedSystem(bridges(group=AGEING), 1), _rival(bridges(group=AGEING), 1)
    compare(
        "10,000 years of the ageing bridge, one crew",
        lambda: (
            simulate(system, YEAR, 10_000, np.random.default_rng(0), settled=False).unavailability
        ),
        lambda: (
            1
            - build().availability(YEAR, mc_samples=10_000, seed=0, engine="python").system_uptime
            / YEAR
            / 10_000
        ),
        3,
    )


if __name__ == "__main__":
    for job in (coverage, rival):
        if job.__name__ in sys.argv[1:] or not sys.argv[1:]:
            job()
