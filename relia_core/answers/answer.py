"""An answer: what a page draws, a command prints and a report stores."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import Any, Literal

from relia_core.answers.handed_on import HandedOn
from relia_core.answers.parts import Action, Finding, FleetTable, Plot, ResultTable
from relia_core.answers.settings import Chosen
from relia_core.answers.sources import FileChoice, FileRead, Slot, Source
from relia_core.answers.values import Value
from relia_core.errors import ReliaError
from relia_core.notes import Note
from relia_core.tables.system_table import KnownLife


@dataclass(frozen=True, eq=False)
class Answer:
    """``headline`` is the finding, ``verdict`` its code, and ``advice`` what follows from it.

    ``details`` are values of the second rank. ``notes`` are warnings, and ``hints`` suggestions.
    """

    headline: str = ""
    advice: str = ""
    values: tuple[Value, ...] = ()
    method: str = ""
    notes: tuple[Note, ...] = ()
    details: tuple[Value, ...] = ()
    hints: tuple[str, ...] = ()
    _: KW_ONLY
    verdict: str = ""
    # The part or asset that it is about, where the data holds several.
    subject: str = ""
    # What the report's first page says, where the headline and the advice will not do.
    summary: tuple[Finding, ...] = ()
    # A tab may need less than the page's result, whose warnings then do not concern it.
    rests_on: Literal["result", "data", "nothing"] = "result"
    # Why there is no result, if there is none.
    problem: ReliaError | None = None
    # What a made-up example is, where it stands in for the user's typed data.
    example: str = ""
    # Small print above the answer, and below it.
    intro: str = ""
    remarks: tuple[str, ...] = ()
    # A list under the headline, and further sentences under the values.
    listed: tuple[str, ...] = ()
    findings: tuple[str, ...] = ()
    fleet: FleetTable | None = None
    plots: tuple[Plot, ...] = ()
    tables: tuple[ResultTable, ...] = ()
    actions: tuple[Action, ...] = ()
    # Labels and texts that a report states beside the data and the method.
    record: tuple[tuple[str, str], ...] = ()
    # Further analyses of the same case. Each is worked out only when it is asked for.
    tabs: Mapping[str, Callable[[Any], Answer]] = field(default_factory=dict)
    # The tabs and the parts that together make a plan, for one click. None is the answer itself.
    plan: tuple[tuple[str | None, str], ...] = ()
    # The inputs that made the answer, in the order in which they were needed.
    inputs: tuple[Chosen | FileChoice, ...] = ()
    reads: tuple[FileRead, ...] = ()
    sources: Mapping[Slot, Source] = field(default_factory=dict)
    known_lives: Mapping[str, KnownLife] = field(default_factory=dict)
    handed_on: HandedOn | None = None

    @property
    def chosen(self) -> list[Chosen]:
        """The settings among the inputs."""
        return [one for one in self.inputs if isinstance(one, Chosen)]

    def as_what_if(self, comparison: str) -> Answer:
        """Marked in its headline, and so on every figure and in a report, as not the real case."""
        headline = f"What if: {self.headline[0].lower()}{self.headline[1:]}"
        advice = f"{comparison} {self.advice}".strip()
        return replace(self, headline=headline, advice=advice, verdict="what-if")

    def as_text(self) -> str:
        """For a terminal. The notes go to standard error, so they are not repeated here."""
        values = (*self.values, *self.details)
        labels = max((len(value.label) for value in values), default=0)
        texts = max((len(value.text) for value in values), default=0)
        rows = [f"  {v.label:<{labels}}  {v.text:<{texts}}  {v.bounds}".rstrip() for v in values]
        lines = [f"{self.headline} {self.advice}".strip(), "", *rows, "", self.method, *self.hints]
        return "\n".join(lines)
