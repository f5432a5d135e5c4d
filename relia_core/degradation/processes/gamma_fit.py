"""Maximum likelihood for the gamma process, with a wear rate for each state."""

from collections.abc import Iterator

import numpy as np
from scipy import special

from relia_core.arrays import Array
from relia_core.degradation.data import WearData
from relia_core.degradation.processes.gamma_law import GammaLaw
from relia_core.degradation.processes.law import WearFit, parameter_normals
from relia_core.errors import NoEstimateError
from relia_core.formatting import counted, listing, short
from relia_core.notes import Note

LEAST_FOR_OWN_SCALE = 3


class _Likelihood:
    """Works in (ln rate of each state, ln scale or scales, ln power), which hardly correlate."""

    def __init__(self, data: WearData, separate: bool, accelerating: bool) -> None:
        steps = data.steps
        # Wear cannot heal, so a reading below an earlier one is that level seen again.
        self.change = data.highest[steps.row] - data.highest[steps.row - 1]
        self.zero = self.change <= 1e-13 * np.abs(data.level[steps.row])
        self.present, self.state = np.unique(steps.state, return_inverse=True)
        self.scale_of = self.state if separate else np.zeros_like(self.state)
        self.rates, self.scales = len(self.present), self.scale_of.max() + 1
        self.accelerating, self.longest = accelerating, float(steps.end.max())
        self.length, self.ends = (
            steps.end - steps.start,
            np.array([steps.start, steps.end]) / self.longest,
        )
        self.resolution = float(self.change[~self.zero].min(initial=np.inf))
        self.seen = np.where(self.zero, self.resolution, self.change)
        self.log_seen = np.log(self.seen)

    def start(self) -> Array:
        rate = np.bincount(self.state, self.seen) / np.bincount(self.state, self.length)
        expected = rate[self.state] * self.length
        scale = np.bincount(self.scale_of, (self.seen - expected) ** 2) / np.bincount(
            self.scale_of, expected
        )
        return np.concatenate(
            [np.log(rate), np.log(np.maximum(scale, 1e-300)), ([0.0] if self.accelerating else [])]
        )

    def __call__(self, point: Array) -> tuple[float, Array]:
        log_scale = point[self.rates :][self.scale_of]
        load = self.length
        if self.accelerating:
            powered = self.ends ** np.exp(point[-1])
            load = self.longest * (powered[1] - powered[0])
        shape = np.exp(point[self.state] - log_scale) * load
        x, log_x = self.seen * np.exp(-log_scale), self.log_seen - log_scale
        value = shape * log_x - x - special.gammaln(shape) - self.log_seen
        by_shape, by_scale = shape * (log_x - special.digamma(shape)), x - shape
        if self.zero.any():
            a, limit = shape[self.zero], x[self.zero]

            def below(shapes: Array) -> Array:
                tail = special.gammainc(shapes, limit)
                first_term = shapes * np.log(limit) - limit - special.gammaln(shapes + 1)
                return np.where(tail > 1e-300, np.log(tail), first_term)

            by_scale[self.zero] = -np.exp((value + self.log_seen)[self.zero] - below(a))
            value[self.zero] = below(a)
            by_shape[self.zero] = (below(a * (1 + 1e-5)) - below(a * (1 - 1e-5))) / 2e-5
        gradient = [
            np.bincount(self.state, by_shape),
            np.bincount(self.scale_of, by_scale - by_shape),
        ]
        if self.accelerating:
            growth = special.xlogy(powered, powered)
            gradient.append(np.array([by_shape @ (self.longest * (growth[1] - growth[0]) / load)]))
        return float(value.sum()), np.concatenate(gradient)

    def information(self, point: Array, gradient: Array) -> Array:
        rows = np.array([gradient - self(point + step)[1] for step in 1e-6 * np.eye(len(point))])
        return (rows + rows.T) / 2e-6


