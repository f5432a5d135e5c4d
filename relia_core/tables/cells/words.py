"""Compare words as people mean them: whatever the case, accents, script variant or spacing."""

import re
import unicodedata
from functools import lru_cache

# Direction marks and zero-width characters, which come along when text is copied.
INVISIBLE = "\u200b\u200e\u200f\u202a\u202b\u202c\u202d\u202e\u2060\u2066\u2067\u2068\u2069\ufeff"

_PLAIN = (
    {0x06F0 + digit: str(digit) for digit in range(10)}
    | {0x0660 + digit: str(digit) for digit in range(10)}
    | {ord(mark): "" for mark in INVISIBLE}
    | {ord("−"): "-", ord("–"): "-", ord("’"): "'"}
)
# Windows-1256 has no Persian yeh, so Persian text in it is spelt with the Arabic letters.
_LETTERS = str.maketrans({"ي": "ی", "ى": "ی", "ك": "ک", "ة": "ه", "ـ": ""})
_MISSING = {"", "-", "--", "—", "*", "?", ".", "na", "n/a", "n.a.", "#n/a", "nan", "nat", "null"}
_MISSING |= {"none", "\\n", "<na>", "(null)", "k.a."}
# What SAP and databases write for a date that has not come.
_NO_DATE = re.compile(
    r"(0{8}|0+([-./])0+\2(0+)|9999[-./]?12[-./]?31|(31[./]12|12/31)[./]9999)( .*)?"
)


def plain(text: str) -> str:
    """Text with Western digits, ordinary spaces and no invisible marks."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).translate(_PLAIN)
    return text.strip()


@lru_cache(maxsize=4096)
def fold(text: str) -> str:
    """Lower-case words without accents, joined by single spaces."""
    text = unicodedata.normalize("NFKD", plain(text).casefold())
    text = "".join(letter for letter in text if not unicodedata.combining(letter))
    return " ".join(re.findall(r"[^\W_]+", text.translate(_LETTERS)))


def fold_header(name: str) -> str:
    """As ``fold``, with 'FailureDate' and 'PMType' taken as two words."""
    return fold(re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})", " ", name))


def vocabulary(words: str) -> frozenset[str]:
    """The folded phrases of a comma-separated list."""
    return frozenset(fold(word) for word in words.split(","))


def listed_words(text: str) -> tuple[str, ...]:
    """The different words of a list that the user typed, such as 'seal, bearing'."""
    return tuple(dict.fromkeys(filter(None, map(str.strip, re.split("[,;،]", text)))))


def is_missing(cell: str) -> bool:
    """Whether a cell is empty, or holds one of the usual signs for 'no value'."""
    text = plain(cell).lower()
    return text in _MISSING or (len(text) >= 8 and _NO_DATE.fullmatch(text) is not None)


def quoted(text: str) -> str:
    """A user's text for a message: on one line, shortened, and in quotation marks."""
    text = "".join(letter if letter.isprintable() or letter == "\u200c" else " " for letter in text)
    return f"“{text if len(text) <= 50 else text[:49] + '…'}”"
