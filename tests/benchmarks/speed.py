"""Time the main jobs on simulated data: python -m tests.benchmarks.speed [GROUP ...]"""

import io
import subprocess
import sys
import tempfile
import timeit
import tracemalloc
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from relia_core import LifeData, fit_life
from relia_core.alt.checks import check_levels
from relia_core.alt.fitting import fit_alt
from relia_core.alt.laws import Relation
from relia_core.analyses.alt.words import alt_summary
from relia_core.analyses.monitor.words import monitor_summary
from relia_core.degradation.backtest import backtest
from relia_core.degradation.fitting import fit_wear
from relia_core.degradation.outlook import (
    ForecastTerms,
    by_risk,
    fleet_outlook,
    forecast_unit,
    reliability_curves,
)
from relia_core.degradation.scenarios import Scenario
from relia_core.degradation.states.stress_mix import StressMix
from relia_core.degradation.stresses.limits import life_against_limit, limit_on
from relia_core.degradation.threshold import Threshold
from relia_core.examples import ALT_EXAMPLES
from relia_core.formatting import short
from relia_core.life.comparing.ranking import HAZARD_MODELS, LIFE_MODELS, compare
from relia_core.life.result import Confidence
from relia_core.maintenance.components import rank_components
from relia_core.monitoring.chart import CHARTS
from relia_core.monitoring.joint.chart import KINDS
from relia_core.monitoring.log import StressLog
from relia_core.monitoring.states import Harm
from relia_core.systems.design import allocate, frontier, group_options
from relia_core.systems.group import Group, Unit
from relia_core.systems.system import BlockSystem
from relia_core.tables.alt.reader import StressColumn, read_study
from relia_core.tables.options import ReadOptions
from relia_core.tables.table import read_table
from tests.benchmarks.fleets import Wear, simulate_wear
from tests.benchmarks.sensors import wander
from tests.support import EXAMPLES, WORKED, read, read_stress, read_worn, simulated, watched


def best(job, repeat=5):
    """The fastest of several runs, in seconds."""
    job()
    return min(timeit.repeat(job, number=1, repeat=repeat))


def fits():
    def seconds(data, method):
        return timeit.timeit(lambda: fit_life(data, method=method).b_life(0.1), number=1)

    for size in (30, 1000):
        for method in ("mle", "rrx"):
            # A new sample for each run, since the bounds keep a table for each number of failures.
            times = [seconds(simulated(seed, size), method) for seed in range(7)]
            yield f"Fit by `{method}` and `auto` bounds on B10, {size:,} rows", np.median(times), ""


def five_parameters():
    rng = np.random.default_rng(1)
    life = np.minimum(500 * rng.weibull(0.6, 100), 100 * rng.weibull(5, 100))
    data = LifeData.from_arrays(np.minimum(life, 110), life < 110)
    for model in ("bathtub", "mixture", "competing-risk-mixture"):
        yield f"`{model}` fit, 100 rows", best(lambda model=model: fit_life(data, model)), ""


def comparing():
    data = simulated(1, 1_000_000)
    for name, models in (
        ("*Compare distributions*", LIFE_MODELS),
        ("The hazard models", HAZARD_MODELS),
    ):
        # A new copy for each run, since the data keeps its sorted and condensed forms.
        seconds = best(lambda models=models: compare(replace(data), models), 2)
        yield f"{name}, 1,000,000 lives", seconds, ""


def groups():
    def seconds(count):
        life = 100 * np.random.default_rng(1).weibull(2, 20 * count)
        frame = pd.DataFrame(
            {
                "Part": np.char.add("P-", np.repeat(np.arange(count), 20).astype(str)),
                "Hours": np.minimum(life, 120).round(2),
                "Status": np.where(life < 120, "F", "S"),
            }
        )
        with tempfile.TemporaryDirectory() as folder:
            frame.to_csv(file := Path(folder) / "lives.csv", index=False)
            command = [Path(sys.executable).with_name("relia"), "fit", file, "--by", "Part"]
            return best(partial(subprocess.run, command, check=True, capture_output=True), 3)

    many = seconds(1000)
    yield (
        "`relia fit --by`, start to end: 1,000 groups of 20 lives, on both cores",
        many,
        f"{many / seconds(1):.1f} × that of one group",
    )


