"""Maximum likelihood for ln t = terms · coefficients + σz, with analytic derivatives.

A life fit has one constant term; an accelerated test adds a column for each stress term. The
search runs in b = 1/σ and γ = coefficients/σ, where z = b ln t − terms · γ is linear. Without
truncation the log-likelihood is concave there, so Newton's method finds the one maximum and
needs no starting values.
"""

from dataclasses import dataclass

import numpy as np

from relia_core.arrays import Array
from relia_core.errors import NoShapeError
from relia_core.life.engine.likelihood import Observations, ObservedRows, log_fraction
from relia_core.life.models.families import Family

_MOST_STEPS = 200


@dataclass(frozen=True, eq=False)
class Maximum:
    """The working parameters at a maximum, and the inverse of the observed information there."""

    theta: Array
    covariance: Array
    log_likelihood: float


class LinearLikelihood:
    """The log-likelihood, its gradient and its Hessian at a point (γ, b)."""

    def __init__(self, family: Family, observed: Observations, terms: Array | None) -> None:
        self.family, self.observed = family, observed

        def design(rows: ObservedRows, time: Array) -> Array:
            own = np.ones((len(time), 1)) if terms is None else terms[rows.index]
            return np.column_stack([-own, np.log(time)])

        self.exact, self.right, self.left, self.entry = (
            design(rows, rows.time)
            for rows in (observed.exact, observed.right, observed.left, observed.entry)
        )
        self.start, self.end = (design(observed.interval, end) for end in observed.interval.time.T)
        self.failures = observed.exact.weight.sum()
        self.constant = -observed.exact.weight @ (self.exact[:, -1] + np.log(observed.scale))

    @np.errstate(all="ignore")
    def __call__(self, point: Array) -> tuple[float, Array, Array]:
        family, observed = self.family, self.observed
        value = self.constant + self.failures * np.log(point[-1])
        gradient, hessian = np.zeros(len(point)), np.zeros((len(point), len(point)))
        gradient[-1] = self.failures / point[-1]
        hessian[-1, -1] = -self.failures / point[-1] ** 2

        def add(design: Array, weight: Array, first: Array, second: Array) -> None:
            gradient[:] += (weight * first) @ design
            hessian[:] += (design.T * (weight * second)) @ design

        def add_end(design: Array, weight: Array, log_mass: Array, sign: int) -> Array:
            """One end of a range of z whose probability is exp(log_mass)."""
            z = design @ point
            ratio = sign * np.exp(family.log_hazard(z) - family.cumulative_hazard(z) - log_mass)
            second = np.where(ratio == 0, 0, ratio * (family.slope(z) - ratio))
            add(design, weight, ratio, second)
            return ratio

        z, weight = self.exact @ point, observed.exact.weight
        value += weight @ (family.log_hazard(z) - family.cumulative_hazard(z))
        add(self.exact, weight, family.slope(z), family.curvature(z))

        for design, weight in (
            (self.right, observed.right.weight),
            (self.entry, -observed.entry.weight),
        ):
            z = design @ point
            hazard = np.exp(family.log_hazard(z))
            value -= weight @ family.cumulative_hazard(z)
            add(design, weight, -hazard, -hazard * (hazard + family.slope(z)))

        if len(weight := observed.left.weight):
            log_mass = log_fraction(family.cumulative_hazard(self.left @ point))
            value += weight @ log_mass
            add_end(self.left, weight, log_mass, 1)

        if len(weight := observed.interval.weight):
            before = family.cumulative_hazard(self.start @ point)
            log_mass = log_fraction(family.cumulative_hazard(self.end @ point) - before) - before
            value += weight @ log_mass
            at_start = add_end(self.start, weight, log_mass, -1)
            at_end = add_end(self.end, weight, log_mass, 1)
            cross = (self.start.T * (weight * at_start * at_end)) @ self.end
            hessian -= cross + cross.T
        return float(value), gradient, hessian


def maximise(
    family: Family, observed: Observations, terms: Array | None = None, sigma: float | None = None
) -> Maximum:
    """Fit theta = (coefficients, ln σ); the coefficients alone where ``sigma`` is given.

    ``terms`` has a row for each row of the data and a first column of ones. Centre and scale
    its other columns.
    """
    likelihood = LinearLikelihood(family, observed, terms)
    point = _first_guess(family, observed, likelihood.exact.shape[1], sigma)
    free = len(point) - (sigma is not None)
    value, gradient, hessian = likelihood(point)
    for _ in range(_MOST_STEPS):
        if not np.isfinite(hessian).all():
            break
        # Equal diagonals keep the eigenvalues accurate when b is very large or very small.
        units = np.sqrt(np.abs(np.diag(hessian)[:free])) + 1e-150
        curvatures, axes = np.linalg.eigh(-hessian[:free, :free] / np.outer(units, units))
        # Truncation can bend the surface the wrong way; absolute values keep the step uphill.
        inverse = (axes / np.maximum(np.abs(curvatures), 1e-14)) @ axes.T / np.outer(units, units)
        step = np.zeros_like(point)
        step[:free] = inverse @ gradient[:free]
        gain, noise = gradient @ step, 1e-13 * (1 + abs(value))
        if gain < noise and np.abs(step / (1 + np.abs(point))).max() < 1e-6:
            if curvatures[0] < 1e-12:
                break
            return _in_user_terms(point + step, inverse, value)
        for _ in range(80):
            trial = likelihood(point + step) if point[-1] + step[-1] > 0 else None
            if trial and np.isfinite(trial[0]) and trial[0] >= value - 1e3 * noise:
                point, (value, gradient, hessian) = point + step, trial
                break
            step /= 2
        else:
            break
    raise NoShapeError(
        "The likelihood has no finite maximum for this data: it keeps rising as the parameters"
        " run off to zero or infinity. The lives say too little about how the failure rate"
        " changes with age. Add units watched from new or more inspections, or assume a shape"
        " (Weibayes, or the exponential model)."
    )


def _first_guess(family: Family, observed: Observations, size: int, sigma: float | None) -> Array:
    lives = observed.kinds[:4]
    logs = np.concatenate([np.log(rows.time).ravel() for rows in lives])
    point = np.zeros(size)
    point[-1] = 1 / sigma if sigma else 4 / max(np.ptp(logs), 1e-12)
    # Put the longest life at the height that the failed share suggests, so no term overflows.
    units = sum(rows.weight.sum() for rows in lives)
    share = (units - observed.right.weight.sum()) / (units + 1)
    point[0] = point[-1] * logs.max() - family.quantile(np.array(min(share, 0.9)))
    return point


def _in_user_terms(point: Array, covariance: Array, value: float) -> Maximum:
    free, slope = len(covariance), point[-1]
    theta = np.append(point[:-1] / slope, -np.log(slope))
    jacobian = np.eye(len(point)) / slope
    jacobian[:, -1] = np.append(-theta[:-1], -1) / slope
    jacobian = jacobian[:free, :free]
    return Maximum(theta[:free], jacobian @ covariance @ jacobian.T, value)
