"""Fleets, filters and exports of logs. The expected lives are counted by eye, or simulated."""

import numpy as np
import pytest
from pytest import approx

from relia_core import DataError, fit_life
from relia_core.tables.options import ChoiceQuestion, WordsQuestion
from relia_core.tables.repairs.reader import read_repairs
from tests.support import field, read, read_with
from tests.tables.test_files import xlsx
from tests.tables.test_work_orders import log, written

START = np.datetime64("2020-01-01")


def simulated_log(beta, eta, days, assets=400, inspected=False):
    """The breakdowns of assets that were all new at the start."""
    ends = np.ceil((eta * np.random.default_rng(1).weibull(beta, (assets, 30))).cumsum(axis=1))
    rows = [f"P{a},{START + int(ends[a, n])},Breakdown" for a, n in np.argwhere(ends <= days)]
    rows += [f"P{asset},{START},Inspection" for asset in range(assets * inspected)]
    return "\n".join(["Asset,Date,Type", *rows]), str(START + days)


def test_a_fleet_or_a_register_gives_the_true_life_where_the_log_alone_cannot():
    content, until = simulated_log(2, 1500, 1000, assets=3000)
    register = "\n".join(["Site,Tag,In service", *(f"North,P-{n},{START}" for n in range(3000))])
    by_number = read(content, until=until, fleet=3000, commissioned=str(START)).data
    assert fit_life(by_number).parameters == approx({"beta": 2, "eta": 1500}, rel=0.1)
    by_register = read(content, until=until, register=register).data
    assert sorted(by_register.time) == sorted(by_number.time)
    assert any("they are missing" in note for note in read(content, until=until).account.notes)


def test_assets_that_never_failed_give_the_true_rate():
    content, until = simulated_log(1, 1500, 1000, inspected=True)
    assert fit_life(read(content, until=until).data, "exponential").parameters["eta"] == approx(
        1500, rel=0.1
    )
    assert len(read_with(read_repairs, content, until=until).data.end) == 400


def test_a_log_that_begins_long_after_the_commissioning_has_no_first_lives_from_there():
    content, until = simulated_log(3, 100, 1000, assets=20)
    result = read(content, until=until, commissioned="2010-01-01")
    assert result.data.time.max() < 300 and "long after" in result.account.doubts[0]


def test_a_register_ends_a_retired_asset_and_names_what_is_wrong_with_it():
    rows = ("A", 5, "Breakdown"), ("C", 9, "Breakdown")
    register = "Name,Commissioned,Retired\nA,2024-01-01,2024-01-21\nB,2024-01-11,"
    result = log(*rows, register=register)
    assert written(result) == "4 16+ 22+ 20+" and result.running()[0].tolist() == [22, 20]
    assert "register lacks “C”" in result.account.doubts[0]
    for wrong, reason in (
        (register + "\na,2024-01-02,", "lists “A” more than once"),
        (register.replace("A,", "X,"), "No column has the name of an asset"),
        (register.replace("2024-01-11", "soon"), "register: Row 3, column “Commissioned”"),
    ):
        with pytest.raises(DataError, match=reason):
            log(*rows, register=wrong)
    with pytest.raises(DataError, match="cannot have 1 assets"):
        log(*rows, fleet=1)


def test_a_silent_asset_ends_at_its_last_entry_unless_it_is_said_to_run():
    rows = [("A", day, "Breakdown") for day in range(1, 12, 2)]
    silent = log(*rows, until="2024-12-31")
    assert written(silent) == "2 2 2 2 2" and "--silent running" in silent.account.doubts[0]
    assert written(log(*rows, until="2024-12-31", silent="running")) == "2 2 2 2 2 355+"


def test_assets_that_fail_at_random_are_seldom_taken_for_silent():
    content, until = simulated_log(1, 100, 1000, assets=1000)
    assert read(content, until=until).spans.running.sum() >= 995