def reading():
    data = simulated(1, 1_000_000)
    frame = pd.DataFrame(
        {"Hours": data.time.round(2) + 1, "Status": np.where(data.failed, "F", "S")}
    )
    for name, style in (
        ("plain", {}),
        ("semicolons, decimal commas", {"sep": ";", "decimal": ","}),
    ):
        content = frame.to_csv(index=False, **style).encode()
        jobs = partial(read, content), lambda c=content, s=style: pd.read_csv(io.BytesIO(c), **s)
        # In turns, so that both meet the same load on the machine.
        ours, theirs = np.median([[best(job, 1) for job in jobs] for _ in range(7)], axis=0)
        yield (
            f"CSV to lives, 1,000,000 rows, {name}",
            ours,
            f"{ours / theirs:.1f} × `pandas.read_csv`",
        )


def work_orders():
    def fit(content):
        return fit_life(read(content, until="2025-01-01").data)

    rng, count = np.random.default_rng(1), 500_000
    minutes = rng.integers(0, 10 * 365 * 1440, count).astype("timedelta64[m]")
    frame = pd.DataFrame(
        {
            "Order": 4_000_000 + np.arange(count),
            "Date": np.datetime64("2015-01-01") + minutes,
            "Asset": np.char.add("P-", rng.integers(0, 5000, count).astype(str)),
            "Component": rng.choice(["Seal", "Bearing", "Impeller", "Coupling"], count),
            "Type": rng.choice(["Breakdown", "Inspection", "Preventive replacement"], count),
            "Cost": rng.gamma(2, 500, count).round(2),
        }
    )
    for name, style in (("ISO dates", None), ("dates with the day first", "%d.%m.%Y %H:%M")):
        content = frame.to_csv(index=False, date_format=style).encode()
        yield (
            f"A log of 500,000 orders from CSV to its fit, {name}",
            best(partial(fit, content), 2),
            "",
        )


def monitoring():
    rng = np.random.default_rng(1)
    values = rng.normal(size=(1_000_000, 5))
    values[900_000:, 2] += 4

    def judge(kind):
        return watched(StressLog.from_arrays(values), span=(0, 99_999), chart=kind).states.shares

    for kind in KINDS:
        title = f"{CHARTS[kind]}: 1,000,000 readings of 5 stresses to states"
        yield title, best(partial(judge, kind), 3), ""


