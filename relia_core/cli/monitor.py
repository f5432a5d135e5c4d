"""`relia monitor`: put a stress log on a control chart."""

import argparse
from dataclasses import replace
from pathlib import Path

import numpy as np

from relia_core.cli.file_options import add_file_options, name_and_value, read_options
from relia_core.cli.output import Result
from relia_core.errors import DataError, NoEstimateError, ReliaError, require_choice
from relia_core.formatting import listing
from relia_core.monitoring.charts import CHARTS
from relia_core.monitoring.checks import baseline_doubts
from relia_core.monitoring.log import StressLog
from relia_core.monitoring.monitor import (
    DEFAULT_ALPHA,
    DEFAULT_SMOOTHING,
    chart_against,
    chart_within,
)
from relia_core.monitoring.states import DIRECTIONS, Harm, states_by_signal, states_by_threshold
from relia_core.reports.monitor_summary import causes, monitor_summary, other_asset
from relia_core.tables.options import ReadOptions
from relia_core.tables.stress.reader import StressReading, read_stresses
from relia_core.tables.stress.roles import ROLES
from relia_core.tables.table import read_file, read_table
from relia_core.tables.words import fold_header, quoted

HELP = "Find which stress is out of control, and since when."
_LISTED_SIGNALS = 20


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """The command's options."""
    add = parser.add_argument
    add("file", type=Path, metavar="FILE", help="the baseline; without --new, it is judged itself")
    add("--new", type=Path, metavar="FILE", help="later readings, judged against the baseline")
    add(
        "--baseline",
        type=int,
        metavar="N",
        help="only the first N samples of FILE are the baseline",
    )
    add(
        "--exclude",
        action="append",
        default=[],
        metavar="SAMPLE",
        help="leave a sample out of the baseline",
    )
    add("--alpha", type=float, default=DEFAULT_ALPHA, help="the false-alarm rate (default: 0.0027)")
    add(
        "--chart", choices=CHARTS, help="default: transformation where a stress is a count, else t2"
    )
    add("--smoothing", type=float, default=DEFAULT_SMOOTHING, help="MEWMA's weight (default: 0.2)")
    for flag, metavar, text in (
        ("--harmful", "STRESS=WAY", "high (the default), low or both"),
        ("--threshold", "STRESS=VALUE", "take the states from thresholds; LOW:HIGH for both ways"),
    ):
        add(flag, type=name_and_value, action="append", default=[], metavar=metavar, help=text)
    add_file_options(parser, ROLES)


def run(given: argparse.Namespace) -> Result:
    """Chart each asset against its own baseline."""
    options = read_options(given)
    paths = [given.file, *filter(None, [given.new])]
    reads = [_read(path, options, first=path is given.file) for path in paths]
    baselines, latest = reads[0].logs, reads[-1].logs
    results = {}
    for asset, log in latest.items():
        if asset not in baselines and len(baselines) > 1:
            raise DataError(f"The baseline has several assets, but none called {quoted(asset)}.")
        baseline = baselines.get(asset, next(iter(baselines.values())))
        try:
            results[asset] = _result(baseline, log if given.new else None, given)
        except NoEstimateError as error:
            if len(latest) == 1:
                raise
            results[asset] = Result(
                "No chart.", dict.fromkeys(("statistic", "upper_limit", "signals")), (str(error),)
            )
        if note := other_asset(asset, asset if asset in baselines else next(iter(baselines))):
            results[asset] = replace(results[asset], notes=(*note, *results[asset].notes))

    lines = [f"{path.name}: {read.account.line}." for path, read in zip(paths, reads, strict=True)]
    record = {
        "read_as": [text for read in reads for text in (read.account.line, *read.account.facts)]
    }
    notes = tuple(
        f"{path.name}: {note}"
        for path, read in zip(paths, reads, strict=True)
        for note in read.account.notes
    )
    if len(results) == 1:
        (only,) = results.values()
        return Result(
            "\n".join([*lines, "", only.text]), record | only.record, (*notes, *only.notes)
        )
    texts = [f"\n{asset}\n{one.text}" for asset, one in results.items()]
    assets = [{"asset": asset, **one.record, "notes": one.notes} for asset, one in results.items()]
    notes += tuple(f"{asset}: {note}" for asset, one in results.items() for note in one.notes)
    return Result("\n".join(lines + texts), record | {"assets": assets}, notes)


