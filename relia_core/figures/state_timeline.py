"""The states of a log as coloured bars, and the colours that states have everywhere."""

from collections.abc import Iterable, Sequence

import numpy as np

from relia_core.arrays import Array
from relia_core.figures.description import COLOURS, GREY, Axis, Figure, Series, clipped
from relia_core.figures.sample_axis import PIXELS, SampleAxis
from relia_core.monitoring.states import RULES, States

CALM = "#A9BCB4"
PALETTE = (COLOURS[0], COLOURS[4], COLOURS[1], *COLOURS[2:4], *COLOURS[5:])
_NO_DATA = "#4B5563"
_OTHER = -2


def state_colours(codes: Iterable[int]) -> dict[int, str]:
    """Up to three stresses, a state keeps its colour while sliders move. Rare ones get none."""
    active = [code for code in dict.fromkeys(codes) if code][: len(COLOURS)]
    places = {code: code - 1 if max(active) < 8 else sorted(active).index(code) for code in active}
    return {0: CALM} | {code: PALETTE[place] for code, place in sorted(places.items())}


def state_timeline(rows: Sequence[States], along: SampleAxis) -> Figure:
    """A bar for each rule, coloured by the state at each time."""
    colours = state_colours(code for states in rows for code in states.shares) | {_OTHER: GREY}
    pieces: dict[int, list[Array]] = {code: [] for code in colours}
    listed = list(colours)
    for lane, states in enumerate(rows):
        # Codes may be too long for an array of integers, so their places in the list are drawn.
        place = np.full(len(states.code), len(listed) - 1)
        for index, state in enumerate(listed[:-1]):
            place[states.code == state] = index
        code, edges = _runs(np.where(states.known, place, -1)[along.shown], along)
        for index in set(code.tolist()) - {-1}:
            state, here = listed[index], np.flatnonzero(code == index)
            gaps = np.full(len(here), np.nan)
            x = np.column_stack([edges[here], edges[here + 1], gaps]).ravel()
            pieces[state].append(np.array([x, np.where(np.isnan(x), np.nan, lane)]))
    series = [
        Series(
            "bars",
            "other states" if state == _OTHER else clipped(rows[0].name(state), 36),
            np.hstack(parts)[0],
            np.hstack(parts)[1],
            colour=colours[state],
        )
        for state, parts in pieces.items()
        if parts
    ]
    if len(gaps := rows[0].log.gaps()[:500]) and (time := rows[0].log.time) is not None:
        x = np.tile(np.column_stack([time[gaps], time[gaps + 1], gaps * np.nan]).ravel(), len(rows))
        lanes = np.where(np.isnan(x), np.nan, np.repeat(np.arange(len(rows)), 3 * len(gaps)))
        series.append(Series("bars", "no data", x, lanes, colour=_NO_DATA))
    y = Axis(
        "",
        (len(rows) - 0.5, -0.5),
        "category",
        tuple(RULES[states.rule] if states.known.any() else "No threshold set" for states in rows),
    )
    return Figure("States over time", along.axis, y, tuple(series))


def _runs(code: Array, along: SampleAxis) -> tuple[Array, Array]:
    """Each run of one state, and the edges between the runs."""
    edges = along.edges
    if len(code) > PIXELS / 4:
        # A part of the axis takes the colour of any active state in it, so that none is hidden.
        edges = np.linspace(*along.axis.limits, PIXELS // 4 + 1)
        part = along.pixel(np.arange(len(code))) // 4
        coarse = np.full(PIXELS // 4, -1)
        coarse[part[code == 0]] = 0
        active = (code != 0) & (code != -1)
        coarse[part[active]] = code[active]
        code = coarse
    starts = np.flatnonzero(np.append(True, code[1:] != code[:-1]))
    return code[starts], np.append(edges[starts], edges[-1])
