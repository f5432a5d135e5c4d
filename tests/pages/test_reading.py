"""Check or correct: questions, fleets, joined files and returns, as the pages offer them."""

import datetime

from relia_core.study.saving import opened, saved
from relia_core.tables.files.joining import File
from tests.pages.driver import labelled, metrics, open_page, run, study_of, text
from tests.support import INPUTS

LOG = "Asset,Date,Type\n" + "".join(
    f"{asset},2024-{month:02}-{day:02},Breakdown\n"
    for asset, day in (("A", 3), ("B", 17))
    for month in (2, 5, 9, 11)
)


def read_line(app):
    return next(one.value for one in app.markdown if "badge[" in one.value)


def log_page():
    app = open_page("weibull", lives=LOG)
    return run(labelled(app.button, "Use this date").click())


def test_a_doubt_opens_the_panel_and_its_answer_closes_it():
    app = open_page("weibull", lives="Hours,Status,Weight\n5,F,1\n7,S,40\n9,F,2\n12,F,1")
    assert "“Weight” is not used" in text(app.info) and ":gray[~~40~~]" in text(app.markdown)
    assert "--column" not in text(app.warning) and metrics(app)
    run(labelled(app.button, "Number of units").click())
    assert "44 units" in read_line(app) and not app.info


def test_the_fleet_is_set_in_the_panel():
    app = log_page()
    run(labelled(app.toggle, "Check or correct").set_value(True))
    run(labelled(app.number_input, "Assets in the fleet").set_value(5))
    run(labelled(app.date_input, "Commissioned on").set_value(datetime.date(2024, 1, 1)))
    assert "13 lives: 8 failures" in read_line(app) and "on 5 assets" in read_line(app)


def test_joined_files_and_a_register_are_saved_with_the_study():
    app = log_page()
    joined = (File("more.csv", b"Asset,Date,Type\nC,2024-06-01,Breakdown"),)
    register = File("all.csv", b"Tag,Installed\nA,2024-01-01\nD,2024-01-01")
    study_of(app).amend("lives", joined=joined, register=register)
    other = open_page("weibull", opened(saved(study_of(run(app)))))
    assert "9 work orders on 4 assets" in read_line(other) and metrics(other) == metrics(app)


def test_one_choice_covers_the_remaining_types_of_work():
    app = open_page("weibull", lives=LOG + "A,2024-03-01,Z1\nA,2024-03-02,Z2\nB,2024-03-01,Z3\n")
    labelled(app.selectbox, "All words").select("ignore")
    run(labelled(app.button, "Use these meanings").click())
    assert "Up to which date" in text(app.info)


def test_an_unnamed_flag_is_asked_about():
    app = open_page("weibull", lives=INPUTS / "ask_unnamed_flag.csv")
    assert not app.metric and "which value is a failure" in text(app.info)
    assert metrics(run(labelled(app.button, "Failed flag").click()))["Shape β"] == "1.046"


def test_zero_and_negative_times():
    assert "row 2" in text(open_page("weibull", lives=INPUTS / "hard_zero_time.csv").warning)
    app = open_page("weibull", lives=INPUTS / "hard_negative_time.csv")
    assert (
        not app.metric and len(app.error) == 1 and "Row 2: the time is negative" in text(app.error)
    )
    assert "1 row left out" in text(run(labelled(app.button, "Leave such").click()).warning)
