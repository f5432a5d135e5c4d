"""Remaining life in words and tables."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from relia_core.answers.answer import Answer
from relia_core.answers.values import Value
from relia_core.arrays import Array
from relia_core.degradation.backtest import Backtest, Record
from relia_core.degradation.data import WearData
from relia_core.degradation.model import WearModel
from relia_core.degradation.outlook import (
    ForecastTerms,
    Outlook,
    UnitForecast,
    by_risk,
    failure_level,
    has_failed,
)
from relia_core.degradation.scenarios import has_settled
from relia_core.degradation.threshold import Threshold
from relia_core.formatting import (
    counted,
    level,
    listing,
    number,
    percent,
    rough_share,
    share,
    short,
    with_unit,
)
from relia_core.notes import Note
from relia_core.tables.cells.dates import iso_date, iso_moment
from relia_core.tables.cells.units import name_and_unit

# The shares of a unit's time at which a backtest can cut it.
CUTS = {0.25: "a quarter", 0.5: "half", 0.75: "three quarters"}
_LISTED_WILD = 4
# A backtest of fewer units says little about an interval.
_TELLING = 8


def life_text(time: float, unit: str) -> str:
    """A forecast time, to the three digits that it can bear."""
    return f"{number(time, 3)} {unit}".strip() if np.isfinite(time) else "no limit"


def risk_text(risk: float) -> str:
    """No model of wear can vouch for a risk smaller than one in a thousand."""
    return "< 0.1 %" if risk < 0.001 else percent(risk)


def interval_text(found: Outlook, case: int, confidence: float, unit: str) -> str:
    """'90 % interval: 150 to 240 days'."""
    if np.isnan(found.lower[case]):
        return "no interval"
    if found.upper[case] > 100 * found.median[case]:
        return (
            f"{level(confidence)} interval: from {life_text(found.lower[case], unit)}, open-ended"
        )
    lower, upper = life_text(found.lower[case], ""), life_text(found.upper[case], unit)
    return f"{level(confidence)} interval: {lower} to {upper}"


def moment_text(data: WearData, clock: float) -> str:
    """A time on the readings' clock: a date if they have dates, and otherwise an age."""
    if data.day is None:
        return f"{short(clock)} {data.time_unit}".strip()
    return iso_moment(clock) if data.interval < 1 else iso_date(clock)


def reading_moment(data: WearData, row: int) -> str:
    """When a reading was taken."""
    if data.day is None or np.isnan(data.day[row]):
        return f"{short(data.time[row])} {data.time_unit}".strip()
    return moment_text(data, data.day[row])


def life_values(
    found: Outlook, asked: ForecastTerms, unit: str, start: Outlook | None = None
) -> tuple[Value, ...]:
    """The figures of one case. Beside a ``start``, they are a what-if and say what it changes."""
    median = Value(
        "Median life left",
        life_text(found.median[0], unit),
        interval_text(found, 0, asked.confidence, unit),
        "An even chance of lasting this long.",
    )
    why = f"for a risk of {level(asked.risk)}"
    if found.inspect_by[0] == found.median[0] / 2:
        why = "half the median life left"
    inspect = Value("Inspect within", life_text(found.inspect_by[0], unit), why)
    if found.inspect_by[0] == 0:
        inspect = Value("Inspect within", "now", "to check the last reading")
    if np.isnan(found.risk[0]):
        return median, inspect
    mean_remark, risk_remark = "", "of failing before the next inspection"
    if start:
        mean_remark = f"starting case: {life_text(start.mean[0], unit)}"
        risk_remark = f"starting case: {risk_text(start.risk[0])}"
    horizon = f"{short(asked.horizon, 4)} {unit}".strip()
    return (
        median,
        Value("Mean life left", life_text(found.mean[0], unit), mean_remark),
        Value(f"Risk within {horizon}", risk_text(found.risk[0]), risk_remark),
        inspect,
    )


def unit_summary(
    now: UnitForecast,
    future: str,
    start: UnitForecast | None,
    record: Record | None,
    *,
    what_if: bool = False,
) -> Answer:
    """The life left of one unit. ``future`` says in words what is assumed of its conditions.

    A ``what_if`` is compared with the ``start``, if that has a forecast.
    """
    model, found, data = now.model, now.outlook, now.model.data
    name, row, median = data.names[now.unit], data.last[now.unit], found.median[0]
    left = "no end in sight"
    if median < np.inf:
        left = f"about {life_text(median, data.time_unit)} left"
    headline = f"{name} has {left} after its reading at {reading_moment(data, row)}."
    verdict = "what-if" if what_if else "life-left"
    if what_if:
        headline = f"What if: {name} would have {left}"
        if start and np.isfinite(median + (before := start.outlook.median[0])):
            gain = _signed_life(median - before, before, data.time_unit)
            headline += f", {gain} against {life_text(before, data.time_unit)} as it is"
        headline += "."
    if model.leaps()[now.unit]:
        verdict = "measure-again"
        headline = (
            f"Measure {name} again now: its last reading leaps far above the others. If that is a"
            f" slip, it has {left}."
        )
    if doubts := cautions(model, record):
        verdict, headline = doubts[0].code, " ".join([*doubts, headline])
    notes: tuple[Note, ...] = ()
    if not median <= 3 * np.ptp(data.time):
        notes = (
            Note(
                "extrapolation",
                "This looks far beyond the readings. It holds only if the wear goes on as it has"
                " so far.",
            ),
        )
    return Answer(
        headline,
        " ".join(_advice(now)),
        life_values(found, now.asked, data.time_unit, start.outlook if start else None),
        " ".join(filter(None, [model.method(), future])),
        notes,
        verdict=verdict,
    )


