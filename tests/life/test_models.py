"""The models that are fitted by search, against references, SciPy and known parameters."""

from functools import partial

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, optimize, stats

from relia_core import LifeData, NoEstimateError, fit_life
from relia_core.analyses.weibull.comparison_words import ranking
from relia_core.analyses.weibull.words import summarise
from relia_core.figures.probability import probability_plot
from relia_core.life.comparing.ranking import HAZARD_MODELS, LIFE_MODELS, SEVERAL_PARTS, compare
from relia_core.life.engine import quantities
from relia_core.life.engine.likelihood import Observations, log_likelihood
from relia_core.life.models.hazard_sum import BATHTUB, RANDOM_AND_WEIBULL
from relia_core.life.models.registry import MODELS
from relia_core.life.result import Confidence
from tests.support import INPUTS, bounds_of, lives, public, read, simulated


def weibull(t, p, suffix):
    return np.exp(-((t / p["eta" + suffix]) ** p["beta" + suffix]))


def bathtub(t, p):
    first = p.get("lambda1", 0) * t ** p.get("beta1", 1)
    return np.exp(-first - p["lambda2"] * t ** p["beta2"] * np.exp(p["k"] * t))


# R(t) as the textbooks write it, and parameters to recover.
TWO = {"beta1": 0.7, "eta1": 400, "beta2": 5, "eta2": 100}
SHARED = {"p": 0.3, "beta1": 2, "eta1": 15, "beta2": 4, "eta2": 100}
TEXTBOOK = {
    "weibull3": (
        lambda t, p: weibull(np.maximum(t - p["t0"], 0), p, ""),
        {"beta": 2.5, "eta": 60, "t0": 30},
    ),
    "gamma": (
        lambda t, p: stats.gamma.sf(t, p["shape"], scale=p["scale"]),
        {"shape": 3, "scale": 25},
    ),
    "normal": (lambda t, p: stats.norm.sf(t, p["mu"], p["sigma"]), {"mu": 90, "sigma": 12}),
    "competing-risks": (lambda t, p: weibull(t, p, "1") * weibull(t, p, "2"), TWO),
    "mixture": (
        lambda t, p: p["p"] * weibull(t, p, "1") + (1 - p["p"]) * weibull(t, p, "2"),
        SHARED,
    ),
    "competing-risk-mixture": (
        lambda t, p: (1 - p["p"] + p["p"] * weibull(t, p, "1")) * weibull(t, p, "2"),
        SHARED,
    ),
    "limited-population": (
        lambda t, p: 1 - p["p"] + p["p"] * weibull(t, p, ""),
        {"p": 0.3, "beta": 2, "eta": 30},
    ),
    "modified-weibull": (bathtub, {"lambda2": 0.03, "beta2": 0.5, "k": 0.02}),
}


def drawn(reliability, parameters, size, seed=1):
    ages = np.append(0, np.geomspace(1e-8, 130, 20_000))
    life = np.interp(
        np.random.default_rng(seed).random(size), 1 - reliability(ages, parameters), ages
    )
    return LifeData.from_arrays(np.minimum(life, 120), life < 120)


def textbook_log_likelihood(reliability, parameters, data):
    t = data.time
    density = (
        reliability(t * (1 - 1e-6), parameters) - reliability(t * (1 + 1e-6), parameters)
    ) / (2e-6 * t)
    return data.count @ np.log(np.where(data.failed, density, reliability(t, parameters)))


@pytest.mark.parametrize("model", TEXTBOOK)
def test_simulated_parameters_are_recovered_and_results_follow_the_textbook(model):
    reliability, true = TEXTBOOK[model]
    data = drawn(reliability, true, 6000)
    fit = fit_life(data, model)
    found = fit.parameters
    for name, value in true.items():
        estimate = fit.parameter(name, 0.999)
        assert estimate.lower < value < estimate.upper < estimate.lower + 0.7 * value
    assert fit.log_likelihood == approx(textbook_log_likelihood(reliability, found, data), abs=1e-3)
    assert reliability(fit.b_life(0.1).estimate, found) == approx(0.9)
    if model == "limited-population":
        assert fit.mttf().estimate == fit.b_life(0.5).estimate == np.inf
        return
    for age, asked in (
        (0, quantities.mttf),
        (50, lambda fitted: quantities.residual_life(fitted, 50)),
    ):
        area = integrate.quad(reliability, age, 2000, (found,), points=[60, 100, 200], limit=200)[0]
        life = fit.estimate(asked(fit.solution.distribution), Confidence()).estimate
        assert life == approx(area / reliability(age, found), rel=1e-5)


def test_likelihood_ratio_bounds_of_a_mixture_lie_on_a_scipy_profile():
    reliability, true = TEXTBOOK["mixture"]
    data = drawn(reliability, true, 120)
    fit = fit_life(data, "mixture")
    others = [name for name in true if name != "p"]
    for share in bounds_of(fit.parameter("p")):

        def cost(logs, share=share):
            return -textbook_log_likelihood(
                reliability, dict(zip(others, np.exp(logs), strict=True), p=share), data
            )

        best = optimize.minimize(
            cost, np.log([fit.parameters[name] for name in others]), method="Nelder-Mead"
        )
        assert 2 * (fit.log_likelihood + best.fun) == approx(stats.chi2.ppf(0.9, 1), abs=0.01)


