"""Which columns of a work-order log say what, by SAP's and Maximo's headers and by their cells."""

from relia_core.arrays import first_of_each
from relia_core.tables.cells.column import Column
from relia_core.tables.cells.shared_headers import says
from relia_core.tables.life.headers import (
    flag_words,
    names_a_site,
    names_an_installation,
    names_running_hours,
    share_known,
)
from relia_core.tables.life.vocabulary import key, names_a_part, work_meaning
from relia_core.tables.options import ReadOptions
from relia_core.tables.reading import missing_cells

LOG_ROLES = {
    "asset": "Log: asset",
    "date": "Log: date of work",
    "commissioned": "Log: commissioning date of the asset",
    "work": "Log: type of work",
    "component": "Log: component",
    "meter": "Log: hour meter",
    "order": "Log: work-order number",
    "progress": "Log: status of the order",
    "description": "Log: description",
    "cost": "Log: cost",
    "downtime": "Log: downtime",
}
_USEFUL = (*LOG_ROLES, "mode", "group", "count")
DATED = ("installed", "date", "failed-on", "ended-on")
PLANNED_FLAG = (
    r"^(is )?(prevent\w*|planned|scheduled|pm|geplant|پیشگیرانه)( (flag|work|maintenance))?$"
)
BREAKDOWN_FLAG = (
    r"^(is )?(break ?down|failure|failed|corrective|msaus|ausfall|(un|not |non )(planned|scheduled"
    r"|preventive))( (flag|ind\w*))?$"
)
_ORDER = r"^(wonum|aufnr|qmnum|notification|(wo|work ?order|job|ticket) ?(id|num|number|no))$"
_WORK = r"^(worktype|auart|qmart|ilart|(order|work|notif\w*|maint\w*|pm) ?(act\w* ?)?type)$"
_DESCRIPTION = r"descr|short ?text|kurztext|^[kq]m?te?xt$|beschreibung|libelle|^(text|summary)$|شرح"
_COST = r"cost|kosten|\bcout|هزینه"
_SPAN = r"(h|hrs?|hours?|mins?|minutes|days?|time|duration)"
_DOWNTIME = (
    r"down ?time|breakdown dur|outage|^auszt$|ausfalldauer|stillstand|\barret|parada|توقف"
    rf"|\b{_SPAN} (down|lost|stopped|offline|out of service)\b"
    rf"|\b(down|lost|stop|stoppage|stopped|offline) {_SPAN}$"
)
_ABOUT_A_PART = r"cause|reason|shop|trade|craft|department|detect|\bby$"
_ESTIMATE = r"plan|^est|budget"
_LOCATION = r"^(location|func\w* ?loc\w*|tplnr)$"
# Of several dates, those that lie nearest to the failure come first.
_DATES = (
    r"malf\w* start|^ausvn$|fail",
    r"report|notif",
    r"act\w* ?start",
    r"act\w* ?fin|complet",
    "start|gstrp",
)


def has_order_numbers(columns: list[Column]) -> bool:
    """Whether a header is clearly that of a maintenance system's orders."""
    return any(says(column, rf"{_ORDER}|{_WORK}|^(work )?order$") for column in columns)


def names_a_description(column: Column) -> bool:
    """Whether it holds free text about the work, and not about the asset."""
    is_named = says(column, _DESCRIPTION) and not says(column, "asset|equip|object|loc")
    return is_named and column.kind == "text"


def is_flag(column: Column) -> bool:
    """Whether it says with yes or no that work was planned, or a breakdown."""
    return says(column, f"{PLANNED_FLAG}|{BREAKDOWN_FLAG}") and bool(flag_words(column))


def fit_as_log(columns: list[Column], roles: dict[str, str], options: ReadOptions) -> None:
    """Change the single guesses of these columns so that they fit together."""

    def holding(*wanted: str) -> list[Column]:
        return [column for column in columns if roles[column.name] in wanted]

    for column in columns:
        roles[column.name] = _by_header(column) or roles[column.name]
    for column in holding("description") if not holding("work") else ():
        # With no other type of work, a few recurring texts such as 'Breakdown' are that.
        if (
            column.levels
            and share_known(column, work_meaning) >= 0.5
            and not any(share_known(one, work_meaning) for one in holding("status"))
        ):
            roles[column.name] = "work"
    present = set(roles.values())
    commissioned = repeats_the_commissioning(columns, roles)
    if commissioned and len(holding(*DATED)) > 1:
        roles[commissioned.name] = "commissioned"
    dates = holding("date") or ([] if "date" in present else holding(*DATED))
    date = min(dates, key=_date_rank, default=None)
    work = None if "work" in options.roles.values() else _work_column(columns, roles, options)
    # Of a tag, a description and a location, the one that tells most assets apart.
    assets = holding("asset") or [one for one in holding("ignore") if says(one, _LOCATION)]
    asset = min(assets, key=lambda one: (_has_gaps(one), -len(set(one.sample))), default=None)
    for column in columns:
        role = roles[column.name]
        if column in (date, work, asset):
            role = "date" if column is date else "work" if column is work else "asset"
        elif role == "time" and names_running_hours(column) and "meter" not in present:
            role = "meter"
        elif (
            "component" not in present
            and role in ("status", "ignore")
            and _holds_parts(column, asset, work)
        ):
            role = "component"
        elif role == "status":
            role = "progress"
        elif names_a_site(column) and ("asset" in present or asset):
            role = "asset"
        elif role in ("asset", "work", "date") or role not in _USEFUL:
            role = "ignore"
        roles[column.name] = role
    totals = [column for column in holding("cost") if says(column, "total|gesamt")]
    spare = [column for column in holding("cost") if totals and column is not totals[0]]
    for role in ("order", "description", "downtime", "component"):
        spare += holding(role)[1:]
    roles.update({column.name: "ignore" for column in spare})


