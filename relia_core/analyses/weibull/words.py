"""A life fit as a summary and as tables."""

from dataclasses import replace
from typing import Any

import numpy as np

from relia_core.analyses.weibull.verdict import verdict
from relia_core.answers.answer import Answer
from relia_core.answers.values import Value, span, value_of
from relia_core.formatting import level, number, p_value, quantity, short, with_unit
from relia_core.life.bounds.conditional import Conditional
from relia_core.life.bounds.contour import LikelihoodContour
from relia_core.life.bounds.fisher import Fisher
from relia_core.life.checks.plot_reading import reading_hints
from relia_core.life.comparing.groups import Parts, difference_test
from relia_core.life.empirical.ranks import rank_quantile
from relia_core.life.engine import quantities
from relia_core.life.result import SIDES, Confidence, Estimate, LifeFit
from relia_core.notes import Note


def key_estimates(fit: LifeFit, confidence: Confidence) -> dict[str, Estimate]:
    """The parameters, 'b10' and 'mttf', each with its bounds."""
    fitted = fit.solution.distribution
    asked = {name: quantities.parameter(fitted, name) for name in fit.parameters}
    asked |= {"b10": quantities.b_life(fitted, np.array([0.1])), "mttf": quantities.mttf(fitted)}
    return {name: fit.estimate(quantity, confidence) for name, quantity in asked.items()}


def summarise(fit: LifeFit, confidence: Confidence) -> Answer:
    """The answer that the page and the command line both give."""
    return summarise_estimates(fit, confidence, key_estimates(fit, confidence))


def summarise_estimates(
    fit: LifeFit, confidence: Confidence, estimates: dict[str, Estimate]
) -> Answer:
    """The same, for a caller that already has the key estimates."""
    fitted, unit = fit.solution.distribution, fit.data.unit
    values = []
    for name, parameter in fitted.model.parameters(fitted.theta, fitted.scale).items():
        own_unit = unit if parameter.is_time else ""
        value = value_of(
            parameter.label, estimates[name], own_unit, parameter.meaning, parameter.symbol
        )
        if name == "beta" and len(fitted.theta) == 1:
            value = replace(value, bounds="assumed, not estimated", span="")
        elif name == "t0" and fit.method != "mle":
            value = replace(value, bounds="taken as known", span="")
        values.append(value)
    values += [
        value_of(
            "B10 life", estimates["b10"], unit, "The age by which 10 % of units have failed.", "B10"
        ),
        value_of(
            "Mean life (MTTF)",
            estimates["mttf"],
            unit,
            "The average age at failure. Half or more of the units usually fail before it.",
            "MTTF",
        ),
    ]
    notes = fit.doubts
    bounds = fit.bounds_method(confidence.bounds)
    if fit.method != "mle" and isinstance(bounds, LikelihoodContour | Conditional):
        notes += (
            Note(
                "bounds-off-line",
                "The bounds lie around the maximum-likelihood fit, not around this line.",
            ),
        )
    if estimates["b10"].method == Fisher.title and fit.data.failures < 50:
        notes += (
            Note(
                "optimistic-bounds",
                "With under 50 failures, Fisher bounds are too optimistic about early life.",
            ),
        )
    method = _method(fit, confidence, values, list(estimates.values()))
    # Five parameters say less to an engineer than the two lives do, and would crowd them out.
    first = 0 if len(values) <= 5 else len(values) - 2
    hints = tuple(reading_hints(fit.solution))
    finding, advice = verdict(fit, confidence)
    return Answer(
        str(finding),
        advice,
        tuple(values[first:]),
        method,
        notes,
        tuple(values[:first]),
        hints,
        verdict=finding.code,
    )


