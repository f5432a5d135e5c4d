"""How many units: for one group, and the best choice across groups."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from relia_core.arrays import Array
from relia_core.errors import NoEstimateError, ReliaError, require_fraction
from relia_core.formatting import level, percent, short
from relia_core.systems.chances import group_hazard
from relia_core.systems.group import Group
from relia_core.systems.system import BlockSystem, combined_hazard

_SLACK = 1 + 1e-12


@dataclass(frozen=True, eq=False)
class Options:
    """A group's possible sizes, with the −ln R, the cost and the weight of each."""

    sizes: Array
    hazard: Array
    cost: Array
    weight: Array


@dataclass(frozen=True, eq=False)
class Designs:
    """A row of sizes for each design, and its totals."""

    sizes: Array
    hazard: Array
    cost: Array
    weight: Array

    def select(self, rows: Array | list[int]) -> "Designs":
        """Some of the designs."""
        return Designs(self.sizes[rows], self.hazard[rows], self.cost[rows], self.weight[rows])


def hazard_by_size(group: Group, sizes: Sequence[int] | Array, time: float) -> Array:
    """−ln R at the mission time with each number of units."""
    return np.array([group_hazard(group.resized(int(size)), np.array([time]))[0] for size in sizes])


def hazard_over_sizes(system: BlockSystem, place: int, time: float) -> tuple[Array, Array]:
    """Up to 16 sizes of one group around its present one, and the system's −ln R with each."""
    group = system.groups[place]
    most = min(group.most_units, max(group.needed + 7, 2 * len(group.units) - group.needed))
    sizes = np.union1d(np.linspace(group.needed, most, 15).round().astype(int), [len(group.units)])
    return sizes, _with_hazards(system, place, time, hazard_by_size(group, sizes, time))


def _with_hazards(system: BlockSystem, place: int, time: float, own: Array) -> Array:
    """The system's −ln R with each of these for one group."""
    hazards = np.repeat(system.hazards(time), len(own), axis=1)
    hazards[place] = own
    return combined_hazard(system.diagram, hazards)


def smallest_size(system: BlockSystem, place: int, time: float, target: float) -> int:
    """The fewest units in one group with which the system meets the target."""
    require_fraction("The target", target)
    group, allowed = system.groups[place], -np.log(target)
    if (others := _with_hazards(system, place, time, np.zeros(1))[0]) >= allowed:
        raise NoEstimateError(
            f"No number of units in {group.name} reaches {level(target)}: the other groups alone"
            f" allow only {percent(np.exp(-others))}."
        )

    def hazard(size: int) -> float:
        return _with_hazards(system, place, time, hazard_by_size(group, [size], time))[0]

    def meets(size: int) -> bool:
        return bool(hazard(size) <= allowed * _SLACK)

    low = high = group.needed
    while not meets(high):
        if high == group.most_units:
            best = np.exp(-hazard(high))
            raise NoEstimateError(
                f"Even {high:,} units in {group.name} reach only {percent(best)}, not"
                f" {level(target)}. {_ceiling(group)}"
            )
        low, high = high + 1, min(2 * high - group.needed + 1, group.most_units)
    while low < high:
        middle = (low + high) // 2
        low, high = (low, middle) if meets(middle) else (middle + 1, high)
    return high


def sizes_for(group: Group, cost: float, weight: float, most: int) -> Array:
    """From the number needed up to ``most`` units, if a unit has a cost and a weight."""
    if not (0 < cost < np.inf and 0 <= weight < np.inf):
        raise ReliaError(
            f"{group.name}: the allocation needs a cost above 0, and a weight of 0 or more."
        )
    return np.arange(group.needed, max(group.needed, min(most, group.most_units)) + 1)


def group_options(group: Group, time: float, cost: float, weight: float, most: int) -> Options:
    """Each size with its −ln R at the mission time."""
    sizes = sizes_for(group, cost, weight, most)
    return Options(
        sizes, np.minimum(hazard_by_size(group, sizes, time), 700), cost * sizes, weight * sizes
    )


