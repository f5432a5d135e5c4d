"""Ask the analyses as a page does, with no Streamlit."""

import re

import numpy as np

from relia_core.analyses.catalogue import ANALYSES
from relia_core.analyses.planner.settings import QUESTION
from relia_core.answers.settings import Slider, Span, key_of
from relia_core.answers.sources import Source, example_source
from relia_core.examples import Example
from relia_core.figures.render.screen import plotly_figure
from relia_core.study.study import Study
from relia_core.tables.files.joining import File
from tests.support import as_bytes

_UNFIT_TO_SHOW = re.compile(r"\b(nan|inf|None[A-Z])\b|\d{12}|Traceback")


def study_with(settings=(), **files):
    """Each slot's data is a path, text or an example. A setting goes by its name or its key."""
    study = Study()
    for slot, data in files.items():
        is_example = isinstance(data, Example)
        study.use(
            slot, example_source(data) if is_example else Source(File("upload.csv", as_bytes(data)))
        )
    for name, value in dict(settings).items():
        study.set(key_of(name) if isinstance(name, str) else key_of(*name), value)
    return study


def ask(study, page, tab=None):
    """The page's answer, or that of one of its tabs."""
    answer = study.show(ANALYSES[page].function())
    return study.show(answer.tabs[tab]) if tab else answer


def views(study, page):
    """Each tab or question of a page in turn: its name, and a function that gives its answers."""
    if page == "planner":
        for question in QUESTION.options:
            study.set(QUESTION.key, question)
            yield f"planner: {question}", lambda: [ask(study, page)]
        return
    titles = list(ask(study, page).tabs)
    if not titles:
        yield page, lambda: [ask(study, page)]
    for title in titles:
        yield f"{page}: {title}", lambda title=title: _with_tab(study, page, title)


def _with_tab(study, page, title):
    main = ask(study, page)
    return [main, study.show(main.tabs[title])] if title in main.tabs else [main]


def values(*answers):
    """The values as text, by their labels."""
    return {value.label: value.text for answer in answers for value in answer.values}


def codes(answer):
    return [note.code for note in answer.notes]


def chosen(answer, title):
    """The setting on show whose title starts so, with its value."""
    shown = (one for one in answer.chosen if one.place != "hidden")
    return next(one for one in shown if one.setting.title.startswith(title))


def change(study, page, title, value, tab=None):
    """Move a control, and give the new answer."""
    study.set(chosen(ask(study, page, tab), title).setting.key, value)
    return ask(study, page, tab)


def words(answer):
    """All its sentences."""
    parts = (answer.headline, answer.advice, *answer.listed, *answer.findings, *answer.notes)
    fleet = answer.fleet.sentence if answer.fleet else ""
    return " ".join([fleet, *parts, answer.method, *answer.remarks, str(answer.problem or "")])


def table(answer, name):
    return next(one for one in answer.tables if one.name == name).all_rows()


def checked_tabs(study, page):
    """Every tab's answer by its title, each with something to show and nothing unfit to show."""
    answers = {title: study.show(tab) for title, tab in ask(study, page).tabs.items()}
    for title, answer in answers.items():
        has_result = (
            answer.values or answer.plots or answer.tables or answer.findings or answer.headline
        )
        assert not answer.problem and (has_result or answer.intro), title
        assert not faults(answer), title
    return answers


def faults(answer):
    """What an answer holds, and no page may show."""
    texts = [words(answer), answer.intro]
    texts += [f"{one.label} {one.text} {one.bounds}" for one in (*answer.values, *answer.details)]
    texts += [str(dict(one.columns)) for one in answer.tables if one.form == "brief"]
    found = [text[:200] for text in texts if _UNFIT_TO_SHOW.search(text)]
    found += [f"no code: {note}" for note in answer.notes if not getattr(note, "code", "")]
    if answer.headline and not answer.verdict:
        found.append(f"no code: {answer.headline}")
    for plot in answer.plots:
        layout = plotly_figure(plot.figure)["layout"]
        ends = [end for axis in ("xaxis", "yaxis") for end in layout[axis]["range"]]
        if not all(isinstance(end, str) or (end is not None and np.isfinite(end)) for end in ends):
            found.append(f"{plot.figure.title} has an axis without ends")
    sliders = (one.setting for one in answer.chosen if one.place != "hidden")
    return found + [
        f"{one.title} cannot be moved"
        for one in sliders
        if isinstance(one, Slider | Span) and not -np.inf < one.least < one.most < np.inf
    ]


def number(answer, label):
    """A value's number, without its unit."""
    return float(values(answer)[label].split()[0].replace(",", "").replace("−", "-"))


def calls_of(monkeypatch, module, name):
    """A list that grows by one at each call of a module's function."""
    calls, function = [], getattr(module, name)

    def counted(*arguments, **keywords):
        calls.append(arguments)
        return function(*arguments, **keywords)

    monkeypatch.setattr(module, name, counted)
    return calls
