"""A system drawn as its reliability block diagram."""

import numpy as np

from relia_core.figures.description import (
    BLUE,
    COLOURS,
    GREY,
    Axis,
    Figure,
    Series,
    clipped,
)
from relia_core.systems.system import SeriesSystem

_DRAWN_UNITS, _GROUPS_IN_A_ROW = 4, 5


def block_diagram(system: SeriesSystem) -> Figure:
    """Groups from left to right, each with its units one above the other."""
    wires: list[tuple[float, float]] = []
    boxes: dict[bool, list[tuple[float, float]]] = {False: [], True: []}
    texts, gap = [], (np.nan, np.nan)
    for place, group in enumerate(system.groups):
        row, left = divmod(place, _GROUPS_IN_A_ROW)
        size, middle = len(group.units), -8.0 * row
        heights = middle + (min(size, _DRAWN_UNITS) - 1) / 2 - np.arange(min(size, _DRAWN_UNITS))
        wires += [
            (left, middle),
            (left + 0.14, middle),
            gap,
            (left + 0.86, middle),
            (left + 1, middle),
            gap,
        ]
        for side in (0.14, 0.86):
            wires += [(left + side, heights[0]), (left + side, heights[-1]), gap]
        for index, y in enumerate(heights):
            number = size if index == len(heights) - 1 else index + 1
            wires += [
                (left + 0.14, y),
                (left + 0.3, y),
                gap,
                (left + 0.7, y),
                (left + 0.86, y),
                gap,
            ]
            if size > _DRAWN_UNITS and index == _DRAWN_UNITS - 2:
                texts.append((left + 0.5, y, f"… {size - _DRAWN_UNITS + 1:,} more"))
                continue
            corners = [(0.3, -0.38), (0.7, -0.38), (0.7, 0.38), (0.3, 0.38), (0.3, -0.38)]
            boxes[group.standby and number > group.needed] += [
                *((left + a, y + b) for a, b in corners),
                gap,
            ]
            texts.append((left + 0.5, y, str(number)))
        texts.append((left + 0.5, middle + 2.6, clipped(group.name, 22)))
        texts.append(
            (
                left + 0.5,
                middle - 2.6,
                f"{group.needed:,} of {size:,}{', sharing load' if group.shares_load else ''}",
            )
        )
    series = [
        Series(
            "line",
            name,
            np.array(points)[:, 0],
            np.array(points)[:, 1],
            colour=colour,
            dashed=dashed,
            in_legend=colour != GREY,
        )
        for name, points, colour, dashed in (
            ("Connections", wires, GREY, False),
            ("Running", boxes[False], BLUE, False),
            ("Cold spare", boxes[True], COLOURS[2], True),
        )
        if points
    ]
    across, up, labels = zip(*texts, strict=True)
    series.append(
        Series("text", "Labels", np.array(across), np.array(up), in_legend=False, labels=labels)
    )
    x = Axis("", (0, max(3, min(len(system.groups), _GROUPS_IN_A_ROW))), "hidden")
    return Figure("Block diagram", x, Axis("", (min(up) - 0.7, 3.3), "hidden"), tuple(series))
