"""The reference values were computed independently, by enumeration or by a Markov chain."""

import itertools
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from relia_core.progress import listening
from relia_core.systems.group import Group, Repair, Unit
from relia_core.systems.repair import design
from relia_core.systems.repair.availability import Availability, from_now
from relia_core.systems.repair.histories import TooLarge, simulate
from relia_core.systems.repair.model import RepairedSystem
from relia_core.systems.system import BlockSystem
from tests.benchmarks.repair import AGEING, YEAR, bounds_held, bridges
from tests.systems.test_diagram import random_diagram


def long_run(system):
    return Availability(system, YEAR).long_run


def simulated(system, span=YEAR, count=1500, settled=True):
    return simulate(system, span, count, np.random.default_rng(0), settled=settled)


def test_the_bridge():
    system = RepairedSystem(bridges())
    found = long_run(system)
    assert [found.unavailability, found.frequency] == approx(
        [3.32098758e-4, 5.32244643e-5], rel=1e-8
    )
    assert found.importance == approx(
        [0.0136195, 0.01012879, 0.00031614, 0.01991213, 0.0101325], abs=1e-8
    )
    early = [from_now(system, time).unavailability[-1] for time in (10, 24, 100)]
    assert early == approx([8.1476248e-5, 2.0352876e-4, 3.2743677e-4], rel=1e-7)
    assert from_now(system, YEAR).mean == approx(3.3114096e-4, rel=1e-7)


def test_twenty_bridges_and_the_ageing_one():
    assert long_run(RepairedSystem(bridges(20))).unavailability == approx(0.00662106184, rel=1e-9)
    ageing = bridges(group=AGEING)
    assert long_run(RepairedSystem(ageing)).unavailability == approx(0.00128332811, rel=1e-8)
    found = simulated(RepairedSystem(ageing, 1), count=10_000, settled=False)
    # The reference is itself simulated, to ± 0.00002.
    assert found.unavailability == approx(0.00177, abs=3 * np.hypot(found.error, 0.00002))


@pytest.mark.parametrize(
    ("units", "needed", "standby", "crews", "ages", "expected"),
    [
        (3, 2, False, 1, True, (0.013510615, 2.5734506e-4, 0.0037148242, 4166.6667, 0.79254005)),
        (3, 2, False, 3, True, (0.0065867617, 2.5915128e-4, 0.0028153753, 4166.6667, 0.79254005)),
        (3, 2, False, 1, False, (0.012875536, 2.5751073e-4, 0.0037015343, 4166.6667, 0.79254005)),
        (2, 1, True, 1, True, (0.0023752969, 4.7505938e-5, 6.4316636e-4, 22000, 0.95745937)),
        (10, 8, False, 2, True, (0.016534371, 5.4891105e-4, 0.0036696397, 2225, 0.64714298)),
    ],
)
def test_exponential_groups(units, needed, standby, crews, ages, expected):
    group = Group((Unit(1, 1000),) * units, needed, standby=standby, repair=Repair(50))
    system = RepairedSystem(BlockSystem((group,)), crews, ages)
    run, start, first = long_run(system), from_now(system, 50), from_now(system, 1000)
    found = (
        run.unavailability,
        run.frequency,
        start.unavailability[-1],
        first.time_to_stop,
        first.no_stop,
    )
    assert found == approx(expected, rel=1e-7)


def random_group(rng, exponential):
    size, kind = int(rng.integers(1, 4)), rng.integers(4) if exponential else 0
    unit = Unit(1 if exponential else rng.uniform(0.7, 3), rng.uniform(500, 2000))
    repair = Repair(rng.uniform(50, 200))
    if not exponential:
        repair = replace(repair, spread=rng.choice([None, 0.0, 0.6]), delay=rng.choice([0, 40]))
    traits = [{}, {"standby": True, "switch": 0.9}, {"load_exponent": 1.2}, {"common_cause": 0.15}][
        kind
    ]
    return Group((unit,) * size, int(rng.integers(1, size + 1)), repair=repair, **traits)


@pytest.mark.parametrize("seed", range(24))
def test_exact_and_simulated_results_agree_on_random_diagrams(seed):
    rng, exponential = np.random.default_rng(seed), seed % 3 > 0
    size = 3 if exponential else 6
    blocks = BlockSystem(
        tuple(random_group(rng, exponential) for _ in range(size)), random_diagram(rng, size)
    )
    system = (
        RepairedSystem(blocks, rng.choice([1, 2, None]), bool(rng.integers(2)))
        if exponential
        else RepairedSystem(blocks)
    )
    if long_run(system).method == "simulation":
        system = replace(system, crews=None)
    exact, found = long_run(system), simulated(system, count=600)
    assert exact.method != "simulation"
    assert found.unavailability == approx(exact.unavailability, abs=4 * found.error)
    assert found.stops.mean() == approx(
        exact.frequency * YEAR, abs=4 * found.stops.std() / np.sqrt(600)
    )
    assert found.blamed / found.blamed.sum() == approx(
        exact.shares, abs=3 / np.sqrt(found.stops.sum())
    )
    if exponential:
        course, start = from_now(system, 600), simulated(system, 600, 4000, settled=False)
        assert start.unavailability == approx(course.mean, abs=4 * start.error)
        assert start.no_stop == approx(course.no_stop, abs=4 * 0.5 / np.sqrt(4000))


