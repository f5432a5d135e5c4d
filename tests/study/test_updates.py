"""Next month's data. The pump logs are simulated, and the second has ten more orders."""

import json

import pytest

from relia_core.analyses.catalogue import ANALYSES
from relia_core.analyses.data_kinds import LIVES
from relia_core.answers.sources import Source
from relia_core.cli.main import main
from relia_core.study.arriving import kinds_of
from relia_core.study.items import report_of, rework_outdated
from relia_core.study.saving import opened, saved
from relia_core.study.study import Study
from relia_core.study.updates import add_to_earlier, start_afresh, take_file
from relia_core.tables.files.joining import File
from tests.analyses.driver import ask, study_with, values
from tests.study.sample import collect
from tests.support import EXAMPLES, INPUTS, as_bytes

PUMPS, NEXT_MONTH = INPUTS / "pump_orders.xlsx", INPUTS / "pump_orders_next_month.xlsx"
CHOICES = {"lives.group": "Mechanical seal", "confidence": 0.8}
HEADER = "Order,Asset,Date,Type\n"


def take(study, content):
    upload = Source(File("newer", as_bytes(content)))
    take_file(study, LIVES, upload, ANALYSES["weibull"].function())


def pump_study(file=PUMPS, until="2026-11-30"):
    study = study_with(CHOICES, lives=file)
    study.correct("lives", {"until": until, "commissioned": "2022-01-01"})
    for page in ("weibull", "planner"):
        collect(study, page, None, [ask(study, page)])
    return study


def test_a_newer_log_keeps_every_choice_and_one_click_refreshes_the_report():
    study = opened(saved(pump_study()))
    settings, before = dict(study.settings), values(ask(study, "weibull"))
    take(study, NEXT_MONTH)
    afresh = pump_study(NEXT_MONTH, "2026-12-19")
    after, text = values(ask(afresh, "weibull")), study.updates["lives"].text
    assert study.settings == settings and values(ask(study, "weibull")) == after != before
    assert text.startswith("10 new orders; Mechanical seal")
    assert f"B10 life from {before['B10 life']} to {after['B10 life']}" in text
    assert len(report_of(study).older) == 2
    assert rework_outdated(study) == (2, []) and not report_of(study).older
    assert [one.item.tables for one in study.report] == [one.item.tables for one in afresh.report]


def test_an_item_is_worked_out_again_with_its_own_settings():
    study = pump_study()
    study.change({("lives.group",): "Bearing", ("confidence",): 0.95})
    take(study, NEXT_MONTH)
    rework_outdated(study)
    item = study.report[0].item
    assert item.subject == "Mechanical seal" and dict(item.record)["Confidence"] == "80 %"


def test_other_data_starts_afresh_and_leaves_the_report_alone():
    study = pump_study()
    take(study, EXAMPLES / "iec_annex_b.csv")
    assert ("lives.group",) not in study.settings and not report_of(study).older
    study = pump_study()
    take(study, NEXT_MONTH)
    start_afresh(study, LIVES)
    assert study.sources["lives"].options.until is None and not report_of(study).older


def orders(*days, kind="Breakdown"):
    return "".join(f"{100 + day},A,2024-01-{day:02},{kind}\n" for day in days)


def test_added_rows_count_once_and_a_changed_order_takes_the_place_of_the_old_one():
    study = study_with(lives=HEADER + orders(1, 4, 9, 15))
    study.correct("lives", {"until": "2024-01-15"})
    newer = orders(9) + orders(15, kind="Preventive replacement") + orders(22, 30)
    take(study, HEADER + newer)
    assert study.updates["lives"].text.startswith("2 new orders, 1 changed, 2 earlier orders")
    add_to_earlier(study, LIVES, None)
    whole = study_with(lives=HEADER + orders(1, 4) + newer)
    whole.correct("lives", {"until": "2024-01-30"})
    for one in (study, opened(saved(study))):
        assert values(ask(one, "weibull")) == values(ask(whole, "weibull")) != {}


def test_tables_of_lives_that_name_the_same_units_are_not_joined():
    study = study_with(lives="Serial,Hours,Status\nA1,10,F\nB2,20,S\nC3,35,F\n")
    take(study, "Serial,Hours,Status\nB2,45,F\nD4,15,F\nE5,5,S\n")
    assert not study.updates["lives"].can_add


def test_the_command_writes_the_report_from_newer_data(tmp_path, capsys):
    file, page = tmp_path / "pumps.relia", tmp_path / "report.html"
    file.write_bytes(saved(pump_study()))
    command = ["report", str(file), "-o", str(page), "--json"]
    assert main([*command, "--data", f"lives={NEXT_MONTH}"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert (result["reworked"], result["outdated"]) == (2, 0)
    newer = values(ask(pump_study(NEXT_MONTH, "2026-12-19"), "weibull"))
    assert newer["B10 life"] in page.read_text() and "older data" not in page.read_text()
    for wrong, reason in (
        (f"wear={NEXT_MONTH}", "no data called 'wear'"),
        (f"lives={EXAMPLES / 'iec_annex_b.csv'}", "lacks columns"),
        ("lives", "SLOT=FILE"),
    ):
        assert main([*command, "--data", wrong]) == 2 and reason in capsys.readouterr().err


@pytest.mark.parametrize(
    "file, kind",
    [
        (PUMPS, "log"),
        (INPUTS / "pump_orders_persian.xlsx", "log"),
        (EXAMPLES / "iec_annex_b.csv", "lives"),
        (EXAMPLES / "cracks_simulated.csv", "wear"),
        (EXAMPLES / "gearbox_stresses_simulated.csv", "stresses"),
        (EXAMPLES / "bourdon_tubes.csv", "accelerated"),
        (EXAMPLES / "compressors_simulated.csv", "repairs"),
    ],
)
def test_a_file_is_known_by_its_columns(file, kind):
    assert kinds_of(Study(), File("data", file.read_bytes())) == [kind]
