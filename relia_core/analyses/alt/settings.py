"""The settings of the accelerated test."""

from relia_core.alt.fitting import ALT_MODELS
from relia_core.alt.laws import LAWS, TEMPERATURES
from relia_core.alt.result import ALT_BOUNDS
from relia_core.answers.settings import Choice, Flag, Number, Slider
from relia_core.life.models.registry import MODELS

LAW = Choice[str](
    "accelerated.law",
    "Law for {}",
    options={name: law.title for name, law in LAWS.items()},
    place="sidebar",
    help="Arrhenius suits temperature. Inverse power suits voltage, load and pressure.",
)
DEGREES = Choice(
    "accelerated.degrees", "{} is in", "°C", list(TEMPERATURES), all_in_view=True, place="sidebar"
)
MODEL = Choice(
    "accelerated.model",
    "Distribution",
    "weibull",
    {name: MODELS[name].title for name in ALT_MODELS},
    place="sidebar",
)
KIND_OF_BOUNDS = Choice[str](
    "alt.bounds",
    "Bounds",
    options=ALT_BOUNDS,
    place="expert",
    help="Automatic holds its confidence even with few failures.",
)
LEAST_SQUARES = Flag(
    "alt.least squares",
    "Least squares on ln t",
    place="expert",
    help="For tests in which every unit failed. It implies the lognormal distribution.",
)
KNOWN = Number[float | None](
    "accelerated.known",
    "Known {}",
    None,
    0.001,
    100.0,
    0.1,
    placeholder="Fitted",
    place="expert",
    help="From a handbook or an earlier test, and taken as exact. With it, a test at one level"
    " gives an answer. Life falls as the stress to the power of the exponent.",
)
USE = Number[float | None]("accelerated.use", "{} in use", None, -1e15, 1e15, 1.0)
WHAT_IF = Slider[float]("accelerated.what-if", "What if: {}", place="beside")
PLOT_AGAINST = Choice[int](
    "accelerated.plot against", "Plot against", all_in_view=True, place="beside"
)
AGE = Number[float]("accelerated.age", "Age", least=1e-9, most=1e15)
PERCENT_AT_AGE = Number("alt.percent at age", "Percent failed", 10.0, 0.001, 99.9, 1.0)
REQUIRED_LIFE = Number[float]("accelerated.required life", "Required life", least=1e-9, most=1e15)
PERCENT_REQUIRED = Number("alt.percent required", "Percent failed", 10.0, 0.001, 99.9, 1.0)
LIMITED_STRESS = Choice[int]("accelerated.limited stress", "Stress to limit", all_in_view=True)