def _advice(now: UnitForecast) -> Iterator[str]:
    data, inspect_by, horizon = now.model.data, now.outlook.inspect_by[0], now.asked.horizon
    if inspect_by > 0:
        verdict = "soon enough" if inspect_by >= horizon else "too late"
        planned = f"{short(horizon, 4)} {data.time_unit}".strip()
        yield f"The next inspection, in {planned}, is {verdict}."
    if data.day is not None and 0 < inspect_by < 36500:
        yield f"Inspect by {moment_text(data, data.day[data.last[now.unit]] + inspect_by)}."
    reached = has_failed(now.model, now.threshold) & ~data.ended
    if reached.any():
        names = listing([data.names[place] for place in np.flatnonzero(reached)], 4)
        yield f"Already at the threshold: {names}."


def failed_summary(model: WearModel, unit: int, threshold: Threshold | None) -> Answer:
    """A unit that is marked as failed, or has reached the threshold."""
    data, row = model.data, model.data.last[unit]
    why = f"It ran to failure at {reading_moment(data, row)}."
    if not data.ended[unit]:
        limit = float(data.reading(failure_level(model, threshold, unit)))
        why = (
            f"It has reached the threshold of {f'{short(limit)} {data.wear_unit}'.strip()}; its"
            f" last reading is {short(float(data.reading(data.level[row])))}."
        )
    return Answer(f"{data.names[unit]} has failed.", why, (), model.method(), verdict="failed")


def wild_notes(model: WearModel) -> tuple[Note, ...]:
    """Point out each wild reading, and what became of it."""
    data, rows = model.data, np.flatnonzero(model.data.wild)
    if not len(rows):
        return ()
    places = []
    for row in rows[:_LISTED_WILD]:
        file = " of the histories" if data.unit[row] >= len(data.own_units) else ""
        value = f"{short(float(data.reading(data.level[row])))} {data.wear_unit}".strip()
        if data.indicators:
            value = "the indicators"
        places.append(
            f"{value} of {data.names[data.unit[row]]} at {reading_moment(data, row)}"
            f" (row {data.source[row]}{file})"
        )
    if len(rows) > _LISTED_WILD:
        places.append(f"{len(rows) - _LISTED_WILD:,} more")
    fate = "left out" if model.set_aside().any() else "used by this process all the same"
    notes = [
        Note(
            "wild-readings",
            f"{counted(len(rows), 'wild reading')}, far from those around, {fate}:"
            f" {listing(places)}. Check for a slip or a faulty gauge. A renewed part needs a name"
            " of its own.",
        )
    ]
    if len(leaping := np.flatnonzero(model.leaps()[data.own_units])):
        notes.append(
            Note(
                "measure-again",
                f"Measure {listing([data.names[unit] for unit in leaping])} again now. If the leap"
                " in the last reading is real, the forecast does not hold and failure may be at"
                " hand.",
            )
        )
    return tuple(notes)


def indicator_shares(data: WearData) -> dict[str, float]:
    """The share of the combined indicator that each one carries, the largest first."""
    if data.indicators is None or data.indicators.shares is None:
        return {}
    names, shares = data.indicators.names, data.indicators.shares
    return {names[place]: float(shares[place]) for place in np.argsort(-shares, kind="stable")}


def finding_text(model: WearModel) -> str:
    """What the readings showed, and which indicators showed it."""
    shares = indicator_shares(model.data)
    leading = [
        f"{name_and_unit(name)[0]} ({rough_share(part)})"
        for name, part in shares.items()
        if part >= 0.05
    ]
    if not leading:
        return model.finding()
    return f"{model.finding()} It shows mainly in {listing(leading[:4])}."


def record_text(test: Backtest, record: Record) -> str:
    """'Cut at half life, 11 of 12 intervals held; the median was off by 9 %.'"""
    cut = f"{CUTS[test.cut]} of life" if test.cut != 0.5 else "half life"
    if not test.to_failure:
        cut = f"{CUTS[test.cut]} of the time so far"
    held = f"{record.held.sum():,} of {len(record.truth):,} intervals held"
    if len(record.truth) == 1:
        held = f"the one interval that could be tried {'held' if record.held[0] else 'missed'}"
    off = f"by {rough_share(record.error)}" if record.error < 10 else "more than tenfold"
    return f"Cut at {cut}, {held}; the median was off {off}."


