"""The tab that writes the law out, with the analysis of variance and the law through medians."""

import numpy as np

from relia_core.alt.equation import Equation, fitted_equation, law_through_medians, observed_medians
from relia_core.alt.laws import GENERAL, LAWS, TEMPERATURES, Relation
from relia_core.alt.variance import Squares, Variance, analyse_variance
from relia_core.analyses.alt.case import AltCase
from relia_core.analyses.alt.words import numbers_or_dashes
from relia_core.answers.answer import Answer
from relia_core.answers.inputs import Inputs
from relia_core.answers.parts import ResultTable
from relia_core.answers.values import Value
from relia_core.arrays import Array
from relia_core.formatting import listing, number, p_value, quantity, short, with_unit

# The life that a model's equation is usually written for, and the fraction failed by then.
_SCALES = {"weibull": ("η", -np.expm1(-1)), "exponential": ("mean life", -np.expm1(-1))}


def the_law(case: AltCase, inputs: Inputs) -> Answer:
    """The equation of the fit, and beside it the one that a spreadsheet would draw."""
    fit, unit = case.fit, case.fit.study.data.unit
    life, fraction = _SCALES.get(fit.model.name, ("median life", 0.5))
    findings = [f"Fitted to every life: {written(fitted_equation(fit, fraction), life)}"]
    values, tables = [], []
    if fit.method == "ls":
        variance = analyse_variance(fit)
        tables.append(ResultTable("Analysis of variance", _variance_table(variance), "brief"))
        values += [
            Value("R²", f"{variance.r_squared:.3f}", "the share of the scatter of ln t explained")
        ]
    medians = inputs.cached(observed_medians)(fit)
    if through := law_through_medians(fit, medians):
        findings.append(f"Through the levels' medians: {written(through, 'median life')}")
        own = quantity(float(fit.at(case.use).quantile(0.5)), unit)
        values.append(
            Value(
                "Median life in use, through the medians",
                quantity(float(through.life(case.use)[0]), unit),
                f"fitted to every life: {own}",
                "Each level counts alike, however few its failures, and there are no bounds.",
            )
        )
        tables.append(ResultTable("Law through medians", _medians_table(case, through, medians)))
    return Answer(
        findings=tuple(findings),
        values=tuple(values),
        tables=tuple(tables),
        remarks=(_units(fit.relation, unit),),
    )


def written(equation: Equation, life: str) -> str:
    """'ln(η) = 1.71674 + 776.307 × (1 / Pressure).', with the constant also as a factor."""
    relation = equation.relation
    given = dict(zip(relation.labels, equation.coefficients, strict=True)) | relation.known
    terms = [LAWS[stress.law].written.format(stress.name) for stress in relation.stresses]
    parts = [(given[relation.key(place)], term) for place, term in enumerate(terms)]
    digits = 6
    for place, stress in enumerate(relation.stresses):
        if power := LAWS[stress.law].fixed_power:
            parts.append((power, f"ln({stress.name})"))
        if stress.law == GENERAL:
            parts.append((given["temperature_power"], f"ln({stress.name})"))
            parts.append((given["interaction"], f"{terms[1 - place]} / {stress.name}"))
            # Its large terms nearly cancel, so fewer digits would give another life.
            digits = 9
    text = f"ln({life}) = {short(equation.constant, digits)}"
    for coefficient, term in parts:
        text += f" {'−' if coefficient < 0 else '+'} {short(abs(coefficient), digits)} × {term}"
    if abs(equation.constant) > 100:
        return f"{text}."
    return f"{text}. As a factor, the constant is {short(float(np.exp(equation.constant)), 5)}."


def _units(relation: Relation, unit: str) -> str:
    units = [f"life is in {unit or 'the unit of the file'}"]
    for stress in relation.stresses:
        own = "kelvin" if stress.unit in TEMPERATURES else stress.unit or "the unit of the file"
        units.append(f"{stress.name} is in {own}")
    return f"In the equations, {listing(units)}."


def _variance_table(variance: Variance) -> dict[str, list[str]]:
    """Each source with the error that it is tested against, if it is tested."""
    sources: list[tuple[str, Squares, Squares | None]] = [
        ("The law", variance.law, variance.residual),
        ("Residual", variance.residual, None),
    ]
    if variance.lack_of_fit.degrees > 0 and variance.pure_error.total > 1e-12:
        sources.append(("of which lack of fit", variance.lack_of_fit, variance.pure_error))
        sources.append(("of which pure error", variance.pure_error, None))
    rows = []
    for name, squares, error in [*sources, ("Total", variance.whole, None)]:
        if squares.degrees == 0:
            continue
        test = squares.f_test(error) if error else None
        rows.append(
            {
                "Source": name,
                "Degrees of freedom": f"{squares.degrees:,}",
                "Sum of squares": number(squares.total, 5),
                "Mean square": number(squares.mean),
                "F": f"{number(test[0])}, {p_value(test[1])}" if test else "",
            }
        )
    return {name: [row[name] for row in rows] for name in rows[0]}


def _medians_table(case: AltCase, through: Equation, medians: Array) -> dict[str, list[str]]:
    study = case.fit.study
    at_use, by_law = through.life(case.use)[0], through.life(study.levels)
    return {
        "Level": [case.fit.relation.text(one) for one in study.levels],
        with_unit("Observed median", study.data.unit): numbers_or_dashes(medians),
        with_unit("Law through the medians", study.data.unit): numbers_or_dashes(by_law),
        "Its factor": numbers_or_dashes(at_use / by_law, 3),
        "Its life in use ÷ observed": numbers_or_dashes(at_use / medians, 3),
    }
