"""What `relia monitor` prints of one asset."""

from typing import Any

import numpy as np

from relia_core.analyses.monitor.episode_words import episode_words, latest_first
from relia_core.analyses.monitor.tables import causes
from relia_core.analyses.monitor.words import monitor_summary
from relia_core.cli.output import Result
from relia_core.monitoring.episodes import Episode
from relia_core.monitoring.log import StressLog
from relia_core.monitoring.states import States
from relia_core.monitoring.watch import Watch
from relia_core.tables.cells.dates import iso_moment

NO_CHART = Result("No chart.", dict.fromkeys(("statistic", "upper_limit", "signals")), ())
_LISTED = 20


def monitor_result(watch: Watch, states: States) -> Result:
    """The text lists the episodes, and the signals where there are few."""
    signals, chart, log = watch.signals, watch.chart, watch.chart.log
    summary, own = monitor_summary(watch, states), watch.charted.own
    signalling = log.labels[signals.indices].tolist()
    why = causes(watch, signals.indices).tolist()
    first, last = own.log.labels[np.flatnonzero(own.in_baseline)[[0, -1]]].tolist()
    scatter = signals.scatter
    record = {
        "chart": chart.kind,
        "stresses": [stress.name for stress in log.stresses],
        "statistic": signals.size.tolist(),
        "upper_limit": signals.usual_limit,
        "upper_limits": signals.limit.tolist(),
        "signals": signalling,
        "causes": why,
        "scatter_signals": None if scatter is None else log.labels[scatter.any(axis=1)].tolist(),
        "episodes": [_episode(log, episode) for episode in watch.episodes],
        "baseline": {"first": first, "last": last, "proposed": watch.charted.is_proposed},
        "held_out_false_alarms": watch.held_out,
        "shares": {states.name(code): share for code, share in states.shares.items()},
        "verdict": summary.headline,
        "finding": chart.finding(),
        "method": summary.method,
    }
    lines = [summary.as_text()]
    if episodes := latest_first(watch.episodes):
        lines.append("Episodes:" if len(episodes) <= _LISTED else f"The last {_LISTED} episodes:")
        lines += [f"  {episode_words(log, episode)}" for episode in episodes[:_LISTED]]
    if 0 < len(signalling) <= _LISTED:
        pairs = zip(signals.indices, why, strict=True)
        lines += [
            "Signals:",
            *(f"  {log.name_of(at).capitalize()}: {cause}" for at, cause in pairs),
        ]
    return Result("\n".join(lines), record, summary.notes)


def _episode(log: StressLog, episode: Episode) -> dict[str, Any]:
    ends = [episode.first, episode.last]
    times: list[Any] = [None, None] if log.time is None else log.time[ends].tolist()
    if log.time is not None and log.time_unit == "date":
        times = list(map(iso_moment, times))
    first, last = log.labels[ends].tolist()
    stresses = [(log.stresses[shift.place], shift.size) for shift in episode.shifts]
    return {
        "first": first,
        "last": last,
        "start": times[0],
        "end": times[1],
        "ongoing": bool(episode.ongoing),
        "stresses": [{"name": one.name, "size": size, "unit": one.unit} for one, size in stresses],
        "text": episode_words(log, episode),
    }
