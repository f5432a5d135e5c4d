"""What a user should know about a table of groups, whatever is asked of it."""

from relia_core.formatting import level, listing, short
from relia_core.notes import Note
from relia_core.systems.group import Repair
from relia_core.systems.system import BlockSystem
from relia_core.tables.system_table import TYPED, SystemTable


def layout_notes(table: SystemTable) -> tuple[Note, ...]:
    """A slip in the After column can leave a group out of the way, or open a second way out."""
    groups, diagram, notes = table.system.groups, table.system.diagram, []
    if idle := [groups[place].name for place in diagram.bypassed()]:
        text = (
            f"{listing(idle)} can be bypassed, and so makes no difference. Check the After column."
        )
        notes.append(Note("bypassed", text))
    if len({diagram.depths[place] for place in diagram.ends}) > 1:
        ends = [groups[place].name for place in diagram.ends]
        text = f"{listing(ends)} feed no other group, so a path to any one of them is enough."
        notes.append(Note("several-ends", text))
    if ideal := [
        one.name for one in groups if len(one.units) > one.needed and not one.common_cause
    ]:
        text = "with no common-cause failures, redundancy looks better than it is in practice."
        notes.append(Note("no-common-cause", f"{listing(ideal)}: {text}"))
    rows = enumerate(table.rows)
    if old := [
        row.life_from for at, row in rows if row.life_from != TYPED and at not in table.draws
    ]:
        text = (
            f"The uncertainty of {listing(old)} was not saved. Open its page again to include it."
        )
        notes.append(Note("fit-without-draws", text))
    return tuple(notes)


def system_line(system: BlockSystem, unit: str, *, repaired: bool = False) -> str:
    """The groups in a line, for the foot of a figure."""
    parts = []
    for group in system.groups:
        first = group.units[0]
        life = f"β {short(first.beta, 4)}, η {short(first.eta, 4)} {unit}".strip()
        traits = [
            f"{group.needed} of {len(group.units)}",
            life if group.is_alike else "unlike units",
            f"cold standby, switch {level(group.switch)}" if group.standby else "",
            f"load exponent {short(group.load_exponent)}" if group.load_exponent else "",
            "load multipliers" if group.multipliers else "",
            f"common cause {level(group.common_cause)}" if group.common_cause else "",
            _repair_words(group.repair, unit) if repaired and group.repair else "",
        ]
        parts.append(f"{group.name} ({', '.join(filter(None, traits))})")
    return f"{listing(parts, 5)}."


def _repair_words(repair: Repair, unit: str) -> str:
    times = {"repair": repair.time, "delay": repair.delay, "replaced at": repair.replace_at}
    return ", ".join(
        f"{name} {short(time, 4)} {unit}".strip() for name, time in times.items() if time
    )
