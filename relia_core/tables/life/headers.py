"""The role that one column of a life table suggests, by its header and its cells."""

import re
from collections.abc import Callable
from functools import partial

import numpy as np

from relia_core.tables.cells.column import Column
from relia_core.tables.cells.dates import date_readings
from relia_core.tables.cells.shared_headers import ASSET, says
from relia_core.tables.cells.units import name_and_unit, physical_unit, unit_in_header, unit_named
from relia_core.tables.life.legend import has_legend
from relia_core.tables.life.vocabulary import (
    as_flags,
    censoring_meaning,
    key,
    status_meaning,
    work_meaning,
)

# Patterns are matched against folded headers: lower case, no accents, single spaces.
_FAILED = (
    r"fail|\bevent|broken|\bdead|\bdied|uncens|defect|ausf[ae]ll|ausgefallen|defekt|panne|defaill|\bfall[oa]"
    r"|averia|خراب|شکست|عطل"
)
_SUSPENDED = (
    r"(?<!un)cens|suspen|surviv|running$|unfailed|in service$|zensiert|lauft|intakt|^en (service"
    r"|fonctionnement|marche|servicio)$|funcionando|تعلیق|معلق|سانسور|سالم|\b(not|non|without"
    r"|ohne|kein|sin|sans|بدون) (de )?(fail|ausfall|fall|panne|defaill|خراب)|^no failures?$"
    r"|failure free|^run ?outs?$"
)
_TIME = (
    r"\b(times?|t|age|life|lives|lifetimes?|tt[fe]|tbf|duration|runtime|uptime|mileage|distance|usage)\b"
    r"|zeit|dauer|stunden|\balter\b|laufleistung|temps|duree|\bvie\b|tiempo|duracion|\bvida\b|\bedad\b"
    r"|زمان|عمر|کارکرد|مدت|وقت"
)
_NOT_A_LIFE = (
    r"repair|\bdown|\bm?ttr\b|labou?r|\bman\b|cost|price|\bper\b|design|rated|warranty|expected"
    r"|reparat|stillstand|arret|parada|توقف|تعمیر|(ausfall|storungs)dauer|breakdown dur"
    r"|temps passe"
)
# Such a column is an age only where no other is: it may as well be part of a date.
_PERIOD = r"^(year|month|day|week|jahr|annee|ano|سال)$"
_STRESS = (
    r"temp(?!s\b)|\bdeg|celsius|kelvin|stress|strain|\bvolt|\bload|torque|pressure|humid|amplitude"
    r"|\bcurrent\b(?! (age|hours))|\bspeed"
)
_GROUPING = (
    r"operator|method|treatment|material|location|\bline\b|shift|\bside\b|position|region|\bbase\b"
    r"|coating|version|variant|\b(number|id)$"
)
_COUNT = (
    r"^(counts?|qty|quantity|freq\w*|pcs|pieces|stk|anzahl|menge|stuck\w*|haufigkeit|quantite"
    r"|effectif|cantidad|frecuencia|تعداد|فراوانی|العدد|عدد)$|^(number|num|no|n|nb|nombre"
    r"|numero|qty|quantity|anzahl|تعداد) (in |of |de )?(state|group|units|items|parts|pieces"
    r"|teile|unites|unidades|piezas|قطعه|قطعات)|^(unit|item|part) count$"
)
_MAYBE_COUNT = r"^(n|number|num|units|nombre|nb)$"
_HOW_MANY = r"\b(number|num|no|n|nb|qty|count|anzahl|nombre|numero|تعداد)\b"
_LIFE = (
    r"life|lives|\bage\b|tt[fe]|tbf|fail|operat|\brun|service|uptime|\bkm\b|mile|cycle|betrieb"
    r"|lauf|leben|standzeit|fonction|marche|\bvie\b|operaci|funcion|vida|کارکرد|عمر"
)
_DURATION = r"durat|dauer|duree|duracion|مدت"
_SITE = r"^(site|site ?id|plant|werk|standort|usine|planta|سایت|کارخانه)$"
_INSPECTED = r"last|inspect|lower|left|prufung|بازرسی"
_ENTRY = r"\bentry|\bentered|\btrunc|eintritt|entree|entrada|ورود"
_START = (
    r"last (inspect|seen|good|ok|check)|\b(start|begin\w*|lower|left|from|von|debut|desde"
    r"|inicio|از|شروع)\b"
)
_END = r"\b(end|upper|right|to|stop|bis|ende|fin|hasta|تا|پایان)\b"
_METER = (
    r"meter\b(?<!kilometer)(?<!diameter)|counter|\bsm[ru]\b|zahler|compteur|horometro|contador"
    r"|شمار$|کنتور"
)
_RUN_HOURS = (
    r"(operating|running|run|engine|machine) (hours|hrs)|betriebsstunden|کارکرد|mileage|^km$"
)
_INSTALLED = (
    r"instal|commission|in service|fitted|einbau|eingebaut|inbetrieb|mise en|\bpose|puesta"
    r"|montaje|نصب|راه اندازی"
)
_ENDED = r"remov|replac|retire|last|observ|as of|ausbau|ausgebaut|depose|retir|baja|تعویض"
_DATE = r"\bdate|datum|fecha|تاریخ|\b(on|am|le|el)$"
_STATUS = (
    r"\b(status|state|condition|outcome|result|zustand|etat|statut|estado|وضعیت|الحاله|f s"
    r"|f or s)\b"
)
_WORK = (
    r"\b(type|work|action|activity|event|art|typ|tipo|نوع|intervention|nature|tatigkeit"
    r"|massnahme)\b|sart$"
)
_LABELS = {
    "mode": r"\bmodes?\b|cause|mechanism|ursache|ausfallart|fehlerart|\bmodo|causa|\bمد\b|حالت|علت"
    r"|failure (type|code)|type of failure|نوع خرابی",
    "component": r"component|\bpart\b|^item$|spare|teil\b|komponente|baugruppe"
    r"|composant|organe|piece|pieza|repuesto|elemento|قطعه",
    "group": r"group|subset|supplier|vendor|manufacturer|brand|batch|\blot\b|design|^model$|^site$"
    r"|^plant$|gruppe|lieferant|hersteller|charge|fournisseur|grupo|proveedor|lote|گروه|سازنده",
    "order": r"\border\b|^wo\b|auftrag|\bordre|\borden\b|^ot$|دستور",
    "asset": ASSET,
}


