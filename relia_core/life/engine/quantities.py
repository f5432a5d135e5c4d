"""The things that can be asked of a fit, each as a function of the working parameters."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from relia_core.arrays import Array
from relia_core.life.models.base import Distribution, unlink


@dataclass(frozen=True, eq=False)
class Quantity:
    """``function`` gives it on a scale without limits, which ``restore`` maps to the user's.

    ``kind`` is 'b_life', 'reliability', 'conditional', 'mttf', 'residual_life' or a parameter's
    name, and ``at`` holds the fractions or ages asked for.
    """

    kind: str
    function: Callable[[Array], Array]
    restore: Callable[[Array], Array]
    at: Array = field(default_factory=lambda: np.zeros(1))

    @np.errstate(all="ignore")
    def __call__(self, thetas: Array) -> Array:
        """A row for each column of ``thetas``, and a column for each value of ``at``."""
        return self.function(thetas[:, :, None])


def parameter(fitted: Distribution, name: str) -> Quantity:
    """One of the model's parameters."""
    model, scale = fitted.model, fitted.scale
    link = model.parameters(fitted.theta, scale)[name].link
    return Quantity(
        name,
        lambda theta: model.parameters(theta, scale)[name].values,
        lambda values: unlink(link, values),
    )


def b_life(fitted: Distribution, fractions: Array) -> Quantity:
    """The ages by which these fractions have failed."""
    return Quantity(
        "b_life", lambda theta: fitted.model.quantile(theta, fractions), fitted.life, fractions
    )


def mttf(fitted: Distribution) -> Quantity:
    """The mean life."""
    return Quantity("mttf", fitted.model.mean, fitted.life)


def residual_life(fitted: Distribution, age: float) -> Quantity:
    """The mean further life of a unit that works at this age."""
    return Quantity(
        "residual_life",
        lambda theta: fitted.model.log_residual_life(theta, age / fitted.scale),
        lambda values: fitted.scale * unlink("log", values),
    )


def reliability(fitted: Distribution, times: Array, age: float = 0.0) -> Quantity:
    """R(age + t)/R(age), worked as −ln(−ln R), which rises with it."""
    model, scale = fitted.model, fitted.scale

    def function(theta: Array) -> Array:
        hazard = model.cumulative_hazard(theta, (age + times) / scale)
        if age > 0:
            spent = model.cumulative_hazard(theta, np.array([age / scale]))
            hazard = np.where(np.isinf(spent), np.inf, hazard - spent)
            # Beside so great an age the further time is lost in the subtraction.
            rate = np.exp(model.log_hazard(theta, np.array([age / scale])))
            hazard = np.where(
                (times < 1e-7 * age) & np.isfinite(hazard), rate * times / scale, hazard
            )
        return -np.log(np.clip(hazard, 1e-300, 1e300))

    @np.errstate(over="ignore")
    def restore(values: Array) -> Array:
        return np.exp(-np.exp(-values))

    return Quantity("conditional" if age > 0 else "reliability", function, restore, times)
