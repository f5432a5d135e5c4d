"""A system's reliability and its design, in words and tables."""

from collections.abc import Sequence

import numpy as np

from relia_core.answers.answer import Answer
from relia_core.answers.values import Value
from relia_core.arrays import Array
from relia_core.formatting import counted, level, listing, number, percent, quantity, short
from relia_core.systems.design import Designs, smallest_size
from relia_core.systems.group import Group
from relia_core.systems.simulation import simulated_reliability
from relia_core.systems.system import BlockSystem
from relia_core.systems.uncertainty import UncertainCurve

FROM_FITS = "The bounds come from the fitted lives; typed ones are taken as exact."
ALL_COMPARED = "The best of all combinations."


def system_summary(
    system: BlockSystem,
    mission: float,
    unit: str,
    target: float | None,
    curve: UncertainCurve | None = None,
    confidence: float = 0.9,
) -> Answer:
    """The chance of getting through the mission, and the lives. A ``curve`` gives them bounds."""
    hazard, span = float(system.cumulative_hazard(mission)[0]), f"{short(mission)} {unit}".strip()
    works, fails = float(np.exp(-hazard)), float(-np.expm1(-hazard))
    odds = f"1 in {number(1 / fails, 2)}" if 1e-300 < fails < 0.5 else ""
    texts, worst, doubt = [f"over {span}", odds, ""], fails, "β and η are taken as exact."
    if curve:
        least, worst = -np.expm1(-curve.hazard_bounds(np.array([mission]), confidence)[:, 0])
        ends = (
            f"{percent(1 - worst)} to {percent(1 - least)}",
            f"{number(100 * least, 2)} to {number(100 * worst, 2)} %",
            " to ".join(number(one, 3) for one in curve.b10_bounds(confidence)) + f" {unit}",
        )
        texts, doubt = [f"{level(confidence)} bounds: {one}" for one in ends], FROM_FITS
    verdict, advice = against_target(fails, worst, target) if target else ("reliability", "")
    if len(system.groups) > 1 and fails > 0:
        weakest = np.lexsort((system.hazards(mission)[:, 0], system.importance(mission)[1]))[-1]
        advice += f" The weakest group is {system.groups[weakest].name}."
    aged = any(one.age for group in system.groups for one in group.units)
    b10 = quantity(system.b_life(0.1), unit)
    return Answer(
        f"With nothing repaired, the system has a {percent(works)} chance of working through"
        f" {span}.",
        advice.strip(),
        (
            Value("Reliability", percent(works), texts[0]),
            Value("Chance of failing", f"{number(100 * fails, 3)} %", texts[1]),
            Value("B10 life", b10, texts[2], "10 % of such systems fail by then."),
            Value("Mean life (MTTF)", quantity(system.mttf, unit)),
        ),
        f"Computed, not simulated{', from the units’ present ages' if aged else ''}. {doubt}",
        verdict=verdict,
    )


def against_target(fails: float, worst: float, target: float) -> tuple[str, str]:
    """The code and the sentence. A target is met only if the worse bound meets it too."""
    if worst <= 1 - target:
        return "meets-target", f"That meets the target of {level(target)}."
    if fails <= 1 - target:
        return "may-miss-target", f"Within its bounds, that may miss the target of {level(target)}."
    return "misses-target", f"That misses the target of {level(target)}."


def size_verdict(system: BlockSystem, place: int, mission: float, target: float) -> str:
    """The fewest units in one group with which the system meets the target."""
    group, size = system.groups[place], smallest_size(system, place, mission, target)
    return f"{group.name} needs {counted(size, 'unit')} for the system to reach {level(target)}."


def simulation_verdict(system: BlockSystem, lives: Array, mission: float, unit: str) -> str:
    """The simulated result beside the computed one."""
    share, lower, upper = (
        float(value[0]) for value in simulated_reliability(lives, np.array([mission]))
    )
    inside = lower <= system.reliability(mission)[0] <= upper
    where = "inside that band" if inside else "outside that band, as happens by chance 1 time in 20"
    return (
        f"{len(lives):,} simulated runs give {100 * share:.2f} % ({100 * lower:.2f} to"
        f" {100 * upper:.2f}), and a"
        f" mean life of {quantity(lives.mean(), unit)}. The computed reliability is"
        f" {where}."
    )


def importance_table(system: BlockSystem, mission: float) -> dict[str, list[str]]:
    """What each group contributes to the risk of the mission."""
    birnbaum, removed = system.importance(mission)
    return {
        "Group": [group.name for group in system.groups],
        "Its reliability": [percent(value) for value in np.exp(-system.hazards(mission)[:, 0])],
        "Risk removed if it never failed": [percent(value) for value in removed],
        "Birnbaum importance": [number(value, 3) for value in birnbaum],
    }


def design_summary(
    groups: Sequence[Group], design: Designs, *, cheapest: bool, is_complete: bool
) -> Answer:
    """The chosen number of units in each group."""
    sizes = [f"{size} × {group.name}" for group, size in zip(groups, design.sizes[0], strict=True)]
    weight = (Value("Weight", short(design.weight[0])),) if design.weight[0] else ()
    return Answer(
        "The cheapest design that meets the target:"
        if cheapest
        else "The most reliable design within the limits:",
        f"{listing(sizes, 50)}.",
        (
            Value("Its reliability", percent(np.exp(-design.hazard[0]))),
            Value("Cost", short(design.cost[0])),
            *weight,
        ),
        f"{ALL_COMPARED if is_complete else 'The best that a local search found.'} An added unit"
        " is a new one like the group's last, and lives are taken at their estimates.",
        verdict="design-found",
    )
