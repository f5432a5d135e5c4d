"""What the adaptive chart found in its baseline, and where it cannot be trusted, in words."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

import numpy as np

from relia_core.arrays import thinned
from relia_core.formatting import counted, listing, rough_share
from relia_core.monitoring.adaptive.course import LEAST_READINGS, Course
from relia_core.notes import Note

if TYPE_CHECKING:
    from relia_core.monitoring.adaptive.chart import AdaptiveChart

_CONDITIONS = r"\bload\b|ambient|outside|speed|throughput"
_ALLOWED_FOR: dict[str, Callable[[Course], object]] = {
    "a daily cycle in": lambda one: one.normal.expectation.has_cycle,
    "the drift of": lambda one: one.normal.drift,
    "the slow wander of": lambda one: one.track.spreads[0].persistence > 2 and not one.normal.drift,
    "the coarse steps of": lambda one: one.is_coarse,
}


def finding(chart: AdaptiveChart) -> str:
    """One sentence."""
    parts, conditions = [], chart.operation.conditions
    if conditions:
        parts.append(f"what {listing([one.name for one in conditions.stresses], 3)} would explain")
    if chart.regimes > 1:
        parts.append(f"{chart.regimes} operating regimes")
    for words, applies in _ALLOWED_FOR.items():
        if places := [place for place, course in chart.courses.items() if applies(course)]:
            parts.append(f"{words} {_names(chart, places)}")
    text = f"The limits allow for {listing(parts)}"
    if not parts:
        text = "The limits follow the baseline's own scatter"
    if chart.operation.stops[chart.part].any():
        text += "; stops and start-ups are left out"
    if chart.stopped.any():
        text += f" ({rough_share(max(chart.stopped.mean(), 0.01))} of the samples)"
    return f"{text}."


def doubts(chart: AdaptiveChart) -> Iterator[Note]:
    """They concern the baseline and all that is judged against it."""
    log, terms = chart.operation.log, chart.terms
    if terms.used.sum() < 25:
        yield (
            Note(
                "short-baseline",
                f"The baseline is short: {counted(terms.used.sum(), 'sample')}, where 25 or more"
                " are advised. The limits are uncertain, and wide.",
            )
        )
    if unjudged := [place for place in range(len(log.stresses)) if place not in chart.courses]:
        names = _names(chart, unjudged)
        yield Note(
            "not-judged",
            f"Not judged, for under {LEAST_READINGS} readings in the baseline: {names}.",
        )
    if drifting := [place for place, course in chart.courses.items() if course.normal.drift]:
        yield (
            Note(
                "baseline-drifts",
                f"Still drifting in the baseline: {_names(chart, drifting)}. Going on at that pace"
                " counts as normal. If it is not, choose a steadier baseline.",
            )
        )
    if log.days is not None and np.ptp(log.days[terms.used]) < 1 < np.ptp(log.days) / 2:
        yield Note(
            "baseline-under-a-day",
            "The baseline is shorter than a day, so a daily cycle would pass for a fault.",
        )
    if not chart.operation.conditions and (pair := _explained_by_load(chart)):
        load, other = (log.stresses[place].name for place in pair)
        yield (
            Note(
                "follows-load",
                f"{other} follows {load}, which widens its limits. To judge it against what {load}"
                " explains, name that under 'Allow for' (--condition).",
            )
        )
    if conditions := chart.operation.conditions:
        new = (np.abs(terms.conditions - terms.inside) > 0.5)[chart.running]
        for stress, outside in zip(conditions.stresses, new.T, strict=True):
            if outside.mean() > 0.02:
                yield (
                    Note(
                        "new-conditions",
                        f"{stress.name} is outside the baseline's range in"
                        f" {rough_share(outside.mean())} of the samples. The limits are wider"
                        " there.",
                    )
                )


def _explained_by_load(chart: AdaptiveChart) -> tuple[int, int] | None:
    """A stress that is named as a condition, and another that mostly follows it."""
    names = [stress.name.casefold() for stress in chart.log.stresses]
    loads = [place for place in chart.courses if re.search(_CONDITIONS, names[place])]
    if not loads or chart.regimes > 1:
        return None
    rows = thinned(np.flatnonzero(chart.terms.used), 2000)
    values = np.nan_to_num(chart.operation.log.filled_means[rows])
    scores = (values - values.mean(axis=0)) / np.maximum(values.std(axis=0), 1e-300)
    linked = np.abs(scores[:, loads].T @ scores) / len(rows)
    linked[:, loads] = 0
    load, other = np.unravel_index(linked.argmax(), linked.shape)
    return (loads[load], int(other)) if linked.max() > 0.7 else None


def _names(chart: AdaptiveChart, places: list[int]) -> str:
    if len(places) == len(chart.log.stresses) > 2:
        return "every stress"
    if len(places) > 3:
        return f"{len(places)} stresses"
    return listing([chart.log.stresses[place].name for place in places])
