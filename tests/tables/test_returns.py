"""Triangles of warranty returns. The lives are read off by eye, and forecasts come from SciPy."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from relia_core import DataError, fit_life
from relia_core.analyses.weibull.returns import returns_to_come
from tests.support import ROOT, read
from tests.tables.test_layouts import spans

INF = np.inf
CELLS = ("100,3,5,7", "200,,4,6", "300,,,2")
LIVES = [(0, 1, 2), (0, 1, 3), (0, 1, 4), (1, 2, 5), (1, 2, 6), (1, INF, 298), (2, 3, 7)]
LIVES += [(2, INF, 190), (3, INF, 85)]


def triangle(*periods, cells=CELLS):
    rows = (f"{period},{row}" for period, row in zip(periods, cells, strict=False))
    return "\n".join([",".join(["Shipped,Quantity", *periods[1:]]), *rows])


@pytest.mark.parametrize(
    ("periods", "unit", "following"),
    [
        (("2021", "2022", "2023", "2024"), "years", "2025"),
        (("Nov", "Dec", "Jan", "Feb"), "months", "March"),
        (("Nov-23", "Dec-23", "Jan-24", "Feb-24"), "months", "2024-03"),
        (("Oktober 2023", "November 2023", "Dezember 2023", "Januar 2024"), "months", "2024-02"),
        (("2023-11", "2023-12", "2024-01", "2024-02"), "months", "2024-03"),
        (("01/01/2024", "02/01/2024", "03/01/2024", "04/01/2024"), "months", "2024-05"),
        (("2024-01-31", "2024-02-29", "2024-03-31", "2024-04-30"), "months", "2024-05"),
        (("Q3 2023", "Q4 2023", "Q1 2024", "Q2 2024"), "quarters", "2024 Q3"),
        (("2024-01-01", "2024-01-08", "2024-01-15", "2024-01-22"), "weeks", "2024-01-29"),
    ],
)
def test_periods_as_people_write_them(periods, unit, following):
    result = read(triangle(*periods))
    assert (spans(result.data), result.data.unit) == (LIVES, unit)
    assert result.triangle.calendar.name(result.triangle.last + 1) == following


def test_columns_by_age_running_totals_and_a_row_of_totals():
    by_age = "Month,Sold,Month 1,Month 2,Month 3\nJan,100,3,5,7\nFeb,200,4,6,\nMar,300,2,,"
    totals = "Year,Sold,Cumulative 2022,Cumulative 2023,Cumulative 2024\n2021,100,3,8,15\n"
    totals += "2022,200,,4,10\n2023,300,,,2"
    with_total = triangle("Jan", "Feb", "Mar", "Apr") + "\nTotal,600,3,9,15"
    for content in (by_age, totals, with_total):
        assert spans(read(content).data) == LIVES


def test_returns_at_the_end_of_their_period_as_weibull_plus_plus_has_them():
    data = read(triangle("Jan", "Feb", "Mar", "Apr"), returns="end").data
    assert not data.has_intervals and sorted(data.time[data.failed]) == [1, 1, 1, 2, 2, 3]


def test_returns_in_the_period_of_shipment_and_a_warranty_that_ends():
    early = "Month,Sold,Jan,Feb\nJan,100,3,5\nFeb,200,,4"
    assert spans(read(early).data) == [(0, 1, 3), (0, 1, 4), (1, 2, 5), (1, INF, 196), (2, INF, 92)]
    ended = read(triangle("Jan", "Feb", "Mar", "Apr", cells=("100,3,5,", *CELLS[1:])))
    assert ended.triangle.warranty == 2 and (2, INF, 92) in spans(ended.data)


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (triangle("Jan", "Feb", "Mar", "Apr", cells=("10,3,5,7", *CELLS[1:])), "Row 2.*less than"),
        (triangle("2021", "2022", "2023", "2024", cells=(*CELLS[:2], "300,1,,2")), "Row 4.*before"),
        (triangle("2021", "2022", "2023", "2025"), "do not follow each other"),
    ],
)
def test_an_impossible_triangle(content, reason):
    with pytest.raises(DataError, match=reason):
        read(content)


@pytest.mark.parametrize("warranty", [None, 4])
def test_the_returns_to_come_by_scipy(warranty):
    result = read(ROOT / "tests" / "data" / "cases" / "returns_triangle.csv")
    fit, (ages, counts) = fit_life(result.data), result.running()
    life = stats.weibull_min(fit.parameters["beta"], scale=fit.parameters["eta"])
    reached = np.minimum(ages[:, None] + np.arange(4), warranty or INF)
    expected = counts @ (np.diff(life.cdf(reached)) / life.sf(ages)[:, None])
    returns = returns_to_come(fit, result.triangle, 3, warranty, 0.9)
    assert returns.forecast.expected == approx(expected)
    assert returns.periods == ["2025", "2026", "2027"]


@pytest.mark.parametrize(
    "content",
    [
        triangle("202311", "202312", "202401", "202402"),
        "Price,Volume,2022,2023,2024,Year\n9,100,3,5,7,2021\n9,200,,4,6,2022\n9,300,,,2,2023",
        "Month,Sold,Month 1,Month 2,Month 3\nJan,100,3,5,7\nFeb,200,4,6,0\nMar,300,2,0,0",
        triangle("Jan", "Feb", "Mar", "Apr", "May", cells=[f"{row},0" for row in CELLS]),
    ],
)
def test_compact_periods_other_columns_and_zeros_for_periods_to_come(content):
    assert spans(read(content).data) == LIVES


def test_the_end_of_sparse_records_is_said_and_can_be_set():
    content = triangle("2021", "2022", "2023", "2024", cells=("100,1,,", "200,,1,", "300,,,"))
    result = read(content)
    assert max(result.data.lower) == 3
    assert "end with 2024" in result.account.notes[0]
    assert max(read(content, until="2023-12-31").data.lower) == 2
