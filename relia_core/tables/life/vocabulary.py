"""What status words and types of work mean, in English, German, French, Spanish and Persian."""

import re

from relia_core.tables.cells.words import fold, is_missing, vocabulary

STATUS_MEANINGS = {
    "failure": "Failed",
    "suspension": "Suspended (had not failed)",
    "found-failed": "Found failed (at some earlier time)",
    "ignore": "Leave these rows out",
}
WORK_MEANINGS = {
    "failure": "Breakdown: ends a life",
    "suspension": "Preventive replacement: suspends a life",
    "installation": "Installation: starts a life",
    "removal": "Taken out of service: no new life",
    "ignore": "Does not renew the part",
}

_STATUS = {
    "failure": vocabulary(
        "f, nok, nio, n i o, unscheduled, unplanned, corrective, failed in service, rotura,"
        " ungeplant, correctif, correctivo, اضطراری, fail, fails, failed, failure, failures,"
        " fault, faulty, broken, broke, breakdown, dead,"
        " died, defect, defective, event, exact, uncensored, worn out, cracked, ausfall,"
        " ausgefallen, defekt, kaputt, schaden, versagt, störung, panne, en panne, défaillance,"
        " défaillant, défaillante, défectueux, cassé, échec, hs, hors service, fallo, falla,"
        " fallado, fallada, fallido, avería, averiado, averiada, roto, rota, خرابی, خراب, شکست,"
        " ازکارافتاده, از کار افتاده, معیوب, عطل, فشل, معطل"
    ),
    "suspension": vocabulary(
        "s, c, pass, scheduled, planned, no failure found, no fault found, nff, removed not"
        " failed, vorbeugend, geplant, préventif, programado, preventivo, پیشگیرانه, تعویض دوره"
        " ای, تعویض پیشگیرانه, susp, suspended, suspension, suspensions, cens, censor, censored,"
        " right censored, rc, running, working, operating, operational, in service, in operation,"
        " in use, ok, good, alive, active, survived, survivor, surviving, unfailed, intact,"
        " runout, run out, passed, preventive replacement, preventive, planned replacement,"
        " läuft, laeuft, in betrieb, intakt, zensiert, suspendiert, überlebt, durchläufer,"
        " funktioniert, io, i o, en service, en marche, en fonctionnement, fonctionne, censuré,"
        " censurée, censure, suspendu, suspendue, survivant, opérationnel, censurado, censurada,"
        " censura, suspendido, suspendida, funcionando, funciona, en servicio, en funcionamiento,"
        " en marcha, en operación, operativo, operando, تعلیق, معلق, تعلیقی, سالم, سانسور, در حال"
        " کار, درحال کار, در سرویس, فعال, يعمل, سليم"
    ),
    "found-failed": vocabulary("left censored, lc, found failed, linkszensiert, censuré à gauche"),
    "interval": vocabulary("interval, interval censored, ic, between"),
}
# What a column of censoring says. Elsewhere, these are the two sides of a machine.
_SIDES = {"right": "suspension", "left": "found-failed"}
PART_WORDS = vocabulary(
    "seal, bearing, impeller, motor, belt, hose, valve, filter, gasket, coupling, gearbox, pump,"
    " shaft, sensor, battery, brake, tyre, tire, cylinder, fan, chain, blade, nozzle, switch,"
    " relay, alternator, starter, radiator, injector, turbo, rotor, stator, piston, liner,"
    " dichtung, lager, laufrad, riemen, ventil, roulement, courroie, rodamiento, sello, correa,"
    " یاتاقان, پروانه"
)
_FILLER = vocabulary(
    "still, yet, unit, noch, encore, toujours, aún, todavía, sigue, هنوز, شده, است"
)
_NEGATION = vocabulary(
    "not, no, non, without, nicht, kein, keine, ohne, pas, de, sans, sin, بدون, نشده"
)

_YES = vocabulary("1, yes, y, true, x, ja, j, wahr, oui, vrai, sí, verdadero, بله, دارد, آری, نعم")
_NO = vocabulary("0, no, n, false, nein, falsch, non, faux, falso, خیر, ندارد, نه, لا")
# Letters that mean yes or no only beside their partner: F and S are otherwise statuses.
_PAIRS = ({"t": True, "f": False}, {"s": True, "n": False}, {"o": True, "n": False})

