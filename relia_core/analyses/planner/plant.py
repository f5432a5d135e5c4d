"""The questions about a whole plant: its worst components, and its repaired assets."""

from dataclasses import replace

from relia_core.analyses.data_kinds import LIVES, REPAIRS
from relia_core.analyses.planner import words
from relia_core.analyses.settings import CONFIDENCE
from relia_core.answers.answer import Answer
from relia_core.answers.captions import with_values
from relia_core.answers.inputs import Inputs
from relia_core.answers.parts import Plot, ResultTable
from relia_core.errors import Unanswered
from relia_core.figures.planner import cumulative_plot
from relia_core.maintenance.components import rank_components
from relia_core.maintenance.repairs import power_law


def components(inputs: Inputs) -> Answer:
    """Every group of the life data, shortest life first."""
    data = inputs.read(LIVES, inputs.source(LIVES)).data
    if len(data.group_rows) < 2:
        raise Unanswered(
            "This takes life data with a column of components or groups, such as the example"
            " “Seals, two suppliers”. Give a column that role under Check or correct."
        )
    confidence, tables = inputs[CONFIDENCE], []
    found = inputs.cached(rank_components)(data, confidence)
    if found.names:
        ranked = inputs.cached(words.ranking_table)(found, data.unit, confidence)
        tables.append(ResultTable("Components by B10 life", ranked))
    if found.unranked:
        reasons = {"Component": list(found.unranked), "Reason": list(found.unranked.values())}
        tables.append(ResultTable("Components with too little data", reasons))
    return replace(words.ranking_summary(found, data.unit), tables=tuple(tables))


def repairs(inputs: Inputs) -> Answer:
    """The trend of failures on assets that are repaired."""
    source = inputs.source(REPAIRS)
    data, confidence = inputs.read(REPAIRS, source).data, inputs[CONFIDENCE]
    law = inputs.cached(power_law)(data, confidence)
    answer = words.trend_summary(data, law, confidence)
    figure = inputs.cached(cumulative_plot)(data, law, confidence)
    return replace(answer, plots=(Plot("cumulative", with_values(figure, answer, source.credit)),))