SAP = """\
Order;Order Type;Equipment;Functional Loc.;Description;Bas. start date;Basic fin. date;\
System status;Total act.costs;Plant
4001;PM01;100;A-1;Seal leaking;01.01.2024;02.01.2024;TECO;1.200,50;N1
4002;PM02;100;A-1;Grease bearing;03.01.2024;03.01.2024;TECO;80,00;N1
4003;PM01;100;A-1;Seals and bearing;05.01.2024;09.01.2024;TECO;2.000,00;N1
4004;PM03;100;A-1;Paint guard;07.01.2024;07.01.2024;TECO;10,00;N1
4005;PM01;100;A-1;Bearing noisy;11.01.2024;12.01.2024;DLFL;0,00;N1
4006;PM01;100;A-1;Horn dead;15.01.2024;16.01.2024;TECO;9,50;N1
"""
MAXIMO = """\
WONUM,DESCRIPTION,ASSETNUM,LOCATION,WORKTYPE,STATUS,REPORTDATE,ACTSTART,ACTFINISH,ACTLABCOST,ACTMATCOST,DOWNTIME,SITEID
1,Seal,P1,L1,CM,CLOSE,2024-01-01,2024-01-02,2024-01-03,$100.00,$50.00,2.5,S
2,Oil,P1,L1,PM,CLOSE,2024-01-03,2024-01-03,2024-01-03,$10.00,$0.00,0,S
3,Seal,P1,L1,EM,COMP,2024-01-05,2024-01-08,2024-01-09,$100.00,$40.00,4,S
4,Seal,P1,L1,CM,CAN,2024-01-09,2024-01-10,2024-01-10,,,,S
5,Seal,P1,L1,CM,COMP,2024-01-15,2024-01-16,2024-01-17,,,,S
"""
PM01 = {"until": "2024-01-31", "meanings": {"PM01": "failure", "*": "ignore"}}


def test_sap_and_maximo_exports_by_their_usual_headers():
    with pytest.raises(WordsQuestion, match=r'--means "\*=MEANING"'):
        read(SAP, until="2024-01-31")
    sap = read(SAP, **PM01)
    maximo = read(MAXIMO, until="2024-01-31", meanings={"PM": "ignore"})
    assert written(sap) == written(maximo) == "4 10 16+"
    assert "Cost from “Total act.costs”: 3,300 in all" in sap.account.facts
    assert {
        "Cost from “ACTLABCOST” and “ACTMATCOST”: 300 in all",
        "Downtime from “DOWNTIME”: 6.5 in all",
    } <= set(maximo.account.facts)
    assert len(read_with(read_repairs, MAXIMO, until="2024-01-31").data.time) == 2


def test_words_in_the_description_filter_orders_or_make_components():
    (question,) = read(SAP, **PM01).account.questions
    parts = read(SAP, **PM01, **question.choices["Make components of these words"])
    assert written(parts) == "4 26+ 26+"
    assert parts.data.group.tolist() == ["seal", "seal", "bearing"]
    assert written(read(SAP, **PM01, containing=("SEAL",))) == "4 26+"


def test_a_filter_on_assets_leaves_them_out_and_one_on_work_keeps_their_time():
    rows = [("A", 1, "Installation,Pump,"), ("A", 5, "Breakdown,Pump,Day")]
    rows += [("B", 1, "Installation,Fan,"), ("B", 9, "Breakdown,Fan,Night")]
    header = "Asset,Date,Type,Kind,Crew"
    assert written(log(*rows, header=header, where={"Kind": ("pump",)})) == "4 26+"
    assert written(log(*rows, header=header, where={"Crew": ("Day",)})) == "4 26+ 30+"


@pytest.mark.parametrize(
    ("header", "failure", "planned"), [("preventive", "FALSE", "TRUE"), ("Breakdown", "X", "")]
)
def test_a_flag_tells_breakdowns_from_planned_work(header, failure, planned):
    rows = ("A", 1, failure), ("A", 3, planned), ("A", 5, failure)
    with pytest.raises(WordsQuestion) as asked:
        log(*rows, header=f"Asset,Date,{header}")
    assert asked.value.words == [planned]
    assert (
        written(log(*rows, header=f"Asset,Date,{header}", meanings={planned: "ignore"})) == "4 26+"
    )


def test_labels_that_keep_orders_of_one_day_apart_are_asked_about():
    rows = [("A", day, f"Breakdown,{area}") for day in (1, 5, 9) for area in ("Front", "Rear")]
    with pytest.raises(ChoiceQuestion, match='"Area=component"'):
        log(*rows, header="Asset,Date,Type,Area")


