"""Bounds on a rank-regression line, from the simulated errors of that same regression."""

import numpy as np

from relia_core.life.bounds.base import Cloud
from relia_core.life.checks.simulation import standard_samples
from relia_core.life.engine.regression import line
from relia_core.life.engine.solution import Solution
from relia_core.life.models.log_location_scale import LogLocationScale


class Pivotal(Cloud):
    """(μ̂ − μ)/σ̂ and σ̂/σ do not depend on μ and σ, so standard samples give their distribution."""

    title = "pivotal simulation"

    def __init__(self, solution: Solution) -> None:
        super().__init__(solution)
        model, theta = solution.model, solution.distribution.theta
        assert isinstance(model, LogLocationScale)
        samples, heights, _ = standard_samples(model.family, solution)
        # Errors fall as the root of the failures, where fewer were simulated than seen.
        shrink = np.sqrt(len(heights) / solution.data.failures)
        if model.sigma is None:
            location, ratio, _ = line(samples, heights, np.ones(len(heights)), solution.method)
            log_sigma = theta[1] - shrink * np.log(ratio)
            location = theta[0] - shrink * location * np.exp(log_sigma)
            # A threshold t0, if there is one, stays as it was found.
            self.thetas = np.array(np.broadcast_arrays(location, log_sigma, *theta[2:]))
        else:
            self.thetas = theta[:, None] - shrink * model.sigma * (samples - heights).mean(axis=1)
        self.weight = np.ones(len(samples))
