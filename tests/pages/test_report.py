import hashlib

from tests.pages.driver import go_to, labelled, open_page, open_tab, run, study_of, text
from tests.support import INPUTS


def items(app):
    return [entry.item for entry in study_of(app).report]


def add(app):
    return run(labelled(app.button, "Add to report").click())


def test_items_are_snapshots_with_their_record_and_can_be_rearranged():
    file = INPUTS / "hard_zero_time.csv"
    app = add(open_page("weibull", lives=file))
    app = add(run(labelled(app.select_slider, "Confidence").set_value(0.95)))
    first, second = items(app)
    record = dict(first.record)
    assert first.data[0].checksums == (hashlib.sha256(file.read_bytes()).hexdigest(),)
    assert "dead on arrival" in first.data[0].left_out[0] and "likelihood" in record["Method"]
    assert (record["Confidence"], dict(second.record)["Confidence"]) == ("90 %", "95 %")
    assert "90 % bounds" in first.tables[0][1][2] and first.warnings

    app = go_to(app, "report")
    app = run(labelled(app.text_area, "Caption").set_value("The first"))
    app = run(labelled(app.button, "Down").click())
    assert items(app) == [second, first]
    app = run(labelled(app.button, "Remove").click())
    assert labelled(app.text_area, "Caption").value == "The first"
    assert "Nothing is collected" in text(run(labelled(app.button, "Remove").click()).info)


def test_a_tab_without_a_figure_gives_its_own_values():
    app = open_tab(open_page("alt"), "Highest stress")
    app.button("add-results").click()
    (item,) = items(open_tab(app, "Highest stress"))
    assert [row[0][:14] for row in item.tables[0]] == ["Result", *["Highest stress"] * 2]
    assert "Arrhenius" in dict(item.record)["Method of the page's main result"]
    assert "B10 of 2,000 h" in dict(item.record)["Method"]


def test_the_example_system_is_named_as_one_and_its_table_has_the_unit():
    (item,) = items(add(open_page("system")))
    assert "made-up" in dict(item.record)["Data"] and "η (h)" in item.tables[-1][0]