def frontier(options: Sequence[Options]) -> Designs:
    """Every design that no other beats on both cost and reliability, the cheapest first."""
    kept = Designs(np.zeros((1, 0), dtype=np.int16), *np.zeros((3, 1)))
    for one in options:
        hazard, cost, weight = (
            np.add.outer(getattr(kept, name), getattr(one, name)).ravel()
            for name in ("hazard", "cost", "weight")
        )
        order = np.lexsort((weight, hazard, cost))
        order = order[hazard[order] < np.append(np.inf, np.minimum.accumulate(hazard[order])[:-1])]
        earlier, added = np.divmod(order, len(one.sizes))
        sizes = np.column_stack([kept.sizes[earlier], one.sizes[added].astype(np.int16)])
        kept = Designs(sizes, hazard[order], cost[order], weight[order])
    return kept


def allocate(
    groups: Sequence[Group],
    options: Sequence[Options],
    designs: Designs,
    *,
    target: float | None = None,
    budget: float = np.inf,
    weight_limit: float = np.inf,
) -> Designs:
    """The cheapest design that meets ``target``; without one, the most reliable within budget."""
    allowed = np.inf if target is None else -np.log(target)
    lightest = sum(one.weight[0] for one in options)
    if designs.cost[0] > budget * _SLACK:
        raise NoEstimateError(
            f"The needed units alone cost {short(designs.cost[0])}, over the budget."
        )
    if lightest > weight_limit * _SLACK:
        raise NoEstimateError(f"The needed units alone weigh {short(lightest)}, over the limit.")
    fitting = np.flatnonzero(
        (designs.hazard <= allowed * _SLACK) & (designs.cost <= budget * _SLACK)
    )
    if target is not None and not len(fitting):
        weakest = groups[int(np.argmax([one.hazard.min() for one in options]))]
        raise NoEstimateError(
            f"No design reaches {level(target)}. The best gives"
            f" {percent(np.exp(-designs.hazard[-1]))},"
            f" held back most by {weakest.name}. {_ceiling(weakest)}"
        )
    best = designs.select([fitting[-1 if target is None else 0]])
    if best.weight[0] <= weight_limit * _SLACK:
        return best
    limits = {"hazard": allowed, "cost": budget, "weight": weight_limit}
    if found := _integer_programme(options, "hazard" if target is None else "cost", limits, best):
        return found
    reachable = allocate(groups, options, designs, weight_limit=weight_limit)
    raise NoEstimateError(
        "Within the weight limit the best design gives"
        f" {percent(np.exp(-reachable.hazard[0]))}, short of the target."
    )


def _integer_programme(
    options: Sequence[Options], goal: str, limits: dict[str, float], unlimited: Designs
) -> Designs | None:
    """With a binding weight limit there are two constraints, and a frontier would be too large."""
    from scipy import linalg, optimize

    columns = {
        name: np.concatenate([getattr(one, name) for one in options]) for name in ("sizes", *limits)
    }
    one_each = optimize.LinearConstraint(
        linalg.block_diag(*(np.ones(len(one.sizes)) for one in options)), 1, 1
    )
    # The solver's tolerances are absolute, so each row is scaled to be large beside them.
    within = [
        optimize.LinearConstraint(1e4 * np.minimum(columns[name] / limit, 2), ub=1e4 * _SLACK)
        for name, limit in limits.items()
        if 0 < limit < np.inf
    ]
    size = max(getattr(unlimited, goal)[0], 1e-6 * columns[goal].max())
    for _ in range(4):
        objective = 1e4 * np.minimum(columns[goal] / size, 1e7)
        result = optimize.milp(
            objective,
            constraints=[one_each, *within],
            integrality=1,
            bounds=(0, 1),
            options={"mip_rel_gap": 0},
        )
        if result.x is None:
            return None
        chosen = result.x > 0.5
        if (reached := columns[goal][chosen].sum()) > 0.01 * size or not reached:
            break
        size = reached
    return Designs(
        columns["sizes"][chosen][None],
        *(np.array([columns[name][chosen].sum()]) for name in limits),
    )


def _ceiling(group: Group) -> str:
    if group.common_cause:
        return "Common-cause failures set a ceiling that more units cannot lift."
    if group.switch < 1:
        return "The switch sets a ceiling that more spares cannot lift."
    return "It takes better units or a shorter mission."
