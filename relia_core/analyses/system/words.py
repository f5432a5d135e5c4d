"""A system's reliability and its design, in words and tables."""

from collections.abc import Sequence

import numpy as np

from relia_core.answers.answer import Answer
from relia_core.answers.values import Value
from relia_core.arrays import Array
from relia_core.formatting import counted, level, listing, number, percent, quantity, short
from relia_core.notes import Note
from relia_core.systems.design import Designs, smallest_size
from relia_core.systems.group import Group
from relia_core.systems.simulation import simulated_reliability
from relia_core.systems.system import SeriesSystem


def system_summary(system: SeriesSystem, mission: float, unit: str, target: float | None) -> Answer:
    """The chance of getting through the mission, and the lives."""
    hazards = system.hazards(mission)
    works, fails = float(np.exp(-hazards.sum())), float(-np.expm1(-hazards.sum()))
    span = f"{short(mission)} {unit}".strip()
    verdict, advice = "reliability", ""
    if target:
        outcome = "meets" if fails <= 1 - target else "misses"
        verdict, advice = f"{outcome}-target", f"That {outcome} the target of {level(target)}."
    if len(system.groups) > 1 and fails > 0:
        advice += f" The weakest group is {system.groups[int(hazards.argmax())].name}."
    ideal = [
        group.name
        for group in system.groups
        if len(group.units) > group.needed and not group.common_cause
    ]
    notes = (
        (
            Note(
                "no-common-cause",
                f"{listing(ideal)}: with no common-cause failures, redundancy looks better than it"
                " is in practice.",
            ),
        )
        if ideal
        else ()
    )
    aged = any(one.age for group in system.groups for one in group.units)
    odds = f"1 in {number(1 / fails, 2)}" if 1e-300 < fails < 0.5 else ""
    return Answer(
        f"The system has a {percent(works)} chance of working through {span}.",
        advice.strip(),
        (
            Value("Reliability", percent(works), f"over {span}"),
            Value("Chance of failing", f"{number(100 * fails, 3)} %", odds),
            Value(
                "B10 life",
                quantity(system.b_life(0.1), unit),
                "",
                "10 % of such systems fail by then.",
            ),
            Value("Mean life (MTTF)", quantity(system.mttf, unit)),
        ),
        "Computed, not simulated, with no"
        f" repair{' and from the units’ present ages' if aged else ''}. β and η are taken as"
        " exact, so there are no bounds.",
        notes,
        verdict=verdict,
    )


def system_line(system: SeriesSystem, unit: str) -> str:
    """The groups in a line, for the foot of a figure."""
    parts = []
    for group in system.groups:
        first = group.units[0]
        traits = [
            f"{group.needed} of {len(group.units)}",
            f"β {short(first.beta, 4)}, η {short(first.eta, 4)} {unit}".strip()
            if group.is_alike
            else "unlike units",
            *([f"cold standby, switch {level(group.switch)}"] if group.standby else []),
            *([f"load exponent {short(group.load_exponent)}"] if group.load_exponent else []),
            *(["load multipliers"] if group.multipliers else []),
            *([f"common cause {level(group.common_cause)}"] if group.common_cause else []),
        ]
        parts.append(f"{group.name} ({', '.join(traits)})")
    return f"{listing(parts, 5)}."


def size_verdict(system: SeriesSystem, place: int, mission: float, target: float) -> str:
    """The fewest units in one group with which the system meets the target."""
    group, others = system.groups[place], np.delete(system.hazards(mission), place).sum()
    size = smallest_size(group, mission, target, others)
    return f"{group.name} needs {counted(size, 'unit')} for the system to reach {level(target)}."


def simulation_verdict(system: SeriesSystem, lives: Array, mission: float, unit: str) -> str:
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


def importance_table(system: SeriesSystem, mission: float) -> dict[str, list[str]]:
    """What each group contributes to the risk of the mission."""
    birnbaum, removed = system.importance(mission)
    return {
        "Group": [group.name for group in system.groups],
        "Its reliability": [percent(value) for value in np.exp(-system.hazards(mission)[:, 0])],
        "Risk removed if it never failed": [percent(value) for value in removed],
        "Birnbaum importance": [number(value, 3) for value in birnbaum],
    }


def design_summary(groups: Sequence[Group], design: Designs, *, cheapest: bool) -> Answer:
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
        "The best of all combinations. An added unit is a new one like the group's last.",
        verdict="design-found",
    )
