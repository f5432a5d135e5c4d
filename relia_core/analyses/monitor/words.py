"""What a control chart found, in words."""

from collections import Counter

import numpy as np

from relia_core.analyses.monitor.episode_words import distance
from relia_core.analyses.monitor.tables import CONDITION_WORDS, Fleet, condition_of
from relia_core.answers.answer import Answer
from relia_core.answers.values import Value
from relia_core.arrays import in_runs
from relia_core.formatting import counted, level, listing, number, share, short
from relia_core.monitoring.chart import CHARTS, Stuck
from relia_core.monitoring.episodes import Shift
from relia_core.monitoring.log import StressLog
from relia_core.monitoring.states import RULES, Spell, States
from relia_core.monitoring.watch import Watch
from relia_core.notes import Note


def monitor_summary(watch: Watch, states: States, other: States | None = None) -> Answer:
    """``states`` are those by the chosen rule, and ``other`` those by the other."""
    bad = "Out of control" if states.rule == "signal" else "Past threshold"
    values = [
        Value(
            f"{bad}: {states.name(code)}" if code else "Time in control",
            share(part),
            f"{RULES[other.rule].lower()}: {share(other.shares.get(code, 0))}"
            if other and other.shares
            else "",
            "The share of the running time." if code else "",
        )
        for code, part in sorted(list(states.shares.items())[:4])
        if part >= 0.005
    ]
    if watch.held_out is not None:
        values.append(
            Value(
                "False alarms seen",
                f"{short(100 * watch.held_out, 2)} %",
                f"nominal: {level(watch.alpha)}",
                "The share of the baseline's samples that signal on a chart made without them.",
            )
        )
    headline = _by_signal(watch) if states.rule == "signal" else _by_threshold(states)
    notes = (*watch.doubts(), *_stuck_notes(watch), *_held_out_note(watch))
    return Answer(
        headline,
        _advice(watch),
        tuple(values),
        _method(watch, states),
        notes,
        verdict=watch.condition,
    )


def fleet_sentence(fleet: Fleet) -> str:
    """'Of 3 assets, 1 is out of control and 2 are in control.' The order is that of the assets."""
    parts = []
    for condition, count in Counter(map(condition_of, fleet.values())).items():
        words = CONDITION_WORDS[condition]
        parts.append(f"{count:,} {words.of_one if count == 1 else words.of_several}")
    return f"Of {len(fleet):,} assets, {listing(parts)}."


def inside_the_band(watch: Watch, place: int) -> tuple[str, ...]:
    """An episode inside the normal band looks like a mistake, unless it is explained."""
    if not watch.stays_in_band(place):
        return ()
    name = watch.chart.log.stresses[place].name
    return (
        f"The band shows how far one reading of {name} may stray. A sudden or lasting shift"
        " signals inside it too.",
    )


def other_asset(asset: str, in_baseline: str) -> tuple[Note, ...]:
    """A warning where the baseline names another machine than the log does."""
    differ = bool(asset and in_baseline) and asset.casefold() != in_baseline.casefold()
    return (
        (
            Note(
                "other-baseline",
                f"{asset} is judged against the baseline of another asset, {in_baseline}.",
            ),
        )
        if differ
        else ()
    )


def baseline_words(watch: Watch) -> str:
    """Which samples set the limits, and who chose them."""
    charted, own = watch.charted, watch.charted.own
    rows = np.flatnonzero(own.in_baseline)
    if charted.own is charted.chart and charted.span == (0, len(charted.source) - 1):
        words = "Phase I: the log is its own baseline"
        words += (
            ", as it shows no lasting change" if charted.is_proposed and len(rows) >= 25 else ""
        )
    else:
        ends = (charted.source.name_of(min(end, len(charted.source) - 1)) for end in charted.span)
        noun = "running sample" if charted.operation.stops.any() else "sample"
        words = f"Baseline of {counted(len(rows), noun)}, {' to '.join(ends)}"
        words += ", the first stable stretch" if charted.is_proposed else ""
    first, last = charted.span
    if excluded := [index for index in charted.plan.excluded if first <= index <= last]:
        words += f", without {listing(charted.source.labels[excluded])}"
    return f"{words}."


