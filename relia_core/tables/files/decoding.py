"""From bytes to text."""

import codecs
import re
import unicodedata

from relia_core.errors import DataError

CODE_PAGES = {
    "cp1252": "Western European",
    "cp1256": "Persian and Arabic",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1254": "Turkish",
    "cp1253": "Greek",
    "cp1255": "Hebrew",
    "cp1257": "Baltic",
    "cp1258": "Vietnamese",
    "cp874": "Thai",
    "cp932": "Japanese",
    "gbk": "Simplified Chinese",
    "cp949": "Korean",
    "cp950": "Traditional Chinese",
    "cp850": "Western European, DOS",
    "mac_roman": "Western European, Mac",
}
ENCODINGS = {"utf-8": "UTF-8", "utf-16": "UTF-16"} | {
    name: f"{region} ({name})" for name, region in CODE_PAGES.items()
}
# The code pages that are tried unasked, each with the common letters of its languages.
_COMMON_LETTERS = {
    "cp1252": "äöüß éèêëàâçîïôûùœ ñáéíóúü ãõáàâéêíóôúç àèéìòù åæøäöé",
    "cp1256": "اليمونردتبهسعكفشقزخحجصطضآةگچپ",
    "cp1251": "оеаинтсрвлкмдпуяыьзбч",
    "cp1250": "ąćęłńóśźż áčďéěíňřšťúůýž áéíóöőúüű",
    "cp1254": "çğıöşü",
    "cp850": "äöüßéèêàçñáíóú",
    "mac_roman": "äöüßéèêàçñáíóú",
}
# In the right code page, nearly all letters beyond ASCII are common ones.
_WORDLIKE = 0.82
# What the 'surrogateescape' handler makes of bytes that are not UTF-8.
_STRAY = re.compile("[\udc80-\udcff]+")
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SIGNATURES = {
    b"%PDF": "a PDF",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"GIF8": "a picture",
    b"\x1f\x8b": "a compressed archive",
    b"PAR1": "a Parquet file",
    b"SQLite format": "a database",
}
SAVE_AS = "Save the table as CSV or xlsx, or paste its cells."


def decode(content: bytes, encoding: str | None) -> tuple[str, str]:
    """The text, with plain line ends, and the name of the encoding that was used."""
    for signature, kind in _SIGNATURES.items():
        if content.startswith(signature):
            raise DataError(f"This file is {kind}, not a table. {SAVE_AS}")
    encoding = encoding or _marked(content)
    try:
        if encoding:
            text = content.decode(encoding)
            text.encode()  # Some codecs let lone surrogates through.
        else:
            text, encoding = _unmarked(content)
    except LookupError:
        raise DataError(f"There is no text encoding called '{encoding}'.") from None
    except UnicodeError as error:
        raise DataError(
            f"The file is not valid {encoding} text: it is cut short, or in another encoding."
        ) from error
    text = text.lstrip("\ufeff").rstrip("\x1a\x00")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    _refuse_binary(text)
    if re.match(r'\s*[\[{]\s*[\[{"]', text[:999]):
        raise DataError(f"This file is JSON, not a table. {SAVE_AS}")
    return text, encoding


def doubt_about(text: str, encoding: str) -> str:
    """A warning where a guessed code page gives letters that make no words; otherwise ''."""
    if encoding.lower().startswith("utf") or not (first := re.search("[^\x00-\x7f]", text)):
        return ""
    sample = text[max(0, first.start() - 40) : first.start() + 20_000]
    special = sum(not letter.isascii() for word in _words(sample) for letter in word)
    if special < 4 or (
        encoding in _COMMON_LETTERS and _plausibility(sample, encoding) > _WORDLIKE * special
    ):
        return ""
    return (
        f"The file was read as {ENCODINGS.get(encoding, encoding)} text, which is a guess. If names"
        " look garbled, choose its encoding (--encoding), or save it as CSV UTF-8."
    )


def _refuse_binary(text: str) -> None:
    control = re.findall("[\x00-\x08\x0e-\x19]", text[:4096])
    if not control and "\x00" not in text:
        return
    line = text.count("\n", 0, text.index(control[0] if control else "\x00")) + 1
    if line > 1 and len(control) < 0.02 * len(text[:4096]) + 1:
        raise DataError(f"Row {line} holds an invisible control character. Retype that row.")
    raise DataError(f"This file holds binary data, not a table. {SAVE_AS}")


def _marked(content: bytes) -> str | None:
    for mark, name in _MARKS:
        if content.startswith(mark):
            return name
    # Without a mark, UTF-16 shows as a zero byte beside each digit and separator.
    head = content[:4096]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 16 and min(even, odd) < max(even, odd) / 4:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _unmarked(content: bytes) -> tuple[str, str]:
    try:
        return content.decode(), "utf-8"
    except UnicodeDecodeError as error:
        start = error.start
    sample = content[max(0, start - 40) : start + 20_000]
    if content.startswith(codecs.BOM_UTF8) or _mostly_utf8(content, start):
        name = max(_COMMON_LETTERS, key=lambda name: _plausibility(_mixed(sample, name), name))
        return _mixed(content, name), f"UTF-8 and {ENCODINGS[name]}"
    scores = {name: _plausibility(sample.decode(name, "replace"), name) for name in _COMMON_LETTERS}
    for name in sorted(scores, key=lambda name: -scores[name]):
        try:
            return content.decode(name), name
        except UnicodeDecodeError:
            continue
    return content.decode("latin-1"), "latin-1"


def _mostly_utf8(content: bytes, start: int) -> bool:
    """Whether the bad bytes around ``start`` are strays, as after an edit in another program."""
    text = content[max(0, start - 20_000) : start + 20_000].decode(errors="surrogateescape")
    strays = sum(map(len, _STRAY.findall(text)))
    return sum(not letter.isascii() for letter in text) - strays > strays


def _mixed(content: bytes, code_page: str) -> str:
    """UTF-8, with the bytes that cannot be UTF-8 read in a code page."""
    return _STRAY.sub(
        lambda run: run[0].encode(errors="surrogateescape").decode(code_page, "replace"),
        content.decode(errors="surrogateescape"),
    )


def _plausibility(text: str, encoding: str) -> float:
    """How much the text looks like words in this code page."""
    languages = _COMMON_LETTERS[encoding].split()
    score = 0.0
    for word in _words(text):
        special = [letter for letter in word if not letter.isascii()]
        letters = [letter for letter in special if letter.isalpha() and letter != "µ"]
        score += sum(sign in "°µ€£\xa0" for sign in special)
        # Other code pages have letters in the place of these, but seldom at a word's edge.
        score += sum(sign in "“”„–—±²³·" for sign in {word[0], word[-1]}) + word.endswith("’s")
        scripts = {unicodedata.name(sign, "?").split()[0] for sign in word if sign.isalpha()}
        # Latin words are mostly plain letters, and no word mixes two scripts.
        if len(scripts) > 1 or (scripts == {"LATIN"} and len(letters) > max(2, 0.7 * len(word))):
            score -= len(letters)
        else:
            score += max(sum(letter.lower() in own for letter in letters) for own in languages)
            score -= 0.7 * sum(letter.isupper() for letter in word[1:]) * (not word.isupper())
    return score


def _words(text: str) -> set[str]:
    return set(re.findall(r"[A-Za-z\x80-\U0010ffff]+", text))
