"""The expected results are those that were shown when the study was saved."""

import json
import re
from dataclasses import FrozenInstanceError, replace

import pytest

from relia_core import ReliaError
from relia_core.analyses.catalogue import declared_settings
from relia_core.documents.content import Report
from relia_core.documents.export import export_report
from relia_core.examples import LIFE_EXAMPLES, STRESS_EXAMPLES
from relia_core.figures.render.export import figure_rows
from relia_core.study import archive
from relia_core.study.archive import VERSION
from relia_core.study.items import reworked
from relia_core.study.saving import opened, saved
from tests.analyses.driver import ask, chosen, codes, faults, study_with, values, words
from tests.study import manual
from tests.study.sample import STUDIES, changed_study, collect, everything
from tests.support import EXAMPLES

RENAMED = {
    "rul: Two thresholds": "rul: Two state boundaries",
    "planner: repairs": "plant",
    "system: Block diagram and importance": "system: Importance",
}
RELABELLED = (r"^Time with (.+) active$", r"Past threshold: \1")


@pytest.fixture(scope="module")
def visit():
    return changed_study()


def seen(answer):
    """All that a page would show of it."""
    return repr(
        [
            words(answer),
            answer.values,
            [{name: list(cells) for name, cells in one.columns.items()} for one in answer.tables],
            [figure_rows(plot.figure) for plot in answer.plots],
            [(one.setting.key, one.value) for one in answer.chosen],
        ]
    )


