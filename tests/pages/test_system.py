import pytest

from relia_core.examples import SYSTEM_EXAMPLE
from tests.pages.driver import (
    go_to,
    in_tab,
    labelled,
    metrics,
    open_page,
    open_tab,
    run,
    study_of,
    tab_titles,
    text,
)
from tests.support import EXAMPLES


def with_group(app, **cells):
    """Open the designer with one plain group, changed by these cells."""
    plain = {"Common cause (%)": 0.0, "Load exponent": 0.0, "β": "1.25", "η": "100"}
    row = {name: values[0] for name, values in SYSTEM_EXAMPLE.items()} | plain | cells
    study_of(app).set("system.groups", {name: [cell] for name, cell in row.items()})
    study_of(app).set("system.mission", 100.0)
    return go_to(app, "system")


def test_every_tab_with_every_slider_at_both_ends():
    app = open_page("system")
    for place, end in [(place, end) for place in range(4) for end in ("min", "max")]:
        slider = app.slider[min(place, len(app.slider) - 1)]
        assert "Reliability" in metrics(run(slider.set_value(getattr(slider, end))))
        title = tab_titles(app)[place]
        assert in_tab(open_tab(app, title), title).children


def test_a_typed_group_by_scipy_and_its_simulation():
    app = with_group(open_page("home"))
    assert (metrics(app)["Reliability"], metrics(app)["Mean life (MTTF)"]) == ("74.7 %", "157.6 h")
    assert "inside that band" in text(
        run(labelled(app.checkbox, "Check by simulation").check()).markdown
    )
    assert (
        metrics(run(labelled(app.slider, "Load sharing").set_value(1.0)))["Reliability"] == "42.3 %"
    )
    assert "inside that band" in text(app.markdown)  # So the changed group was simulated anew.


def test_a_fit_from_the_weibull_page():
    app = with_group(
        open_page("weibull", lives=EXAMPLES / "iec_annex_b.csv"),
        **{"Life from": "upload.csv", "Units": 1},
    )
    assert metrics(app)["B10 life"] == "28.56 h"  # As the standard prints it.


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ({"β": "1; 2"}, "one for each of the 3"),
        ({"η": "1,200"}, "without a comma"),
        ({"Needed": 4}, "from 1 to 3"),
        ({"η": "x"}, "not a number"),
    ],
)
def test_a_bad_row_is_named(cells, message):
    app = with_group(open_page("home"), **cells)
    assert "Row 1 of the table" in text(app.error) and message in text(app.error) and not app.metric


def test_a_slider_starts_afresh_when_a_typed_value_comes_back():
    app = open_page("system")
    run(labelled(app.slider, "What if: mission").set_value(5000.0))
    for mission in (3000.0, 4000.0):
        run(labelled(app.number_input, "Mission time").set_value(mission))
    assert labelled(app.slider, "What if: mission").value == 4000


def test_the_number_needed_stays_while_the_number_of_units_moves():
    app = open_page("system")
    run(labelled(app.slider, "Needed").set_value(3))
    needed = []
    for size in (5, 4, 2, 1):
        run(labelled(app.slider, "Units").set_value(size))
        needed.append(labelled(app.slider, "Needed").value)
    assert needed == [3, 3, 2, 1]