def test_sheets_are_joined_and_a_row_is_named_with_its_sheet():
    header = ["Asset", "Date", "Type"]
    sheets = {
        "Old": [header, ["A", "2023-12-22", "Installation"], ["A", "2023-12-27", "Breakdown"]],
        "New": [header[::-1], ["Breakdown", "2024-01-06", "A"], ["Inspection", "2024-01-08", "A"]],
    }
    assert written(read(xlsx(sheets), sheet="*", until="2024-01-31")) == "5 10 25+"
    sheets["New"].append(["Breakdown", "never", "A"])
    with pytest.raises(DataError, match="Row 4 of New, column “Date”"):
        read(xlsx(sheets), sheet="*", until="2024-01-31")


def test_microsoft_s_replacements_joined_with_its_failures():
    # The reference is an independent fit of the joined files, given to three digits.
    folder = field("plant")
    failures = [("azure_failures.csv", folder / "azure_failures.csv")]
    meanings = {"first.csv": "suspension"}
    data = read(
        folder / "azure_replacements.csv", failures, until="2021-01-01", meanings=meanings
    ).data
    assert fit_life(data).parameters == approx({"beta": 1.68, "eta": 178}, rel=0.003)


REPEATED = ("A,2020-01-01,2020-01-11", "A,2020-01-01,2020-01-16", "A,2020-01-01,2020-01-23")


def test_a_commissioning_date_on_every_order_starts_only_the_first_life():
    rows = [f"{number},{row},Breakdown" for number, row in enumerate(REPEATED, 71)]
    content = "\n".join(["wo_id,Asset,Installed,Date,Type", *rows])
    assert written(read(content, until="2020-01-31")) == "10 5 7 8+"


def test_without_order_numbers_such_rows_may_be_separate_parts():
    content = "\n".join(["Asset,Installed,Failed on", *REPEATED])
    (question,) = read(content).account.questions
    as_log = question.choices["Yes, each repair starts a new life"]
    result = read(content, until="2020-01-31", meanings={"": "failure"}, **as_log)
    assert written(result) == "10 5 7 8+"


def dated_log(header, *cells):
    rows = [f"A,2020-01-{10 + 3 * n},Breakdown,{cell}" for n, cell in enumerate(cells)]
    return "\n".join([f"Asset,Date,Type,{header}", f"A,2020-01-01,Installation,{cells[0]}", *rows])


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Workshop", ("Motor", "Pump", "Motor", "Pump")),
        ("Found", ("seal", "bearing", "seal", "", "bearing")),
        ("WO", ("0", "0", "0", "0")),
    ],
)
def test_labels_that_only_look_like_parts_or_order_numbers_change_nothing(header, cells):
    assert read(dated_log(header, *cells), until="2020-01-31").data.failures == len(cells)


def test_a_quantity_in_a_log_is_no_number_of_failures_unless_the_user_says_so():
    content = dated_log("Qty", 2, 4, 1)
    result = read_with(read_repairs, content, until="2020-01-31")
    assert len(result.data.time) == 3
    said = result.account.questions[0].choices["Yes"]
    assert len(read_with(read_repairs, content, until="2020-01-31", **said).data.time) == 7


def test_assets_of_another_class_in_the_register_are_named_and_can_be_left_out():
    content = dated_log("Note", "", "")
    register = "Asset,Class\nA,Pump\nB,Pump\nC,Fan\nD,Fan"
    options = {"until": "2020-01-31", "register": register}
    assert any('"Class=Pump"' in note for note in read(content, **options).account.notes)
    assert read(content, **options, where={"Class": ("Pump",)}).data.suspensions == 2


def test_a_commissioning_date_gives_a_fan_no_seal():
    rows = [
        f"{asset} {n},{part},2024-{month:02}-{n + 10},Breakdown"
        for asset, part in (("Pump", "Seal"), ("Fan", "Belt"))
        for n in range(6)
        for month in range(2, 13, 2)
    ]
    content = "\n".join(["Asset,Component,Date,Type", *rows])
    dates = {"until": "2024-12-31", "commissioned": "2024-01-01"}
    found = read(content, **dates)
    assert len(found.running("Seal")[0]) == 6 and "keep to some" in " ".join(found.account.doubts)
    assert len(read(content, fleet=12, **dates).running("Seal")[0]) == 12
