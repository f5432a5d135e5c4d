"""One asset judged: its signals, its episodes, and how urgently it needs a look."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from relia_core.arrays import in_runs
from relia_core.monitoring.chart import Chart, Signals, Stuck
from relia_core.monitoring.charting import Charted
from relia_core.monitoring.episodes import Episode, Shift, find_episodes
from relia_core.monitoring.states import Harm, States, states_by_signal
from relia_core.notes import Note

# From the least urgent to the most.
CONDITIONS = ("in-control", "back-to-normal", "changed", "sensor-fault", "out-of-control")


@dataclass(frozen=True, eq=False)
class Watch:
    """``directions`` says for each charted stress which way it harms."""

    charted: Charted
    alpha: float
    directions: tuple[str, ...]

    @property
    def chart(self) -> Chart:
        """The chart of the log."""
        return self.charted.chart

    @cached_property
    def signals(self) -> Signals:
        """Those of the log."""
        return self.chart.signals(self.alpha)

    @cached_property
    def own(self) -> Signals:
        """The signals of the chart that holds the baseline."""
        own = self.charted.own
        return self.signals if own is self.chart else own.signals(self.alpha)

    @cached_property
    def episodes(self) -> tuple[Episode, ...]:
        """In the order of their starts."""
        return find_episodes(self.signals)

    @cached_property
    def held_out(self) -> float | None:
        """The false-alarm rate on held-out parts of the baseline, if that is long enough."""
        return self.charted.held_out_rate(self.alpha)

    @cached_property
    def states(self) -> States:
        """By signal. On the adaptive chart, a stress is out of control for its whole episode."""
        whole = self.shifts if self.chart.kind == "adaptive" else []
        return states_by_signal(self.signals, [Harm(way) for way in self.directions], whole)

    @cached_property
    def shifts(self) -> list[Shift]:
        """What single stresses did, the largest for their scatter first."""
        found = [shift for one in self.episodes if not one.relation for shift in one.shifts]
        return sorted(found, key=lambda shift: -abs(shift.size) / shift.usual)

    def stays_in_band(self, place: int) -> bool:
        """Whether this stress has episodes, although most of their readings lie inside its band."""
        spans = [(one.first, one.last + 1) for one in self.shifts if one.place == place]
        if not spans:
            return False
        during = in_runs(len(self.chart.log), *np.array(spans).T)
        _, lower, upper = (line[during] for line in self.chart.band(place, self.alpha))
        values = self.chart.log.means[during, place]
        inside = (values >= lower) & (values <= upper)
        outside = (values < lower) | (values > upper)
        return bool(inside.sum() > outside.sum())

    def harms(self, shift: Shift) -> bool:
        """Whether a stress has moved the way that is set as harmful."""
        return self.directions[shift.place] != {1: "low", -1: "high", 0: ""}[shift.way]

    def present(self, *, harmful: bool) -> list[Shift]:
        """The shifts that last until now."""
        return [one for one in self.shifts if one.ongoing and self.harms(one) == harmful]

    @cached_property
    def stuck_now(self) -> list[Stuck]:
        """The sensors that have not moved up to their last reading."""
        means, stopped = self.chart.log.means, self.chart.excluded
        return [
            one
            for one in self.chart.stuck
            if (np.isnan(means[one.last + 1 :, one.place]) | stopped[one.last + 1 :]).all()
        ]

    @cached_property
    def silent_now(self) -> list[tuple[int, int]]:
        """The sensors whose readings have stopped, each with the sample of its last one."""
        log, found = self.chart.log, []
        for place in np.flatnonzero(np.isnan(log.means[-1])).tolist():
            read = np.flatnonzero(~np.isnan(log.means[:, place]))
            if len(read) > 1 and len(log) - 1 - read[-1] > max(2 * np.diff(read).max(), 10):
                found.append((place, int(read[-1])))
        return found

    @cached_property
    def condition(self) -> str:
        """One of ``CONDITIONS``."""
        changed = any(one.ongoing for one in self.episodes) or self.chart.drifts()
        facts = (
            True,
            self.episodes,
            changed or self.chart.level_change,
            self.stuck_now or self.silent_now,
            self.present(harmful=True),
        )
        return [name for name, holds in zip(CONDITIONS, facts, strict=True) if holds][-1]

    @cached_property
    def leading(self) -> Shift | None:
        """The shift that matters most."""
        return next(
            iter(self.present(harmful=True) + self.present(harmful=False) + self.shifts), None
        )

    @property
    def focus(self) -> int:
        """The column of the stress to look at first."""
        if self.condition == "sensor-fault":
            return [*self.stuck_now, *self.silent_now][0][0]
        if self.leading:
            return self.leading.place
        changes = [*self.chart.drifts(), self.chart.level_change]
        return next((change[0] for change in changes if change), 0)

    @property
    def urgency(self) -> tuple[int, float]:
        """Orders the assets of a fleet."""
        size = abs(self.leading.size) / self.leading.usual if self.leading else 0.0
        return CONDITIONS.index(self.condition), size

    def doubts(self) -> Iterator[Note]:
        """What was not judged, and why the limits may not keep their false-alarm rate."""
        chart, own = self.chart, self.charted.own
        yield from self.charted.notes
        if len(gaps := chart.log.gaps()):
            where = chart.log.names_of(gaps, 3)
            yield Note(
                "log-gap", f"The log has a long gap after {where}. Nothing is known of that time."
            )
        if step := own.level_change:
            place, index = step
            before = int(index - own.in_baseline.argmax())
            yield (
                Note(
                    "baseline-changes",
                    f"{own.log.stresses[place].name} changes its level at"
                    f" {own.log.name_of(index)}, inside the baseline, which hides the change. Take"
                    f" only the {before:,} samples before it as the baseline.",
                )
            )
            return
        signalling = np.flatnonzero(self.own.beyond & own.in_baseline)
        each = len(own.log.stresses) if own.alpha_is_per_stress else 1
        expected = self.alpha * each * own.in_baseline.sum()
        if len(signalling) > expected + 2.5 * np.sqrt(expected * own.memory):
            yield (
                Note(
                    "baseline-signals",
                    f"The baseline itself signals, at {own.log.names_of(signalling, 4)}. A baseline"
                    " should show the machine healthy: exclude what has a known cause, or choose"
                    " another period.",
                )
            )
        yield from own.doubts()


def worst_first(watches: Mapping[str, Watch | str]) -> dict[str, Watch | str]:
    """An asset has its watch, or the reason why it has none, and then comes last."""

    def urgency(name: str) -> tuple[int, float]:
        watch = watches[name]
        return (-1, 0) if isinstance(watch, str) else watch.urgency

    return {name: watches[name] for name in sorted(watches, key=urgency, reverse=True)}
