"""What a control chart found, in words and tables."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from relia_core.arrays import Array
from relia_core.formatting import counted, level, listing, number, share, short
from relia_core.monitoring.charts import CHARTS
from relia_core.monitoring.log import StressLog
from relia_core.monitoring.monitor import Signals
from relia_core.monitoring.states import RULES, Episode, Harm, States, ongoing
from relia_core.reports.summary import Summary, Value
from relia_core.tables.dates import iso_moment

CORRELATION_ONLY = "no single stress: the usual relation between them is broken"


def monitor_summary(
    signals: Signals, own: Signals, states: States, other: States | None = None
) -> Summary:
    """``own`` is the chart of the baseline itself, and ``other`` the states by the other rule."""
    chart, log = signals.chart, signals.chart.log
    values = tuple(
        Value(
            f"Time {'with ' * bool(code)}{states.name(code)}{' active' * bool(code)}",
            share(part),
            f"{RULES[other.rule].lower()}: {share(other.shares.get(code, 0))}"
            if other and other.shares
            else "",
        )
        for code, part in sorted(list(states.shares.items())[:4])
    )
    baseline = own.chart.baseline.log
    first, last = baseline.labels[[0, -1]]
    phase = f"Baseline of {counted(len(baseline), 'sample')}, {first} to {last}"
    if (chart.in_baseline | chart.excluded).all():
        phase = "Phase I: the log is its own baseline"
    if own.chart.excluded.any():
        phase += f", without {listing(own.chart.log.labels[own.chart.excluded])}"
    method = (
        f"{CHARTS[chart.kind]}, limit {number(signals.usual_limit)} for a false-alarm rate of"
        f" {level(signals.alpha)} of samples. {phase}. States {RULES[states.rule].lower()}."
    )
    advice = f"{len(signals.indices):,} of {counted(len(log), 'sample')} signal on the chart"
    expected = signals.alpha * len(log)
    advice += f"; chance alone would give about {expected:,.0f}." if expected >= 1 else "."
    unexplained = signals.indices[~signals.shift[signals.indices].any(axis=1)]
    if len(unexplained):
        where = listing(log.labels[unexplained], 3)
        advice += f" At sample {where}, only the usual relation between the stresses is broken."
    if states.rule == "signal":
        harmless = np.setdiff1d(signals.indices[states.code[signals.indices] == 0], unexplained)
        if len(harmless):
            where = listing(log.labels[harmless], 3)
            advice += f" At sample {where}, a stress moved the way that is not set as harmful."
    return Summary(
        _headline(states, signals),
        advice,
        values,
        method,
    )


def other_asset(asset: str, in_baseline: str) -> tuple[str, ...]:
    """A warning where the baseline names another machine than the log does."""
    differ = bool(asset and in_baseline) and asset.casefold() != in_baseline.casefold()
    return (f"{asset} is judged against the baseline of another asset, {in_baseline}.",) * differ


def sample_name(log: StressLog, index: int) -> str:
    """'sample 22', with its time if it has one."""
    when = ""
    if log.time is not None:
        time = log.time[index]
        when = (
            iso_moment(time)
            if log.time_unit == "date"
            else f"{short(time)} {log.time_unit}".strip()
        )
    return f"sample {log.labels[index]}{f' ({when})' * bool(when)}"


def causes(signals: Signals, indices: Array, harms: Sequence[Harm]) -> Array:
    """For each of these signals, the stresses behind it in words."""
    patterns, which = np.unique(signals.shift[indices], axis=0, return_inverse=True)
    texts = []
    for pattern in patterns:
        ways = ["high" if shift > 0 else "low" if shift else "" for shift in pattern]
        named = [
            f"{stress.name} {way}{' (not set as harmful)' * (harm.direction not in (way, 'both'))}"
            for stress, way, harm in zip(signals.chart.log.stresses, ways, harms, strict=True)
            if way
        ]
        texts.append(", ".join(named) or CORRELATION_ONLY)
    return np.array(texts, dtype=object)[which.ravel()]


def signals_table(
    signals: Signals, harms: Sequence[Harm], most: int | None = None
) -> dict[str, Any]:
    """Each signal with its cause, and each stress's p-values alone and given the others."""
    chart, indices = signals.chart, signals.indices[:most]
    columns = _sample_columns(chart.log, indices)
    columns |= {
        "Cause": causes(signals, indices, harms),
        "Statistic": np.abs(chart.statistic[indices]).max(axis=1, initial=0).round(3),
        "Limit": signals.limit[indices].round(3),
    }
    terms = chart.decomposition(indices)
    for place, stress in enumerate(chart.log.stresses):
        columns[f"{stress.name}: mean"] = chart.log.means[indices, place]
        columns[f"{stress.name}: p alone"] = _chances(terms.p_alone[:, place])
        if len(harms) > 1:
            columns[f"{stress.name}: p given the rest"] = _chances(terms.p_given[:, place])
    return columns