def _read(path: Path, options: ReadOptions, *, first: bool) -> StressReading:
    try:
        table = read_table(read_file(path), options)
        if not first:
            # The two files need not share every column, such as that of the subgroups.
            names = {fold_header(column.name) for column in table.columns}
            options = replace(
                options, roles={n: r for n, r in options.roles.items() if fold_header(n) in names}
            )
        return read_stresses(table, options)
    except DataError as error:
        raise DataError(f"{path.name}: {error}") from error


def _result(baseline: StressLog, new: StressLog | None, given: argparse.Namespace) -> Result:
    labels = baseline.labels.astype(str)
    if unknown := sorted(set(given.exclude) - set(labels)):
        raise DataError(f"There is no sample {listing(unknown)} to exclude.")
    excluded = tuple(np.flatnonzero(np.isin(labels, given.exclude)).tolist())
    last = None if given.baseline is None else given.baseline - 1
    first = chart_within(baseline, 0, last, excluded, given.chart, given.smoothing)
    own = first.signals(given.alpha)
    signals = (
        own if new is None else chart_against(first, new, given.smoothing).signals(given.alpha)
    )
    chart, harms = signals.chart, _harms(baseline, given)
    states = states_by_signal(signals, harms)
    if given.threshold:
        states = states_by_threshold(chart.log, harms, chart.excluded)
    summary = monitor_summary(signals, own, states)
    signalling, why = (
        chart.log.labels[signals.indices].tolist(),
        causes(signals, signals.indices, harms).tolist(),
    )
    record = {
        "chart": chart.kind,
        "stresses": [stress.name for stress in chart.log.stresses],
        "statistic": np.abs(chart.statistic).max(axis=1).tolist(),
        "upper_limit": signals.usual_limit,
        "upper_limits": signals.limit.tolist(),
        "signals": signalling,
        "causes": why,
        "shares": {states.name(code): share for code, share in states.shares.items()},
        "verdict": summary.headline,
    }
    listed = [f"  Sample {label}: {cause}" for label, cause in zip(signalling, why, strict=True)]
    heading = [
        f"The last {_LISTED_SIGNALS} signals:" if len(listed) > _LISTED_SIGNALS else "Signals:"
    ]
    text = "\n".join([summary.as_text(), *heading * bool(listed), *listed[-_LISTED_SIGNALS:]])
    return Result(text, record, tuple(baseline_doubts(own)))


def _harms(log: StressLog, given: argparse.Namespace) -> list[Harm]:
    def place(name: str) -> int:
        for index, stress in enumerate(log.stresses):
            if fold_header(name) in (fold_header(stress.name), fold_header(stress.column)):
                return index
        raise DataError(
            f"There is no stress {quoted(name)}, only {listing([s.name for s in log.stresses])}."
        )

    harms = [Harm()] * len(log.stresses)
    for name, direction in given.harmful:
        require_choice("harmful direction", direction, DIRECTIONS)
        harms[place(name)] = Harm(direction)
    for name, text in given.threshold:
        direction = harms[place(name)].direction
        try:
            ends = sorted(map(float, text.split(":")))
        except ValueError:
            ends = []
        if len(ends) == 2 and np.isfinite(ends).all():
            harms[place(name)] = Harm("both", *ends)
        elif len(ends) == 1 and np.isfinite(ends[0]) and direction != "both":
            harms[place(name)] = Harm(direction, **{direction: ends[0]})
        else:
            raise ReliaError(
                f"The threshold of {quoted(name)} must be a number, or LOW:HIGH for both ways."
            )
    return harms
