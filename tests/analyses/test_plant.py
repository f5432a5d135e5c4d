"""The pump logs are simulated. The counts and the costs are those of the file, by pandas."""

import io

import openpyxl
import pytest

from relia_core.answers.settings import key_of
from relia_core.documents.content import Entry, Report
from relia_core.documents.export import export_report
from relia_core.documents.layout import blocks
from relia_core.study.items import plan_items
from tests.analyses.driver import (
    ask,
    change,
    checked_tabs,
    codes,
    number,
    study_with,
    table,
    values,
    words,
)
from tests.support import EXAMPLES, INPUTS, field

DATES = {"until": "2026-11-30", "commissioned": "2022-01-01"}


def pumps(name="pump_orders.xlsx"):
    study = study_with(lives=INPUTS / name)
    # The Persian copy has no descriptions to show that its preventive orders renew the part.
    meanings = {"پیشگیرانه": "suspension"} if "persian" in name else {}
    study.correct("lives", DATES | {"meanings": meanings})
    return study


def planned_pumps():
    study = pumps()
    change(study, "plant", "Impeller: Cost of a planned", 3000.0)
    return study


def advice(study):
    return table(ask(study, "plant"), "What to do")


@pytest.mark.parametrize("name", ["pump_orders.xlsx", "pump_orders_persian.xlsx"])
def test_the_pump_log_gives_its_plan_after_two_dates_and_one_cost(name):
    study = pumps(name)
    parts = table(ask(study, "plant", "Components"), "Components")
    assert parts["Failures"].tolist() == [34, 9, 13]
    assert parts["Cost"].tolist() == [73_446, 50_631, 11_839]
    assert advice(study)["What to do"][1] == "Needs a cost"
    change(study, "plant", f"{parts['Component'][1]}: Cost of a planned", 3000.0)
    assert [text[:10] for text in advice(study)["What to do"]] == [
        "Replace at",
        "Replace at",
        "Run to fai",
    ]
    assert len(checked_tabs(study, "plant")) == 7


def test_the_other_pages_show_the_same_numbers():
    study = planned_pumps()
    study.change({key_of("lives.downtime price"): 200.0, key_of("life.model"): "lognormal"})
    plan, stock = advice(study), table(ask(study, "plant", "Spares and budget"), "Spares")
    for row in (0, 1):
        study.change(ask(study, "plant").tables[0].links[1].changes[row])
        planner = ask(study, "planner")
        shown = values(planner)
        assert planner.headline == f"{plan['Component'][row]}. {plan['What to do'][row]}."
        assert plan["Saving a year"][row].startswith(f"{shown['Saving a year']} (")
        spares = change(study, "planner", "Question", "spares")
        assert number(spares, "Spares to stock") == stock["Stock (95 %)"][row] > 1
        assert ask(study, "weibull").headline.startswith(f"{plan['Component'][row]}. Wear-out")


def test_the_planner_says_what_its_saving_is_against():
    study = planned_pumps()
    study.change(ask(study, "plant").tables[0].links[1].changes[0])
    assert "running parts, against" in ask(study, "planner").findings[0]


def test_a_price_for_downtime_brings_the_replacement_forward():
    study = pumps()
    assert "downtime-not-priced" in codes(ask(study, "plant"))
    before = float(advice(study)["What to do"][0].split()[2])
    assert "downtime-not-priced" not in codes(change(study, "plant", "Price of an hour", 500.0))
    assert float(advice(study)["What to do"][0].split()[2]) < before


def test_a_part_that_gives_warning_is_inspected():
    study = pumps()
    given = {"planned cost": 200.0, "warning": 60.0, "inspection cost": 2.0}
    study.change({key_of(f"lives.{name}", "Bearing"): value for name, value in given.items()})
    study.change(ask(study, "plant").tables[0].links[1].changes[2])
    assert ask(study, "planner").headline == f"Bearing. {advice(study)['What to do'][2]}."
    assert advice(study)["What to do"][2].startswith("Inspect every")


def test_without_wear_out_that_is_the_headline():
    study = pumps()
    study.correct("lives", {"where": {"Component": ("Bearing",)}})
    answer = ask(study, "plant")
    assert answer.verdict == "no-wear-out" and values(answer)["Cost of orders"] == "11,839"


def test_the_weibull_page_does_not_pool_components_that_differ():
    study = pumps()
    assert ask(study, "weibull").subject == "Mechanical seal"
    assert len(table(ask(study, "weibull", "Groups"), "Groups")["Group"]) == 3
    assert "groups-differ" in codes(change(study, "weibull", "Group", ""))


def test_the_plan_goes_into_a_report_and_a_workbook():
    study = planned_pumps()
    entries = tuple(map(Entry, plan_items(study, "plant", ask(study, "plant"))))
    report = Report("Plan", "", "", entries, "EUR")
    first_page = next(block.rows for block in blocks(report) if block.rows)
    assert [row[0] for row in first_page[1:3]] == ["Mechanical seal", "Impeller"]
    book = openpyxl.load_workbook(io.BytesIO(export_report(report, "xlsx")))
    assert book.sheetnames[1:5] == ["1 What to do", "2 Overdue and due", "3 Spares", "4 Budget"]