def fits_table(fits: dict[str, LifeFit], heading: str) -> dict[str, list[str]]:
    """Fits of one model side by side: their parameters and B10."""
    rows = []
    for name, fit in fits.items():
        fitted = fit.solution.distribution
        labels = fitted.model.parameters(fitted.theta, fitted.scale)
        unit = fit.data.unit
        row = {
            with_unit(one.symbol, (unit if one.is_time else "")): number(fit.parameters[key])
            for key, one in labels.items()
        }
        b10 = number(float(fitted.quantile(0.1)))
        rows.append({heading: name, **row, with_unit("B10", unit): b10})
    return {column: [row[column] for row in rows] for column in (rows[0] if rows else ())}


def parts_table(parts: Parts, confidence: Confidence, heading: str) -> dict[str, list[str]]:
    """Each group or mode with its counts, estimates and bounds."""
    rows = []
    for name, data in parts.data.items():
        row = {heading: name, "Units": f"{data.units:,}", "Failures": f"{data.failures:,}"}
        if fit := parts.fits.get(name):
            fitted = fit.solution.distribution
            labels = {
                key: (parameter.label, parameter.is_time)
                for key, parameter in fitted.model.parameters(fitted.theta, fitted.scale).items()
            } | {"b10": ("B10 life", True), "mttf": ("Mean life", True)}
            for key, estimate in key_estimates(fit, confidence).items():
                label, is_time = labels[key]
                title = with_unit(label, data.unit if is_time else "")
                row[title] = f"{number(estimate.estimate)} ({span(estimate)})"
        else:
            row["Why there is no fit"] = parts.refused[name]
        rows.append(row)
    columns = sorted(dict.fromkeys(key for row in rows for key in row), key=lambda c: "Why" in c)
    return {column: [row.get(column, "") for row in rows] for column in columns}


def pooling_note(pooled: LifeFit, groups: Parts) -> Note:
    """Whether the groups may be taken as one population."""
    start = f"The {len(groups.data):,} groups are pooled in these figures"
    if groups.refused:
        return Note(
            "groups-untested", f"{start}. Some have too little data to test whether they differ."
        )
    chance = difference_test(pooled, groups.fits.values()).p_value
    if chance < 0.05:
        return Note(
            "groups-differ",
            f"{start}, but they differ ({p_value(chance)}). Analyse each group by itself.",
        )
    return Note("groups-alike", f"{start}. They show no clear difference ({p_value(chance)}).")


def rank_table(fit: LifeFit, confidence: Confidence, most: int | None = None) -> dict[str, Any]:
    """The worksheet behind the plotted points."""
    points, data, rows = fit.solution.positions, fit.data, slice(most)
    columns: dict[str, Any] = {with_unit("Age", data.unit): points.time[rows]}
    if points.rank is None or points.reverse_rank is None:
        return columns | {"Failed (%)": 100 * points.fraction[rows]}
    columns |= {
        "Reverse rank": points.reverse_rank[rows],
        "Adjusted rank": points.rank[rows],
        "Median rank (%)": 100 * points.fraction[rows],
    }
    for share in ((1 - confidence.level) / 2, (1 + confidence.level) / 2):
        quantile = rank_quantile(points.rank[rows], data.units, share)
        columns[f"{short(100 * share)} % rank (%)"] = 100 * quantile
    return columns


def _method(
    fit: LifeFit, confidence: Confidence, values: list[Value], estimates: list[Estimate]
) -> str:
    main = estimates[-2].method
    others = "".join(
        f"; {value.label}: {estimate.method}"
        for value, estimate in zip(values, estimates, strict=True)
        if estimate.method != main
    )
    bounds = f"{level(confidence.level)} {SIDES[confidence.sides]} bounds: {main}{others}"
    if fit.solution.on_spike:
        bounds = "No bounds"
    return f"{fit.description}. {bounds}. Points by {fit.solution.positions.method}."


def parameter_line(fit: LifeFit) -> str:
    """'β 2.331, η 9,179 h'."""
    fitted = fit.solution.distribution
    return ", ".join(
        f"{one.symbol} {quantity(fit.parameters[name], fit.data.unit if one.is_time else '')}"
        for name, one in fitted.model.parameters(fitted.theta, fitted.scale).items()
    )
