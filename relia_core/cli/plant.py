"""`relia plant`: from a work-order log to the plan."""

import argparse
from pathlib import Path

from relia_core.cli.file_options import add_file_options, add_log_options, name_and_value
from relia_core.cli.output import Result
from relia_core.tables.life.roles import ROLES

HELP = "Rank a work-order log's assets and components, and advise on each component."


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """The command's options."""
    add = parser.add_argument
    add("file", type=Path, metavar="LOG", help="a work-order log")
    add("--downtime-cost", type=float, metavar="C", help="the price of an hour's downtime")
    for flag, job in (("--planned-cost", "a planned replacement"), ("--failure-cost", "a failure")):
        text = f"the whole cost of {job}, in place of the log's; repeatable"
        add(flag, type=name_and_value, action="append", default=[], metavar="PART=C", help=text)
    add("--lead-time", type=float, metavar="T", help="of spares (default: 30 days of running)")
    add("--from", dest="first", metavar="YYYY-MM-DD", help="count the losses from this day")
    add("--to", dest="last", metavar="YYYY-MM-DD", help="count the losses up to this day")
    add("--confidence", type=float, default=0.9, metavar="C", help="a fraction (default: 0.9)")
    add_file_options(parser, ROLES)
    add_log_options(parser)


def run(given: argparse.Namespace) -> Result:
    """The page's own analysis, with the options as its settings."""
    # This loads the page's analysis, which would slow the start of the other commands.
    from relia_core.cli.plant_result import plan_for

    return plan_for(given)
