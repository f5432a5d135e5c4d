"""The bridge's values were computed independently, by listing its 32 states."""

import itertools

import numpy as np
import pytest
from pytest import approx

from relia_core.errors import ReliaError
from relia_core.systems import search
from relia_core.systems.design import allocate, group_options
from relia_core.systems.diagram import Diagram
from relia_core.systems.group import Group, Unit
from relia_core.systems.simulation import simulate
from relia_core.systems.system import BlockSystem
from tests.benchmarks.repair import AGEING, bridges


def random_diagram(rng, size):
    feeders = (
        rng.choice(np.arange(-1, place), min(place + 1, rng.integers(1, 3)), replace=False)
        for place in range(size)
    )
    return Diagram(tuple(tuple(own.tolist()) for own in feeders))


def by_listing(diagram, works):
    total = 0
    for state in itertools.product([False, True], repeat=len(works)):
        reached = {-1}
        for place, feeders in enumerate(diagram.feeders):
            reached |= {place} if state[place] and reached & set(feeders) else set()
        total += bool(reached & set(diagram.ends)) * np.where(state, works, 1 - works).prod()
    return total


def test_the_bridge_with_no_repair():
    diagram, works = bridges().diagram, np.full(5, 0.9)
    assert diagram.chances(works, 1 - works)[0] == approx(0.97848)
    assert diagram.importance(works, 1 - works) == approx([0.1062, 0.1062, 0.0162, 0.1062, 0.1062])
    system = bridges(group=AGEING)
    assert [system.reliability(500)[0], system.mttf] == approx([0.89140681, 853.73899], rel=1e-7)
    assert simulate(system).mean() == approx(853.73899, rel=0.008)


@pytest.mark.parametrize("seed", range(12))
def test_random_diagrams_against_a_list_of_all_states(seed):
    rng = np.random.default_rng(seed)
    diagram, works = random_diagram(rng, 7), rng.uniform(0.3, 1, 7)
    assert diagram.chances(works, 1 - works)[0] == approx(by_listing(diagram, works))
    gains = [
        by_listing(diagram, np.where(own, 1, works)) - by_listing(diagram, np.where(own, 0, works))
        for own in np.eye(7)
    ]
    assert diagram.importance(works, 1 - works) == approx(gains, abs=1e-12)


def test_a_tiny_chance_keeps_its_digits():
    fails = np.full(5, 1e-12)
    assert bridges().diagram.chances(1 - fails, fails)[1] == approx(2e-24, rel=1e-9, abs=0)


def test_a_diagram_that_is_too_tangled_is_refused():
    rng = np.random.default_rng(0)
    crossed = [tuple(rng.choice(60, 20, replace=False).tolist()) for _ in range(60)]
    with pytest.raises(ReliaError, match="too many cross-connections"):
        Diagram((*[(-1,)] * 60, *crossed, *[tuple(range(60, 120))] * 2)).bypassed()


def test_the_best_design_of_a_bridge_by_trying_all_and_by_the_local_search(monkeypatch):
    groups = [Group((Unit(2, eta),)) for eta in (900, 1200, 700, 1500, 1000)]
    diagram, costs = bridges().diagram, np.array([3, 5, 1, 7, 4.0])
    options = [group_options(one, 600, cost, 0, 3) for one, cost in zip(groups, costs, strict=True)]
    meeting = [
        costs @ sizes
        for sizes in itertools.product([1, 2, 3], repeat=5)
        if BlockSystem(tuple(map(Group.resized, groups, sizes)), diagram).reliability(600) >= 0.98
    ]
    # The local search does not promise the very best, and the page says so.
    for most_work, is_complete, excess in ((10**6, True, 0), (1000, False, 0.05)):
        monkeypatch.setattr(search, "_MOST_WORK", most_work)
        front = search.front_of(diagram, options)
        assert front.is_complete == is_complete
        cost = allocate(groups, options, front.designs, target=0.98).cost
        assert min(meeting) <= cost <= (1 + excess) * min(meeting)
