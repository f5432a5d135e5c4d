"""A part's pattern of failure, the advice and its saving, in the words of both pages."""

from relia_core.answers.answer import Answer
from relia_core.answers.parts import Finding
from relia_core.answers.values import Value, span, value_of
from relia_core.formatting import counted, level, money, number, quantity
from relia_core.maintenance.advice import FEWEST_FAILURES, Advice, Evidence, Saving
from relia_core.maintenance.plant.records import PartHistory

PATTERNS = {
    "wear-out": "Wears out",
    "early-failures": "Fails early",
    "random": "Fails at random",
    "unclear": "No wear-out shown",
    "too-few": "Too few failures",
    "assumed": "As the model has it",
}
_ACTIONS = {
    "run-to-failure": "Run to failure",
    "early-failures": "Look into early failures",
    "keep": "Go on as now",
    "ask": "Needs a cost",
}
_FOLLOWS = {
    "run-to-failure": "Run to failure, or inspect if the part gives warning.",
    "early-failures": "A new part is riskier than a proven one: look at quality and fitting.",
    "keep": "Go on as now, and look again when more parts have failed.",
}
SAVING = (
    "On the present practice, in the long run. That is the planned replacement which a log shows,"
    " and otherwise running to failure."
)


def pattern_sentence(evidence: Evidence) -> str:
    """'Wears out: β 2.6 (2.1 to 3.2).'"""
    beta = evidence.beta
    slope = f": β {number(beta.estimate, 3)} ({span(beta)})" if beta else ""
    return f"{PATTERNS[evidence.pattern]}{slope}."


def action_text(advice: Advice, unit: str) -> str:
    """A few words, with no full stop."""
    if advice.interval is None:
        return _ACTIONS[advice.action]
    verb = "Replace at" if advice.action == "replace" else "Inspect every"
    return f"{verb} {quantity(advice.interval, unit, 3)}"


def no_wear_out(evidence: Evidence, advice: Advice) -> Answer:
    """The answer for a part whose lives do not justify planned replacement."""
    headline = {
        "early-failures": "This part fails early, so planned replacement does harm.",
        "random": "This part fails at random, so planned replacement gains nothing.",
        "too-few": f"With under {FEWEST_FAILURES} failures, the data cannot show wear-out.",
    }.get(evidence.pattern, "The data does not show wear-out, so no age can be advised.")
    return Answer(
        headline,
        _FOLLOWS[advice.action],
        (value_of("Shape β", evidence.beta, symbol="β"),) if evidence.beta else (),
        "An age is advised only where both bounds on the Weibull's β are above 1.",
        verdict="no-wear-out",
    )


def saving_value(saving: Saving, confidence: float, currency: str) -> Value:
    """With its range, where the life is uncertain."""
    ends = " to ".join(map(money, saving.span(confidence))) if len(saving.draws) > 1 else ""
    bounds = ends and f"{level(confidence)} range: {ends}"
    return Value("Saving a year", money(saving.rate, currency), bounds, SAVING, span=ends)


def baseline_sentence(history: PartHistory, unit: str) -> str:
    """For how many parts the saving a year is, and against what."""
    practice, today = history.practice, "running to failure"
    if age := practice.usual_age:
        today = f"the log's present practice of replacing at about {number(age, 2)} {unit}".strip()
    elif len(practice.ages):
        today = "the log's present practice, in which some parts are replaced as planned"
    return (
        f"The saving a year is for {counted(len(history.ages), 'running part')}, against {today}."
    )


def finding(
    subject: str, text: str, action: str, saving: Saving | None, confidence: float
) -> Finding:
    """A line for the report's first page."""
    if saving is None:
        return Finding(subject, text, action)
    ends = saving.span(confidence) if len(saving.draws) > 1 else None
    return Finding(subject, text, action, saving.rate, ends)
