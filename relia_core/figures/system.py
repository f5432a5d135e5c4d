"""The figures of the system designer."""

import numpy as np

from relia_core.arrays import Array, spread_indices
from relia_core.figures.axes import log_limits
from relia_core.figures.curves import per_unit
from relia_core.figures.description import BLUE, COLOURS, GREY, RED, Axis, Figure, Series, clipped
from relia_core.figures.sample_axis import padded
from relia_core.formatting import level, percent, with_unit
from relia_core.systems.chances import survivor_chances
from relia_core.systems.design import Designs
from relia_core.systems.group import Group
from relia_core.systems.repair.availability import FromNow
from relia_core.systems.repair.model import LongRun
from relia_core.systems.simulation import simulated_reliability
from relia_core.systems.system import BlockSystem, combined_hazard
from relia_core.systems.uncertainty import UncertainCurve

_WORKING = Axis("Chance of working (%)", (0, 102))
_RISK = "Chance of failing in the mission (%)"


def time_axis(system: BlockSystem, mission: float, unit: str) -> tuple[Axis, Array]:
    """From now to where nearly all have failed, and at least past the mission."""
    end = max(system.long_life, 1.1 * mission)
    return Axis(with_unit("Time from now", unit), (0, end)), np.linspace(0, end, 121)


def reliability_plot(
    system: BlockSystem,
    mission: float,
    unit: str,
    lives: Array | None = None,
    curve: UncertainCurve | None = None,
    confidence: float = 0.9,
) -> Figure:
    """R of the system and of its groups, with bounds and a simulation's result if there are any."""
    x, time = time_axis(system, mission, unit)
    hazards, series = system.hazards(time), []
    if len(system.groups) > 1:
        weakest = np.sort(np.argsort(-system.hazards(mission)[:, 0])[: len(COLOURS) - 2])
        for place, colour in zip(weakest, COLOURS[2:], strict=False):
            name, works = clipped(system.groups[place].name), 100 * np.exp(-hazards[place])
            series.append(Series("line", name, time, works, colour=colour, dashed=True))
    if curve:
        upper, lower = 100 * np.exp(-curve.hazard_bounds(time, confidence))
        series.append(Series("band", f"{level(confidence)} bounds", time, lower, upper))
    series.append(
        Series("line", "System", time, 100 * np.exp(-combined_hazard(system.diagram, hazards)))
    )
    if lives is not None:
        share, lower, upper = (100 * values for values in simulated_reliability(lives, time))
        series += [
            Series("band", "Simulation, 95 % band", time, lower, upper, RED),
            Series("points", "Simulated", time[::6], share[::6], colour=RED),
        ]
    series.append(
        Series("guide", "Mission", np.full(2, mission), np.array([0, 102.0]), colour=GREY)
    )
    return Figure("System reliability", x, _WORKING, tuple(series))


def availability_plot(found: FromNow, long_run: LongRun, end: float, unit: str) -> Figure:
    """From now on, beside the long run. A simulated point is the mean over its part of the time."""
    down, settled = 100 * found.unavailability, 100 * long_run.unavailability
    name = "Simulated" if found.histories else "System"
    series = [Series("trace" if found.histories else "line", name, found.times, 100 - down)]
    if not long_run.is_bound:
        series.append(
            Series("guide", "Long run", np.array([end, 0]), np.full(2, 100 - settled), colour=GREY)
        )
    depth = max(1.25 * max(down.max(), settled), 1e-4)
    y = Axis("Availability (%)", (max(100 - depth, 0), 100 + depth / 25))
    return Figure(
        "Availability over time", Axis(with_unit("Time from now", unit), (0, end)), y, tuple(series)
    )


def system_hazard_plot(system: BlockSystem, mission: float, unit: str) -> Figure:
    """The system's failure rate."""
    x, time = time_axis(system, mission, unit)
    rate = system.hazard_rate(time[1:])
    rate = np.where(np.isfinite(rate), rate, np.nan)
    y = Axis(per_unit("Failure rate", unit), (0, 1.1 * np.nan_to_num(rate).max() or 1))
    return Figure("System failure rate", x, y, (Series("line", "System", time[1:], rate),))