@np.errstate(all="ignore")
def fit_gamma(data: WearData, *, separate: bool = False, accelerating: bool = False) -> WearFit:
    """Wear over (s, t] is Gamma(α_state (t^b − s^b), θ), with one θ or a ``separate`` one each."""
    likelihood = _Likelihood(data, separate, accelerating)
    point, steps = likelihood.start(), len(likelihood.state)
    _require_estimate(data, likelihood, point, separate)
    value, gradient = likelihood(point)
    for _ in range(100):
        curvatures, axes = np.linalg.eigh(np.nan_to_num(likelihood.information(point, gradient)))
        root = axes / np.sqrt(np.maximum(np.abs(curvatures), 1e-3))
        step = root @ (root.T @ gradient)
        if (gain := gradient @ step) < 1e-9:
            point = point + step
            break
        step /= max(1, np.abs(step).max())
        while (
            not (trial := likelihood(point + step))[0] >= value - 1e-9 * (1 + abs(value))
            and np.abs(step).max() > 1e-9
        ):
            step /= 2
        point, (value, gradient) = point + step, trial
    if not gain < 1e-3 or not np.isfinite(value):
        raise NoEstimateError(
            "The gamma process cannot be fitted to these steps. Try the Wiener process."
        )

    rates, scales = likelihood.rates, slice(likelihood.rates, likelihood.rates + likelihood.scales)
    offsets = parameter_normals(steps, len(point)) @ root.T
    # As with Student's t: the scale is estimated too low, and the rest is as unsure as it is large.
    spare = (steps - rates - accelerating) / likelihood.scales
    offsets[:, scales] += np.log(steps / likelihood.scales / spare) + 1 / spare
    widening = np.exp(offsets[:, scales].mean(axis=1, keepdims=True) / 2)
    offsets[:, :rates] *= widening
    offsets[:, scales.stop :] *= widening

    def law(points: Array) -> GammaLaw:
        rate, variance = np.full((2, len(points), len(data.states)), np.nan)
        rate[:, likelihood.present] = np.exp(points[:, :rates])
        variance[:, likelihood.present] = np.exp(points[:, :rates] + points[:, scales])
        power = np.exp(points[:, -1]) if accelerating else np.ones(len(points))
        return GammaLaw(rate, variance, power, likelihood.longest)

    draws = law(point + np.clip(offsets, -6, 6))
    notes = tuple(_gauge_notes(data, likelihood))
    return WearFit(
        data, law(point[None]), draws, value, len(point), data.highest, 0.0, separate, notes
    )


def _require_estimate(
    data: WearData, likelihood: _Likelihood, start: Array, separate: bool
) -> None:
    counts = np.bincount(likelihood.state)
    worn = np.bincount(likelihood.state, ~likelihood.zero)
    names = np.array(data.states)[likelihood.present]
    if not worn.all():
        where = f" in the state {listing(names[worn == 0])}" if worn.any() else ""
        raise NoEstimateError(
            f"The readings show no wear{where}, so the gamma process has no rate to estimate."
            + (" Try the Wiener process." if worn.any() else "")
        )
    if separate and counts.min() < LEAST_FOR_OWN_SCALE:
        raise NoEstimateError(
            f"A scale of its own takes {LEAST_FOR_OWN_SCALE} steps or more, which the state"
            f" {listing(names[counts < LEAST_FOR_OWN_SCALE])} does not have. Use one common scale."
        )
    if counts.sum() < len(start):
        raise NoEstimateError(
            f"{counted(counts.sum(), 'step')} cannot give {len(start)} parameters. Add readings, or"
            " set the states aside."
        )
    scales = start[likelihood.rates : likelihood.rates + likelihood.scales]
    if scales.min() < np.log(1e-9 * likelihood.seen.mean()):
        raise NoEstimateError(
            "The readings lie exactly on a straight line, so their scatter cannot be estimated."
            " Use the measured values, unsmoothed and with all their digits."
        )


def _gauge_notes(data: WearData, likelihood: _Likelihood) -> Iterator[Note]:
    zero, backward = likelihood.zero.sum(), (data.steps.change < 0).sum()
    if zero:
        resolution = f"{short(likelihood.resolution)} {data.wear_unit}".strip()
        yield (
            Note(
                "coarse-gauge",
                f"{counted(zero, 'reading')} showed no new"
                f" wear{f' ({backward:,} went back)' if backward else ''}."
                f" Each counts as a step below the gauge's resolution, taken to be {resolution}."
                + (
                    " With so many, the Wiener process suits these readings better."
                    if zero > len(likelihood.zero) / 4
                    else ""
                ),
            )
        )