def cautions(model: WearModel, record: Record | None) -> list[Note]:
    """The warnings that go before a forecast."""
    poor = _poor_record(record) if record and record.is_poor else None
    return [text for text in (poor, model.caution()) if text]


def _poor_record(record: Record) -> Note:
    missed = len(record.truth) - record.held.sum()
    way = "sooner" if 2 * record.too_early >= missed else "later"
    return Note(
        "poor-record",
        f"Do not rely on this: tried on your own data, only {record.held.sum():,} of"
        f" {len(record.truth):,} intervals held, and the wear mostly came {way}.",
    )


def record_verdict(record: Record) -> Note:
    """What the count of intervals that held means."""
    if record.is_poor:
        return Note(
            "poor-record",
            "That is a poor record: treat the forecasts as a rough guide, and inspect sooner.",
        )
    if len(record.truth) < _TELLING:
        return Note("short-record", "So few trials can show only a gross fault.")
    return Note("sound-record", f"About {level(record.confidence)} should hold.")


def record_method(test: Backtest, *, has_log: bool) -> str:
    """How a backtest was made."""
    method = (
        "Too few units have failed, so all were cut at once. The model was fitted again, and"
        " forecast when each would reach the wear that it has since shown. This cannot tell how"
        " wear goes on beyond that."
    )
    if test.to_failure:
        method = (
            "The failed units were cut a third at a time. The model was fitted again without their"
            " later readings, and forecast when they would fail."
        )
    return f"{method} The stresses after the cut were taken from the log." if has_log else method


def present_state_text(data: WearData, unit: int) -> str:
    """What 'as it runs now' comes to for a unit with states."""
    rows = data.last[[unit]]
    if has_settled(data, rows)[0]:
        state = data.states[data.state[rows[0]]]
        return f"It has settled in the state '{state}', and is taken to stay there."
    return "Its own mix of states is taken to go on."


def record_table(data: WearData, record: Record) -> dict[str, Any]:
    """Each unit's forecast beside what happened."""
    unit = data.time_unit
    return {
        "Unit": np.array([unit_label(data, place) for place in record.units], dtype=object),
        with_unit("True time left", unit): _rounded(record.truth),
        with_unit("Median forecast", unit): _rounded(record.median),
        f"{level(record.confidence)} interval, from": _rounded(record.lower),
        "to": _rounded(record.upper),
        "Held": np.where(record.held, "yes", "no").astype(object),
    }


def unit_label(data: WearData, unit: int) -> str:
    """A unit's name, which a history may share with a running unit."""
    return data.names[unit] if unit < len(data.own_units) else f"{data.names[unit]} (history)"


def fleet_table(
    data: WearData, fleet: Outlook, failed: Array, asked: ForecastTerms
) -> dict[str, Any]:
    """The units in order of urgency."""
    order, unit = by_risk(fleet, failed), data.time_unit
    last = data.last[order]

    def lives(values: Array) -> Array:
        return _rounded(np.where(failed, np.nan, values)[order])

    return {
        "Unit": np.array(data.names, dtype=object)[order],
        with_unit("Age", unit): data.time[last],
        with_unit("Last reading", data.wear_unit): data.reading(data.level[last]),
        f"Risk within {short(asked.horizon, 4)} {unit}".strip(): np.array(
            ["failed" if failed[place] else risk_text(fleet.risk[place]) for place in order],
            dtype=object,
        ),
        with_unit("Inspect within", unit): lives(fleet.inspect_by),
        with_unit("Median left", unit): lives(fleet.median),
        with_unit("Mean left", unit): lives(fleet.mean),
        f"{level(asked.confidence)} interval, from": lives(fleet.lower),
        "to": lives(fleet.upper),
    }


def chances_line(start: Mapping[str, float], now: Mapping[str, float]) -> str:
    """The chance of each state, with the starting one where it has changed."""
    parts = []
    for name in list(dict.fromkeys([*start, *now]))[:8]:
        before, after = share(start.get(name, 0)), share(now.get(name, 0))
        parts.append(f"{name} {after}" + (f" (was {before})" if before != after else ""))
    return f"Chance of each state: {', '.join(parts)}."


def _signed_life(change: float, whole: float, unit: str) -> str:
    """A change, to no more decimals than the three digits of the life that it is a change of."""
    decimals = 2 - int(np.floor(np.log10(whole))) if whole > 0 else 0
    rounded = round(float(change), decimals)
    return f"{'+' if rounded >= 0 else ''}{short(rounded, 3)} {unit}".strip()


def _rounded(lives: Array) -> Array:
    return np.array([float(f"{life:.3g}") for life in lives])
