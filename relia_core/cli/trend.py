"""`relia trend`: whether repaired assets fail more often as they age."""

import argparse
from pathlib import Path

from relia_core.analyses.plant.trends import trend_summary
from relia_core.cli.file_options import add_file_options, add_log_options, open_log
from relia_core.cli.output import Result
from relia_core.errors import require_fraction
from relia_core.maintenance.repairs import laplace, power_law
from relia_core.maintenance.trend import rank_trend
from relia_core.tables.repairs.reader import ROLES, read_repairs

HELP = "Test the failures of repaired assets for a trend, and fit the Crow-AMSAA model."


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """The command's options."""
    add = parser.add_argument
    add("file", type=Path, metavar="FILE", help="asset, time and event, or a work-order log")
    add("--confidence", type=float, default=0.9, metavar="C", help="a fraction (default: 0.9)")
    add_file_options(parser, ROLES)
    add_log_options(parser)


def run(given: argparse.Namespace) -> Result:
    """Read, test and fit."""
    require_fraction("The confidence", given.confidence)
    read = read_repairs(*open_log(given))
    data, account = read.data, read.account
    u, chance = laplace(data)
    law = power_law(data, given.confidence)
    summary = trend_summary(data, law, given.confidence)
    record = {
        "assets": len(data.end),
        "failures": len(data.time),
        "parameters": {"beta": law.beta, "eta": law.eta},
        "log_likelihood": law.log_likelihood,
        "laplace": u,
        "p_value": chance,
        "rank_test": dict(zip(("score", "p_value"), rank_trend(data).together(), strict=True)),
        "trend": summary.verdict,
        "read_as": [account.line, *account.facts],
    }
    text = f"{given.file.name}: {account.line}.\n{summary.as_text()}"
    return Result(text, record, (*account.notes, *summary.notes))