def _method(watch: Watch, states: States) -> str:
    chart = watch.chart
    limit = "" if chart.kind == "adaptive" else f", limit {number(watch.signals.usual_limit)}"
    each = " for each stress" if chart.alpha_is_per_stress else ""
    assumed = "" if chart.kind == "adaptive" else f" {chart.finding()}"
    return (
        f"{CHARTS[chart.kind]}{limit} for a false-alarm rate of {level(watch.alpha)} of samples"
        f"{each}.{assumed} {baseline_words(watch)} States {RULES[states.rule].lower()}."
    )


def _advice(watch: Watch) -> str:
    """What the adaptive chart did, and the signals outside any episode where they matter."""
    signals, chart = watch.signals, watch.chart
    spans = np.array(
        [(one.first, one.last + 1 + 3 * (chart.memory - 1)) for one in watch.episodes], dtype=int
    )
    stray = signals.beyond & ~in_runs(len(chart.log), *spans.reshape(-1, 2).T)
    parts = [chart.finding()] if chart.kind == "adaptive" else []
    each = len(chart.log.stresses) if chart.alpha_is_per_stress else 1
    count, expected = stray.sum(), max(signals.alpha * each * (~chart.excluded).sum(), 1)
    if count and (stray[-1] or not watch.episodes or count > expected + 3 * np.sqrt(expected)):
        parts.append(
            f"{counted(count, 'stray signal')}{', one at the last sample,' if stray[-1] else ''}"
            f" {'makes' if count == 1 else 'make'} no episode; chance alone gives about"
            f" {expected:,.0f}."
        )
    if signals.scatter is not None and (wide := signals.scatter.any(axis=1)).any():
        name = "standard deviation" if chart.kind == "xbar" else "moving range"
        names = [
            chart.log.stresses[one].name for one in np.flatnonzero(signals.scatter.any(axis=0))
        ]
        where = chart.log.names_of(np.flatnonzero(wide), 3)
        parts.append(f"The {name} of {listing(names, 3)} is above its limit at {where}.")
    if chart.stopped[-1]:
        parts.append("The machine is stopped or starting at the end of the log.")
    return " ".join(parts)


def _by_signal(watch: Watch) -> str:
    chart, log = watch.chart, watch.chart.log
    stuck = " ".join(
        f"The sensor of {log.stresses[one.place].name} has been stuck at"
        f" {short(log.means[one.first, one.place])} since {log.name_of(one.first)}."
        for one in watch.stuck_now[:2]
    )
    stuck += f" {len(watch.stuck_now) - 2:,} more are stuck." if len(watch.stuck_now) > 2 else ""
    if silent := watch.silent_now:
        names, last = listing([log.stresses[place].name for place, _ in silent], 3), silent[0][1]
        stuck = f"{stuck} There is no reading of {names} since {log.name_of(last)}.".strip()
    if now := _since(log, watch.present(harmful=True), "out of control"):
        return f"{now} {stuck}".strip()
    # A lasting shift is news whichever way it goes: the harmful way may be set wrongly.
    for sign, way in ((-1, "low"), (1, "high")):
        shifts = [shift for shift in watch.present(harmful=False) if shift.way == sign]
        if now := _since(log, shifts, f"unusually {way}"):
            counts = f"If {way} is harmful, say so under Expert options (--harmful)."
            return f"{now} {counts} {stuck}".strip()
    if stuck:
        return stuck
    if broken := [one for one in watch.episodes if one.ongoing]:
        since = log.name_of(broken[0].first)
        return f"The usual relation between the stresses has been broken since {since}."
    if step := chart.level_change:
        return f"{log.stresses[step[0]].name} changed its level at {log.name_of(step[1])}."
    if drifts := chart.drifts():
        stress, size = log.stresses[drifts[0][0]], drifts[0][1]
        return (
            f"{stress.name} was drifting in the baseline, and is now {distance(stress, size)} its"
            " level there. Nothing is out of control beyond that drift."
        )
    if earlier := [shift for shift in watch.shifts if watch.harms(shift)]:
        shift = max(earlier, key=lambda one: one.last)
        return _earlier(log, "out of control", shift.place, shift.last)
    if watch.episodes:
        return "No stress is out of control. Earlier episodes did not go the harmful way."
    judged = np.flatnonzero(~chart.excluded)
    if not len(judged):
        return "The machine is stopped in all of the log, so nothing is judged."
    return f"Every stress is in control up to {log.name_of(judged[-1])}."


