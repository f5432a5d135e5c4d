"""Life–stress laws: the terms in which the logarithm of life is linear."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from relia_core.arrays import Array
from relia_core.errors import DataError, ReliaError, require_choice
from relia_core.formatting import short

KELVIN_PER_EV = 11604.518
# The kelvin in one degree, and the reading at absolute zero.
TEMPERATURES = {"°C": (1.0, -273.15), "°F": (5 / 9, -459.67), "K": (1.0, 0.0)}
GENERAL = "generalised-eyring"
# The coefficients that handbooks give, with the largest that is believable.
LARGEST_KNOWN = {"activation_energy": 10, "exponent": 100}


@dataclass(frozen=True)
class Law:
    """ln(life) holds coefficient × ``term``, and ``fixed_power`` × ln(stress).

    ``written`` is the term in an equation, with '{}' for the stress.
    """

    title: str
    term: Callable[[Array], Array]
    written: str
    key: str
    label: str
    thermal: bool = False
    fixed_power: float = 0.0


def _thermal(title: str, fixed_power: float = 0.0) -> Law:
    return Law(
        title,
        lambda kelvin: KELVIN_PER_EV / kelvin,
        f"({KELVIN_PER_EV} / {{}})",
        "activation_energy",
        "Activation energy (eV)",
        thermal=True,
        fixed_power=fixed_power,
    )


LAWS = {
    "arrhenius": _thermal("Arrhenius"),
    "eyring": _thermal("Eyring", -1.0),
    GENERAL: _thermal("Generalised Eyring"),
    "power": Law("Inverse power", np.log, "ln({})", "exponent", "Exponent of stress"),
    "exponential": Law("Exponential", np.positive, "{}", "slope", "Slope of ln life"),
    "reciprocal": Law(
        "Reciprocal", np.reciprocal, "(1 / {})", "reciprocal", "Coefficient of 1/stress"
    ),
}


@dataclass(frozen=True)
class StressLaw:
    """A stress and its law. A temperature enters every law in kelvin.

    A ``known`` coefficient of the law's term is taken as exact, and not fitted.
    """

    name: str
    unit: str
    law: str
    known: float | None = None

    def __post_init__(self) -> None:
        require_choice("law", self.law, LAWS)
        if LAWS[self.law].thermal and self.unit not in TEMPERATURES:
            raise ReliaError(
                f"The {LAWS[self.law].title} law needs a temperature in °C, °F or K, but"
                f" {self.name} is in {self.unit or 'no known unit'}."
            )

    def with_known(self, size: float) -> "StressLaw":
        """With an activation energy in eV, or the power of the stress by which life falls."""
        return replace(self, known=size if LAWS[self.law].thermal else -abs(size))

    @property
    def floor(self) -> float:
        """The value that the stress must exceed for its law to hold."""
        if self.unit in TEMPERATURES:
            return TEMPERATURES[self.unit][1]
        return -np.inf if self.law == "exponential" else 0.0

    def text(self, value: float) -> str:
        """'40 °C'. Where the unit does not tell the stress, 'Load 3' or 'Salt 5 %'."""
        name = self.name if self.unit in ("", "%") else ""
        return f"{name} {short(value)} {self.unit}".strip()

    def absolute(self, values: Array) -> Array:
        """The values as the law takes them."""
        if (wrong := ~((values > self.floor) & np.isfinite(values))).any():
            raise DataError(
                f"The {LAWS[self.law].title} law needs {self.name} to be a number above"
                f" {short(self.floor)}, not {short(values[wrong][0])}."
                + (" The exponential law takes any value." if self.floor == 0 else "")
            )
        size, zero = TEMPERATURES.get(self.unit, (1.0, 0.0))
        return size * (values - zero)

    def term(self, values: Array) -> Array:
        """The values on the scale on which the law is a straight line."""
        return LAWS[self.law].term(self.absolute(values))


@dataclass(frozen=True)
class Relation:
    """The laws of one or two stresses together. Conditions have a column for each stress."""

    stresses: tuple[StressLaw, ...]

    def __post_init__(self) -> None:
        if not 1 <= len(self.stresses) <= 2:
            raise ReliaError(f"A study takes one or two stresses, not {len(self.stresses)}.")
        laws = [stress.law for stress in self.stresses]
        if GENERAL in laws and (len(laws) == 1 or laws.count(GENERAL) == 2):
            raise ReliaError("The generalised Eyring law needs a temperature and one other stress.")
        if GENERAL in laws and self.known:
            raise ReliaError("The generalised Eyring law takes no known coefficient.")

    @property
    def title(self) -> str:
        """'Arrhenius × Inverse power'."""
        return " × ".join(LAWS[stress.law].title for stress in self.stresses)

    @property
    def labels(self) -> dict[str, str]:
        """The key and the label of each term's coefficient."""
        labels, two = {}, len(self.stresses) > 1
        for place, stress in enumerate(self.stresses, 1):
            law = LAWS[stress.law]
            if stress.known is None:
                labels[self.key(place - 1)] = law.label + (f", {stress.name}" if two else "")
        if any(stress.law == GENERAL for stress in self.stresses):
            labels |= {"temperature_power": "Power of temperature", "interaction": "Interaction"}
        return labels

    @property
    def known(self) -> dict[str, float]:
        """The coefficients that are given, by their keys."""
        given = enumerate(stress.known for stress in self.stresses)
        return {self.key(place): value for place, value in given if value is not None}

    def key(self, place: int) -> str:
        """That of one stress's coefficient."""
        return LAWS[self.stresses[place].law].key + (
            f"_{place + 1}" if len(self.stresses) > 1 else ""
        )

    def text(self, condition: ArrayLike) -> str:
        """'40 °C, 230 V'."""
        return ", ".join(map(StressLaw.text, self.stresses, np.asarray(condition)))

    def terms(self, conditions: ArrayLike) -> tuple[Array, Array]:
        """A row of terms for each condition, and the part of ln(life) that has no coefficient."""
        values = np.atleast_2d(np.asarray(conditions, dtype=float)).T
        terms = list(map(StressLaw.term, self.stresses, values))
        offset = np.zeros(values.shape[1])
        for stress, own in zip(self.stresses, values, strict=True):
            if power := LAWS[stress.law].fixed_power:
                offset += power * np.log(stress.absolute(own))
            if stress.law == GENERAL:
                terms += [np.log(stress.absolute(own)), terms[0] * terms[1] / KELVIN_PER_EV]
        for place, stress in reversed(list(enumerate(self.stresses))):
            if stress.known is not None:
                offset += stress.known * terms.pop(place)
        return np.reshape(terms, (len(terms), len(offset))).T, offset
