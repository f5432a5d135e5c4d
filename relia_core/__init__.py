"""Relia's computations. The names in ``__all__`` are public; everything else is internal."""

import importlib
from typing import TYPE_CHECKING, Any

from relia_core.errors import DataError, NoEstimateError, ReliaError
from relia_core.life.data import LifeData
from relia_core.life.fitting import fit_life
from relia_core.life.result import Estimate, LifeFit
from relia_core.version import __version__

if TYPE_CHECKING:
    from relia_core.api.accelerated import fit_alt
    from relia_core.api.charts import control_chart
    from relia_core.api.lives import plan_replacement
    from relia_core.api.reading import read_lives, read_stresses, read_wear
    from relia_core.api.systems import System
    from relia_core.api.wear import fit_wear

__all__ = [
    "DataError",
    "Estimate",
    "LifeData",
    "LifeFit",
    "NoEstimateError",
    "ReliaError",
    "System",
    "__version__",
    "control_chart",
    "fit_alt",
    "fit_life",
    "fit_wear",
    "plan_replacement",
    "read_lives",
    "read_stresses",
    "read_wear",
]
# These need pandas and Plotly, which would slow every command's start, so they load on first use.
_MODULES = {
    "System": "systems",
    "control_chart": "charts",
    "fit_alt": "accelerated",
    "fit_wear": "wear",
    "plan_replacement": "lives",
    "read_lives": "reading",
    "read_stresses": "reading",
    "read_wear": "reading",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module 'relia_core' has no attribute '{name}'")
    return getattr(importlib.import_module(f"relia_core.api.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
