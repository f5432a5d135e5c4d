"""The examples in the manual run, and its links lead somewhere."""

import re
import shlex

import pytest

from relia_core.cli.main import main
from tests.analyses.driver import ask, change, study_with, words
from tests.support import EXAMPLES, ROOT, read

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
TEXT = "\n".join(page.read_text(encoding="utf-8") for page in PAGES)


@pytest.mark.parametrize("command", re.findall(r"^relia (.+)$", TEXT, re.MULTILINE))
def test_command(command, monkeypatch):
    monkeypatch.chdir(ROOT)
    assert main(shlex.split(command)) == 0


def test_python_examples(monkeypatch):
    monkeypatch.chdir(ROOT)
    blocks = re.findall(r"```python\n(.*?)```", TEXT, re.DOTALL)
    assert blocks
    for block in blocks:
        exec(block, {})


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    targets = re.findall(r"\]\(([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def unsaid(page, texts):
    """What a walk-through quotes from the screen, and none of these texts says."""
    quotes = re.findall(r"^ +> (.+)$", (ROOT / "docs" / page).read_text("utf-8"), re.MULTILINE)
    assert quotes
    said = " ".join(" ".join(texts).split())
    return [quote for quote in quotes if quote not in said]


def test_the_walk_from_a_log_to_a_report_quotes_the_page():
    log = EXAMPLES / "plant_orders_simulated.csv"
    dates = {"until": "2025-12-31", "commissioned": "2021-01-01"}
    study = study_with({"lives.downtime price": 250.0}, lives=log)
    study.correct("lives", dates)
    texts = [words(ask(study, "plant", tab)) for tab in (None, "Due", "Spares and budget")]
    assert unsaid("log-to-report.md", [read(log, **dates).account.line, *texts]) == []


def test_the_walk_from_a_sensor_to_a_limit_quotes_the_pages():
    study = study_with(
        stresses=EXAMPLES / "gearbox_stresses_simulated.csv",
        wear=EXAMPLES / "gearbox_wear_simulated.csv",
    )
    charts = ask(study, "monitor")
    change(study, "rul", "Failure threshold", 0.45)
    forecast = change(study, "rul", "Next shutdown", "2027-06-01")
    assert unsaid("sensor-to-limit.md", [words(charts), words(forecast)]) == []