def shares_table(rows: Sequence[States]) -> dict[str, list[str]]:
    """The share of the time in every state, by each rule."""
    codes = list(dict.fromkeys(code for states in rows for code in states.shares))
    shares = {RULES[s.rule]: [share(s.shares.get(code, 0)) for code in codes] for s in rows}
    return {"State": [rows[0].name(code) for code in codes]} | shares


def states_table(rows: Sequence[States]) -> dict[str, Any]:
    """Every sample's state, by each rule."""
    columns = _sample_columns(rows[0].log, np.arange(len(rows[0].log)))
    for states in rows:
        codes, which = np.unique(states.code, return_inverse=True)
        names = np.array([states.name(code) for code in codes], dtype=object)[which]
        columns[f"State {RULES[states.rule].lower()}"] = np.where(states.known, names, "not known")
    return columns


def _sample_columns(log: StressLog, indices: Array) -> dict[str, Any]:
    columns: dict[str, Any] = {"Sample": log.labels[indices]}
    if log.time is not None:
        time = log.time[indices]
        columns["Time"] = [iso_moment(day) for day in time] if log.time_unit == "date" else time
    return columns


def _chances(values: Array) -> list[str]:
    return ["< 0.0001" if value < 0.0001 else f"{value:.4f}" for value in values.tolist()]


def _headline(states: States, signals: Signals) -> str:
    log, by_signal = states.log, states.rule == "signal"
    bad = "out of control" if by_signal else "past the threshold"
    places = range(len(log.stresses))
    if not states.known.any():
        return "No threshold is set, so there are no states by threshold."
    if spells := _spells(log, [states.ongoing(place) for place in places], bad):
        return spells
    if by_signal:
        # A lasting shift is news whichever way it goes: the harmful way may be set wrongly.
        for sign, way in ((-1, "low"), (1, "high")):
            episodes = [ongoing(signals.shift[:, place] == sign, states.known) for place in places]
            if spells := _spells(log, episodes, f"unusually {way}"):
                return f"{spells} That counts as in control, since {way} is not set as harmful."
        if step := signals.chart.level_change:
            return f"{log.stresses[step[0]].name} changed its level at {sample_name(log, step[1])}."
    if earlier := [(active[-1], place) for place in places if len(active := states.active(place))]:
        index, place = max(earlier)
        return (
            f"No stress is {bad} at the last sample. {log.stresses[place].name} last was, at"
            f" {sample_name(log, index)}."
        )
    if not by_signal:
        return "No stress has reached a threshold."
    if len(signals.indices):
        return "The chart signals, but no stress has moved the way that is set as harmful."
    return f"Every stress is in control up to {sample_name(log, len(log) - 1)}."


def _spells(log: StressLog, episodes: list[Episode | None], bad: str) -> str:
    names: dict[Episode, list[str]] = {}
    for stress, episode in zip(log.stresses, episodes, strict=True):
        if episode:
            names.setdefault(episode, []).append(stress.name)
    clauses: list[str] = []
    for (start, length, active), together in sorted(names.items()):
        verb = "" if clauses else f" {'has' if len(together) == 1 else 'have'} been {bad}"
        dips = f", in {active:,} of those {length:,} samples" * (active < length)
        clauses.append(f"{listing(together)}{verb} since {sample_name(log, start)}{dips}")
    return f"{'; '.join(clauses[:4])}{'; others later' * (len(clauses) > 4)}." * bool(clauses)
