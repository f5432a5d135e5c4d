"""The Weibull page: failure records in, probability plot and verdict out."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from pages.ui.answer import show_notes
from pages.ui.data_picker import pick_data
from pages.ui.known_lives import keep_life
from pages.ui.lazy_tabs import lazy_tabs
from pages.ui.life import comparisons, details, plans
from pages.ui.life.analysis import analyse, show_overview
from pages.ui.life.inputs import LIVES, choose_group, choose_settings, confidence_section
from pages.ui.life.lives_view import lives
from pages.ui.life.returns_view import returns_tab
from pages.ui.plain_text import escaped
from pages.ui.reading.panel import read_source
from relia_core.errors import ReliaError
from relia_core.life.checks.cautions import MOST_FOR_WEIBAYES
from relia_core.tables.life.reader import LifeReading, read_life

with st.sidebar:
    source = pick_data(LIVES)
    group_place = st.container()
    settings = choose_settings()

read = read_source(LIVES, source, read_life)
if read is None:
    st.stop()
with group_place:
    data, credit = choose_group(read.data, source)
name = source.name if data is read.data else f"{source.name}: {next(iter(data.group_rows))}"


def results(read: LifeReading, level: float) -> None:
    """All that the confidence slider changes."""
    fitting, confidence = settings.fitting, settings.confidence(level)
    tabs: dict[str, Callable[[], None]] = {}
    weibayes = {"Weibayes": partial(plans.weibayes_tab, data, level, credit)}
    try:
        analysis = analyse(data, fitting, confidence, credit)
        show_overview(analysis, settings.direction, read.account.notes)
    except ReliaError as error:
        st.error(escaped(str(error)))
        show_notes(read.account.notes)
        tabs |= weibayes
    else:
        keep_life(name, analysis.fit)
        for group, fit in list(analysis.groups.fits.items())[:50] if analysis.groups else ():
            keep_life(f"{source.name}: {group}", fit)
        views = {
            "What if": details.what_if,
            "Curves": details.curves,
            "Goodness of fit": comparisons.checks,
            "Compare distributions": comparisons.distributions,
            "Failure modes": comparisons.modes,
            **({"Groups": comparisons.groups} if analysis.groups else {}),
            "Rank table": details.ranks,
        }
        if read.triangle:
            tabs["Returns to come"] = partial(
                returns_tab, analysis.fit, read.triangle, level, credit
            )
        # With very few failures Weibayes is the better tool, so it comes first.
        tabs |= weibayes if data.failures <= MOST_FOR_WEIBAYES else {}
        tabs |= {title: partial(view, analysis) for title, view in views.items()} | weibayes
    tabs["Zero-failure test"] = partial(plans.zero_failure_tab, data.unit, level)
    tabs["Sudden death"] = partial(plans.sudden_death_tab, fitting, confidence)
    tabs["Lives"] = partial(lives, read, source.credit)
    lazy_tabs(tabs, "weibull")


confidence_section(partial(results, read), settings.slot)
