"""The table in a web page, which several maintenance systems export under the name .xls."""

import re
from html.parser import HTMLParser

from relia_core.errors import DataError
from relia_core.tables.files.decoding import SAVE_AS
from relia_core.tables.files.limits import MOST_COLUMNS


def is_markup(text: str) -> bool:
    """Whether the text is HTML or XML."""
    return bool(
        re.match(r"\s*<(!doctype|html|table|\?xml|meta|head|body)", text[:999], re.IGNORECASE)
    )


def web_page_rows(text: str) -> list[list[str]]:
    """The rows of all of the page's tables, one below the other."""
    parser = _Cells()
    parser.feed(text)
    if not parser.rows:
        raise DataError(f"This file is a web page or XML with no table in it. {SAVE_AS}")
    return parser.rows


class _Cells(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.rows: list[list[str]] = []
        self._cell: int | None = None

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        spans = {
            name: int(value) for name, value in attrs if value and re.fullmatch(r"\d{1,6}", value)
        }
        if tag == "tr":
            self.rows.append([])
            self._cell = None
        elif tag in ("td", "th") and self.rows:
            if spans.get("rowspan", 1) > 1 and tag == "td":
                raise DataError(
                    f"Row {len(self.rows)} of this web page has merged cells. {SAVE_AS}"
                )
            self._cell = len(self.rows[-1])
            self.rows[-1] += [""] * max(1, min(spans.get("colspan", 1), MOST_COLUMNS))
        elif tag == "br":
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        if tag in ("td", "th"):
            self._cell = None

    def handle_data(self, data: str) -> None:
        if self._cell is not None:
            self.rows[-1][self._cell] += data
