"""`relia monitor`: put a stress log on a control chart."""

import argparse
from dataclasses import replace
from pathlib import Path

import numpy as np

from relia_core.analyses.monitor.words import fleet_sentence, other_asset
from relia_core.cli.file_options import add_file_options, name_and_value, read_options
from relia_core.cli.monitor_result import NO_CHART, monitor_result
from relia_core.cli.output import Result
from relia_core.errors import DataError, NoEstimateError, ReliaError, require_choice
from relia_core.formatting import listing
from relia_core.monitoring.chart import CHARTS, DEFAULT_ALPHA, DEFAULT_SMOOTHING
from relia_core.monitoring.charting import Plan, chart_log
from relia_core.monitoring.joint.chart import KINDS as JOINT_CHARTS
from relia_core.monitoring.log import StressLog
from relia_core.monitoring.states import DIRECTIONS, Harm, states_by_threshold
from relia_core.monitoring.watch import Watch, worst_first
from relia_core.tables.cells.words import fold_header, quoted
from relia_core.tables.options import ReadOptions
from relia_core.tables.stress.reader import StressReading, read_stresses
from relia_core.tables.stress.roles import ROLES
from relia_core.tables.table import read_file, read_table

HELP = "Find which stress is out of control, and since when."


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """The command's options."""
    add = parser.add_argument
    add("file", type=Path, metavar="FILE", help="the stress log; with --new, the baseline")
    add("--new", type=Path, metavar="FILE", help="later readings, judged against the baseline")
    add(
        "--baseline",
        type=int,
        metavar="N",
        help="the first N samples of FILE are the baseline (default: its first stable stretch)",
    )
    add(
        "--exclude",
        action="append",
        default=[],
        metavar="SAMPLE",
        help="leave a sample out of the baseline",
    )
    add("--alpha", type=float, default=DEFAULT_ALPHA, help="the false-alarm rate (default: 0.0027)")
    add("--chart", choices=CHARTS, help="default: the one that suits the baseline")
    for flag, text in (
        ("--condition", "a stress that explains the others, such as the load"),
        ("--only", "chart only the stresses named so"),
    ):
        add(flag, action="append", default=[], metavar="STRESS", help=text)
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
    results: dict[str, Result] = {}
    watches: dict[str, Watch | str] = {}
    for asset, log in latest.items():
        if asset not in baselines and len(baselines) > 1:
            raise DataError(f"The baseline has several assets, but none called {quoted(asset)}.")
        baseline = baselines.get(asset, next(iter(baselines.values())))
        try:
            watches[asset], results[asset] = _judge(baseline, log if given.new else None, given)
        except NoEstimateError as error:
            if len(latest) == 1:
                raise
            watches[asset], results[asset] = str(error), replace(NO_CHART, notes=(str(error),))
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
    ranked = worst_first(watches)
    texts = [fleet_sentence(ranked), *(f"\n{asset}\n{results[asset].text}" for asset in ranked)]
    record["worst_first"] = list(ranked)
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


def _judge(
    baseline: StressLog, new: StressLog | None, given: argparse.Namespace
) -> tuple[Watch, Result]:
    plan = _plan(baseline, given)
    charted = chart_log(new, plan, baseline) if new else chart_log(baseline, plan)
    log, every = charted.chart.log, _harms(baseline, given)
    harms = [every[baseline.place_of(stress.name)] for stress in log.stresses]
    watch = Watch(charted, given.alpha, tuple(harm.direction for harm in harms))
    states = watch.states
    if given.threshold:
        states = states_by_threshold(log, harms, charted.chart.excluded, charted.chart.stopped)
    return watch, monitor_result(watch, states)


def _plan(log: StressLog, given: argparse.Namespace) -> Plan:
    conditions, only = (
        tuple(log.stresses[_place(log, name)].name for name in names)
        for names in (given.condition, given.only)
    )
    # A joint chart chosen by name has only the complete samples, and the options count those.
    counted, samples = log, np.arange(len(log))
    if given.chart in JOINT_CHARTS:
        charted = log.only([log.place_of(name) for name in only]) if only else log
        counted, samples = charted.without_gaps(), samples[charted.complete_samples]
    labels = counted.labels.astype(str) if given.exclude else np.empty(0, dtype=str)
    if unknown := sorted(set(given.exclude) - set(labels)):
        raise DataError(f"There is no sample {listing(unknown)} to exclude.")
    excluded = tuple(samples[np.flatnonzero(np.isin(labels, given.exclude))].tolist())
    span = None
    if given.baseline is not None:
        span = 0, int(samples[: max(given.baseline, 0)].max(initial=-1))
    return Plan(span, excluded, given.chart, given.smoothing, conditions, only)


def _place(log: StressLog, name: str) -> int:
    for index, stress in enumerate(log.stresses):
        if fold_header(name) in (fold_header(stress.name), fold_header(stress.column)):
            return index
    names = listing([stress.name for stress in log.stresses])
    raise DataError(f"There is no stress {quoted(name)}, only {names}.")


def _harms(log: StressLog, given: argparse.Namespace) -> list[Harm]:
    harms = [Harm()] * len(log.stresses)
    for name, direction in given.harmful:
        require_choice("harmful direction", direction, DIRECTIONS)
        harms[_place(log, name)] = Harm(direction)
    for name, text in given.threshold:
        direction = harms[_place(log, name)].direction
        try:
            ends = sorted(map(float, text.split(":")))
        except ValueError:
            ends = []
        if len(ends) == 2 and np.isfinite(ends).all():
            harms[_place(log, name)] = Harm("both", *ends)
        elif len(ends) == 1 and np.isfinite(ends[0]) and direction != "both":
            harms[_place(log, name)] = Harm(direction, **{direction: ends[0]})
        else:
            raise ReliaError(
                f"The threshold of {quoted(name)} must be a number, or LOW:HIGH for both ways."
            )
    return harms
