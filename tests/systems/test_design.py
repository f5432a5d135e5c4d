"""Designs against brute force."""

import itertools

import numpy as np
import pytest
from pytest import approx

from relia_core import NoEstimateError
from relia_core.systems.design import allocate, frontier, group_options, smallest_size
from relia_core.systems.group import Group, Unit
from relia_core.systems.system import BlockSystem


@pytest.mark.parametrize("seed", range(25))
def test_allocation_against_brute_force(seed):
    rng = np.random.default_rng(seed)
    groups = [
        Group(
            (Unit(rng.uniform(0.8, 3), rng.uniform(100, 900)),) * 2,
            int(rng.integers(1, 3)),
            load_exponent=rng.choice([0, 1.5]),
        )
        for _ in range(4)
    ]
    options = [group_options(group, 100, *rng.integers(1, 20, 2), 6) for group in groups]
    every = itertools.product(
        *(np.column_stack([one.hazard, one.cost, one.weight]) for one in options)
    )
    hazard, cost, weight = np.array([sum(parts) for parts in every]).T
    budget, target, designs = (
        np.quantile(cost, 0.5),
        np.exp(-np.quantile(hazard, 0.3) * 1.0001),
        frontier(options),
    )
    for limit in (np.inf, np.quantile(weight, 0.15)):
        light = weight <= limit
        best = allocate(groups, options, designs, budget=budget, weight_limit=limit)
        assert best.hazard == approx([hazard[light & (cost <= budget)].min()], rel=1e-9, abs=0)
        enough = light & (hazard <= -np.log(target))
        if enough.any():
            assert allocate(groups, options, designs, target=target, weight_limit=limit).cost == [
                cost[enough].min()
            ]
        else:
            with pytest.raises(NoEstimateError, match="Within the weight limit"):
                allocate(groups, options, designs, target=target, weight_limit=limit)


@pytest.mark.parametrize("target", [0.3, 0.9, 0.999999])
def test_the_smallest_parallel_group_by_its_formula(target):
    assert smallest_size(BlockSystem((Group((Unit(1, 100),)),)), 0, 100, target) == np.ceil(
        np.log1p(-target) / np.log1p(-np.exp(-1))
    )


@pytest.mark.parametrize(
    ("traits", "others", "message"),
    [
        ({"common_cause": 0.1}, 0, "90.5 %.*Common-cause"),
        ({"standby": True, "switch": 0.9}, 0, "90.5 %.*switch"),
        ({}, 0.1, "other groups"),
    ],
)
def test_an_unreachable_target_is_explained(traits, others, message):
    with pytest.raises(NoEstimateError, match=message):
        groups = Group((Unit(1, 100),), **traits), Group((Unit(1, 100 / (others or 1e-20)),))
        smallest_size(BlockSystem(groups), 0, 100, 0.95)
