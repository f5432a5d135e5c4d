"""How stress enters the forecast: as quantities from a log, as states, or not at all."""

from collections.abc import Mapping
from dataclasses import dataclass

from relia_core.analyses.data_kinds import STRESSES
from relia_core.analyses.monitor.link import Link, current_link, example_link
from relia_core.analyses.rul import settings
from relia_core.analyses.rul.files import WearInput
from relia_core.answers.inputs import Inputs
from relia_core.degradation.data import ALL_TIMES, WearData
from relia_core.degradation.states.joining import join_states, mix_for_states
from relia_core.degradation.states.stress_mix import StressMix
from relia_core.degradation.stresses.exposure import Exposure
from relia_core.errors import DataError, ReliaError
from relia_core.examples import Example
from relia_core.monitoring.log import StressLog
from relia_core.monitoring.states import Harm
from relia_core.notes import Note
from relia_core.tables.table import read_table

Logs = Mapping[str, StressLog]


@dataclass(frozen=True, eq=False)
class Stressed:
    """The readings with their stress ``logs``, or with their states.

    ``mix`` has the stresses behind the states, where a log of them is at hand.
    """

    data: WearData
    logs: Logs | None = None
    mix: StressMix | None = None
    harms: tuple[Harm, ...] = ()
    log_name: str = ""
    notes: tuple[Note, ...] = ()


def choose_origin(inputs: Inputs, wear: WearInput, *, can_use_log: bool) -> str:
    """Where the stress comes from."""
    lacking = set() if wear.data.states != (ALL_TIMES,) else {"file"}
    if not (can_use_log and (wear.log or "stresses" in wear.source.preset)):
        lacking.add("log")
    setting = settings.STRESS_FROM
    return inputs[
        setting.given(
            options={one: setting.words(one) for one in setting.options if one not in lacking}
        )
    ]


def with_stress(inputs: Inputs, wear: WearInput, origin: str) -> Stressed:
    """The readings with the stress from that origin."""
    if origin == "none":
        return inputs.cached(_without_stress)(wear.data)
    if origin == "log" and wear.log:
        logs = inputs.read(STRESSES, wear.log, about="Stress log").logs
        return inputs.cached(_with_log)(wear.data, logs, wear.log.name)
    if origin == "log":
        example = wear.source.preset["stresses"]
        return inputs.cached(_with_log)(wear.data, inputs.cached(_logs_of)(example), example.title)
    link = current_link(inputs, for_example=bool(wear.source.example))
    if origin == "file":
        examples = wear.source.preset.get("stress log", ())
        own = [example_link(one, inputs.cached(_logs_of)(one)) for one in examples]
        return inputs.cached(_with_own_states)(wear.data, [link, *own] if link else own)
    if link is None:
        raise ReliaError("Open your stress log on the page 'Control charts' first.")
    return inputs.cached(_with_charted_states)(wear.data, link)


def choose_future(inputs: Inputs, wear: WearInput, stressed: Stressed, usual: str) -> str:
    """The kind of scenario: what the conditions will be from now on."""
    if stressed.logs:
        return inputs[settings.FUTURE_STRESS]
    if len(stressed.data.states) == 1:
        return usual
    return inputs[settings.FUTURE_STATES.given(default=wear.source.preset.get("scenario", usual))]


def _logs_of(example: Example) -> Logs:
    return STRESSES.read(read_table(example.content, example.options), example.options).logs


def _without_stress(data: WearData) -> Stressed:
    return Stressed(data.without_states())


def _with_log(data: WearData, logs: Logs, name: str) -> Stressed:
    # The log may have been loaded for the control charts, and be of other machines.
    try:
        Exposure(data, logs)
    except DataError as error:
        return Stressed(
            data.without_states(), notes=(Note("log-not-used", f"{name} is not used. {error}"),)
        )
    return Stressed(data, logs, log_name=name)


def _with_own_states(data: WearData, links: list[Link]) -> Stressed:
    """The file's states, with the first log that has the stresses they are named after."""
    for link in links:
        if found := mix_for_states(data.states, *link.on_show()):
            return Stressed(data, None, *found, link.name)
    return Stressed(data)


def _with_charted_states(data: WearData, link: Link) -> Stressed:
    _, harms = link.on_show()
    joined = join_states(data, link.logs, link.states, harms)
    return Stressed(joined.data, None, joined.mix, tuple(harms), link.name, joined.notes)
