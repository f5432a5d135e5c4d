"""Names that look like markup stay text, wherever a page shows them."""

import re

import plotly.graph_objects as go

from relia_core.answers.sources import Source
from relia_core.examples import SYSTEM_EXAMPLE
from relia_core.tables.files.joining import File
from relia_core.tables.options import ReadOptions
from tests.analyses.driver import study_with
from tests.pages.driver import charts, open_page, run, unescaped, views
from tests.support import EXAMPLES

NAME = "<b>x</b> $x$ ![a](b)"
LIVE = re.compile(r"(?<!\\)(<b>x|\$x|\[a\]\()")


def awkward_study():
    """Every file, group, mode, stress, unit, state and asset bears such a name."""
    study, unit = study_with(), ReadOptions(unit="$x$ <b>x</b>")

    def use(slot, file, options=unit, **renamed):
        content = (EXAMPLES / file).read_text()
        for old, new in renamed.items():
            content = re.sub(old, new, content)
        study.use(slot, Source(File(f"{NAME}.csv", content.encode()), options))

    use("lives", "seals_simulated.csv", **{"Supplier A": NAME, "Supplier B": "=1+1 پمپ"})
    use("stresses", "shaft_stresses.csv", humidity_pct=f"{NAME} y", voltage_v="پمپ")
    use("wear", "shaft_wear.csv", **{"Shaft in service": NAME, "Humidity": f"{NAME} y"})
    roles = ReadOptions(unit=unit.unit, roles={f"{NAME} y": "stress"})
    use("accelerated", "filter_life_two_stresses.csv", roles, salt_pct=f"{NAME} y")
    use("repairs", "compressors_simulated.csv", **{"\nC": f"\n{NAME}"})
    study.set(("system.groups",), SYSTEM_EXAMPLE | {"Group": [NAME, "=1+1", "پمپ"]})
    study.set(("wear.threshold",), 4.0)
    study.set(("weibull.known beta",), 2.0)
    study.set(("accelerated.use", "0", "Temperature"), 25.0)
    return study


def markdown_of(app):
    for element in [*app.main, *app.sidebar]:
        if element.type == "table":
            yield from element.value.to_csv().splitlines()
        elif element.type in ("markdown", "caption", "warning", "info", "error", "subheader"):
            yield element.value
        elif element.type == "metric":
            yield from (element.label, element.value, element.help)
        else:
            yield from (getattr(element.proto, part, "") for part in ("label", "help"))
            yield from element.options if element.type == "radio" else ()


def test_on_every_page_and_tab():
    app = open_page("alt", awkward_study())
    app.number_input[1].set_value(5.0).run()
    for page in (
        "alt",
        "weibull",
        "hazard",
        "monitor",
        "rul",
        "system",
        "planner",
        "plant",
        "report",
    ):
        for view in views(app, page):
            texts = list(markdown_of(app))
            # Plotly checks each description here, which the pages skip for speed.
            drawn = [go.Figure(one["data"], one["layout"]).to_dict() for one in charts(app)]
            assert "<b>x</b> $x$" in unescaped(" ".join(texts)) and not app.error, view
            assert not [text for text in texts if LIVE.search(text)], view
            assert not re.search(r"<b>x|\$x", str(drawn)), view
            if view in ("weibull: Groups", "monitor: Each stress"):
                [button for button in app.button if button.label == "Add to report"][-1].click()
                run(app)
