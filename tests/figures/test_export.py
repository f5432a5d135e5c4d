import csv
import io
import re
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image

from relia_core import LifeData, fit_life
from relia_core.figures.axes import place, ticks
from relia_core.figures.curves import density_curve, hazard_curve, reliability_curve
from relia_core.figures.description import MOST_POINTS, Axis
from relia_core.figures.probability import overlay_plot, probability_plot
from relia_core.figures.render.export import FORMATS, export_figure, file_name
from relia_core.figures.render.screen import plotly_figure
from relia_core.figures.timeline import timeline
from relia_core.life.comparing.groups import fit_groups
from relia_core.life.result import Confidence
from tests.support import AWKWARD_NAMES, INPUTS, annex_b, lives, read, simulated

PLOT = probability_plot(fit_life(annex_b()), Confidence())


def series(figure, name):
    return next(one for one in figure.series if one.name.startswith(name))


def test_the_fit_is_straight_on_the_paper_with_slope_beta():
    line = series(PLOT, "Weibull")
    assert np.diff(place(PLOT.y, line.y)) / np.diff(np.log(line.x)) == pytest.approx(
        2.090646, rel=1e-6
    )
    assert series(PLOT, "B10").x[1] == pytest.approx(28.560, abs=1e-3)


def test_files():
    files = {kind: export_figure(PLOT, kind) for kind in FORMATS}
    picture = Image.open(io.BytesIO(files["png"]))
    assert (picture.width, round(picture.info["dpi"][0])) == (2160, 300)
    assert ElementTree.fromstring(files["svg"]).tag.endswith("svg")
    assert files["pdf"].startswith(b"%PDF")
    assert not re.search(rb"<script[^>]* src=", files["html"])
    assert "Failures,5,1.73267326733" in files["csv"].decode()  # 100 (1 − 0.3)/40.4


def test_users_text_stays_text():
    data = LifeData.from_arrays(np.arange(1, 19), group=AWKWARD_NAMES * 3, unit="$\\bad$<i>")
    figure = overlay_plot("Groups", fit_groups(data, fit_life).fits, Confidence(), fit_life(data))
    assert export_figure(figure, "png").startswith(b"\x89PNG")
    names = [trace["name"] for trace in plotly_figure(figure)["data"]]
    assert "&lt;b&gt;x&lt;/b&gt;" in names
    cells = {row[0] for row in csv.reader(io.StringIO(export_figure(figure, "csv").decode()))}
    assert "'=1+1" in cells and "=1+1" not in cells
    assert file_name("../a: b", "png") == "a-b.png"


def test_many_points_are_thinned_but_both_tails_stay():
    data = simulated(1, 100_000)
    drawn, failures = (
        series(probability_plot(fit_life(data), Confidence()), "Failures").x,
        np.sort(data.time[data.failed]),
    )
    assert len(drawn) <= MOST_POINTS
    assert [*drawn[:20], *drawn[-20:]] == [*failures[:20], *failures[-20:]]


@pytest.mark.parametrize("text", ["1e-30 1e-3 1e40", "1000.1 1000.2 1000.4", "5 900+", "3 4 1e9+"])
def test_extreme_data_can_be_drawn(text):
    fit, confidence = fit_life(lives(text)), Confidence(0.99)
    for figure in (
        probability_plot(fit, confidence),
        reliability_curve(fit, confidence),
        hazard_curve(fit),
        density_curve(fit),
    ):
        assert np.isfinite([*figure.x.limits, *figure.y.limits]).all()
        assert export_figure(figure, "svg").startswith(b"<?xml")


@pytest.mark.parametrize("limits", [(1, 2), (95, 104), (3, 400), (1e-7, 1e15)])
def test_a_log_axis_has_a_readable_number_of_labels(limits):
    assert 3 <= len(ticks(Axis("", limits, "log"))[1]) <= 11


def test_the_timeline_has_a_line_for_each_asset():
    result = read(INPUTS / "same_work_orders.csv", until="2025-06-30")
    figure = timeline(result.data, result.spans)
    assert set(place(figure.y, series(figure, "Failed").y)) == {0, 1, 2}
    assert "Failed,2023-01-02,P-101" in export_figure(figure, "csv").decode()
