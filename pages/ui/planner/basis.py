"""The life model that a plan rests on: fitted to the life data, or typed."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import streamlit as st

from pages.ui import controls
from pages.ui.answer import show_notes
from pages.ui.collecting import shown
from pages.ui.data_picker import pick_data
from pages.ui.known_lives import known_lives
from pages.ui.life.inputs import LIVES, choose_group, choose_settings, confidence_section
from pages.ui.memory import remember
from pages.ui.plain_text import escaped
from pages.ui.reading.panel import read_source
from relia_core.analyses.weibull.words import parameter_line, summarise
from relia_core.arrays import Array
from relia_core.formatting import listing, short
from relia_core.life.models.base import Distribution
from relia_core.life.result import Confidence, LifeFit
from relia_core.maintenance.replacement import typed_weibull
from relia_core.tables.life.reader import read_life
from relia_core.tables.system_table import KnownLife


@dataclass(frozen=True, eq=False)
class Basis:
    """``running`` holds the ages and counts of the data's units that may still be in service."""

    life: Distribution
    unit: str
    confidence: Confidence
    credit: str
    notes: tuple[str, ...] = ()
    fit: LifeFit | None = None
    running: tuple[Array, Array] | None = None
    from_log: bool = False


def on_basis(plan: Callable[[Basis], None]) -> None:
    """Let the user choose the life model, and draw a plan that rests on it."""
    lives = {f"fit {name}": life for name, life in known_lives().items()}
    choices = {"data": "The life data", "typed": "Typed β and η"}
    choices |= dict(zip(lives, known_lives(), strict=True))
    with st.sidebar:
        choice = controls.select("planner.life", "Life from", choices)
    if choice == "data":
        _on_fit(plan)
    else:
        _on_parameters(plan, lives.get(choice))


def _on_parameters(plan: Callable[[Basis], None], known: KnownLife | None) -> None:
    if known:
        beta, eta, unit = known.beta, known.eta, known.unit
    else:
        with st.sidebar:
            beta = controls.number("planner.beta", "Shape β", 2.5, 0.05, 100.0, 0.1)
            eta = controls.number("planner.eta", "Life η", 1000.0, 1e-9, 1e15, 100.0)
            unit = controls.text("planner.unit", "Unit of time", "h", max_chars=20)
    credit = f"Weibull with β {short(beta, 4)} and η {short(eta, 4)}, taken as exact."

    def results(confidence: float) -> None:
        given = unit, Confidence(confidence), credit
        plan(remember("basis", (beta, eta, given), lambda: Basis(typed_weibull(beta, eta), *given)))

    confidence_section(results, st.sidebar.container())


def _on_fit(plan: Callable[[Basis], None]) -> None:
    with st.sidebar:
        source = pick_data(LIVES)
        group_place = st.container()
        settings = choose_settings()
    read = read_source(LIVES, source, read_life)
    if read is None:
        return
    with group_place:
        data, credit = choose_group(read.data, source)
    if len(data.group_rows) > 1:
        show_notes(
            [
                f"This pools {listing(list(data.group_rows), 4)} as one kind of part. If their"
                " lives differ, choose a group in the sidebar."
            ]
        )
    fitting = settings.fitting
    fit = remember("fit", (data, fitting), partial(fitting, data), "Fitting…")

    def build(confidence: Confidence) -> Basis:
        notes = (*read.account.notes, *summarise(fit, confidence).notes)
        group = None if data is read.data else next(iter(data.group_rows))
        return Basis(
            fit.solution.distribution,
            data.unit,
            confidence,
            f"{credit} {fit.description}: {parameter_line(fit)}.",
            notes,
            fit,
            read.running(group),
            read.spans is not None,
        )

    def results(chosen: float) -> None:
        confidence = settings.confidence(chosen)
        plan(remember("basis", (fit, confidence, credit), partial(build, confidence)))

    confidence_section(results, settings.slot)


def show_basis(basis: Basis, method: str) -> None:
    """The small print under a plan."""
    shown().record.append(("Life model", basis.credit))
    st.caption(escaped(f"{method} {basis.credit}"))