def _by_header(column: Column) -> str:
    if column.kind in ("date", "empty"):
        return ""
    if says(column, _ORDER) or says(column, _WORK):
        return "order" if says(column, _ORDER) else "work"
    if says(column, f"{_COST}|{_DOWNTIME}") and not flag_words(column):
        is_amount = any(cell[-1:].isdigit() or cell[:1].isdigit() for cell in column.sample)
        if not is_amount or says(column, _ESTIMATE + r"|cent(er|re)|stelle|code"):
            return "ignore"
        return "cost" if says(column, _COST) else "downtime"
    if names_a_description(column):
        return "description"
    return ""


def _date_rank(column: Column) -> tuple[bool, int]:
    ranks = (rank for rank, pattern in enumerate(_DATES) if says(column, pattern))
    return _has_gaps(column), next(ranks, len(_DATES))


def _has_gaps(column: Column) -> bool:
    return len(column.sample) < 0.9 * min(len(column.cells), 200)


def _work_column(
    columns: list[Column], roles: dict[str, str], options: ReadOptions
) -> Column | None:
    """One whose words the user explained; then a type that is understood, a flag, or any type."""
    explained = {key(word) for word, meaning in options.meanings.items() if meaning != "ignore"}
    explained.discard("")
    ranks: dict[Column, tuple[bool | float, ...]] = {}
    for column in columns:
        role, known = roles[column.name], share_known(column, work_meaning)
        kind = role == "work" or (role == "status" and known > 0)
        told = role in ("ignore", "status", "work") and column.levels > 0
        told = told and any(key(cell) in explained for cell in column.sample)
        if kind or told or is_flag(column) or (column.is_source and known > 0):
            clear = kind and not column.is_source and known > 0.5
            ranks[column] = (
                told,
                clear and known == 1,
                is_flag(column),
                clear,
                role == "work",
                known,
            )
    return max(ranks, key=ranks.__getitem__, default=None)


def _holds_parts(column: Column, asset: Column | None, work: Column | None) -> bool:
    short = all(len(cell.split()) <= 3 for cell in column.sample)
    if not (column.kind == "text" and short and column.levels) or column.is_source:
        return False
    is_named = says(column, r"^(sub ?(system|assembly|unit)|assembly)$")
    # A word such as 'Motor' may as well name a workshop, or the cause of a failure.
    has_parts = all(map(names_a_part, column.sample)) and not says(column, _ABOUT_A_PART)
    if not (is_named or has_parts) or _lacks_for_a_repair(column, work):
        return False
    return asset is None or differs_within(asset, column)


def _lacks_for_a_repair(column: Column, work: Column | None) -> bool:
    """Whether it is empty in an order that may renew a part."""
    empty = missing_cells(column)
    if work is None or not empty.any():
        return bool(empty.any())
    meanings = set(map(work_meaning, work.select(empty).distinct[0]))
    return not meanings <= {"installation", "removal", "ignore"}


def repeats_the_commissioning(columns: list[Column], roles: dict[str, str]) -> Column | None:
    """The date of installation that is the same in all rows of each asset, where assets recur."""
    assets = [one for one in columns if roles[one.name] == "asset"]
    starts = [one for one in columns if roles[one.name] == "installed"]
    if len(assets) != 1 or len(starts) != 1 or not names_an_installation(starts[0]):
        return None
    recur = len(assets[0].distinct[0]) < 0.7 * len(assets[0].cells)
    return starts[0] if recur and not differs_within(assets[0], starts[0]) else None


def differs_within(asset: Column, column: Column) -> bool:
    """What never differs within an asset describes the asset, such as a pump, and not the work."""
    return first_of_each([asset.distinct[1], column.distinct[1]]).sum() > len(asset.distinct[0])