def flag_words(column: Column) -> dict[str, bool] | None:
    """True or false for each cell of a yes/no column; None for any other column."""
    return as_flags({key(cell) for cell in column.sample})


def could_be_time(column: Column) -> bool:
    """Whether a column holds numbers that are no flags and no row numbers."""
    return (
        column.kind == "number"
        and not (flag_words(column) and len(column.sample) > 1)
        and not says(column, _NOT_A_LIFE + r"|\b(id|no|nr|serial|index)\b")
    )


def share_known(column: Column, meaning_of: Callable[[str], str | None]) -> float:
    """The share of the cells that have a known meaning."""
    return sum(meaning_of(cell) is not None for cell in column.sample) / max(len(column.sample), 1)


def suggested_role(column: Column) -> str:
    """The role that a column suggests without regard to the others."""
    serials = column.kind == "number" and all(map(date_readings, column.sample[:20]))
    if column.kind == "date" or (serials and says(column, f"{_DATE}|{_INSTALLED}")):
        return date_role(column)
    if column.kind == "empty":
        if says(column, _STATUS):
            return "status"
        if says(column, _FAILED) and not says(column, _LABELS["mode"]):
            return "failed-on" if says(column, _DATE) else "failures"
        return "end" if says(column, _END) else "ignore"
    if says(column, _COUNT) and column.kind == "number":
        is_mains = says(column, "^fre") and set(column.sample_values) <= {50, 60}
        return "ignore" if is_mains else "count"
    # A lone S is a status, not seconds.
    if all(unit_named(cell) and cell not in ("S", "J", "Y") for cell in column.sample):
        return "unit"
    flags = flag_words(column)
    if flags and not says(column, rf"{_ENTRY}|(?:{_START})(?! cens)|left cens|^(time|hours|end)$"):
        # Minitab's and R's 'censor' columns have 0 for a suspension, and others have 1.
        disputed = (
            says(column, r"^(cens|censor|censoring|censure|censura)( \w+)?$") and "1" in flags
        )
        if disputed or says(column, _STATUS) or has_legend(column.header):
            return "status"
        if says(column, _SUSPENDED) or says(column, _FAILED):
            return "censored" if says(column, _SUSPENDED) else "failed"
    if column.kind == "number":
        return _number_role(column)
    return _text_role(column)


def date_role(column: Column) -> str:
    """The role of a column that is known to hold dates."""
    if says(column, _FAILED):
        return "failed-on"
    if says(column, _ENDED + "|" + _SUSPENDED.replace("|in service$", "") + "|decommission|out of"):
        return "ended-on"
    if says(column, _INSTALLED + "|" + _START):
        return "installed"
    return "ended-on" if says(column, _END) else "date"


def _number_role(column: Column) -> str:
    timed = names_a_time(column)
    if says(column, _MAYBE_COUNT):
        return "ignore" if numbers_the_rows(column) else "count"
    if says(column, f"{_NOT_A_LIFE}|{_PERIOD}") or (
        column.is_row_number and not timed and len(column.cells) > 3
    ):
        return "ignore"
    if (
        timed
        and says(column, r"instal|fitted|einbau|\bpose|montaje|نصب")
        and not says(column, "since")
    ):
        return "meter-start"
    if says(column, _ENTRY) and not says(column, "flag|indicator"):
        is_age = not says(column, r"\b(no|id|number)\b") and not is_truncation_flag(column)
        return "entry" if is_age else "ignore"
    if says(column, "at risk"):
        return "at-risk"
    if says(column, _METER):
        return "meter"
    if says(column, _START) and not says(column, r"\bto\b|left cens"):
        return "start"
    if not timed:
        for role, pattern in _LABELS.items():
            if says(column, pattern):
                return role
        if says(column, _STATUS) and not says(column, _END):
            return "status"
    failed, suspended = says(column, _FAILED), says(column, _SUSPENDED)
    suspended = suspended or (timed and not failed and says(column, "current|aktuell|actuel|فعلی"))
    if failed != suspended or says(column, r"unfailed|(not|non|without) fail"):
        if says(column, _HOW_MANY) and not timed:
            return "suspension-count" if suspended else "failure-count"
        return "suspensions" if suspended else "failures"
    if says(column, _END) and not says(column, r"\w to \w"):
        return "end"
    return "time" if timed else "ignore"


