"""What the accelerated-test page hands on to other pages."""

from functools import partial

import numpy as np

from pages.ui.alt.inputs import TESTS, relation_of
from pages.ui.known_lives import known_lives
from pages.ui.memory import remember
from pages.ui.reading.panel import read_unseen
from pages.ui.study.state import work
from relia_core.alt.fitting import fit_alt
from relia_core.alt.laws import Relation
from relia_core.alt.result import AltFit
from relia_core.arrays import Array
from relia_core.errors import ReliaError
from relia_core.study.content import Acceleration
from relia_core.tables.alt.reader import AltReading, read_study
from relia_core.tables.system_table import KnownLife


def fitted(read: AltReading, relation: Relation, model: str, method: str) -> AltFit:
    """The fit, made once for all pages."""
    fit = partial(fit_alt, read.study, relation, model, method)
    return remember("alt fit", (read, relation, model, method), fit, "Fitting…")


def publish(name: str, fit: AltFit, how: Acceleration) -> None:
    """Offer a test's factors and, if it is a Weibull or an exponential, its life at use."""
    life, name = fit.at(np.array(how.use)), f"{name}, at use stress"
    work().handed_on.acceleration = how
    eta, data = life.quantile(-np.expm1(-1)), fit.study.data
    if fit.model.name in ("weibull", "exponential") and 0 < eta < np.inf:
        beta = fit.value(fit.parameter("beta"))[0] if fit.model.name == "weibull" else 1
        known_lives()[name] = KnownLife(float(beta), float(eta), data.unit, data.failures)
    else:
        known_lives().pop(name, None)


def handed_on_test() -> tuple[AltFit, Array]:
    """The test as its page last showed it, and its use condition."""
    how, read = work().handed_on.acceleration, read_unseen(TESTS, read_study)
    if how is None or len(how.laws) != len(read.stresses):
        raise ReliaError("Open the page 'Accelerated test' first.")
    return fitted(read, relation_of(read, how.laws), how.model, how.method), np.array(how.use)