def _by_threshold(states: States) -> str:
    log, places = states.log, range(len(states.log.stresses))
    if not states.known.any():
        return "No threshold is set, so there are no states by threshold."
    names: dict[Spell, list[str]] = {}
    for place in places:
        if spell := states.ongoing(place):
            names.setdefault(spell, []).append(log.stresses[place].name)
    clauses = [
        (
            together,
            log.name_of(start) + (f", in {n:,} of those {length:,} samples" if n < length else ""),
        )
        for (start, length, n), together in sorted(names.items())
    ]
    if clauses:
        return _clauses(clauses, "past the threshold")
    if earlier := [(active[-1], place) for place in places if len(active := states.active(place))]:
        index, place = max(earlier)
        return _earlier(log, "past the threshold", place, index)
    return "No stress has reached a threshold."


def _earlier(log: StressLog, bad: str, place: int, index: int) -> str:
    name, when = log.stresses[place].name, log.name_of(index)
    return f"No stress is {bad} at the last sample. {name} was, until {when}."


def _since(log: StressLog, shifts: list[Shift], bad: str) -> str:
    """Of many, the largest shifts are named."""
    names: dict[int, list[str]] = {}
    for shift in sorted(shifts[:6], key=lambda one: (one.first, one.place)):
        names.setdefault(shift.first, []).append(log.stresses[shift.place].name)
    clauses = [(together, log.name_of(first)) for first, together in names.items()]
    more = f" So have {len(shifts) - 6:,} more." if len(shifts) > 6 else ""
    return _clauses(clauses, bad) + more if clauses else ""


def _clauses(clauses: list[tuple[list[str], str]], bad: str) -> str:
    (names, since), *others = clauses
    first = f"{listing(names)} {'has' if len(names) == 1 else 'have'} been {bad} since {since}"
    rest = [f"{listing(names)} since {since}" for names, since in others[:5]]
    return f"{'; '.join([first, *rest])}{'; others later' if len(others) > 5 else ''}."


def _stuck_notes(watch: Watch) -> list[Note]:
    log = watch.chart.log
    spells: dict[int, list[Stuck]] = {}
    for one in watch.chart.stuck:
        if one not in watch.stuck_now:
            spells.setdefault(one.place, []).append(one)
    notes = [
        Note(
            "sensor-was-stuck",
            f"The sensor of {log.stresses[place].name} was stuck from {log.name_of(own[-1].first)}"
            f" to {log.name_of(own[-1].last)}"
            + (f", and {counted(len(own) - 1, 'time')} before" if len(own) > 1 else "")
            + ".",
        )
        for place, own in spells.items()
    ]
    return notes[:3] + (
        [Note("sensors-were-stuck", f"{len(notes) - 3:,} more sensors were stuck.")]
        if len(notes) > 3
        else []
    )


def _held_out_note(watch: Watch) -> list[Note]:
    each = len(watch.chart.log.stresses) if watch.chart.alpha_is_per_stress else 1
    if watch.held_out is None or watch.held_out < 0.04 + 3 * watch.alpha * each:
        return []
    advice = (
        "Choose a longer or steadier baseline"
        if watch.charted.plan.chart is None
        else ("The automatic chart may suit it better")
    )
    return [
        Note(
            "frequent-false-alarms",
            f"{share(watch.held_out)} of the baseline signals on a chart made from the rest of it,"
            f" so expect false alarms about that often. {advice}.",
        )
    ]