def test_a_report_names_no_flag_of_the_command():
    study = study_with(lives=INPUTS / "pump_orders.xlsx")
    study.correct("lives", {"until": DATES["until"]})
    answer = ask(study, "plant")
    assert "(--" in words(answer)
    warnings = [text for item in plan_items(study, "plant", answer) for text in item.warnings]
    assert warnings and "--" not in " ".join(warnings)


def test_a_bare_log_names_the_columns_that_would_add_more():
    study = study_with(lives=EXAMPLES / "work_orders_simulated.csv")
    study.correct("lives", {"until": "2025-12-31"})
    answer = ask(study, "plant")
    assert (
        len(answer.hints) == 3 and answer.verdict == "needs-costs" and checked_tabs(study, "plant")
    )


def test_excavators_get_no_advice_while_their_parts_are_unknown():
    study = study_with(lives=field("cases") / "excavators.csv")
    study.correct("lives", {"until": "2012-12-31", "meanings": {"PM01": "failure", "*": "ignore"}})
    assert ask(study, "plant").verdict == "no-advice" and checked_tabs(study, "plant")
    study.correct("lives", {"parts": ("hose", "bucket", "engine")})
    assert set(advice(study)["Component"]) == {"hose", "bucket", "engine"}


def test_the_example_finds_the_patterns_that_were_simulated():
    study = study_with()
    ask(study, "weibull")
    found = dict(zip(*map(advice(study).get, ("Component", "Pattern")), strict=True))
    assert found["Drive belt"] == found["Inlet valve"] == "Wears out" != found["Motor bearing"]
    assert found["Pressure sensor"] == "Fails early" and checked_tabs(study, "plant")


def test_lives_in_groups_are_ranked_and_those_missing_are_named():
    rows = [*(f"Seal,{days},F" for days in (210, 340, 290, 410, 255)), "Belt,95,F", "Belt,120,S"]
    answer = ask(study_with(lives="\n".join(["Component,Days,Status", *rows])), "plant")
    assert "Only Seal has enough" in answer.headline and "Belt, which may be worse" in words(answer)


def test_ages_at_repairs_give_the_trend_and_tests_that_disagree_say_so():
    study = study_with({"plant.data": "repairs"})
    assert ask(study, "plant").verdict == "worsening"
    burst = "".join(
        f"A,{age},Failure\n" for age in (10, 11, 900, 901, 903, 904, 910, 912, 930, 931, 990)
    )
    study = study_with({"plant.data": "repairs"}, repairs=f"Asset,Hours,Event\n{burst}A,1000,End")
    assert ask(study, "plant").verdict == "tests-disagree"


def log_with(header, cells):
    rows = [f"P-{row % 2},2024-{row + 1:02}-05,Breakdown,{cell}" for row, cell in enumerate(cells)]
    study = study_with(lives="\n".join([f"Asset,Date,Work type,{header}", *rows]))
    study.correct("lives", {"until": "2024-12-31"})
    return study


@pytest.mark.parametrize(
    ("header", "odd", "total"),
    [
        ("Cost", '"£2,600.00"', "£3,100"),
        ("Cost", "2600 EUR", "3,100 EUR"),
        ("Cost (£)", "2600", "£3,100"),
        ("Cost", "-$200", "$300"),
        ("Cost", "(200)", "300"),
    ],
)
def test_a_cost_written_unlike_the_others_counts_and_names_the_currency(header, odd, total):
    study = log_with(header, [100] * 5 + [odd])
    assert values(ask(study, "plant"))["Cost of orders"] == total


@pytest.mark.parametrize(
    ("odd", "warning"),
    [(["see invoice"], "not read, in row 7, so the cost is too low"), (["$5", "€5"], "$ and €")],
)
def test_a_doubtful_cost_is_a_warning(odd, warning):
    assert warning in words(ask(log_with("Cost", [100] * 5 + odd), "plant"))


@pytest.mark.parametrize(("cell", "is_warned"), [("", True), ("n/a", True), (0, False)])
def test_failures_without_a_downtime_are_a_warning_but_a_booked_zero_is_not(cell, is_warned):
    answer = ask(log_with("Downtime (h)", [2, 4, cell, 6, cell, 8]), "plant")
    assert ("No downtime is booked on 2 of the 6 failures" in words(answer)) == is_warned
    assert values(answer)["Downtime"] == "20 h"


@pytest.mark.parametrize("header", ["Hrs Down", "Lost hours", "Stoppage time", "Hours offline"])
def test_downtime_in_a_plant_s_own_words(header):
    assert values(ask(log_with(header, [2.5, 1, 4, 0.5, 3, 1]), "plant"))["Downtime"] == "12 h"