def test_a_replacement_age_by_the_renewal_reward_formula():
    repair = Repair(60, spread=0.0, delay=20, replace_at=500, planned_time=5)
    found = simulated(RepairedSystem(BlockSystem((Group((Unit(3, 1000),), repair=repair),))))
    ages = np.linspace(0, 500, 5001)
    works = np.exp(-((ages / 1000) ** 3))
    down = 5 * works[-1] + 80 * (1 - works[-1])
    assert found.unavailability == approx(
        down / (down + np.trapezoid(works, ages)), abs=4 * found.error
    )


def test_planned_work_on_redundant_units_is_done_one_at_a_time():
    group = Group((Unit(5, 1e6),) * 3, 2, repair=Repair(10, replace_at=1000))
    assert not simulated(RepairedSystem(BlockSystem((group,))), count=50, settled=False).stops.any()


def by_small_steps(group, ages_when_stopped, rng, count=2500, step=2.0):
    """One crew and fixed repairs. It shares no idea with the simulation by events."""
    size, unit, repair = len(group.units), group.units[0], group.repair.time
    age, back = np.zeros((2, count, size))
    crew, down, running = (
        np.zeros(count),
        np.zeros(count),
        np.tile(np.arange(size) < group.needed, (count, 1)),
    )
    for time in np.arange(0, 9000, step):
        works = back <= time
        left = works.sum(axis=1, keepdims=True)
        if group.standby:
            running &= works
            waiting = works & ~running
            running |= waiting & (
                waiting.cumsum(axis=1) <= group.needed - running.sum(axis=1, keepdims=True)
            )
        else:
            running = works
        ageing = running & (ages_when_stopped | (left >= group.needed))
        down += (left[:, 0] < group.needed) * (time >= 4000)
        rate = unit.beta / unit.eta * ((age + step / 2) / unit.eta) ** (unit.beta - 1)
        fails = ageing & (rng.random(age.shape) < step * rate * group.load(np.maximum(left, 1)))
        age = np.where(fails, 0, age + step * ageing)
        for place in range(size):
            some = np.flatnonzero(fails[:, place])
            crew[some] = back[some, place] = np.maximum(crew[some], time + step) + repair
    return down / (5000 / step)


@pytest.mark.parametrize(
    ("traits", "ages"), [({"standby": True}, True), ({"load_exponent": 2}, True), ({}, False)]
)
def test_ageing_units_that_depend_on_each_other_against_small_steps_of_time(traits, ages):
    group = Group((Unit(2, 600),) * 3, 2, repair=Repair(120, spread=0.0), **traits)
    other = by_small_steps(group, ages, np.random.default_rng(1), count=600)
    found = simulated(RepairedSystem(BlockSystem((group,)), 1, ages))
    error = np.hypot(found.error, other.std() / np.sqrt(len(other)))
    assert found.unavailability == approx(other.mean(), abs=4 * error)


@pytest.mark.parametrize("crews", [None, 1])
def test_the_best_designs_by_trying_all(crews):
    groups = tuple(
        Group((Unit(1, life),), repair=Repair(repair)) for life, repair in ((900, 30), (4000, 8))
    )
    now, costs = (
        Availability(RepairedSystem(BlockSystem(groups), crews), YEAR),
        np.array([50.0, 20]),
    )
    every = {
        costs @ sizes: long_run(
            replace(now.system, blocks=BlockSystem(tuple(map(Group.resized, groups, sizes))))
        ).unavailability
        for sizes in itertools.product([1, 2, 3, 4], repeat=2)
    }
    front = design.candidates(now.system, costs, 4)
    cheapest = design.cheapest_for(now, front, 0.999)
    assert cheapest.design.cost == min(cost for cost, down in every.items() if down <= 0.001)
    assert cheapest.is_proven == (crews is None)
    least = design.least_cost(now, front, 0.1, 20_000).design.cost
    assert least == min(every, key=lambda cost: 0.1 * cost + 20_000 * every[cost])


def test_another_crew_gains_what_the_chains_say():
    group = Group((Unit(1, 1000),) * 3, 2, repair=Repair(50))
    steps = design.improvements(Availability(RepairedSystem(BlockSystem((group,)), 1), YEAR))
    # The chances of 0 to 3 failed units with two crews, by the birth and death formula.
    weights = np.cumprod([1, 0.15, 0.05, 0.025])
    assert [one.kind for one in steps] == ["unit", "repair", "crew"]
    assert steps[2].gain == approx(0.013510615 - weights[2:].sum() / weights.sum())


def test_bounds_from_ten_failures_hold_on_simulated_samples():
    assert bounds_held(150) == approx([0.9, 0.9], abs=0.05)


def test_a_long_simulation_reports_progress_and_one_too_long_is_refused():
    system, seen = RepairedSystem(bridges(group=AGEING), 1), []
    with listening(lambda task, fraction: seen.append(fraction)):
        from_now(system, YEAR, effort=4)
    assert seen and 0 < max(seen) <= 1
    with pytest.raises(TooLarge, match="5,000 failures"):
        from_now(system, 1000 * YEAR)