def _text_role(column: Column) -> str:
    if says(column, r"\btrunc"):
        return "ignore"
    # 'Left' and 'Right' are censoring under such a header, or beside 'Failed' or 'Interval'.
    sides = says(column, r"\bcens") or share_known(column, status_meaning) > 0
    known = share_known(column, partial(censoring_meaning, sides=sides))
    if says(column, _LABELS["mode"]):
        return "mode"
    labelled = [role for role, pattern in _LABELS.items() if says(column, pattern)]
    letters_only = all(len(cell) == 1 for cell in column.sample)
    stray_letter = letters_only and not {"f", "s"} & {key(cell) for cell in column.sample}
    if says(column, _STATUS) or (
        known >= 0.5 and not (stray_letter or (labelled and letters_only))
    ):
        return "status"
    if says(column, _WORK) and not says(column, _LABELS["asset"] + "|^work order( no| number)?$"):
        return "work"
    if labelled:
        return labelled[0]
    if says(column, r"^(failed|failure|censor\w*|suspended)$"):
        return "status"
    works = {work_meaning(cell) for cell in column.sample}
    if (
        share_known(column, work_meaning) >= 0.5
        and "failure" in works
        and len(set(column.sample)) <= 12
    ):
        return "work"
    # A time column with many unreadable cells is still the time column, and they get named.
    return "time" if says(column, _TIME) and len(column.sample_values) else "ignore"


def numbers_the_rows(column: Column) -> bool:
    """Whether the numbers rise by one from row to row, or are many such numbers shuffled."""
    values = column.sample_values
    if len(values) > 5:
        values = np.sort(values)
    return len(values) > 2 and bool((np.diff(values) == 1).all())


def is_truncation_flag(column: Column) -> bool:
    """Whether it says with 0 and 1 which units came under observation late, but not when."""
    return says(column, r"^(left )?truncated$") and set(column.sample_values) == {0, 1}


def names_a_time(column: Column) -> bool:
    """Whether the header speaks of a time or gives a unit of life."""
    return says(column, _TIME) or bool(unit_in_header(column.header))


def holds_a_stress(column: Column) -> bool:
    """Whether the header speaks of a load or a temperature, or gives a unit such as MPa."""
    is_physical = bool(physical_unit(name_and_unit(column.header)[1]))
    return not names_a_time(column) and (is_physical or says(column, _STRESS))


def names_a_period(column: Column) -> bool:
    """Whether the header is only 'Year', 'Month' or the like."""
    return says(column, _PERIOD)


def holds_groups(column: Column) -> bool:
    """Whether a few labels are clearly those of groups: by the header, by being numbered as Op1 and
    Op2 are, or by having equally many rows each."""
    cells, which = column.distinct
    stems = {re.sub(r"(\d+| [a-z])$", "#", key(cell)) for cell in cells}
    counts = np.bincount(which)
    is_balanced = counts.min() == counts.max() >= 5
    return len(cells) > 1 and (len(stems) == 1 or is_balanced or says(column, _GROUPING))


def may_be_job_time(column: Column) -> bool:
    """Whether a header such as 'Hours' could as well mean the time that a repair took."""
    return not says(column, _LIFE)


def names_a_duration(column: Column) -> bool:
    """Whether the header says 'duration', which beside dates is usually that of a job."""
    return says(column, _DURATION)


def names_a_running_total(column: Column) -> bool:
    """Whether the header says that each time includes those before it."""
    return says(column, r"cumul|kumul|تجمعی")


def names_a_site(column: Column) -> bool:
    """Whether the column tells apart plants, in which the same asset names may recur."""
    return says(column, _SITE)


def names_an_installation(column: Column) -> bool:
    """Whether a date is clearly that of putting a part into service."""
    return says(column, _INSTALLED)


def names_an_inspection(column: Column) -> bool:
    """Whether the start of an interval is clearly an inspection, and no meter reading."""
    return says(column, _INSPECTED)


def names_a_number_of(column: Column) -> bool:
    """Whether the header counts something, as 'No. of bearings' does."""
    return says(column, r"^(number|num|no|n|nb|nombre|numero) (of|de) |^(anzahl|تعداد) ")


def names_running_hours(column: Column) -> bool:
    """Whether, in a log, the header means a meter rather than the hours worked on the job."""
    return says(column, _RUN_HOURS)