def test_three_parameters_against_the_sas_manual():
    path, expected = public("life_alloy_t7987")
    printed, fit = expected["published"]["weibull_3p"], fit_life(read(path).data, "weibull3")
    assert list(fit.parameters.values()) == approx(
        [printed[k] for k in ("beta", "eta", "gamma")], abs=1e-4
    )
    t0 = fit.parameter("t0", bounds="fisher")
    assert (t0.upper - t0.estimate) / stats.norm.ppf(0.95) == approx(printed["se_gamma"], rel=2e-3)


@pytest.mark.parametrize("t0", [40, -8])
def test_regression_finds_the_threshold_of_points_on_a_line(t0):
    heights = -np.log1p(-(np.arange(1, 16) - 0.3) / 15.4)
    fit = fit_life(LifeData.from_arrays(t0 + 100 * heights**0.5), "weibull3", "rrx")
    assert fit.parameters == approx({"beta": 2, "eta": 100, "t0": t0}, rel=1e-4)
    assert all(
        part in " ".join(fit.notes) for part in ("physical reason", "21 failures", "as known")
    )


def test_four_points_have_no_threshold():
    with pytest.raises(NoEstimateError, match="no interior maximum"):
        fit_life(read(INPUTS / "hard_four_points.csv").data, "weibull3")


def test_limited_population_against_scipy_and_r():
    path, expected = public("life_ic_lfp1370")
    reference = expected["reference"]["weibull_limited_failure_population"]
    fit = fit_life(read(path).data, "limited-population")
    assert fit.parameters == approx({name: reference[name] for name in fit.parameters}, rel=1e-5)
    assert fit.log_likelihood == approx(reference["loglik"], abs=1e-5)


@pytest.mark.parametrize("model", ["mixture", "competing-risks", "competing-risk-mixture"])
def test_ties_do_not_break_a_mixture_and_a_collapse_is_named(model):
    fit = fit_life(read(INPUTS / "hard_ties.csv").data, model)
    assert fit.log_likelihood >= -128.27424
    assert any("collapse" in note and "tie" in note for note in fit.notes)


@pytest.mark.parametrize(
    ("name", "end", "printed", "at_printed", "best"),
    [
        (
            "life_aarset",
            np.inf,
            (0.071, 0.595, 7e-8, 0.016, 0.197),
            -212.92,
            (-206.07, -206.10, -227.155),
        ),
        (
            "life_aarset",
            85,
            (0.067, 0.626, 7.9e-8, 0.030, 0.189),
            -202.46,
            (-201.563, -201.728, -205.751),
        ),
        (
            "life_device_g",
            np.inf,
            (0.019, 0.695, 8.2e-8, 0.01, 0.051),
            -141.73,
            (-140.950, -140.950, -141.869),
        ),
    ],
)
def test_bathtub_against_published_fits_and_a_scipy_search(name, end, printed, at_printed, best):
    data = read(public(name)[0]).data
    data = LifeData.from_arrays(np.minimum(data.time, end), data.failed & (data.time < end))
    l1, b1, l2, b2, k = printed
    theta = np.array([[np.log(l1), np.log1p(b1), np.log(l2) + k, np.log1p(b2), np.log1p(k)]]).T
    assert log_likelihood(BATHTUB, theta, Observations.of(data, 1)) == approx(
        [at_printed], abs=0.005
    )
    full, additive, modified = (
        fit_life(data, m) for m in ("bathtub", "additive-weibull", "modified-weibull")
    )
    assert [additive.log_likelihood, modified.log_likelihood] == approx(best[1:], abs=0.005)
    # On Aarset's data the maximum is above the reference's, so it is confirmed by the formula.
    assert full.log_likelihood >= best[0] - 5e-4
    assert full.log_likelihood == approx(
        textbook_log_likelihood(bathtub, full.parameters, data), abs=1e-4
    )


CONTAINS = {
    "Bathtub": ["Additive Weibull", "Modified Weibull", "Linear failure rate", "Extreme value"],
    "Additive Weibull": ["Weibull", "Linear failure rate", "Constant rate plus Weibull"],
    "Constant rate plus Weibull": ["Weibull"],
    "Modified Weibull": ["Weibull", "Extreme value"],
    "Linear failure rate": ["Exponential", "Rayleigh"],
    "Weibull": ["Exponential", "Rayleigh"],
    "Three-parameter Weibull": ["Weibull"],
    "Gamma": ["Exponential"],
    "Limited population": ["Weibull"],
    "Simple mixture": ["Limited population"],
    "Competing-risk mixture": ["Competing risks", "Limited population"],
}


