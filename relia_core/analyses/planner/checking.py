"""When to inspect for a defect, and when to test for a hidden failure."""

from dataclasses import replace

import numpy as np

from relia_core.analyses.planner import settings, words
from relia_core.analyses.planner.basis import Basis
from relia_core.analyses.planner.costs import choose_costs, required
from relia_core.analyses.planner.plans import with_money
from relia_core.answers.answer import Answer
from relia_core.answers.captions import with_values
from relia_core.answers.inputs import Inputs
from relia_core.answers.parts import Plot
from relia_core.answers.values import Value
from relia_core.errors import Unanswered
from relia_core.figures.planner import cost_plot, share_plot
from relia_core.formatting import level, percent, quantity, short, with_unit
from relia_core.maintenance import inspection as numbers
from relia_core.maintenance.advice import DRAWS
from relia_core.maintenance.forecast import parameter_draws


def inspection(inputs: Inputs, basis: Basis) -> Answer:
    """From the P–F interval alone, or with the cost of an inspection at the least cost."""
    costs, _ = choose_costs(inputs, basis, ("warning", "inspection", "detection"))
    if costs.warning is None:
        raise Unanswered(
            "Type the P–F interval: the time from the first sign of a defect to the failure."
        )
    if costs.inspection is None:
        return _by_warning(costs.warning, costs.detection, inputs[settings.MISSED], basis.unit)
    costs, notes = choose_costs(
        inputs, basis, ("planned", "failure", "warning", "inspection", "detection")
    )
    assert costs.inspection and costs.warning
    planned, failure = required(costs)
    terms = costs.inspection, costs.warning, costs.detection, inputs[settings.DEFECT_AGE]
    plan = inputs.cached(numbers.Inspection)(basis.life, planned, failure, *terms)
    answer = words.inspection_summary(plan, basis.unit)
    figure = with_values(cost_plot(plan, {}, basis.unit), answer, basis.credit)
    answer = replace(answer, notes=notes, plots=(Plot("inspection", figure, 380),))
    return with_money(inputs, basis, plan, answer)


def _by_warning(warning: float, detection: float, allowed: float, unit: str) -> Answer:
    best = numbers.interval_for_a_miss(allowed, warning, detection)
    at_half = numbers.chance_of_a_miss(np.array([warning / 2]), warning, detection)[0]
    answer = Answer(
        f"Inspect at least every {quantity(best, unit)}.",
        f"Then {level(allowed)} of defects fail before an inspection finds them.",
        (
            Value(
                "Longest interval",
                quantity(best, unit),
                f"{short(warning / best, 2)} looks at a defect",
            ),
            Value("Missed at half the P–F interval", percent(at_half), "the usual rule of thumb"),
        ),
        f"Every defect can be found for {quantity(warning, unit)}, and each inspection finds it"
        f" with a chance of {level(detection)}. Use the shortest P–F interval that you have seen.",
        hints=("Type the cost of an inspection to get the cheapest interval instead.",),
        verdict="inspect",
    )
    intervals = np.linspace(0, max(1.5 * warning, 1.2 * best), 301)[1:]
    missed = numbers.chance_of_a_miss(intervals, warning, detection)
    titles = "Defects missed", with_unit("Inspect every", unit), "Missed (%)"
    figure = with_values(share_plot(titles, intervals, missed, (best, allowed)), answer, "")
    return replace(answer, plots=(Plot("missed", figure, 380),))


def hidden_failures(inputs: Inputs, basis: Basis) -> Answer:
    """For a device such as a relief valve, whose failure shows only at a test or a demand."""
    allowed, life, unit = inputs[settings.HIDDEN] / 100, basis.life, basis.unit
    best, bounds = numbers.interval_for_hidden(life, allowed), ""
    if basis.fit:
        tail = (1 - basis.confidence.level) / 2
        shares = numbers.hidden_share_draws(life, parameter_draws(basis.fit, DRAWS), best)
        ends = " to ".join(map(percent, np.nanquantile(shares, [tail, 1 - tail])))
        bounds = f"{level(basis.confidence.level)} bounds: {ends}"
    answer = Answer(
        f"Test at least every {quantity(best, unit)}.",
        f"The device then lies failed, unnoticed, for {level(allowed)} of the time.",
        (
            Value("Longest interval", quantity(best, unit)),
            Value("Time failed", percent(allowed), bounds),
        ),
        "Each test finds any failure, and leaves the device as good as new. If it wears and a test"
        " does not renew it, it lies failed for longer as it ages.",
        verdict="test",
    )
    intervals = np.linspace(0, 2.5 * best, 201)[1:]
    titles = "Time with a hidden failure", with_unit("Test every", unit), "Time failed (%)"
    figure = share_plot(titles, intervals, numbers.hidden_share(life)(intervals), (best, allowed))
    return replace(answer, plots=(Plot("hidden", with_values(figure, answer, basis.credit), 380),))
