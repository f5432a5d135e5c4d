"""The joint confidence regions of two groups' parameters."""

from collections.abc import Mapping

import numpy as np

from relia_core.figures.axes import log_limits
from relia_core.figures.description import COLOURS, MARKERS, Axis, Figure, Series, clipped
from relia_core.formatting import level, with_unit
from relia_core.life.comparing.groups import parameter_region
from relia_core.life.result import LifeFit


def contour_plot(fits: Mapping[str, LifeFit], confidence: float) -> Figure:
    """β against η for Weibull fits by maximum likelihood."""
    series = []
    for (name, fit), colour, marker in zip(fits.items(), COLOURS, MARKERS, strict=False):
        region, centre = parameter_region(fit, confidence), fit.parameters
        point = np.array([centre["eta"]]), np.array([centre["beta"]])
        series += [
            Series(
                "line", clipped(name), region["eta"], region["beta"], colour=colour, in_legend=False
            ),
            Series("points", clipped(name), *point, colour=colour, marker=marker),
        ]
    centres = np.concatenate([one.x for one in series[1::2]])
    # With very few failures a region runs out to absurd lives, which would squeeze the rest.
    etas = np.clip(
        np.concatenate([one.x for one in series]), centres.min() / 30, centres.max() * 30
    )
    unit = next(iter(fits.values())).data.unit
    x = Axis(with_unit("Characteristic life η", unit), log_limits(etas), "log")
    y = Axis("Shape β", (0, 1.08 * max(one.y.max() for one in series)))
    return Figure(f"{level(confidence)} likelihood contours of β and η", x, y, tuple(series))
