import pytest

from relia_core.study.store import usual_store
from tests.pages.driver import go_to, labelled, open_page, run, study_of, text
from tests.support import EXAMPLES


@pytest.fixture(autouse=True)
def own_home(tmp_path, monkeypatch):
    monkeypatch.setenv("RELIA_HOME", str(tmp_path))


def test_without_autosave_nothing_is_written(tmp_path, monkeypatch):
    monkeypatch.setenv("RELIA_NO_AUTOSAVE", "1")
    app = go_to(open_page("weibull", lives=EXAMPLES / "iec_annex_b.csv"), "home")
    assert "Nothing is kept" in text(app.caption) and not list(tmp_path.iterdir())


def test_a_tab_takes_up_the_changes_of_another():
    first = open_page("weibull", lives=EXAMPLES / "iec_annex_b.csv")
    (kept,) = usual_store().listed()
    second = open_page("weibull", address=kept.address)
    run(labelled(second.select_slider, "Confidence").set_value(0.8))
    assert study_of(run(first)).settings[("confidence",)] == 0.8
    assert "another tab" in text(first.toast)


def test_an_address_that_leads_nowhere_says_so():
    assert "No study is kept at this address" in text(open_page("home", address="0" * 32).warning)
