"""Every life distribution that a user can choose, by its name."""

from relia_core.life.models.base import Model
from relia_core.life.models.classic import Gamma, Normal
from relia_core.life.models.hazard_sum import ADDITIVE, BATHTUB, COMPETING, MODIFIED
from relia_core.life.models.log_location_scale import Exponential, Lognormal, Weibull
from relia_core.life.models.log_logistic import LogLogistic
from relia_core.life.models.mixtures import CompetingRiskMixture, LimitedPopulation, Mixture
from relia_core.life.models.threshold import ThresholdWeibull

MODELS: dict[str, Model] = {
    model.name: model
    for model in (
        Weibull(),
        ThresholdWeibull(),
        Lognormal(),
        LogLogistic(),
        Exponential(),
        Gamma(),
        Normal(),
        COMPETING,
        Mixture(),
        CompetingRiskMixture(),
        LimitedPopulation(),
        ADDITIVE,
        MODIFIED,
        BATHTUB,
    )
}
