"""Whether repaired assets fail more often as they age: all together, and one by one."""

from dataclasses import replace

import numpy as np

from relia_core.answers.answer import Answer
from relia_core.answers.captions import with_values
from relia_core.answers.inputs import Inputs
from relia_core.answers.parts import Plot
from relia_core.answers.values import Value, value_of
from relia_core.figures.plant import cumulative_plot
from relia_core.formatting import counted, listing, number, p_value, quantity, short
from relia_core.life.checks.cautions import FEW_FAILURES
from relia_core.life.result import Estimate
from relia_core.maintenance.repairs import PowerLaw, Repairs, laplace, power_law
from relia_core.maintenance.trend import FEWEST_GAPS, LEVEL, RankTrend, rank_trend
from relia_core.notes import Note


def trend(data: Repairs, credit: str, confidence: float, inputs: Inputs) -> Answer:
    """The verdict and the growth curve."""
    law = inputs.cached(power_law)(data, confidence)
    answer = inputs.cached(trend_summary)(data, law, confidence)
    figure = inputs.cached(cumulative_plot)(data, law, confidence)
    plot = Plot("cumulative", with_values(figure, answer, credit))
    return replace(answer, plots=(plot,), rests_on="data")


def trend_summary(data: Repairs, law: PowerLaw, confidence: float) -> Answer:
    """Whether failures come faster, slower or steadily."""
    ranks, end = rank_trend(data), float(data.end.max())
    by_rank, by_laplace = ranks.together(), laplace(data)
    headline, advice, verdict = _verdict(by_rank, by_laplace, int(ranks.gaps[ranks.gaps > 1].sum()))
    if verdict == "no-trend" and not law.lower <= 1 <= law.upper:
        advice = "The growth curve hints at one that the tests do not confirm."
    beta = Estimate(law.beta, law.lower, law.upper, confidence, "both", "likelihood ratio")
    steady = float((data.end - data.start).sum() / len(data.time))
    values = (
        value_of("Growth β", beta, meaning="Above 1, failures come faster with age.", symbol="β"),
        Value("Rank test's z", number(by_rank[0], 3), p_value(by_rank[1])),
        Value("Laplace's U", number(by_laplace[0], 3), p_value(by_laplace[1])),
        Value(
            f"Time between failures at {short(end)} {data.unit}".strip(),
            quantity(1 / law.rate(end), data.unit),
            f"on average so far: {quantity(steady, data.unit)}",
        ),
    )
    few = (
        f"With only {counted(len(data.time), 'failure')}, a real trend can go unseen, and the"
        " bounds are rough."
    )
    return Answer(
        headline,
        advice,
        values,
        "The verdict is that of a rank test on the times between failures, at 5 %. The curve is"
        " Crow–AMSAA's for all assets, with likelihood-ratio bounds that assume random failures.",
        (Note("few-failures", few),) if len(data.time) < FEW_FAILURES else (),
        verdict=verdict,
        findings=(worsening_sentence(data, ranks)[0],) if len(data.end) > 1 else (),
    )


def _verdict(
    by_rank: tuple[float, float], by_laplace: tuple[float, float], gaps: int
) -> tuple[str, str, str]:
    (z, chance), (u, by_chance) = by_rank, by_laplace
    if chance < LEVEL:
        agrees = by_chance < LEVEL and u * z > 0
        return (
            f"Failures are coming {'faster' if z > 0 else 'more slowly'} as the assets age.",
            "Do not fit the times between them as independent lives."
            + (
                ""
                if agrees
                else " Laplace's test, which assumes random failures, does not show it."
            ),
            "worsening" if z > 0 else "improving",
        )
    if by_chance < LEVEL:
        why = "Failures in clusters, or new parts at the start, can give that with no real trend."
        if gaps < 2 * FEWEST_GAPS:
            why = "Too few assets failed repeatedly to tell that from new parts wearing out."
        return (
            "The tests disagree, so a trend is not established.",
            f"Laplace's test finds failures coming {'faster' if u > 0 else 'more slowly'}, and the"
            f" rank test does not. {why}",
            "tests-disagree",
        )
    return (
        "The failures show no clear trend.",
        "The average rate can serve for planning.",
        "no-trend",
    )


def asset_trends(data: Repairs, ranks: RankTrend) -> dict[str, str]:
    """A word or two for each asset, by its name."""
    chances = ranks.p_values
    words = np.select(
        [ranks.worsening(), chances < LEVEL, np.isnan(chances)],
        ["Getting worse", "Watch", "Too few failures"],
        "No sign",
    )
    return dict(zip(data.names, words.tolist(), strict=True))


def worsening_sentence(data: Repairs, ranks: RankTrend) -> tuple[str, str, str]:
    """The finding, what follows from it, and its code."""
    chances, marked = ranks.p_values, ranks.worsening()
    tested, watched = (~np.isnan(chances)).sum(), ((chances < LEVEL) & ~marked).sum()
    advice = (
        "“Watch” marks what would count in one asset alone, but may be chance among many."
        if watched
        else ""
    )
    if not tested:
        return (
            "No asset has failed often enough to show whether it is getting worse.",
            "",
            "untested",
        )
    if not marked.any():
        return (
            f"Of the {counted(tested, 'asset')} tested, none is shown to be getting worse.",
            advice,
            "none-worse",
        )
    names = [data.names[place] for place in np.argsort(chances) if marked[place]]
    return f"Getting worse, of the {tested:,} tested: {listing(names)}.", advice, "assets-worse"
