"""The gamma and Wiener processes as wear models."""

from abc import abstractmethod
from functools import cached_property, partial
from typing import ClassVar

import numpy as np

from relia_core.arrays import Array
from relia_core.degradation.data import WearData
from relia_core.degradation.model import StateRate, WearModel
from relia_core.degradation.processes.cases import Cases
from relia_core.degradation.processes.checks import (
    POOR_FIT,
    WearChecks,
    against,
    check_gamma,
    units_test,
    wear_doubts,
)
from relia_core.degradation.processes.forecast import ProcessLife
from relia_core.degradation.processes.gamma_fit import fit_gamma
from relia_core.degradation.processes.law import WearFit
from relia_core.degradation.scenarios import Scenario, future_states
from relia_core.formatting import counted, level, number, p_value, short, with_unit
from relia_core.notes import Note


class ProcessModel(WearModel):
    """All units share one process, with a rate for each state. Every reading is taken as it is."""

    title: ClassVar[str]
    usual_future = "mix"

    def __init__(self, fit: WearFit) -> None:
        self.fit, self.data = fit, fit.data
        self.log_likelihood, self.age_power = fit.log_likelihood, float(fit.law.power[0])

    @abstractmethod
    def _check(self) -> WearChecks: ...

    @abstractmethod
    def _scales(self) -> Array:
        """Each state's gamma scale, or NaN."""

    @cached_property
    def checks(self) -> WearChecks:
        """The tests of the fit, which take several more fits."""
        return self._check()

    def life_left(self, rows: Array, levels: Array | None, scenario: Scenario) -> ProcessLife:
        assert levels is not None
        fit, data = self.fit, self.data
        chances, schedule = future_states(data, rows, scenario)
        gap = levels - fit.level[rows]
        cases = Cases(gap, data.time[rows], chances, data.interval, schedule, fit.level_error)
        return ProcessLife(fit.law, fit.draws, cases)

    def level_at(self, rows: Array) -> Array:
        return self.fit.level[rows]

    def set_aside(self) -> Array:
        return np.zeros_like(self.data.wild)

    def finding(self) -> str:
        return ""

    def method(self) -> str:
        fit, data, parts = self.fit, self.data, [self.title]
        if len(data.states) > 1:
            parts.append("a rate for each state")
        if fit.separate:
            parts.append("a scale for each state")
        if not fit.is_steady:
            parts.append(f"wear as age to the power {number(self.age_power, 3)}")
        steps = f"{counted(len(data.steps.row), 'step')} of {counted(len(data.names), 'unit')}"
        return (
            f"{', '.join(parts)}, fitted to {steps}. The interval and the risks include the"
            " uncertainty of the rates."
        )

    def doubts(self) -> tuple[Note, ...]:
        return tuple(wear_doubts(self.fit, self.checks))

    def step_scores(self) -> Array | None:
        return self.checks.scores

    def state_rates(self) -> list[StateRate]:
        law, scales = self.fit.law, self._scales()
        size = law.time_scale ** (1 - self.age_power)
        columns = (law.rate[0] * size, law.variance[0] * size, law.rate[0] / scales * size, scales)
        steps = self.data.steps_in_state.tolist()
        return list(map(StateRate, self.data.states, steps, *(one.tolist() for one in columns)))

    def evidence(self, confidence: float) -> list[dict[str, list[str]]]:
        return [self._rates_table(confidence), self._checks_table()]

    def _rates_table(self, confidence: float) -> dict[str, list[str]]:
        fit, data, records = self.fit, self.data, self.state_rates()
        point, draws = (
            law.rate * law.load(np.zeros(1), np.array([data.interval]))
            for law in (fit.law, fit.draws)
        )
        lower, upper = np.quantile(draws, [(1 - confidence) / 2, (1 + confidence) / 2], axis=0)
        first = "" if fit.is_steady else "the first "
        title = f"Wear in {first}{short(data.interval, 4)} {data.time_unit}".strip()
        columns = {
            "State": list(data.states),
            "Steps": [f"{record.steps:,}" for record in records],
            with_unit(title, data.wear_unit): [number(value, 3) for value in point[0]],
            f"{level(confidence)} bounds": [
                f"{number(a, 3)} to {number(b, 3)}" for a, b in zip(lower, upper, strict=True)
            ],
        }
        if not np.isnan(self._scales()).all():
            columns["Shape per unit of time"] = [number(record.shape_rate) for record in records]
            columns["Scale"] = [number(record.scale) for record in records]
        return columns

    def _checks_table(self) -> dict[str, list[str]]:
        checks = self.checks
        rows = {
            question: f"{'Yes' if test.p_value < 0.05 else 'Not clearly'} ({p_value(test.p_value)})"
            for question, test in (
                ("Do the states wear at different rates?", checks.states),
                ("Do they need separate scales?", checks.scales),
                ("Does the rate change with age?", checks.acceleration),
                ("Do the units wear at different rates?", checks.units),
            )
            if test
        }
        if (statistic := checks.anderson_darling) is not None:
            answer = "Yes" if statistic > POOR_FIT else "Not clearly"
            rows["Do the steps scatter unlike the model?"] = (
                f"{answer} (Anderson–Darling {number(statistic, 2)})"
            )
        return {"Check": list(rows), "Answer": list(rows.values())}


class GammaModel(ProcessModel):
    """Wear that only rises, in independent gamma steps."""

    name, title = "gamma", "Gamma process"

    def __init__(self, data: WearData, *, separate: bool, accelerating: bool) -> None:
        super().__init__(fit_gamma(data, separate=separate, accelerating=accelerating))

    def _check(self) -> WearChecks:
        return check_gamma(self.fit)

    def _scales(self) -> Array:
        return self.fit.law.variance[0] / self.fit.law.rate[0]


class WienerModel(ProcessModel):
    """Steady wear with normal steps, read through a noisy gauge."""

    name, title = "wiener", "Wiener process"

    def __init__(self, data: WearData) -> None:
        # scipy.linalg is slow to import, and most readings never need it.
        from relia_core.degradation.processes.wiener_fit import fit_wiener

        self._fitter = fit_wiener
        super().__init__(fit_wiener(data))

    def _check(self) -> WearChecks:
        fit, data, states = self.fit, self.data, None
        if np.count_nonzero(data.steps_in_state) > 1:
            states = against(fit, partial(self._fitter, data.without_states()))
        trend = against(fit, partial(self._fitter, data, trend=True))
        return WearChecks(states, None, trend, units_test(fit, noisy_gauge=True), None, None)

    def _scales(self) -> Array:
        return np.full(len(self.data.states), np.nan)
