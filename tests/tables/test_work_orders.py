"""Lives from work-order logs. The expected lives are counted by eye from each log."""

import pytest

from relia_core.tables.options import ChoiceQuestion, WordsQuestion
from tests.support import read


def log(*rows, header="Asset,Date,Type", **options):
    lines = [f"{asset},2024-01-{day:02},{rest}" for asset, day, rest in rows]
    return read("\n".join([header, *lines]), **{"until": "2024-01-31"} | options)


def written(result):
    data = result.data
    return " ".join(f"{t:g}{'' if f else '+'}" for t, f in zip(data.time, data.failed, strict=True))


def test_rows_in_any_order_and_a_first_life_with_no_start():
    result = log(("A", 20, "Preventive replacement"), ("A", 3, "Breakdown"), ("A", 10, "Breakdown"))
    assert written(result) == "7 10+ 11+"
    assert "1 first life left out, ending in row 3" in result.account.notes[0]


def test_duplicates_count_once():
    result = log(
        ("A", 1, "Installation,1"),
        ("A", 5, "Breakdown,2"),
        ("A", 5, "breakdown,3"),
        ("A", 6, "Breakdown,2"),
        header="Asset,Date,Type,Work order",
    )
    assert written(result) == "4 26+"
    assert "1 row left out (row 5): a duplicate" in result.account.notes[0]
    assert result.account.notes[1].endswith("on the same day adds none: row 4.")


def test_downtime_removal_and_assets_without_work():
    result = log(
        ("A", 1, "Installation"),
        ("A", 5, "Breakdown"),
        ("A", 8, "Installation"),
        ("A", 20, "Scrapped"),
        ("B", 2, "Inspection"),
    )
    assert written(result) == "4 12+ 29+"
    assert "“B” with no failure counts from the first entry" in result.account.notes[0]
    assert "downtime" in result.account.notes[1]


def test_components_have_their_own_lives():
    result = log(
        ("A", 1, "Installation,"),
        ("A", 5, "Breakdown,Seal"),
        ("A", 9, "Breakdown,Bearing"),
        header="Asset,Date,Type,Component",
    )
    assert written(result) == "4 26+ 8 22+"
    assert result.data.group.tolist() == ["Seal", "Seal", "Bearing", "Bearing"]


def test_a_meter_gives_the_lives_and_a_backward_step_is_reported():
    result = log(
        ("A", 1, "Installation,100"),
        ("A", 5, "Breakdown,180"),
        ("A", 7, "Inspection,10"),
        ("A", 9, "Breakdown,400"),
        ("A", 12, "Inspection,450"),
        header="Asset,Date,Type,Hour meter",
        until=None,
    )
    assert (written(result), result.data.unit) == ("80 50+", "h")
    assert "backwards in row 4" in result.account.notes[0]


def test_hours_of_labour_are_no_meter():
    rows = ("A", 1, "Installation,3"), ("A", 5, "Breakdown,8")
    assert written(log(*rows, header="Asset,Date,Type,Hours")) == "4 26+"


def test_unclear_work_is_asked_about_and_the_answer_used():
    rows = ("A", 1, "Einbau"), ("A", 5, "PM"), ("A", 9, "Ausfall"), ("A", 11, "Replacement")
    with pytest.raises(WordsQuestion) as asked:
        log(*rows)
    assert asked.value.words == ["PM", "Replacement"]
    assert written(log(*rows, meanings={"pm": "ignore", "Replacement": "suspension"})) == "8 2+ 20+"


def test_orders_after_the_observation_date_are_left_out():
    result = log(
        ("A", 1, "Installation"), ("A", 5, "Breakdown"), ("A", 20, "Breakdown"), until="2024-01-10"
    )
    assert written(result) == "4 5+"
    assert "(row 4): after the observation date" in result.account.notes[0]


def test_machines_are_not_pooled_for_want_of_a_known_header():
    with pytest.raises(ChoiceQuestion, match="Which column gives the asset"):
        log(("A", 1, "Breakdown"), ("B", 5, "Breakdown"), header="Thing,Date,Type")


def test_a_persian_log_with_jalali_dates():
    content = (
        "تجهیز,تاریخ,نوع کار\nپمپ,1403/12/25,نصب\nپمپ,1404/01/05,خرابی\nپمپ,1404/01/15,تعویض"
        " پیشگیرانه"
    )
    # 1403 is a leap year, so its last month has 30 days.
    assert written(read(content, until="1404/02/01")) == "10 10+ 17+"


def test_cancelled_orders_renew_nothing():
    rows = (
        ("A", 1, "Installation,Closed"),
        ("A", 3, "Breakdown,Cancelled"),
        ("A", 5, "Breakdown,Closed"),
    )
    result = log(*rows, header="Asset,Date,Type,Status")
    assert written(result) == "4 26+"
    assert "(row 3): cancelled" in result.account.notes[0]


def test_spellings_of_an_asset_are_joined_and_sites_kept_apart():
    rows = (
        ("P-01", 1, "Installation,North"),
        ("p1", 5, "Breakdown,North"),
        ("P-01", 9, "Installation,South"),
    )
    assert written(log(*rows, header="Asset,Date,Type,Site")) == "4 26+ 22+"


def test_order_types_are_asked_about_rather_than_the_order_s_status():
    rows = ("10", 1, "PM01,TECO"), ("10", 5, "PM02,TECO"), ("10", 9, "PM01,TECO")
    with pytest.raises(WordsQuestion, match="PM01"):
        log(*rows, header="Equipment,Basic start date,Order type,System status")
