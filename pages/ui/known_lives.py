"""The fits that a visitor has made, for use on other pages."""

from pages.ui.study.state import work
from relia_core.life.result import LifeFit
from relia_core.tables.system_table import KnownLife


def known_lives() -> dict[str, KnownLife]:
    """By name, in the order in which they were made."""
    return work().handed_on.lives


def keep_life(name: str, fit: LifeFit) -> None:
    """Offer a two-parameter Weibull or an exponential, in place of the last fit of that data."""
    if fit.model in ("weibull", "exponential"):
        found = fit.parameters
        known_lives()[name] = KnownLife(
            found.get("beta", 1.0), found["eta"], fit.data.unit, fit.data.failures
        )