def survivors_plot(group: Group, mission: float, unit: str) -> Figure:
    """The chance of each number of units being left."""
    x, time = time_axis(BlockSystem((group,)), mission, unit)
    bands = survivor_chances(group, time)
    series = [
        Series(
            "line",
            f"{low}{f' to {high}' if high > low else ''} left",
            time,
            100 * chance,
            colour=colour,
        )
        for ((low, high), chance), colour in zip(bands.items(), (BLUE, *COLOURS[2:]), strict=False)
    ]
    failed = 100 * np.maximum(1 - np.sum(list(bands.values()), axis=0), 0)
    series.append(Series("line", "Group failed", time, failed, colour=RED, dashed=True))
    return Figure(
        f"Survivors in {clipped(group.name)}", x, Axis("Chance (%)", (0, 102)), tuple(series)
    )


def size_plot(group: Group, sizes: Array, hazard: Array, target: float) -> Figure:
    """The system's risk against one group's size. Where it flattens, another unit stops paying."""
    risk, x = _risk(hazard), Axis(f"Units in {clipped(group.name)}", padded(sizes))
    labels = tuple(f"Reliability {percent(np.exp(-one))}" for one in hazard)
    series = [Series("trace", "System", sizes, risk, labels=labels), _target(x, target)]
    now = sizes == len(group.units)
    series.append(Series("points", "Now", sizes[now], risk[now], colour=RED, marker="diamond"))
    y = Axis(_RISK, log_limits(np.append(risk, 100 * (1 - target)), 0.12), "log")
    return Figure("Reliability against the number of units", x, y, tuple(series))


def frontier_plot(
    designs: Designs,
    chosen: Designs | None,
    target: float | None,
    weight_limit: float = np.inf,
    *,
    repaired: bool = False,
) -> Figure:
    """The least risk at each cost, or for a ``repaired`` system the least time down."""
    # Beyond where the risk has all but stopped falling, designs only cost more.
    least = max(designs.hazard[-1], 1e-12, chosen.hazard[0] / 1000 if chosen else 0)
    useful = int((designs.hazard > 1.02 * least).sum()) + 2
    reach = np.searchsorted(designs.cost, chosen.cost[0]) + 3 if chosen else 0
    drawn = designs.select(spread_indices(min(max(useful, int(reach)), len(designs.cost)), 400))
    x = Axis("Cost", padded(np.append(drawn.cost, chosen.cost if chosen else [])))
    series = [
        Series("steps", "Frontier", drawn.cost, _risk(drawn.hazard), colour=GREY, in_legend=False)
    ]
    heavy = drawn.weight > weight_limit
    for name, some, colour, marker in (
        ("Best at its cost", drawn.select(~heavy), BLUE, "circle"),
        ("Too heavy", drawn.select(heavy), GREY, "x"),
        ("Chosen", chosen, RED, "diamond"),
    ):
        if some and len(some.cost):
            labels = tuple(f"Units: {', '.join(map(str, row))}" for row in some.sizes)
            series.append(
                Series(
                    "points",
                    name,
                    some.cost,
                    _risk(some.hazard),
                    colour=colour,
                    marker=marker,
                    labels=labels,
                )
            )
    series += [_target(x, target)] if target else []
    title, measure = ("Time down (%)", "availability") if repaired else (_RISK, "reliability")
    y = Axis(title, log_limits(np.concatenate([one.y for one in series]), 0.1), "log")
    return Figure(f"Cost against {measure}", x, y, tuple(series))


def _risk(hazard: Array) -> Array:
    return np.maximum(-100 * np.expm1(-hazard), 1e-13)


def _target(x: Axis, target: float) -> Series:
    return Series(
        "guide",
        f"Target {level(target)}",
        np.array(x.limits),
        np.full(2, 100 * (1 - target)),
        colour=RED,
    )
