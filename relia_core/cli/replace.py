"""`relia replace`: the cheapest age at which to replace a part."""

import argparse

from relia_core.analyses.planner.words import replacement_summary
from relia_core.cli.output import Result
from relia_core.maintenance.fixed_dates import POLICIES
from relia_core.maintenance.replacement import typed_weibull

HELP = "Find the age at which planned replacement of a Weibull part costs least."


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """The command's options."""
    for flag, name, text in (
        ("--beta", "B", "the Weibull shape"),
        ("--eta", "E", "the characteristic life"),
        ("--planned-cost", "P", "the whole cost of a planned replacement"),
        ("--failure-cost", "F", "the whole cost of a failure, with its replacement"),
    ):
        parser.add_argument(flag, type=float, required=True, metavar=name, help=text)
    parser.add_argument("--policy", choices=POLICIES, default="age", help="default: age")


def run(given: argparse.Namespace) -> Result:
    """Compute and summarise."""
    life = typed_weibull(given.beta, given.eta)
    plan = POLICIES[given.policy](life, given.planned_cost, given.failure_cost)
    summary = replacement_summary(plan, "")
    record = {
        "policy": given.policy,
        "age": plan.interval,
        "cost_rate": plan.cost_rate,
        "run_to_failure_rate": plan.run_to_failure,
        "saving": plan.saving,
    }
    return Result(summary.as_text(), record, summary.notes)
