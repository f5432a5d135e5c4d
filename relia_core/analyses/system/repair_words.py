"""A repaired system's availability, in words."""

from dataclasses import dataclass

import numpy as np

from relia_core.analyses.system.words import FROM_FITS, against_target
from relia_core.answers.answer import Answer
from relia_core.answers.values import Value
from relia_core.arrays import Array
from relia_core.formatting import counted, level, number, percent, quantity, rough_share, short
from relia_core.notes import Note
from relia_core.systems.repair.availability import Availability, FromNow
from relia_core.systems.repair.model import RepairedSystem, repair_of
from relia_core.units import factor

_HOURS_A_YEAR = 8760
_METHODS = {"formula": "exact, by formula", "chain": "exact, by a Markov chain"}
_TOO_RARE = Note(
    "too-rare",
    "Stops are too rare for the simulation to measure, so these figures are bounds. The longer"
    " simulation under Expert options narrows them.",
)


@dataclass(frozen=True)
class Year:
    """Its ``length`` in the system's unit, and as ``downtime`` in the ``unit`` that is shown.

    A unit such as km has no year, so the user's period stands in for one.
    """

    length: float
    downtime: float
    unit: str
    each: str

    @classmethod
    def of(cls, unit: str, period: float) -> "Year":
        """A year has 8,760 hours."""
        if size := factor("h", unit):
            return cls(_HOURS_A_YEAR * size, _HOURS_A_YEAR, "h", "a year")
        return cls(period, period, unit, f"in {short(period)} {unit}".strip())

    def down(self, unavailability: float) -> str:
        """'11.6 h'."""
        return f"{number(unavailability * self.downtime, 3)} {self.unit}".strip()


def availability_summary(
    found: Availability,
    year: Year,
    target: float | None,
    confidence: float,
    bounds: tuple[float, float] | None = None,
) -> Answer:
    """The long run. ``bounds`` are those on the unavailability, from fitted lives."""
    run, groups, years = found.long_run, found.system.groups, found.years
    least, most = ("at least ", "at most ") if run.is_bound else ("", "")
    available, down = (
        f"{least}{percent(1 - run.unavailability)}",
        most + year.down(run.unavailability),
    )
    stops = f"{most}{number(run.frequency * year.length, 3)}"
    worst = max(run.unavailability + 2 * run.error, bounds[1] if bounds else 0)
    verdict, advice = (
        against_target(run.unavailability, worst, target) if target else ("availability", "")
    )
    if run.is_bound and verdict == "misses-target":
        verdict, advice = "unsettled", "The simulation is too short to judge the target."
    if len(groups) > 1 and run.shares.any() and not run.is_bound:
        top = int(run.shares.argmax())
        advice += f" Most downtime comes from {groups[top].name}: {rough_share(run.shares[top])}."
    doubt = f"± {number(200 * run.error, 2)} % from sampling" if run.error else "in the long run"
    if bounds:
        doubt = f"{level(confidence)} bounds: {percent(1 - bounds[1])} to {percent(1 - bounds[0])}"
    ranges = ["", ""]
    if years:
        scaled = years.downtime * year.downtime / year.length
        ranges = [_usual(scaled, confidence, year), _usual(years.stops, confidence, year)]
    values = [
        Value("Availability", available, doubt, "The share of time for which the system works."),
        Value(f"Down {year.each}", down, ranges[0]),
        Value(f"Stops {year.each}", stops, ranges[1]),
    ]
    if (calm := found.year_without_stop) is not None:
        lasts = run.unavailability / run.frequency if run.frequency and not run.is_bound else 0
        values.append(
            Value(
                f"No stop in {year.each.removeprefix('in ')}",
                least + percent(calm),
                f"a stop lasts {year.down(lasts / year.length)}" if lasts else "",
            )
        )
    return Answer(
        f"With repair, the system is available {available} of the time: down {down} {year.each}.",
        advice.strip(),
        tuple(values),
        f"{_method(found)} {_assumptions(found.system)} {FROM_FITS if bounds else ''}".strip(),
        (_TOO_RARE,) if run.is_bound else (),
        verdict=verdict,
    )


def _usual(values: Array, confidence: float, year: Year) -> str:
    tails = [(1 - confidence) / 2, (1 + confidence) / 2]
    lower, upper = (short(one, 3) for one in np.quantile(values, tails, method="inverted_cdf"))
    span = lower if lower == upper else f"{lower} to {upper}"
    return f"{span} in {level(confidence)} of {'years' if year.each == 'a year' else 'cases'}"


def _method(found: Availability) -> str:
    run, years = found.long_run, found.years
    simulated = f"{len(years.stops):,} simulated histories" if years else ""
    if run.method == "simulation":
        error = (
            f", to ± {rough_share(2 * run.error / run.unavailability)} of the downtime"
            if run.error
            else ""
        )
        return f"From {simulated} with a fixed seed{error}."
    ranges = (
        f" The ranges come from {simulated}." if years else " It is too large to simulate ranges."
    )
    return f"The means are {_METHODS[run.method]}.{ranges}"


def _assumptions(system: RepairedSystem) -> str:
    crews = (
        f"{counted(system.crews, 'crew')}, first come first served"
        if system.crews and system.has_queue
        else "No unit waits for a crew"
    )
    ageing = "units age during a stop" if system.ages_when_stopped else "nothing ages during a stop"
    planned = " Planned stops count too." * any(repair_of(one).replace_at for one in system.groups)
    return f"{crews}; {ageing}; a repair makes a unit new.{planned}"


def course_summary(found: FromNow, end: float, unit: str) -> Answer:
    """The coming period, which starts with every unit working."""
    span = f"{short(end)} {unit}".strip()
    error = f"± {number(200 * found.error, 2)} % from sampling" if found.error else ""
    is_unseen = found.histories and not found.mean
    values = [
        Value(
            f"Mean availability over {span}",
            "no stop seen" if is_unseen else percent(1 - found.mean),
            error,
        )
    ]
    if found.no_stop is not None:
        is_sure = found.no_stop < 1 or found.time_to_stop
        values.append(
            Value(f"No stop in {span}", percent(found.no_stop) if is_sure else "no stop seen")
        )
    if found.time_to_stop is not None:
        values.append(Value("Mean time to the first stop", quantity(found.time_to_stop, unit)))
    curve = f"from {found.histories:,} simulated histories" if found.histories else "exact"
    stop = "exact" if found.time_to_stop else "simulated"
    return Answer(
        values=tuple(values),
        method=f"From now, with every unit working at its age in the table. The curve is {curve},"
        f" and the chance of no stop is {stop}. Lives are taken at their estimates.",
    )


def shares_table(found: Availability, year: Year) -> dict[str, list[str]]:
    """Downtime is put down to the groups whose repair would end it."""
    run, order = found.long_run, np.argsort(-found.long_run.shares, kind="stable")
    return {
        "Group": [found.system.groups[place].name for place in order],
        "Share of the downtime": [rough_share(run.shares[place]) for place in order],
        f"Down {year.each}": [year.down(run.shares[place] * run.unavailability) for place in order],
    }