def as_format_1(study, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(archive, "VERSION", 1)
        content = saved(study)
    return opened(content)


def test_every_page_and_tab_shows_the_same_after_saving_and_opening(visit):
    other = opened(saved(visit))
    documents = [
        export_report(Report("", "", "", tuple(one.report[::7])), "html") for one in (visit, other)
    ]
    assert documents[0] == documents[1]
    before, after = everything(visit), everything(other)
    assert len(before) > 40 and list(before) == list(after)
    declared = {setting.name for setting in declared_settings()}
    for view, answers in before.items():
        assert list(map(seen, after[view])) == list(map(seen, answers)), view
        assert not [fault for answer in answers for fault in faults(answer)], view
        assert {one.setting.name for answer in answers for one in answer.chosen} <= declared


@pytest.mark.parametrize("version", range(1, VERSION + 1))
def test_the_stored_sample_of_every_format_opens_whole(version):
    study = opened((STUDIES / f"format-{version}.relia").read_bytes())
    expected = json.loads((STUDIES / f"format-{version}.json").read_text(encoding="utf-8"))
    stored, found = {key[0] for key in study.settings}, everything(study)
    for view, shown in expected.items():
        renamed = {re.sub(*RELABELLED, label): value for label, value in shown.items()}
        now = values(*found[RENAMED.get(view, view)])
        assert {label: now.get(label) for label in renamed} == renamed, view
    answers = [answer for view in found.values() for answer in view]
    used = [one for answer in answers for one in answer.chosen]
    # Format 1 had no P–F interval, so the planner asks for one.
    stopped = [view for view, shown in found.items() if any(answer.problem for answer in shown)]
    assert stopped == ["planner: inspect"] * (version == 1) and not any(
        one.is_stale for one in used
    )
    assert stored <= {setting.name for setting in declared_settings()}
    # The rest belong to no analysis, or to controls that the sample's other choices hide.
    rest = {
        "tab",
        "report.title",
        "report.author",
        "report.notes",
        "stresses.span",
        "weibull.units on test",
    }
    rest |= (
        {
            "wear.threshold guessed",
            "stresses.complete rows",
            "planner.planned cost",
            "planner.failure cost",
        }
        if version == 1
        else {"stresses.excluded", "stresses.drag", "stresses.conditions", "shock.states"}
    )
    assert stored - {one.setting.name for one in used} == rest
    assert len(study.report) >= 14 and "پمپ" in study.report[0].caption


def test_the_schema_and_the_manual_follow_the_declarations():
    # A difference is a new format: see 'Changing the format' in docs/study.md.
    assert manual.SCHEMA.read_text(encoding="utf-8") == manual.schema()
    assert manual.TABLE.read_text(encoding="utf-8") == manual.settings_table()


def test_every_item_can_be_worked_out_again_from_the_file(visit):
    study = opened(saved(visit))
    study.settings.clear()
    for entry in study.report:
        item, again = entry.item, reworked(entry.item, study)
        assert (again.title, again.findings, again.tables) == (
            item.title,
            item.findings,
            item.tables,
        )
        assert (again.warnings, again.record[:-1]) == (item.warnings, item.record[:-1])
        assert not item.figure or repr(figure_rows(again.figure)) == repr(figure_rows(item.figure))


def test_an_item_is_worked_out_on_newer_data_with_its_own_settings():
    study = study_with({"confidence": 0.95})
    collect(study, "weibull", None, [ask(study, "weibull")])
    old = study.report[0].item
    newer = study_with(lives=EXAMPLES / "iec_annex_b.csv")
    item = reworked(old, newer)
    # As IEC 61649 prints it.
    assert item.tables[0][3][:2] == ("B10 life", "28.56") and "95 %" in item.tables[0][3][2]
    assert item.recipe.data != old.recipe.data
    with pytest.raises(ReliaError, match="No unit has failed"):
        reworked(old, study_with(lives="5+\n6+"))
    with pytest.raises(ReliaError, match="saved without its inputs"):
        reworked(replace(old, recipe=None), newer)


def test_an_analysis_changes_nothing_and_its_answer_cannot_be_changed():
    from relia_core.analyses.monitor.analysis import analyse

    study = study_with({"monitor.alpha": "wrong"}, stresses=STRESS_EXAMPLES[2])
    before = dict(study.sources), dict(study.settings), study.handed_on
    answer = study.answer(analyse)
    assert (study.sources, study.settings, study.handed_on) == before
    assert seen(study.answer(analyse)) == seen(answer) and answer.handed_on.monitoring
    with pytest.raises(FrozenInstanceError):
        answer.headline = ""


def test_examples_come_back_with_their_presets():
    study = study_with(stresses=STRESS_EXAMPLES[1])
    before, after = ask(study, "monitor"), ask(opened(saved(study)), "monitor")
    assert values(after) == values(before) and chosen(after, "Salt threshold").value == 5


def test_new_data_forgets_only_the_settings_that_went_with_the_last():
    study = study_with(
        {"lives.group": "Supplier A", "confidence": 0.95}, lives=EXAMPLES / "seals_simulated.csv"
    )
    study.use("lives", study_with(lives=LIFE_EXAMPLES[4]).sources["lives"])
    assert study.settings == {("confidence",): 0.95}


def test_format_1_keeps_its_guess_of_a_threshold_and_its_future_states(monkeypatch):
    rows = "0,200,\n10,199.7,cool\n20,199.5,cool\n30,199.2,cool\n40,198.4,hot\n50,197.7,hot"
    study = study_with({"wear.threshold": 4.0}, wear=f"Hours,Diameter,State\n{rows}")
    answer = ask(as_format_1(study, monkeypatch), "rul")
    assert "threshold-guessed" in codes(answer) and answer.values
    assert chosen(answer, "From now on").value == "mix"
    assert "Is 4 the reading" in words(ask(study, "rul"))


def test_format_1_counts_only_the_complete_rows(monkeypatch):
    rows = [f"{n * 7 % 5}.5,{n * 3 % 7}.5" for n in range(30)]
    rows[2] = "1.5,"
    study = study_with(
        {("stresses.span", "", 29): [1, 20]}, stresses="\n".join(["Heat,Volts", *rows])
    )
    answer = ask(as_format_1(study, monkeypatch), "monitor")
    assert "Baseline of 20 samples, sample 1 to sample 21" in answer.method


def test_format_1_keeps_its_slider_for_the_units_needed(monkeypatch):
    typed = ("Pumps", 3, 1, 0.5)
    study = study_with(
        {("system.what-if units", *typed): 5, ("system.what-if needed", *typed, 5): 4}
    )
    assert chosen(ask(as_format_1(study, monkeypatch), "system"), "Needed").value == 4
