"""Bring a study of an older format to the present one, so that it means what it meant."""

from dataclasses import replace

from relia_core.reports.study.content import Setting, Study


def migrated(study: Study, version: int) -> Study:
    """The study as the present format would hold it."""
    return _stresses_from_format_1(_wear_from_format_1(study)) if version == 1 else study


def _stresses_from_format_1(study: Study) -> Study:
    """Format 1 counted only the rows that have every reading."""
    if "stresses" not in study.data:
        return study
    handed_on = study.handed_on
    if how := handed_on.monitoring:
        charting = replace(how.charting, complete_rows=True)
        handed_on = replace(handed_on, monitoring=replace(how, charting=charting))
    added = [Setting("stresses.complete rows", True)]
    if how and how.charting.asset and all(one.name != "stresses.asset" for one in study.settings):
        added.append(Setting("stresses.asset", how.charting.asset))
    return replace(study, settings=(*study.settings, *added), handed_on=handed_on)


def _wear_from_format_1(study: Study) -> Study:
    """Format 1 took the observed mix of states as the future, and guessed what a threshold was."""
    if "wear" not in study.data:
        return study
    added = [Setting("wear.threshold guessed", True)]
    if not any(setting.name == "rul.scenario" for setting in study.settings):
        added.append(Setting("rul.scenario", "mix"))
    tab = Setting("tab", "Two thresholds", ("rul",))
    renamed = replace(tab, value="Two state boundaries")
    kept = (renamed if setting == tab else setting for setting in study.settings)
    return replace(study, settings=(*kept, *added))