def year_of_minutes():
    """From the readings to the answer, with the proposed baseline and its held-out false alarms."""

    def answer(values):
        days = 20_000 + np.arange(len(values)) / 1440
        watch = watched(replace(StressLog.from_arrays(values), time=days, time_unit="date"))
        return monitor_summary(watch, watch.states)

    for title, minutes, stresses, step in (
        ("A year of minutes of 20 stresses, healthy", 525_600, 20, 0),
        ("The same with a step", 525_600, 20, 6),
        ("5,000 readings of 200 stresses", 5000, 200, 6),
    ):
        values = 50 + wander(np.random.default_rng(1), 0.95, minutes, stresses)
        values[:, 0] += 3 * np.sin(2 * np.pi * np.arange(minutes) / 1440)
        values[-minutes // 5 :, 1] += step
        tracemalloc.start()
        answer(values)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        yield (
            f"Automatic chart: {title[0].lower()}{title[1:]}",
            best(partial(answer, values), 3),
            f"{peak / 1e6:.0f} MB at most",
        )


def remaining_life():
    asked, threshold = ForecastTerms(0.9, 0.05), Threshold(1)

    def rank(data, process="auto", *, tested=False):
        fit = partial(fit_wear, process=process, threshold=threshold)
        model = fit(data)
        if tested:
            backtest(model, fit, threshold).record(0.9)
        return by_risk(*fleet_outlook(model, threshold, Scenario(), asked))

    for curve in ("steady", "exponential"):
        seconds = {}
        for units in (100, 1000):
            wear = Wear(curve, 0.3, units, 200, 0.6, noise=0.01)
            data = simulate_wear(wear, np.random.default_rng(1), whole=True)[0]
            seconds[units] = best(partial(rank, data), 3)
            ratio = f"{seconds[units] / seconds[100]:.1f} × that of 100" if units > 100 else ""
            yield (
                f"Fit and forecast {units:,} units of 200 readings, {curve}",
                seconds[units],
                ratio,
            )
            if units == 100:
                yield "The same with its backtest", best(partial(rank, data, tested=True), 3), ""
    data = simulate_wear(Wear(spread=0.3, units=10_000, readings=10), np.random.default_rng(1))[0]
    for process in ("auto", "gamma"):
        yield f"Fit and rank 10,000 units, `{process}`", best(partial(rank, data, process), 2), ""


def remaining_life_sliders():
    logs = read_stress(EXAMPLES / "gearbox_stresses_simulated.csv").logs
    data, asked = read_worn(EXAMPLES / "gearbox_wear_simulated.csv").data, ForecastTerms(0.9, 35)
    model = fit_wear(data, threshold=Threshold(0.45), logs=logs)
    effect = model.stresses.effects()[0]

    def limit():
        scenario = Scenario("present", limits=(limit_on(effect, 70.0),))
        now = forecast_unit(model, 2, Threshold(0.45), scenario, asked)
        return now, now.fan

    def failure():
        now, _ = limit()
        return life_against_limit(
            now.model, now.unit, now.threshold, effect.stress.name, now.scenario
        ).quantiles((0.05, 0.5, 0.95, 0.01))

    yield "Remaining life after a limit's slider: figures and fan", best(limit, 20), ""
    yield "The same after a slider that also moves the limit's curve", best(failure, 20), ""
    shafts = read_worn(EXAMPLES / "shaft_wear.csv").data
    log = read_stress(EXAMPLES / "shaft_stresses.csv").logs[""]
    mix = StressMix(log.stresses, log.means, 15)

    def boundary(model):
        chances = mix.chances([Harm(high=50), Harm(high=380)], np.zeros(2))
        scenario = Scenario(chances=tuple(chances.items()))
        now = forecast_unit(model, 0, Threshold(4), scenario, ForecastTerms(0.9, 1120))
        return reliability_curves({"now": now}), now.fan

    for process in ("auto", "gamma"):
        job = partial(boundary, fit_wear(shafts, process, threshold=Threshold(4)))
        yield f"The same after a state's slider, `{process}`", best(job, 20), ""


def systems():
    cases = np.loadtxt(WORKED / "parallel_126_cases.csv", delimiter=",", skiprows=1)

    def published():
        return [
            BlockSystem((Group((Unit(b, eta),) * int(n)),)).reliability(100)
            for n, b, eta, _ in cases
        ]

    yield "The 126 published parallel systems", best(published), ""
    rng = np.random.default_rng(1)
    groups = [Group((Unit(rng.uniform(1, 3), rng.uniform(120, 400)),)) for _ in range(20)]
    prices = rng.uniform(1, 10, (20, 2))

    def design(weight_limit):
        options = [
            group_options(g, 100, *price, 10) for g, price in zip(groups, prices, strict=True)
        ]
        return allocate(groups, options, frontier(options), budget=500, weight_limit=weight_limit)

    for title, limit in (("", np.inf), (", with a binding weight limit", 400)):
        yield f"Allocate 20 groups of up to 10 units{title}", best(partial(design, limit)), ""


def accelerated():
    read = read_study(read_table(ALT_EXAMPLES[1].content, ReadOptions()), ReadOptions())
    for law in ("arrhenius", "generalised-eyring"):
        relation = Relation(tuple(map(StressColumn.with_law, read.stresses, (law, "exponential"))))
        job = partial(fit_alt, read.study, relation)
        yield f"Weibull, {relation.title} law, 630 published lives", best(job), ""
    read = read_study(read_table(ALT_EXAMPLES[0].content, ReadOptions()), ReadOptions())
    fit = fit_alt(read.study, Relation((read.stresses[0].with_law("arrhenius"),)))
    job = partial(alt_summary, fit, check_levels(fit), np.array([25.0]), Confidence())
    yield "Life at use with `auto` bounds after a slider, 120 published lives", best(job), ""


def plant():
    rng = np.random.default_rng(1)
    life, names = 100 * rng.weibull(2, 200_000), np.repeat(np.arange(10_000), 20).astype(str)

    def rank():
        return rank_components(
            LifeData.from_arrays(np.minimum(life, 120), life < 120, group=names), 0.9
        )

    yield "Fit and rank 10,000 components of 20 lives", best(rank), ""


if __name__ == "__main__":
    print("| Job | Time | Compared with |\n| --- | --- | --- |")
    for group in (
        fits,
        five_parameters,
        comparing,
        groups,
        reading,
        work_orders,
        monitoring,
        year_of_minutes,
        remaining_life,
        remaining_life_sliders,
        systems,
        accelerated,
        plant,
    ):
        wanted = len(sys.argv) == 1 or group.__name__ in sys.argv
        for job, seconds, comparison in group() if wanted else ():
            print(f"| {job} | {short(1000 * seconds, 3)} ms | {comparison} |", flush=True)
