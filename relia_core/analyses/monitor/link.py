"""The states that the control charts hand on to the remaining-life analysis."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

from relia_core.analyses.data_kinds import BASELINE, STRESSES
from relia_core.analyses.monitor.setup import Logs, usable_logs
from relia_core.answers.handed_on import Charting, Monitoring
from relia_core.answers.inputs import Inputs
from relia_core.errors import ReliaError
from relia_core.examples import Example
from relia_core.monitoring.chart import DEFAULT_ALPHA, DEFAULT_SMOOTHING
from relia_core.monitoring.charting import chart_log
from relia_core.monitoring.log import StressLog
from relia_core.monitoring.states import Harm, States, states_by_threshold, working_thresholds
from relia_core.monitoring.watch import Watch

_STALE = "Open the page 'Control charts' first."


@dataclass(frozen=True)
class Link:
    """The logs of a file called ``name``, and ``how`` the control charts judge them."""

    name: str
    logs: Logs
    baselines: Logs
    how: Monitoring

    def on_show(self) -> tuple[StressLog, list[Harm]]:
        """The charted log of the asset on show, and the thresholds that its states begin at."""
        watch = self._watch(self.how.charting)
        return watch.chart.log, working_thresholds(watch.signals, self._harms)

    def states(self, log: StressLog) -> States:
        """Each asset has its own baseline, and the thresholds of the one on show."""
        asset, shown = (
            next(name for name, own in self.logs.items() if own is log),
            self.how.charting,
        )
        # A study of format 1 has only the settings of the asset on show.
        usual = replace(shown, asset=asset)
        if asset != shown.asset and shown.baseline_asset is None:
            usual = replace(usual, excluded=())
        watch = self._watch(next((one for one in self.how.others if one.asset == asset), usual))
        if self.how.rule == "signal":
            return watch.states
        chart = watch.chart
        return states_by_threshold(chart.log, self._harms, chart.excluded, chart.stopped)

    @property
    def _harms(self) -> list[Harm]:
        return [
            Harm(direction, -math.inf if low is None else low, math.inf if high is None else high)
            for direction, low, high in self.how.harms
        ]

    def _watch(self, charting: Charting) -> Watch:
        asset, other = charting.asset, charting.baseline_asset
        if asset not in self.logs or (other is not None and other not in self.baselines):
            raise ReliaError(_STALE)
        baseline = None if other is None else self.baselines[other]
        charted = chart_log(self.logs[asset], charting.plan, baseline)
        if len(self.how.harms) != len(charted.chart.log.stresses):
            raise ReliaError(_STALE)
        return Watch(charted, self.how.alpha, tuple(harm.direction for harm in self._harms))


def current_link(inputs: Inputs, *, for_example: bool) -> Link | None:
    """The control charts' latest result, if they have one."""
    how, source = inputs.handed_on.monitoring, inputs.sources.get(STRESSES.slot)
    # An example's stresses must never enter a forecast for the user's own parts.
    if how is None or source is None or (source.example and not for_example):
        return None
    kinds = [STRESSES] if how.charting.baseline_asset is None else [STRESSES, BASELINE]
    files = [
        usable_logs(
            inputs,
            kind.slot,
            inputs.read_unseen(kind, inputs.sources[kind.slot]).logs,
            how.charting,
        )
        for kind in kinds
    ]
    return Link(source.name, files[0], files[-1], how)


def example_link(example: Example, logs: Mapping[str, StressLog]) -> Link:
    """An example's stress log, as the control charts would open it."""
    span = (0, example.settings["baseline samples"] - 1)
    charting = Charting("", None, span, (), None, DEFAULT_SMOOTHING)
    highs = [example.settings["thresholds"][stress.name] for stress in logs[""].stresses]
    how = Monitoring(
        charting, DEFAULT_ALPHA, "signal", tuple(("high", None, high) for high in highs)
    )
    return Link(example.title, logs, logs, how)
