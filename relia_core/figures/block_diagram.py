"""A system drawn as its reliability block diagram, coloured by importance."""

from typing import NamedTuple

import numpy as np

from relia_core.arrays import Array
from relia_core.figures.description import BLUE, GREY, RED, Axis, Figure, Series, clipped
from relia_core.formatting import rough_share
from relia_core.systems.diagram import START, Diagram
from relia_core.systems.group import Group
from relia_core.systems.system import BlockSystem

_COLUMNS_IN_A_ROW, _END = 5, -2
# A column and a lane are 1 wide and 1 high. A box takes most of that, and a passing wire little.
_HALF_WIDTH, _HALF_HEIGHT, _WIRE_HEIGHT = 0.37, 0.42, 0.2
_CLASSES = ((0.3, "30 % or more", RED), (0.1, "10 to 30 %", BLUE), (0, "Under 10 %", GREY))
_GAP = (np.nan, np.nan)


class _Spot(NamedTuple):
    """A group's box in its own column, or in a later one its wire passing by."""

    group: int
    column: int


def block_diagram(system: BlockSystem, shares: Array, of_what: str) -> Figure:
    """From left to right. A long diagram goes on in the next row, as text does."""
    columns, feeding = _spots(system.diagram)
    lanes = _lanes(columns, feeding)
    boxes = [_Spot(place, columns[place]) for place in range(len(system.groups))]
    height = 2 * max(map(abs, lanes.values())) + 1.3

    def place_of(spot: _Spot, beside: _Spot | None = None) -> tuple[float, float]:
        """With ``beside``, it is placed in the row of that spot, just beyond that row's edge."""
        row = int(np.clip((beside or spot).column, 0, columns[_END] - 1)) // _COLUMNS_IN_A_ROW
        return spot.column - row * _COLUMNS_IN_A_ROW, lanes[spot] - row * height

    wires = []
    for spot, feeders in feeding.items():
        for feeder in feeders:
            # Where the two lie in different rows, the wire is drawn at the end of both.
            for near in dict.fromkeys((feeder, spot)):
                (left, low), (right, high) = place_of(feeder, near), place_of(spot, near)
                wires += [(left + _HALF_WIDTH, low), (right - _HALF_WIDTH, high), _GAP]
        if spot not in boxes and spot.group != _END:
            x, y = place_of(spot)
            wires += [(x - _HALF_WIDTH, y), (x + _HALF_WIDTH, y), _GAP]
    across, up = np.array(wires).T
    series, texts = [Series("line", "Connections", across, up, colour=GREY, in_legend=False)], []
    legend: set[str] = set()
    for at in np.argsort(-shares, kind="stable"):
        (x, y), group = place_of(boxes[at]), system.groups[at]
        _, name, colour = next(one for one in _CLASSES if shares[at] >= one[0])
        series += _box(x, y, f"{name} {of_what}", colour, in_legend=name not in legend)
        legend.add(name)
        texts += [(x, y + 0.18, clipped(group.name, 18)), (x, y - 0.18, _about(group, shares[at]))]
    xs, ys, labels = zip(*texts, strict=True)
    series.append(
        Series("text", "Labels", np.array(xs), np.array(ys), in_legend=False, labels=labels)
    )
    right = max(min(columns[_END], _COLUMNS_IN_A_ROW), 3)
    x_axis = Axis("", (-0.66, right - 0.34), "hidden")
    y_axis = Axis("", (min(*ys, np.nanmin(up)) - 0.4, max(*ys, np.nanmax(up)) + 0.4), "hidden")
    return Figure("Block diagram", x_axis, y_axis, tuple(series))


def screen_height(figure: Figure) -> int:
    """In pixels, so that two lines of text fit into a box."""
    return int(50 + 60 * np.ptp(figure.y.limits))


def _about(group: Group, share: float) -> str:
    count = f"{group.needed:,} of {len(group.units):,}" if len(group.units) > 1 else ""
    return " · ".join(
        filter(None, [count + " cold" * (group.standby and bool(count)), rough_share(share)])
    )


def _box(x: float, y: float, name: str, colour: str, *, in_legend: bool) -> list[Series]:
    sides = x + _HALF_WIDTH * np.array([-1, 1, 1, -1, -1])
    edges = y + _HALF_HEIGHT * np.array([-1, -1, 1, 1, -1])
    return [
        Series("band", name, sides[:2], edges[:2], edges[2:4], colour, in_legend=False),
        Series("line", name, sides, edges, colour=colour, in_legend=in_legend),
    ]


def _spots(diagram: Diagram) -> tuple[dict[int, int], dict[_Spot, list[_Spot]]]:
    """Each group's column, and for each spot those in the column before that feed it."""
    columns, feeding = diagram.depths | {_END: 1 + max(diagram.depths.values())}, {}
    feeders = {place: diagram.feeders[place] for place in diagram.order} | {
        _END: tuple(diagram.ends)
    }
    for place, own in feeders.items():
        for feeder in own:
            for column in range(columns[feeder] + 1, columns[place]):
                feeding[_Spot(feeder, column)] = [_Spot(feeder, column - 1)]
        feeding[_Spot(place, columns[place])] = [_Spot(one, columns[place] - 1) for one in own]
    return columns, feeding


def _lanes(columns: dict[int, int], feeding: dict[_Spot, list[_Spot]]) -> dict[_Spot, float]:
    """Each column's spots are stacked around the middle, in the order of their feeders."""
    lanes = {_Spot(START, -1): 0.0}
    for column in range(columns[_END] + 1):
        spots = [spot for spot in feeding if spot.column == column]
        spots.sort(key=lambda spot: (-np.mean([lanes[one] for one in feeding[spot]]), spot.group))
        sizes = np.array([1 if columns[one.group] == column else _WIRE_HEIGHT for one in spots])
        lanes |= dict(zip(spots, sizes.sum() / 2 - np.cumsum(sizes) + sizes / 2, strict=True))
    return lanes
