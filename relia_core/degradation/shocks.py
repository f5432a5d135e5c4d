"""Wear with stress shocks: a unit fails when it is worn out, or by a shock before that."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.polynomial import chebyshev

from relia_core.arrays import Array
from relia_core.errors import NoEstimateError, ReliaError, require_positive, require_shares

MOST_STEPS = 2000


@dataclass(frozen=True)
class ShockModel:
    """Each step adds exponential wear with the mean 1/``alpha``, up to ``limit``.

    Below it, step k is survived with probability exp(−AF (a X_k + b t_k)), where ``wear_effect``
    is a, ``stress_effect`` is b, and the acceleration factor AF is that of the step's state.
    """

    alpha: float
    limit: float
    wear_effect: float
    stress_effect: float
    step: float = 1.0
    factors: tuple[float, ...] = (1.0,)
    chances: tuple[float, ...] = (1.0,)

    def __post_init__(self) -> None:
        for what, value in (
            ("α", self.alpha),
            ("The wear limit", self.limit),
            ("The step", self.step),
        ):
            require_positive(what, value)
        if not all(
            0 <= v < np.inf
            for v in (self.wear_effect, self.stress_effect, *self.factors, *self.chances)
        ):
            raise ReliaError(
                "Sensitivities, factors and shares must all be given, and be 0 or more."
            )
        require_shares(self.chances)
        if self.alpha * self.limit > MOST_STEPS:
            raise ReliaError(f"Wearing out would take over {MOST_STEPS:,} steps. Use longer steps.")

    @cached_property
    def reliability(self) -> Array:
        """R after 0, 1, 2, ... steps, until nothing is left of it."""
        steps = self.alpha * self.limit
        size = 48 + int(12 * np.sqrt(steps))
        nodes = chebyshev.chebpts2(size)
        wear = self.limit * (1 + nodes) / 2
        # Integration from 0 as a matrix, exact for polynomials through the nodes.
        integrals = chebyshev.chebvander(nodes, size) @ chebyshev.chebint(np.eye(size), lbnd=-1)
        integral = self.limit / 2 * integrals @ np.linalg.inv(chebyshev.chebvander(nodes, size - 1))
        # Adding exponential wear turns a density g into the f with f' = α (g − f).
        add_wear = np.linalg.solve(np.eye(size) + self.alpha * integral, self.alpha * integral)
        density, curve = self.alpha * np.exp(-self.alpha * wear), [1.0]
        while curve[-1] > 1e-11:
            exposure = self.wear_effect * wear + self.stress_effect * self.step * len(curve)
            density = density * (np.exp(-np.outer(exposure, self.factors)) @ self.chances)
            curve.append(float(np.clip(integral[-1] @ density, 0, curve[-1])))
            density = add_wear @ density
        return np.array(curve)

    def reliability_at(self, age: float) -> float:
        """R at any age."""
        return float(self.reliability[min(int(age / self.step + 1e-9), len(self.reliability) - 1)])

    def mean_residual_life(self, age: float) -> float:
        """∫R from ``age`` on, over R(age). R falls only at the steps."""
        curve, done = self.reliability, int(age / self.step + 1e-9)
        if done >= len(curve) or curve[done] < 1e-6:
            raise NoEstimateError(
                "Next to no unit reaches this age, so it has no life left to give."
            )
        return float(self.step * (done + curve[done:].sum() / curve[done]) - age)


def exponential_residual_life(mean_in_control: float, acceleration: float) -> float:
    """Where only lives are known and are exponential, age does not matter: the mean ÷ AF."""
    return mean_in_control / acceleration if acceleration else np.inf
