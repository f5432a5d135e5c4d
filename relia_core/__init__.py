"""Relia's computations. The names in ``__all__`` are public; everything else is internal."""

from relia_core.errors import DataError, NoEstimateError, ReliaError
from relia_core.life.data import LifeData
from relia_core.life.fitting import fit_life
from relia_core.life.result import Estimate, LifeFit
from relia_core.version import __version__

__all__ = [
    "DataError",
    "Estimate",
    "LifeData",
    "LifeFit",
    "NoEstimateError",
    "ReliaError",
    "__version__",
    "fit_life",
]
