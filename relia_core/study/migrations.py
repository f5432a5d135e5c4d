"""Bring a study of an older format to the present one, so that it means what it meant."""

from dataclasses import replace

from relia_core.answers.settings import Cell, SavedSetting
from relia_core.documents.content import DataRecord, Entry, Item
from relia_core.study.content import SavedStudy

_ADDED_TO_GROUPS = (
    "After",
    "Repair time",
    "Repair is",
    "Repair σ",
    "Spares delay",
    "Replace at",
    "Planned time",
)


def migrated(study: SavedStudy, version: int) -> SavedStudy:
    """The study as the present format would hold it."""
    if version == 1:
        study = _system_from_format_1(_stresses_from_format_1(_wear_from_format_1(study)))
        study = _lives_from_format_1(study)
        report = (Entry(_item_from_format_1(one.item), one.caption) for one in study.report)
        study = replace(study, report=tuple(report))
    return study


def _item_from_format_1(item: Item) -> Item:
    """Format 1 had an item's data in its record, and no codes by which to know a warning."""
    record, data = list(item.record), []
    omissions = [text for text in item.warnings if " left out" in text]
    while (labels := [label for label, _ in record]).count("SHA-256"):
        at = labels.index("SHA-256")
        if at == 0 or labels[at - 1 : at + 2] != ["Data", "SHA-256", "Rows left out"]:
            break
        (_, line), (_, checksums), (_, left_out) = record[at - 1 : at + 2]
        stated = omissions or ([] if left_out == "None" else [left_out])
        data.append(DataRecord(line, tuple(checksums.split()), tuple(stated)))
        del record[at - 1 : at + 2]
    return replace(item, record=tuple(record), data=tuple(data))


def _lives_from_format_1(study: SavedStudy) -> SavedStudy:
    """Format 1 pooled groups, had one pair of costs, and had no plant page."""
    values = {one.name: one.value for one in study.settings}
    settings = list(study.settings)
    if (question := values.get("planner.question")) in ("components", "repairs"):
        settings = [one for one in settings if one.name != "planner.question"]
        settings.append(SavedSetting("plant.data", "repairs" if question == "repairs" else "log"))
        settings += [SavedSetting("tab", "Shortest lives", ("plant",))] * (question == "components")
    if "lives" in study.data:
        group = str(values.get("lives.group", ""))
        settings += [] if "lives.group" in values else [SavedSetting("lives.group", "")]
        if any(name.startswith("planner.") for name in values):
            settings += [
                SavedSetting(f"lives.{cost}", values.get(f"planner.{cost}", usual), (group,))
                for cost, usual in (("planned cost", 500.0), ("failure cost", 5000.0))
            ]
    return replace(study, settings=tuple(settings))


def _system_from_format_1(study: SavedStudy) -> SavedStudy:
    """Format 1 had only groups in series, and no repair."""
    settings = list(map(_system_setting_from_format_1, study.settings))
    if all(one.name != "system.groups" for one in settings):
        settings.append(SavedSetting("system.mode", "mission"))
    return replace(study, settings=tuple(settings))


def _system_setting_from_format_1(setting: SavedSetting) -> SavedSetting:
    """The key of the slider for k ended with the value of the slider for n."""
    if setting.name == "system.what-if needed":
        return replace(setting, of=setting.of[:-1])
    if setting == SavedSetting("tab", "Block diagram and importance", ("system",)):
        return replace(setting, value="Importance")
    if setting.name == "system.groups" and isinstance(table := setting.value, dict):
        empty: list[Cell] = [None] * len(table.get("Group", ()))
        return replace(setting, value=dict.fromkeys(_ADDED_TO_GROUPS, empty) | table)
    return setting


def _stresses_from_format_1(study: SavedStudy) -> SavedStudy:
    """Format 1 counted only the rows that have every reading."""
    if "stresses" not in study.data:
        return study
    handed_on = study.handed_on
    if how := handed_on.monitoring:
        charting = replace(how.charting, complete_rows=True)
        handed_on = replace(handed_on, monitoring=replace(how, charting=charting))
    added = [SavedSetting("stresses.complete rows", True)]
    if how and how.charting.asset and all(one.name != "stresses.asset" for one in study.settings):
        added.append(SavedSetting("stresses.asset", how.charting.asset))
    return replace(study, settings=(*study.settings, *added), handed_on=handed_on)


def _wear_from_format_1(study: SavedStudy) -> SavedStudy:
    """Format 1 took the observed mix of states as the future, and guessed what a threshold was."""
    if "wear" not in study.data:
        return study
    added = [SavedSetting("wear.threshold guessed", True)]
    if not any(setting.name == "rul.scenario" for setting in study.settings):
        added.append(SavedSetting("rul.scenario", "mix"))
    tab = SavedSetting("tab", "Two thresholds", ("rul",))
    renamed = replace(tab, value="Two state boundaries")
    kept = (renamed if setting == tab else setting for setting in study.settings)
    return replace(study, settings=(*kept, *added))
