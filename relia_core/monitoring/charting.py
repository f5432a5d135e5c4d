"""Put a log on a chart: choose its stresses, its baseline and the kind of chart."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from relia_core.arrays import Array
from relia_core.errors import DataError, NoEstimateError, ReliaError, require_choice
from relia_core.formatting import counted, listing
from relia_core.monitoring.adaptive.chart import AdaptiveChart, Operation
from relia_core.monitoring.adaptive.stops import find_stops
from relia_core.monitoring.chart import CHARTS, DEFAULT_SMOOTHING, Chart
from relia_core.monitoring.choosing import suitable_chart
from relia_core.monitoring.joint import chart as joint
from relia_core.monitoring.log import StressLog
from relia_core.monitoring.proposal import propose_baseline
from relia_core.monitoring.sensors import without_sentinels
from relia_core.monitoring.shewhart import ShewhartChart
from relia_core.notes import Note

_FOLDS, _LEAST_FOLDED, _MOST_HELD = 4, 40, 40_000
# A baseline of more readings than this has enough of them in one quarter.
_MOST_FOLDED = 20_000


@dataclass(frozen=True)
class Plan:
    """How to chart a log. What is None is worked out from it.

    Samples count from 0, and the baseline's ``span`` includes both ends. ``conditions`` name the
    stresses that explain the others. ``only`` names those to chart, if not all.
    """

    span: tuple[int, int] | None = None
    excluded: tuple[int, ...] = ()
    chart: str | None = None
    smoothing: float = DEFAULT_SMOOTHING
    conditions: tuple[str, ...] = ()
    only: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Charted:
    """``own`` is the chart that holds the baseline, and ``chart`` that of the log. They are one
    unless the baseline has a file of its own.

    ``source`` is the whole log that the baseline is in. ``span`` counts its samples, and
    ``samples`` says which of them ``own`` has. ``operation`` is what ``own`` was made from.
    """

    plan: Plan
    source: StressLog
    span: tuple[int, int]
    is_proposed: bool
    own: Chart
    chart: Chart
    operation: Operation
    samples: Array
    notes: tuple[Note, ...]

    def baseline(self) -> StressLog:
        """The baseline's samples with all their stresses, to be saved."""
        order = np.arange(len(self.source))
        in_span = (order >= self.span[0]) & (order <= self.span[1])
        return self.source.select(in_span & ~np.isin(order, self.plan.excluded))

    def held_out_rate(self, alpha: float) -> float | None:
        """The share of the baseline's samples that signal on a chart made without them."""
        signalling = [
            chart.signals(alpha).beyond[held & ~chart.excluded] for chart, held in self._held_out
        ]
        judged = np.concatenate([np.empty(0), *signalling])
        return float(judged.mean()) if len(judged) else None

    @cached_property
    def _held_out(self) -> list[tuple[Chart, Array]]:
        """Each quarter of the baseline is left out in turn; of a large one, only the last."""
        rows = np.flatnonzero(self.own.in_baseline)[-_MOST_HELD:]
        if len(rows) < _LEAST_FOLDED:
            return []
        order = np.arange(len(self.own.log))
        inside = (order >= rows[0]) & (order <= rows[-1])
        operation, charts = self.operation.select(inside), []
        is_large = len(rows) * len(operation.log.stresses) > _MOST_FOLDED
        for fold in np.array_split(rows, _FOLDS)[-1 if is_large else 0 :]:
            held, aside = np.isin(order, fold)[inside], self.own.excluded[inside]
            with suppress(NoEstimateError):
                chart = _chart(operation, self.own.kind, ~held & ~aside, aside, self.plan, True)
                charts.append((chart, held))
        return charts


