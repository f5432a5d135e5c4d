"""A flag's coding where the file spells it out, as in 'Status (1 = censored, 0 = failed)'."""

import re

from relia_core.tables.cells.words import plain
from relia_core.tables.life.vocabulary import status_meaning

_ENTRY = re.compile(r"(?<![\w.])([012])\s*[=:]\s*([^\W\d][^,;/()\d]*)")


def has_legend(text: str) -> bool:
    """Whether the text says what 0, 1 or 2 stands for."""
    return bool(_ENTRY.search(plain(text)))


def read_legend(text: str) -> dict[str, str]:
    """The values whose words are known statuses, with their meanings."""
    meanings = {value: status_meaning(words) for value, words in _ENTRY.findall(plain(text))}
    return {value: meaning for value, meaning in meanings.items() if meaning}
