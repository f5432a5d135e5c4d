"""Which part each order is about: from a column, or from words in its description."""

import numpy as np

from relia_core.arrays import Array
from relia_core.formatting import counted, listing
from relia_core.tables.cells.column import Column
from relia_core.tables.cells.shared_headers import says
from relia_core.tables.cells.words import fold, quoted
from relia_core.tables.life.headers import flag_words
from relia_core.tables.life.vocabulary import PART_WORDS, names_a_part
from relia_core.tables.options import ChoiceQuestion
from relia_core.tables.orders.roles import differs_within
from relia_core.tables.reading import Reading
from relia_core.tables.selection import description_of, mentions

_ONE_PART = "All work on an asset was taken to renew one and the same part."
_NO_PART = r"status|type|technician|fitter|crew|shift|work ?cent|priority|^units?$|\bby$"


def with_components(reading: Reading, renews: Array) -> tuple[Array, Array, tuple[str, ...]]:
    """The rows, each once for every part that it names; their parts; and the parts' names.

    The first name is '', for the whole asset. Only work that ``renews`` a part must name it.
    """
    rows = np.arange(len(renews))
    if words := reading.options.parts:
        return _from_words(reading, renews, words)
    if (column := reading.column("component")) is None:
        return rows, np.zeros(len(rows), dtype=int), ("",)
    which = column.distinct[1]
    labels = column.labels()[np.unique(which, return_index=True)[1]]
    parts = tuple(dict.fromkeys(["", *labels]))
    places = {name: place for place, name in enumerate(parts)}
    part = np.array([places[label] for label in labels])[which]
    if len(parts) > 1:
        reading.facts.append(f"Components from {quoted(column.name)}")
        reading.reject(renews & (part == 0), "must name the part renewed.", column)
    return rows, part, parts


def doubt_one_part(reading: Reading, repairs: Array) -> None:
    """Without components, all work on an asset renews one and the same part. Ask if it may not.

    ``repairs`` are the rows of the orders that renew a part.
    """
    options = reading.options
    if reading.columns("component") or options.parts or options.containing:
        return
    if columns := _may_name_parts(reading):
        reading.doubt(_which_names_the_part(columns, f"{_ONE_PART} "))
    elif (column := reading.column("description")) and column.name not in options.roles:
        texts = column.cells.take(repairs[:: len(repairs) // 200 + 1]).to_pylist()
        said = [word.removesuffix("s") for text in texts for word in fold(text).split()]
        common = sorted(PART_WORDS & set(said), key=lambda word: (-said.count(word), word))[:5]
        if len(common) > 1:
            reading.doubt(
                ChoiceQuestion(
                    f"{_ONE_PART} But the descriptions speak of {listing(common)}.",
                    f'--parts "{",".join(common)}", to give each its own lives',
                    {
                        "Make components of these words": {"parts": tuple(common)},
                        "It is all one part": {"roles": {column.name: "description"}},
                    },
                )
            )


def refuse_hidden_parts(reading: Reading, rows: Array, twins: Array) -> None:
    """Rows that would be left out as duplicates of their ``twins`` are none if a label differs."""
    if reading.columns("component") or reading.options.parts:
        return
    for column in _may_name_parts(reading):
        if (column.distinct[1][rows] != column.distinct[1][twins]).sum() > 1:
            raise _which_names_the_part([column], "Orders of one day differ only in one column. ")


def _may_name_parts(reading: Reading) -> list[Column]:
    """The columns of a few labels about which the user has said nothing."""
    options = reading.options
    modes = [one for one in reading.columns("mode") if all(map(names_a_part, one.sample))]
    found = []
    for column in reading.columns("ignore") + reading.columns("progress") + modes:
        is_settled = column.name in (*options.roles, *options.where) or column.is_source
        if column.kind != "text" or not column.levels or is_settled or flag_words(column):
            continue
        if says(column, _NO_PART):
            continue
        if all(differs_within(asset, column) for asset in reading.columns("asset")):
            found.append(column)
    return found[:4]


def _which_names_the_part(columns: list[Column], reason: str) -> ChoiceQuestion:
    names = [column.name for column in columns]
    choices = {f"{name} names the part": {"roles": {name: "component"}} for name in names}
    return ChoiceQuestion(
        f"{reason}Does {' or '.join(map(quoted, names))} name the part?",
        f'--column "{names[0]}=component" or --column "{names[0]}=ignore"',
        choices | {"It is all one part": {"roles": dict.fromkeys(names, "ignore")}},
    )


def _from_words(
    reading: Reading, renews: Array, words: tuple[str, ...]
) -> tuple[Array, Array, tuple[str, ...]]:
    column = description_of(reading)
    named = np.array([mentions(column, word) for word in words])
    part, rows = np.nonzero(np.vstack([~named.any(axis=0), named]))
    if absent := [quoted(word) for word, own in zip(words, named, strict=True) if not own.any()]:
        reading.notes.append(f"No description has the word {listing(absent)}.")
    if others := (renews & reading.kept & ~named.any(axis=0)).sum():
        reading.notes.append(
            f"{counted(others, 'repair')} with none of these words in {quoted(column.name)} only"
            " show that the asset was running."
        )
    return rows, part, ("", *words)
