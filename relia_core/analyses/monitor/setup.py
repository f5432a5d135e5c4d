"""The stress logs, and how each asset in them is charted."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from relia_core.analyses.data_kinds import BASELINE, STRESSES
from relia_core.analyses.monitor import settings
from relia_core.answers.handed_on import Charting
from relia_core.answers.inputs import Inputs
from relia_core.answers.settings import Several, Span
from relia_core.answers.sources import FileChoice, Source, example_source
from relia_core.errors import Unanswered
from relia_core.monitoring.log import StressLog

# Up to so many stresses, each has its own controls in view.
FEW_STRESSES = 8
Logs = Mapping[str, StressLog]


@dataclass(frozen=True, eq=False)
class Setup:
    """``baselines`` are the logs of a second file. ``shared`` lacks an asset and its baseline.

    ``directions`` has the harmful way of each charted stress.
    """

    logs: Logs
    baselines: Logs | None
    shared: Charting
    rule: Any
    directions: tuple[str, ...]
    preset: Mapping[str, Any]
    credit: str


@dataclass(frozen=True, eq=False)
class Asset:
    """``source`` is the log that holds its baseline."""

    log: StressLog
    source: StressLog
    charting: Charting

    @property
    def separate(self) -> bool:
        """Whether the baseline comes from a second file."""
        return self.charting.baseline_asset is not None

    @property
    def span(self) -> Span[settings.Samples | None]:
        """The setting with the baseline's first and last sample, counted from 1."""
        return settings.SPAN.given(self.charting.asset, len(self.source), most=len(self.source))

    @property
    def exclusions(self) -> Several[int]:
        """The setting that lists the baseline's samples that are set aside."""
        setting, name = settings.EXCLUDED, self.charting.asset
        if self.charting.baseline_asset is not None:
            setting, name = settings.EXCLUDED_FROM_FILE, self.charting.baseline_asset
        return setting.given(name, len(self.source), options=range(len(self.source)))


def choose_setup(inputs: Inputs) -> Setup:
    """The files, and the settings that hold for all assets."""
    source = inputs.source(STRESSES)
    logs: Logs = inputs.read(STRESSES, source).logs
    baselines: Logs | None = None
    credit = source.credit
    usual = "file" if "baseline" in source.preset else "log"
    if inputs[settings.BASELINE_IN.given(default=usual)] == "file":
        second = _baseline_file(inputs, source)
        baselines = inputs.read(BASELINE, second, about="Baseline").logs
        credit = f"{credit} Baseline: {second.name}."
    every = [*logs.values(), *(baselines or {}).values()]
    names = [stress.name for stress in every[-1].stresses]
    shared = _choose_chart(inputs, names, has_gaps=not all(log.is_complete for log in every))
    rule = inputs[settings.RULE]
    charted = [
        name for name in names if name in (shared.only or names) and name not in shared.conditions
    ]
    directions = _choose_directions(inputs, charted)
    if baselines:
        baselines = usable_logs(inputs, BASELINE.slot, baselines, shared)
    logs = usable_logs(inputs, STRESSES.slot, logs, shared)
    return Setup(logs, baselines, shared, rule, directions, source.preset, credit)


def asset_of(inputs: Inputs, setup: Setup, name: str) -> Asset:
    """The asset with its own baseline."""
    log, how = setup.logs[name], replace(setup.shared, asset=name)
    if setup.baselines:
        known = list(setup.baselines)
        usual = name if name in known else known[0]
        chosen = inputs.unseen(settings.BASELINE_ASSET.given(name, options=known, default=usual))
        asset = Asset(log, setup.baselines[chosen], replace(how, baseline_asset=chosen))
    else:
        count = setup.preset.get("baseline samples")
        preset = (1, min(count, len(log))) if count else None
        if ends := inputs.unseen(Asset(log, log, how).span.given(default=preset)):
            how = replace(how, span=(ends[0] - 1, ends[1] - 1))
        asset = Asset(log, log, how)
    return replace(
        asset, charting=replace(asset.charting, excluded=inputs.unseen(asset.exclusions))
    )


def usable_logs(inputs: Inputs, slot: str, logs: Logs, how: Charting) -> Logs:
    """The logs of a file, if need be with only their complete rows."""
    return inputs.cached(_complete_rows, slot)(logs) if how.complete_rows else logs


def _complete_rows(logs: Logs) -> Logs:
    return {
        name: log.without_gaps() for name, log in logs.items() if log.complete_samples.any()
    } or logs


def _baseline_file(inputs: Inputs, source: Source) -> Source:
    """An upload, or else the example's own. One example's file must not go with other data."""
    second, own = inputs.sources.get(BASELINE.slot), source.preset.get("baseline")
    if second is None or (second.example and second.example is not own):
        second = example_source(own) if own else None
    inputs.ask_for(FileChoice(BASELINE, second, "Baseline file"))
    if second is None:
        raise Unanswered(
            "Upload the baseline in the sidebar: a log of healthy running, or a saved baseline."
        )
    return second


def _choose_chart(inputs: Inputs, names: list[str], *, has_gaps: bool) -> Charting:
    kind: Any = inputs[settings.CHART]
    has_conditions = len(names) > 1 and kind in ("auto", "adaptive")
    conditions = inputs[settings.CONDITIONS.given(options=names)] if has_conditions else ()
    only = inputs[settings.ONLY.given(options=names)] if len(names) > 1 else ()
    smoothing = inputs[settings.SMOOTHING.given(disabled=kind != "mewma")]
    complete_rows = has_gaps and inputs[settings.COMPLETE_ROWS]
    chart = None if kind == "auto" else kind
    return Charting("", None, None, (), chart, smoothing, conditions, only, complete_rows)


def _choose_directions(inputs: Inputs, names: list[str]) -> tuple[str, ...]:
    in_view = names
    if len(names) > FEW_STRESSES:
        in_view = [inputs[settings.DIRECTION_OF.given(options=names)]]
    ways = {name: settings.DIRECTION.given(name, subject=name) for name in names}
    return tuple(
        inputs[way] if name in in_view else inputs.unseen(way) for name, way in ways.items()
    )
