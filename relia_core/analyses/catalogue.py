"""The analyses. Each is imported only when it is asked for, which keeps a page's start short."""

from __future__ import annotations

import importlib
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from relia_core.answers.inputs import Analysis
    from relia_core.answers.settings import Setting


@dataclass(frozen=True)
class Listing:
    """An analysis, with the question that it answers. Its subpackage and its page bear its name."""

    name: str
    title: str
    question: str
    needs: str
    gives: str

    def function(self) -> Analysis:
        """From inputs to the answer."""
        return importlib.import_module(f"relia_core.analyses.{self.name}.analysis").analyse


_LISTINGS = (
    Listing(
        "plant",
        "Plant",
        "What is hurting us, and what do I do about it?",
        "A work-order log, best with components, costs and downtime.",
        "The dearest assets and parts, what to do about each, dates, spares and a budget.",
    ),
    Listing(
        "weibull",
        "Weibull analysis",
        "How long do these parts last, and do they wear out?",
        "Ages at failure, dates of installation and failure, or a work-order log.",
        "The Weibull plot, B10 and mean life with bounds, and whether planned replacement can"
        " help.",
    ),
    Listing(
        "hazard",
        "Hazard plot",
        "Does the failure rate fall, rise, or follow a bathtub?",
        "The same data as for the Weibull analysis, with failure modes if you know them.",
        "The hazard plot, the end of early life, the start of wear-out, and the life left at"
        " any age.",
    ),
    Listing(
        "monitor",
        "Control charts",
        "Which stress on this machine is out of control, and since when?",
        "A log of temperatures, voltages, counts or other stresses, with a healthy period in it.",
        "Which machine and which stress is out of control, since when, and by how much.",
    ),
    Listing(
        "rul",
        "Remaining life",
        "How much life has this worn part left, and when must I look again?",
        "Wear readings, with a failure threshold or units that failed. A stress log helps.",
        "The life left with its interval and track record, and what an operating limit gains.",
    ),
    Listing(
        "system",
        "System designer",
        "How available is this system, and what would raise that?",
        "Each unit's life and repair time, typed or from a log, and how the units are arranged.",
        "Availability or mission reliability, the weakest group, and the best design.",
    ),
    Listing(
        "alt",
        "Accelerated test",
        "What does this accelerated test say about life in use?",
        "Lives at raised levels of temperature, voltage, pressure or another stress.",
        "Life at the use stress with bounds, acceleration factors, and checks of the law.",
    ),
    Listing(
        "planner",
        "Planner",
        "When should I replace, and how many spares do I need?",
        "Life data or a known β and η, with your costs.",
        "When to replace, overhaul, inspect or test, a forecast of failures, and the stock.",
    ),
)
ANALYSES = {listing.name: listing for listing in _LISTINGS}
# The analysis that opens for each kind of data.
FIRST_ANALYSIS = {
    "log": "plant",
    "lives": "weibull",
    "wear": "rul",
    "history": "rul",
    "stresses": "monitor",
    "baseline": "monitor",
    "accelerated": "alt",
    "repairs": "plant",
    "system": "system",
}


def declared_settings() -> list[Setting[Any]]:
    """Every setting, in the order of its declaration."""
    from relia_core.answers.settings import Setting

    packages = ["relia_core.analyses", *(f"relia_core.analyses.{name}" for name in ANALYSES)]
    modules = [importlib.import_module(f"{package}.settings") for package in packages]
    found = [getattr(module, name) for module in modules for name in module.__dict__]
    return [one for one in found if isinstance(one, Setting)]
