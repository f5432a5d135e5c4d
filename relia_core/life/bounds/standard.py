"""The two kinds of bounds that IEC 61649 gives: Bain–Engelhardt's, and the beta-binomial."""

import numpy as np
from scipy import special

from relia_core.arrays import Array
from relia_core.errors import ReliaError
from relia_core.life.bounds.base import Bounds
from relia_core.life.empirical.ranks import rank_quantile
from relia_core.life.engine.quantities import Quantity
from relia_core.life.engine.solution import Solution


class BainEngelhardt(Bounds):
    """Approximations for the maximum-likelihood Weibull of a singly censored sample."""

    title = "IEC 61649 (Bain–Engelhardt)"

    def __init__(self, solution: Solution) -> None:
        super().__init__(solution)
        data = solution.data
        for met, need in (
            (solution.model.name == "weibull", "the two-parameter Weibull"),
            (solution.method == "mle", "maximum likelihood"),
            (data.is_singly_censored, "exact failure times with no suspension before the last"),
            (data.failures >= 10, "10 failures or more"),
        ):
            if not met:
                raise ReliaError(f"The standard's bounds need {need}. Use the automatic bounds.")
        self.r, self.n = data.failures, data.units
        q = self.r / self.n
        self.a4 = 0.49 * q - 0.134 + 0.622 / q
        self.a5 = 0.2445 * (1.78 - q) * (2.25 + q)
        self.a6 = 0.029 - 1.083 * np.log(1.325 * q)

    def covers(self, quantity: Quantity) -> bool:
        return quantity.kind in ("beta", "eta", "b_life", "reliability")

    @np.errstate(all="ignore")
    def limits(self, quantity: Quantity, tail: float) -> tuple[Array, Array]:
        r, n, theta = self.r, self.n, self.solution.maximum.theta
        centre, sigma = quantity(theta[:, None])[0], np.exp(theta[1])
        # The first row gives the lower bounds, and the second the upper.
        tails = np.array([[tail], [1 - tail]])
        x = -special.ndtri(tails)
        if quantity.kind == "beta":
            c = 2.14628 - 1.361119 * r / n
            chi_square = special.chdtri((r - 1) * c, 1 - tails)
            shift = np.log(chi_square / (r * c)) / (1 + (r / n) ** 2)
        elif quantity.kind == "reliability":
            shift = -x * np.sqrt((self.a4 + centre**2 * self.a5 - 2 * centre * self.a6) / r)
        elif quantity.kind == "eta" and r == n:
            shift = 1.053 * special.stdtrit(n - 1, tails) * sigma / np.sqrt(n - 1)
        else:
            h = np.log(-np.log1p(-quantity.at)) if quantity.kind == "b_life" else 0.0
            shift = -sigma * (self._delta(x, h) + h)
        lower, upper = centre + shift
        return lower, upper

    def _delta(self, x: Array, h: Array | float) -> Array:
        r, a4, a5, a6 = self.r, self.a4, self.a5, self.a6
        root = np.sqrt((a6**2 - a4 * a5) * x**2 + r * a4 + 2 * r * h * a6 + r * a5 * h**2)
        return np.where(r > a5 * x**2, (-a6 * x**2 - r * h + x * root) / (r - a5 * x**2), np.nan)


class BetaBinomial(Bounds):
    """The 5 % and 95 % ranks, laid around the fitted line. They end where the ranks end."""

    title = "beta-binomial"

    def __init__(self, solution: Solution) -> None:
        super().__init__(solution)
        if not solution.data.is_rankable:
            raise ReliaError(
                "Beta-binomial bounds rest on ranks, which intervals and late entry do not have."
                " Use the automatic bounds."
            )
        self.units, self.highest = solution.data.units, solution.positions.fraction[-1]

    def covers(self, quantity: Quantity) -> bool:
        if quantity.kind not in ("b_life", "reliability"):
            return False
        # A curve is drawn as far as the ranks reach. One value beyond them gets other bounds.
        return len(quantity.at) > 1 or bool(self._fractions(quantity)[0] <= self.highest)

    @np.errstate(all="ignore")
    def limits(self, quantity: Quantity, tail: float) -> tuple[Array, Array]:
        fitted, fraction = self.solution.distribution, self._fractions(quantity)
        rank = np.where(fraction <= self.highest, fraction * (self.units + 0.4) + 0.3, np.nan)
        few, many = (rank_quantile(rank, self.units, share) for share in (tail, 1 - tail))
        if quantity.kind == "b_life":
            return fitted.model.quantile(fitted.theta, few), fitted.model.quantile(
                fitted.theta, many
            )
        return -np.log(-np.log1p(-many)), -np.log(-np.log1p(-few))

    def _fractions(self, quantity: Quantity) -> Array:
        is_life = quantity.kind == "b_life"
        return quantity.at if is_life else self.solution.distribution.unreliability(quantity.at)
