"""The result of a life fit, and the questions that it answers."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from relia_core.arrays import Array
from relia_core.errors import ReliaError, require_choice, require_fraction
from relia_core.life.bounds import BOUNDS, make_bounds
from relia_core.life.bounds.absent import NoBounds
from relia_core.life.bounds.base import Bounds
from relia_core.life.checks.cautions import cautions
from relia_core.life.data import LifeData
from relia_core.life.engine import quantities
from relia_core.life.engine.likelihood import log_likelihood
from relia_core.life.engine.solution import METHODS, Solution
from relia_core.notes import Note

SIDES = {"both": "two-sided", "lower": "one-sided lower", "upper": "one-sided upper"}


@dataclass(frozen=True)
class Estimate:
    """A value with its confidence bounds, and the name of the method that gave them.

    The open end of a one-sided interval is the quantity's own limit, such as 0 or infinity.
    A fit that has collapsed onto a tie has no bounds: both ends are open, and the method is 'none'.
    """

    estimate: float
    lower: float
    upper: float
    confidence: float
    sides: str
    method: str

    @property
    def has_bounds(self) -> bool:
        """Internal: whether ``lower`` and ``upper`` say anything."""
        return self.method != NoBounds.title


@dataclass(frozen=True)
class Confidence:
    """Internal: how all the bounds of one analysis are asked for."""

    level: float = 0.90
    sides: str = "both"
    bounds: str = "auto"

    def __post_init__(self) -> None:
        require_fraction("The confidence", self.level)
        require_choice("sides", self.sides, SIDES)
        require_choice("bounds", self.bounds, BOUNDS)

    @property
    def tail(self) -> float:
        """The chance that one bound is wrong."""
        return (1 - self.level) / (2 if self.sides == "both" else 1)

    def opened(self, lower: Array, upper: Array) -> tuple[Array, Array]:
        """Working-scale limits, with a side that is unasked or unknown left open."""
        return (
            np.where(np.isnan(lower) | (self.sides == "upper"), -np.inf, lower),
            np.where(np.isnan(upper) | (self.sides == "lower"), np.inf, upper),
        )


@dataclass(frozen=True, eq=False, repr=False)
class LifeFit:
    """A fitted life distribution, as returned by ``fit_life``.

    Every question takes ``confidence`` (a fraction), ``sides`` ('both', 'lower' or 'upper') and
    ``bounds`` ('auto', 'fisher', 'lr', ...). Bounds are worked out when first asked for.

    Examples
    --------
    >>> from relia_core import LifeData, fit_life
    >>> fit = fit_life(LifeData.from_arrays([16, 34, 53, 75, 93, 120]))
    >>> b10 = fit.b_life(0.10, confidence=0.90)
    >>> b10.lower < b10.estimate < b10.upper
    True
    >>> list(fit.table().index)
    ['beta', 'eta', 'b10', 'mttf']
    """

    solution: Solution
    _methods: dict[str, Bounds] = field(default_factory=dict, init=False)

    def __repr__(self) -> str:
        values = ", ".join(f"{name}={value:.6g}" for name, value in self.parameters.items())
        return f"<LifeFit {self.model} by {self.method}: {values}>"

    @property
    def data(self) -> LifeData:
        """The lives that were fitted."""
        return self.solution.data

    @property
    def model(self) -> str:
        """The name of the distribution."""
        return self.solution.model.name

    @property
    def method(self) -> str:
        """'mle', 'rrx' or 'rry'."""
        return self.solution.method

    @property
    def parameters(self) -> dict[str, float]:
        """The estimates by name, in the data's unit of time."""
        return self.solution.distribution.parameters

    @cached_property
    def log_likelihood(self) -> float:
        """The log-likelihood of these parameters, with densities per unit of the data's time."""
        solution = self.solution
        theta = solution.distribution.theta
        if theta is solution.maximum.theta:
            return solution.maximum.log_likelihood
        return float(log_likelihood(solution.model, theta[:, None], solution.observed)[0])

    @property
    def notes(self) -> tuple[str, ...]:
        """Reasons to doubt the fit, in plain words."""
        return tuple(map(str, self.doubts))

    @cached_property
    def doubts(self) -> tuple[Note, ...]:
        """Internal: the notes with their codes."""
        return (*self.solution.notes, *cautions(self.solution))

    def parameter(
        self, name: str, confidence: float = 0.90, *, sides: str = "both", bounds: str = "auto"
    ) -> Estimate:
        """One of ``parameters``, with its bounds."""
        require_choice("parameter", name, self.parameters)
        asked = quantities.parameter(self.solution.distribution, name)
        return self.estimate(asked, Confidence(confidence, sides, bounds))

    def b_life(
        self,
        fraction: float,
        confidence: float = 0.90,
        *,
        sides: str = "both",
        bounds: str = "auto",
    ) -> Estimate:
        """The age by which this fraction of units has failed: 0.10 gives the B10 life."""
        require_fraction("The fraction failed", fraction)
        asked = quantities.b_life(self.solution.distribution, np.array([fraction]))
        return self.estimate(asked, Confidence(confidence, sides, bounds))

    def mttf(
        self, confidence: float = 0.90, *, sides: str = "both", bounds: str = "auto"
    ) -> Estimate:
        """The mean time to failure: η Γ(1 + 1/β) for a Weibull."""
        asked = quantities.mttf(self.solution.distribution)
        return self.estimate(asked, Confidence(confidence, sides, bounds))

    def reliability(
        self,
        time: float,
        confidence: float = 0.90,
        *,
        age: float = 0.0,
        sides: str = "both",
        bounds: str = "auto",
    ) -> Estimate:
        """The chance that a unit working at ``age`` lasts ``time`` more: R(age + time)/R(age)."""
        if not (0 <= time < np.inf and 0 <= age < np.inf):
            raise ReliaError("The time and the age must be finite, and 0 or more.")
        asked = quantities.reliability(self.solution.distribution, np.array([time]), age)
        return self.estimate(asked, Confidence(confidence, sides, bounds))

    # The next three import their work only when called, so that fitting needs no pandas or Plotly.
    def table(self, confidence: float = 0.90) -> Any:
        """The parameters, B10 and the mean life with their bounds, as a DataFrame."""
        from relia_core.api import lives

        return lives.fit_table(self, confidence)

    def figure(self, confidence: float = 0.90) -> Any:
        """The probability plot, as a Plotly figure."""
        from relia_core.api import lives

        return lives.fit_figure(self, confidence)

    def _repr_html_(self) -> str:
        from relia_core.api import lives

        return lives.fit_html(self)

    @property
    def description(self) -> str:
        """Internal: the model and the method, in words."""
        solution = self.solution
        words = f"{solution.model.title}, {METHODS[self.method]}"
        is_moved = solution.distribution.theta is not solution.maximum.theta
        return f"{words}, β corrected for bias" if self.method == "mle" and is_moved else words

    def estimate(self, asked: quantities.Quantity, confidence: Confidence) -> Estimate:
        """Internal: one quantity with its bounds."""
        centre, lower, upper, method = self.evaluate(asked, confidence)
        return Estimate(
            centre.item(), lower.item(), upper.item(), confidence.level, confidence.sides, method
        )

    def evaluate(
        self, asked: quantities.Quantity, confidence: Confidence
    ) -> tuple[Array, Array, Array, str]:
        """Internal: the estimates, lower and upper bounds of a whole curve, and their method."""
        method = self.bounds_method(confidence.bounds)
        if not method.covers(asked):
            method = self.bounds_method("auto")
        lower, upper = confidence.opened(*method.limits(asked, confidence.tail))
        centre = asked(self.solution.distribution.theta[:, None])[0]
        return asked.restore(centre), asked.restore(lower), asked.restore(upper), method.title

    def bounds_method(self, name: str) -> Bounds:
        """Internal: the method of this name, set up once for this fit."""
        if name not in self._methods:
            self._methods[name] = make_bounds(self.solution, name)
        return self._methods[name]