def chart_log(log: StressLog, plan: Plan, baseline: StressLog | None = None) -> Charted:
    """Chart a log against a part of itself, or against a ``baseline`` with the same stresses."""
    _check(plan)
    source = baseline or log
    new = None if baseline is None else _matched(log, baseline)
    notes: list[Note] = []
    if plan.chart not in joint.KINDS:
        source, notes = without_sentinels(source)
        new, more = without_sentinels(new) if new else (None, [])
        notes += more
    order, everything = np.arange(len(source)), (0, len(source) - 1)
    set_aside, kept = np.isin(order, plan.excluded), np.ones(len(source), dtype=bool)
    operation = _operation(source, plan)
    later = None if new is None else _operation(new, plan)
    is_proposed = plan.span is None and baseline is None and plan.chart not in joint.KINDS
    span = propose_baseline(operation, set_aside) if is_proposed else plan.span or everything
    if plan.chart in joint.KINDS:
        kept = operation.log.complete_samples
        notes = _dropped([one.log for one in (operation, later) if one])
        operation, later = _without_gaps(operation), later and _without_gaps(later)
    in_span = (order >= span[0]) & (order <= span[1])
    used, set_aside = (in_span & ~set_aside)[kept], (in_span & set_aside)[kept]
    both = None
    if new is not None and plan.chart in (None, "adaptive"):
        both = _operation(source.followed_by(new), plan, len(source))
    kind = plan.chart or suitable_chart(operation, used)
    if both and both.stops.any():
        kind = "adaptive"

    if both and later and kind == "adaptive":
        used, set_aside = (np.pad(one, (0, len(later.log))) for one in (used, set_aside))
        whole = AdaptiveChart.within(both, used, set_aside)
        own: Chart = whole.showing(slice(len(source)), operation.log)
        chart: Chart = whole.showing(slice(len(source), None), later.log)
    else:
        own = _chart(operation, kind, used, set_aside, plan, not is_proposed)
        chart = own.against(later.log) if later else own
    return Charted(
        plan, source, span, is_proposed, own, chart, operation, order[kept], tuple(notes)
    )


def _chart(
    operation: Operation, kind: str, used: Array, set_aside: Array, plan: Plan, may_drift: bool
) -> Chart:
    if kind == "adaptive":
        return AdaptiveChart.within(operation, used, set_aside, may_drift=may_drift)
    if kind in joint.KINDS:
        return joint.JointChart.within(operation.log, used, set_aside, kind, plan.smoothing)
    return ShewhartChart.within(operation.log, used, set_aside, kind)


def _check(plan: Plan) -> None:
    if plan.chart:
        require_choice("chart", plan.chart, CHARTS)
    if not 0.01 <= plan.smoothing <= 1:
        raise ReliaError(f"The smoothing must lie between 0.01 and 1, not {plan.smoothing:g}.")
    if plan.conditions and plan.chart not in (None, "adaptive"):
        raise ReliaError("Only the automatic and the adaptive chart allow for conditions.")


def _operation(log: StressLog, plan: Plan, join: int = 0) -> Operation:
    """Stops are found in all stresses, since a current shows them even if it is not charted."""
    conditions = list(dict.fromkeys(map(log.place_of, plan.conditions)))
    wanted = set(map(log.place_of, plan.only)) or set(range(len(log.stresses)))
    if not (charted := sorted(wanted - set(conditions))):
        raise DataError("Every stress is named as a condition, so none is left to chart.")
    for place in conditions:
        if np.isnan(log.values[:, place]).all():
            raise NoEstimateError(f"The condition {log.stresses[place].name} has no readings.")
    stops, settled = (
        (np.zeros(len(log), dtype=bool), None) if plan.chart in joint.KINDS else find_stops(log)
    )
    named, settled = (
        log.only(conditions) if conditions else None,
        None if settled is None else settled[:, charted],
    )
    return Operation(log.only(charted), named, stops, settled, join)


def _without_gaps(operation: Operation) -> Operation:
    log = operation.log
    if not log.complete_samples.any():
        raise NoEstimateError(
            "No row has a reading of every stress, which this chart needs. Use the automatic chart."
        )
    return Operation(log.without_gaps(), None, operation.stops[log.complete_samples])


def _dropped(logs: list[StressLog]) -> list[Note]:
    missing = [np.isnan(log.values) for log in logs]
    if not (rows := sum(one.any(axis=1).sum() for one in missing)):
        return []
    lacking = np.any([one.any(axis=0) for one in missing], axis=0)
    names = [stress.name for stress, lacks in zip(logs[0].stresses, lacking, strict=True) if lacks]
    return [
        Note(
            "rows-left-out",
            f"This chart leaves out {counted(rows, 'row')} with no reading of {listing(names)}. The"
            " automatic chart judges the other stresses there.",
        )
    ]


def _matched(log: StressLog, baseline: StressLog) -> StressLog:
    """The log's stresses in the baseline's order."""
    names, wanted = ([stress.name.casefold() for stress in one.stresses] for one in (log, baseline))
    if odd := sorted(set(names) ^ set(wanted)):
        raise DataError(
            f"The new data and the baseline must have the same stresses, but only one has"
            f" {listing(odd)}. Give the columns the same names, or set the odd ones aside."
        )
    order = [names.index(name) for name in wanted]
    for place, old in zip(order, baseline.stresses, strict=True):
        if (new := log.stresses[place]).unit and old.unit and new.unit != old.unit:
            raise DataError(
                f"{old.name} is in {old.unit} in the baseline, but {new.unit} in the new data."
            )
    return replace(log.only(order), stresses=baseline.stresses)
