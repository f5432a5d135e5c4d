"""The life distributions. Each is a small definition that the shared engine fits."""

from relia_core.life.models.base import Model
from relia_core.life.models.log_location_scale import Exponential, Lognormal, Weibull

MODELS: dict[str, Model] = {model.name: model for model in (Weibull(), Lognormal(), Exponential())}