@pytest.mark.parametrize(
    "data",
    [
        simulated(1, 30, beta=0.6),
        simulated(2, 12, beta=3),
        lives("1000 1001 1002 1003 1005 1006 1009"),
        LifeData.from_intervals([0, 2, 4, 6, 8], [2, 4, 6, 8, None], count=[9, 2, 3, 11, 5]),
        LifeData.from_arrays([3, 5, 6, 8, 9, 12, 14, 20], entry=[0, 0, 1, 4, 4, 7, 0, 2]),
    ],
)
def test_no_model_is_below_one_that_it_contains(data):
    result = compare(data, {*HAZARD_MODELS, *LIFE_MODELS})
    height = {one.title: one.fit.log_likelihood for one in (*result.ranked, *result.set_aside)}
    assert set(result.refused) <= {"Three-parameter Weibull"}
    for model in height.keys() & CONTAINS.keys():
        assert height[model] >= max(height[simpler] for simpler in CONTAINS[model]) - 1e-6, model


@pytest.mark.parametrize("model", sorted(MODELS))
def test_unit_order_and_counts_change_no_answer(model):
    data = drawn(*TEXTBOOK["weibull3" if model == "weibull3" else "mixture"], 60)
    time = np.ceil(data.time)
    rows, count = np.unique(np.column_stack([time, data.failed]), axis=0, return_counts=True)
    plain = fit_life(LifeData.from_arrays(time, data.failed), model).b_life(0.1)
    other = fit_life(LifeData.from_arrays(1e6 * rows[:, 0], rows[:, 1], count=count), model).b_life(
        0.1
    )
    assert [other.estimate, *bounds_of(other)] == approx(
        1e6 * np.array([plain.estimate, *bounds_of(plain)]), rel=1e-3
    )


def test_the_comparison_says_when_it_cannot_tell():
    assert ranking(compare(simulated(4, 12), LIFE_MODELS), "").verdict == "models-alike"
    clear = compare(drawn(*TEXTBOOK["limited-population"], 400), LIFE_MODELS[:6] + LIFE_MODELS[-1:])
    assert ranking(clear, "").headline == "Limited population fits best."
    best = clear.ranked[0]
    assert best.aicc == approx(-2 * best.fit.log_likelihood + 6 + 24 / 396)
    assert best.bic == approx(-2 * best.fit.log_likelihood + 3 * np.log(400))
    assert best.score == approx(
        -2 * best.fit.log_likelihood + 3 * np.log(best.fit.data.failures) * 400 / 396
    )


def test_models_of_two_parts_win_on_simulated_mixtures_and_not_on_weibull_samples():
    """tests.benchmarks.choosing measures the rates on more samples."""
    rng = np.random.default_rng(5)

    def size_of_best(life):
        return compare(LifeData.from_arrays(life), SEVERAL_PARTS).ranked[0].size

    assert [size_of_best(rng.weibull(2, 50)) for _ in range(4)] == [2] * 4
    assert size_of_best(np.append(0.15 * rng.weibull(2, 15), rng.weibull(4, 35))) >= 4


@pytest.mark.parametrize("bounds", ["auto", "fisher", "lr"])
def test_a_fit_that_collapsed_onto_a_tie_has_no_bounds(bounds):
    fit = fit_life(read(INPUTS / "hard_ties.csv").data, "competing-risks")
    assert bounds_of(fit.b_life(0.1, bounds=bounds)) == [0, np.inf]
    answer = summarise(fit, Confidence(bounds=bounds))
    assert {value.bounds for value in (*answer.values, *answer.details)} == {"no bounds"}
    assert "band" not in {one.kind for one in probability_plot(fit, Confidence()).series}


@pytest.mark.parametrize("beta", [0.4, 4])
def test_a_constant_rate_plus_a_weibull_against_a_scipy_search(beta):
    rng = np.random.default_rng(3)
    time = np.minimum(rng.exponential(1.5, 300), rng.weibull(beta, 300))

    def cost(logs):
        rate, scale, shape = np.exp(logs)
        hazards = rate + scale * shape * time ** (shape - 1)
        return np.sum(rate * time + scale * time**shape - np.log(hazards))

    best = optimize.minimize(cost, np.log([1 / 1.5, 1, beta]))
    fit = compare(LifeData.from_arrays(time), [RANDOM_AND_WEIBULL]).ranked[0].fit
    assert fit.log_likelihood == approx(-best.fun, abs=1e-5)
    assert list(fit.parameters.values()) == approx(np.exp(best.x), rel=1e-3)


@pytest.mark.parametrize("model", ["lognormal", "weibull3", "competing-risks"])
def test_a_condensed_long_file_gives_the_maximum_of_all_its_rows(model):
    data = drawn(*TEXTBOOK["weibull3" if model == "weibull3" else "competing-risks"], 120_000)
    assert len(data.condensed.lower) < 8000
    solution = fit_life(data, model).solution
    height = partial(log_likelihood, solution.model, observed=solution.observed)
    theta, errors = solution.maximum.theta, np.sqrt(np.diag(solution.maximum.covariance))
    assert solution.maximum.log_likelihood == approx(height(theta[:, None])[0], abs=0.01)
    steps = np.diag(0.01 * errors)
    slopes = (height((theta + steps).T) - height((theta - steps).T)) / (0.02 * errors)
    assert np.abs(solution.maximum.covariance @ slopes / errors).max() < 0.01
