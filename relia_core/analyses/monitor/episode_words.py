"""Samples, sizes and episodes of a stress log in an engineer's words."""

from relia_core.formatting import listing, number
from relia_core.monitoring.episodes import Episode, Shift
from relia_core.monitoring.log import Stress, StressLog


def distance(stress: Stress, size: float) -> str:
    """'9.1 °C above', with whole numbers written out."""
    amount = number(abs(size), 2 if abs(size) < 100 else 3)
    return " ".join(filter(None, [amount, stress.unit, "above" if size > 0 else "below"]))


def shift_words(log: StressLog, shift: Shift) -> str:
    """'Temperature 9.1 °C above normal'."""
    stress = log.stresses[shift.place]
    if not shift.way:
        return f"{stress.name} swinging {distance(stress, shift.size)} and below normal"
    trend = f" and {'rising' if shift.way > 0 else 'falling'}" if shift.growing else ""
    return f"{stress.name} {distance(stress, shift.size)} normal{trend}"


def what_happened(log: StressLog, episode: Episode) -> str:
    """The stresses behind an episode, with their sizes."""
    if episode.relation:
        names = listing([log.stresses[shift.place].name for shift in episode.shifts])
        return f"Usual relation between the stresses broken, with {names} furthest from normal"
    return listing([shift_words(log, shift) for shift in episode.shifts], 4)


def episode_words(log: StressLog, episode: Episode) -> str:
    """'Temperature 9.1 °C above normal since 2026-08-30'."""
    first, last = (log.name_of(index) for index in (episode.first, episode.last))
    when = f"at {first}" if episode.first == episode.last else f"from {first} to {last}"
    return f"{what_happened(log, episode)} {f'since {first}' if episode.ongoing else when}"


def latest_first(episodes: tuple[Episode, ...]) -> list[Episode]:
    """Those that last until now, the oldest first, and then the others, the latest first."""
    return sorted(episodes, key=lambda one: (0, one.first) if one.ongoing else (1, -one.last))
