import numpy as np
import pytest
from pytest import approx

from relia_core.examples import ALT_EXAMPLES
from tests.pages.driver import (
    go_to,
    in_tab,
    labelled,
    metrics,
    open_page,
    open_tab,
    run,
    tab_titles,
    text,
)
from tests.pages.test_system import with_group


@pytest.mark.parametrize("example", ALT_EXAMPLES, ids=lambda example: example.file)
def test_every_tab_with_the_sliders_at_their_ends(example):
    app = run(labelled(open_page("alt").selectbox, "Or an example").set_value(example.title))
    for end in ("min", "max"):
        slider = labelled(app.slider, "What if")
        assert "B10 life" in metrics(run(slider.set_value(getattr(slider, end))))
    for title in tab_titles(app):
        assert in_tab(open_tab(app, title), title).children


def test_an_upload_asks_for_the_use_stress():
    app = open_page("alt", accelerated="60 °C,80 °C\n900,300\n700,200\n950+,260\n")
    assert "Enter the stress" in text(app.info) and not app.metric
    assert "B10 life" in metrics(
        run(labelled(app.number_input, "Temperature in use").set_value(40))
    )
    assert "any law fits perfectly" in text(app.warning)


def test_one_level_is_explained():
    app = open_page("alt", accelerated="Hours,Load\n900,3\n700,3\n500,3\n")
    assert "Only one level of Load" in text(app.error)


def filter_study():
    return run(labelled(open_page("alt").selectbox, "Distribution").set_value("exponential"))


def test_the_life_at_use_in_the_system_designer():
    cells = {"Units": 1, "Life from": "Water filter, heat, at use stress"}
    # The reference mean life at 25 °C is 16798.7 h.
    assert metrics(with_group(filter_study(), **cells))["Mean life (MTTF)"] == "16,800 h"


def test_the_factors_in_the_shock_model():
    app = go_to(filter_study(), "rul")
    labelled(open_tab(app, "Shock model").checkbox, "Take the factors").set_value(True)
    table = open_tab(app, "Shock model").dataframe[0].value
    # Arrhenius from 25 to 45 °C, with the reference activation energy.
    factor = np.exp(0.323044 * 11604.518 * (1 / 298.15 - 1 / 318.15))
    assert table["Acceleration factor"].tolist() == approx([1, factor], rel=1e-5)
