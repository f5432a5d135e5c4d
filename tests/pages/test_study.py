"""The expected results are those that the pages showed in the visit that was saved."""

import json
import re

import pytest

from pages.ui.study.saving import opened, saved
from relia_core.documents.content import Report
from relia_core.documents.export import export_report
from relia_core.study import archive
from relia_core.study.archive import VERSION
from tests.pages.driver import (
    controls,
    go_to,
    in_tab,
    labelled,
    metrics,
    open_page,
    run,
    study_of,
    text,
)
from tests.pages.tour import PAGES, STUDIES, changed_study, everything, schema, views
from tests.support import EXAMPLES, ROOT

RENAMED = {"rul: Two thresholds": "rul: Two state boundaries"}
RELABELLED = (r"^Time with (.+) active$", r"Past threshold: \1")


def as_html(study):
    entries = tuple(study.report[::4])
    return export_report(Report("", "", "", entries), "html")


def test_every_page_and_tab_shows_the_same_after_saving_and_opening():
    visit = changed_study()
    other = open_page("home", opened(saved(study_of(visit))))
    assert as_html(study_of(other)) == as_html(study_of(visit))
    before, after = everything(visit), everything(other)
    assert len(before) > 40 and list(before) == list(after)
    for view in before:
        assert after[view] == before[view], view


@pytest.mark.parametrize("version", range(1, VERSION + 1))
def test_the_stored_sample_of_every_format_opens_whole(version):
    study = opened((STUDIES / f"format-{version}.relia").read_bytes())
    expected = json.loads((STUDIES / f"format-{version}.json").read_text(encoding="utf-8"))
    stored, asked, get = {name[0] for name in study.settings}, set(), study.get

    def watched(name, default=None):
        asked.add(name if isinstance(name, str) else name[0])
        return get(name, default)

    study.get = watched
    app, found = open_page("home", study), {}
    for page in PAGES:
        for view, _ in views(app, page):
            found[view] = metrics(app)
            assert not app.toast and not app.error, view
            for name, widget in controls(app):
                shown = str(widget.value) if widget.type == "date_input" else widget.value
                assert get(name, shown) == shown, (view, name)
    for view, values in expected.items():
        renamed = {re.sub(*RELABELLED, label): value for label, value in values.items()}
        assert found[RENAMED.get(view, view)] == renamed, view
    # The rest belong to controls that the sample's other choices hide.
    hidden = {"stresses.span", "weibull.units on test"}
    migrated = {"wear.threshold guessed", "stresses.complete rows"}
    assert stored - asked == (hidden | migrated if version == 1 else hidden)
    assert len(study.report) == 14 and "پمپ" in study.report[0].caption


def test_the_manual_has_the_format_and_the_name_of_every_setting():
    # A difference in the schema is a new format: see 'Changing the format' in docs/study.md.
    assert (ROOT / "docs" / "study.schema.json").read_text(encoding="utf-8") == schema()
    manual = (ROOT / "docs" / "study.md").read_text(encoding="utf-8")
    listed = {
        f"{prefix}.{name}"
        for prefix, names in re.findall(r"^\| `(\w+)\.` \| (.+) \|$", manual, re.MULTILINE)
        for name in names.split(", ")
    }
    prefixes = "|".join({name.partition(".")[0] for name in listed})
    source = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "pages").rglob("*.py"))
    used = set(re.findall(rf'"((?:{prefixes})\.[a-z][a-z -]+)"', source))
    assert len(used) > 80 and used <= listed


def test_examples_come_back_with_their_presets_and_open_tab():
    visit = run(labelled(open_page("monitor").selectbox, "Or an example").select("Water filter"))
    for _ in views(visit, "monitor"):
        pass
    other = open_page("monitor", opened(saved(study_of(visit))))
    assert metrics(other) == metrics(visit)
    assert labelled(other.slider, "Salt threshold").value == 5
    assert in_tab(other, "States").children


def test_new_data_forgets_only_the_settings_that_went_with_the_last():
    app = open_page("weibull", lives=EXAMPLES / "seals_simulated.csv")
    labelled(app.selectbox, "Group").select("Supplier A")
    run(labelled(app.select_slider, "Confidence").set_value(0.95))
    run(labelled(app.selectbox, "Or an example").select("Seals, two suppliers (simulated)"))
    assert labelled(app.selectbox, "Group").value == ""
    assert labelled(go_to(app, "hazard").select_slider, "Confidence").value == 0.95


@pytest.mark.parametrize(
    ("name", "value"),
    [("system.mission", -1), ("system.target", "high"), ("system.groups", {"Units": [1]})],
)
def test_a_value_that_its_control_cannot_take_is_reset_aloud(name, value):
    app = open_page("system")
    start = metrics(app)
    study_of(app).set(name, value)
    app = go_to(go_to(app, "home"), "system")
    assert "was reset" in text(app.toast) and metrics(app) == start


def test_format_1_keeps_its_guess_of_a_threshold_and_its_future_states(monkeypatch):
    rows = "0,200,\n10,199.7,cool\n20,199.5,cool\n30,199.2,cool\n40,198.4,hot\n50,197.7,hot"
    study = study_of(open_page("home", wear=f"Hours,Diameter,State\n{rows}"))
    study.set("wear.threshold", 4.0)
    monkeypatch.setattr(archive, "VERSION", 1)
    content = saved(study)
    monkeypatch.undo()
    app = open_page("rul", opened(content))
    assert "4 is taken as the wear allowed" in text(app.warning) and metrics(app)
    assert labelled(app.selectbox, "From now on").value == "mix"
    assert "Is 4 the reading" in text(open_page("rul", study).info)
