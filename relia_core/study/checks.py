"""What a study must satisfy beyond its types, so that it opens whole or not at all."""

import datetime
import math
import re
from collections.abc import Mapping

from relia_core.alt.fitting import ALT_MODELS, METHODS
from relia_core.alt.laws import LAWS, TEMPERATURES
from relia_core.answers.handed_on import HandedOn
from relia_core.answers.sources import Slot
from relia_core.documents.logo import is_logo
from relia_core.errors import DataError
from relia_core.examples import EXAMPLES_BY_FILE
from relia_core.figures.axes import PAPERS
from relia_core.figures.description import MARKERS, SCALES, Axis, Figure, Series
from relia_core.study.content import SavedStudy
from relia_core.tables.files.decoding import ENCODINGS
from relia_core.tables.options import (
    DATE_ORDERS,
    DECIMALS,
    RETURNS,
    SEPARATORS,
    SILENCES,
    ReadOptions,
)


def check_study(study: SavedStudy, contents: Mapping[str, bytes]) -> None:
    """Raises a DataError that names the part at fault."""
    for slot, file in study.data.items():
        if file.example is not None and file.example not in EXAMPLES_BY_FILE:
            raise DataError(f"the data '{slot}' names an unknown example.")
        if not _sound_options(file.options):
            raise DataError(f"the data '{slot}' has an unknown reading option.")
    if not _sound_offers(study.handed_on, set(study.data)):
        raise DataError("a result that one page hands to another is incomplete.")
    if study.logo and not is_logo(contents[study.logo.sha256]):
        raise DataError("its logo is not a picture.")
    for place, entry in enumerate(study.report, 1):
        item = entry.item
        if item.recipe and not all(
            _sound_options(one.options) for one in item.recipe.data.values()
        ):
            raise DataError(f"report item {place} has an unknown reading option.")
        even = all(len({len(row) for row in rows}) == 1 and rows[0] for rows in item.tables)
        if not even or (item.figure and not _sound_figure(item.figure)):
            raise DataError(f"report item {place} has an incomplete figure or table.")


def _sound_options(options: ReadOptions) -> bool:
    try:
        for date in (options.until, options.commissioned):
            datetime.date.fromisoformat(date or "2000-01-01")
    except ValueError:
        return False
    return (
        options.encoding in (None, *ENCODINGS)
        and options.separator in (None, *SEPARATORS)
        and options.decimal in (None, *DECIMALS)
        and options.dates in (None, *DATE_ORDERS)
        and options.silent in (None, *SILENCES)
        and options.returns in (None, *RETURNS)
        and (options.fleet is None or 1 <= options.fleet < 2**53)
        and 0 <= (options.header_row or 0) < 2**53
    )


def _sound_offers(offers: HandedOn, slots: set[Slot]) -> bool:
    sound = all(life.beta > 0 and life.eta > 0 for life in offers.lives.values())
    if watch := offers.monitoring:
        sound &= "stresses" in slots and 0 < watch.alpha < 1 and 0 < watch.charting.smoothing <= 1
        sound &= watch.charting.baseline_asset is None or "baseline" in slots
    if test := offers.acceleration:
        sound &= "accelerated" in slots and test.model in ALT_MODELS and test.method in METHODS
        sound &= len(test.use) == len(test.laws) and all(
            law in LAWS and degrees in TEMPERATURES for law, degrees in test.laws
        )
    return sound


def _sound_figure(figure: Figure) -> bool:
    return _sound_axis(figure.x) and _sound_axis(figure.y) and all(map(_sound, figure.series))


def _sound_axis(axis: Axis) -> bool:
    low, high = sorted(axis.limits)
    least = 0 if axis.scale in ("log", *PAPERS) else -math.inf
    return axis.scale in (*SCALES, *PAPERS) and least < low <= high


def _sound(series: Series) -> bool:
    x, y = series.x.shape, series.y.shape
    if series.kind == "grid":
        fits = series.cells is not None and series.cells.shape == y + x
    elif series.kind == "band":
        fits = series.y_upper is not None and series.y_upper.shape == y == x
    elif series.kind == "text":
        fits = (len(series.labels),) == x == y
    else:
        fits = series.kind == "marks" or (x == y and (series.kind != "guide" or x != (0,)))
    styled = series.marker in MARKERS and re.fullmatch("#[0-9A-Fa-f]{6}", series.colour)
    return bool(len(x) == len(y) == 1 and fits and styled)