_PLANNED = (
    r"prevent|\bplanned|schedul|\bpm\b|vorbeug|\bgeplant|\bplanmassig|systemat|program"
    r"|پیشگیر|دوره ای"
)
_RENEWED = r"replac|renew|chang|overhaul|tausch|wechsel|ersatz|remplac|reempla|cambio|sustitu|تعویض"
_WORK = {
    "failure": r"break ?down|\bfail|correct|emergency|unplanned|unschedul|\b(cm|em|bd|f)\b|\bfault"
    r"|broken|ausfall|storung|defekt|korrektiv|ungeplant|panne|depann|defaill|curati|averia|\bfall[oa]"
    r"|خراب|اضطرار|اصلاحی|عطل|^repair$|^reparatur$|^reparation$|^reparacion$",
    "installation": r"\binstal|\bcommission|^new$|start ?up|einbau|inbetriebnahme|^pose$|\bmontage"
    r"|mise en service|\bmontaje|puesta en|نصب|راه اندازی",
    "removal": r"decommission|retire|scrap|stillleg|verschrott|ausserbetriebnahme|mise au rebut"
    r"|^baja$|اسقاط",
    "ignore": r"inspe[ck]|check|lubri|greas|clean|calibr|reading|prufung|kontroll|schmier|reinig"
    r"|ablesung|control|visite|graiss|nettoy|engras|limpieza|lectura|بازرسی|بازدید|روانکاری"
    r"|گریس|فحص",
}


def key(cell: str) -> str:
    """The form in which words are compared: '1.0' as '1', a missing value as ''."""
    if is_missing(cell):
        return ""
    if whole := re.fullmatch(r"(-?\d+)(?:[.,]0+)?", cell):
        return str(int(whole[1])) if len(cell) < 20 else cell
    return fold(cell) or cell


def status_meaning(cell: str) -> str | None:
    """'failure', 'suspension', 'found-failed' or 'interval' for a status word; else None."""
    words = [word for word in fold(cell).split() if word not in _FILLER]
    for meaning, known in _STATUS.items():
        if " ".join(words) in known:
            return meaning
    rest = " ".join(word for word in words if word not in _NEGATION)
    if len(rest) > 1 and rest in _STATUS["failure"]:
        return "suspension"
    # 'F (failed)' says the same thing twice.
    parts = re.fullmatch(r"([FS])\W+(\w.*)", cell)
    if parts and status_meaning(parts[1]) == status_meaning(parts[2]):
        return status_meaning(parts[1])
    return None


def censoring_meaning(cell: str, *, sides: bool = True) -> str | None:
    """As ``status_meaning``. With ``sides``, 'Left' and 'Right' are kinds of censoring too."""
    return status_meaning(cell) or (_SIDES.get(fold(cell)) if sides else None)


def names_a_part(cell: str) -> bool:
    """Whether a label is that of a component, such as 'Mechanical seal' or 'comp2'."""
    words = fold(cell).split()
    is_numbered = re.fullmatch(r"(comp|component|part) ?\w{1,3}", " ".join(words))
    return bool(is_numbered or (words and words[-1].removesuffix("s") in PART_WORDS))


def as_flags(keys: set[str]) -> dict[str, bool] | None:
    """True or false for each word, if all of them are kinds of yes and no."""
    for pair in _PAIRS:
        if keys == set(pair):
            return dict(pair)
    marks = {"✓", "✔", "-1"}
    if keys and keys <= _YES | _NO | marks:
        return {word: word not in _NO for word in keys}
    return None


def work_meaning(cell: str) -> str | None:
    """What a type of work does to a life; None where that is open.

    'Preventive maintenance' is open: it may be a new part, or only grease. So is a plain
    'replacement', which may have followed a failure or forestalled one.
    """
    words = fold(cell)
    meanings = [meaning for meaning, pattern in _WORK.items() if re.search(pattern, words)]
    if re.search(_RENEWED, words) and "failure" not in meanings:
        return "suspension" if re.search(_PLANNED, words) and not meanings else None
    if re.search(r"\b(no|not|kein|sans|sin|بدون)\b", words):
        return None
    # A 'failure finding' task and an 'emergency stop test' only look for a failure.
    if meanings == ["failure"] and re.search(_PLANNED + r"|finding|stop test|drill", words):
        return None
    return meanings[0] if len(meanings) == 1 else None


def is_planned(cell: str) -> bool:
    """Whether a type of work is planned, and so no breakdown, whether or not it renews a part."""
    words = fold(cell)
    return bool(re.search(_PLANNED, words)) and not re.search(
        _WORK["failure"] + r"|\bnot?\b", words
    )


def says_renewed(cell: str) -> bool:
    """Whether a text speaks of a replacement."""
    return bool(re.search(_RENEWED, fold(cell)))


def may_be_planned(cell: str) -> bool:
    """Whether a cause of removal may be a plan, or no fault at all, rather than a failure."""
    return bool(re.search(_PLANNED + r"|^(ras|nff|ok)$|overhaul|upgrade|opportun|runn", fold(cell)))


def is_cancelled(cell: str) -> bool:
    """Whether an order's status says that it was withdrawn or never approved."""
    return bool(
        re.search(r"cancel|\b(can|wappr|dlfl|lovm|void)\b|reject|storn|ann?ul|لغو|باطل", fold(cell))
    )
