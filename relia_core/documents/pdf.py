"""A report as a PDF, set by matplotlib, which lays out Persian and Arabic and needs no browser."""

import io
from functools import lru_cache

import numpy as np
from matplotlib import image
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure as Canvas
from matplotlib.font_manager import FontProperties
from matplotlib.lines import Line2D
from matplotlib.textpath import text_to_path

from relia_core.documents.content import Report, TextRows, column_shares
from relia_core.figures.render.paper import drawing

# A4 and its margin, in points.
_WIDTH, _HEIGHT, _MARGIN = 595, 842, 52
_TEXT_WIDTH, _LEADING, _PICTURE_WIDTH = _WIDTH - 2 * _MARGIN, 1.35, 440
_INK, _GREY = "#1F2937", "#4B5563"
_STYLES = {
    "title": (18, "bold", _INK),
    "heading": (13, "bold", _INK),
    "text": (9.5, "normal", _INK),
    "warning": (9, "normal", "#92400E"),
    "small": (7, "normal", _GREY),
}


def as_pdf(report: Report) -> bytes:
    """On numbered A4 pages."""
    # The pictures are drawn first, since drawing them takes the same lock.
    blocks, buffer, sheets = list(report.blocks()), io.BytesIO(), _Sheets()
    with drawing(), PdfPages(buffer) as file:
        for place, block in enumerate(blocks):
            if block.kind == "picture":
                sheets.picture(block.picture)
            elif block.kind == "table":
                sheets.table(block.rows)
            else:
                if block.kind == "heading":
                    sheets.top += 14
                    pictured = any(later.kind == "picture" for later in blocks[place : place + 4])
                    sheets.make_room(440 if pictured else 100)
                sheets.paragraph(block.text, *_STYLES[block.kind])
        for number, page in enumerate(sheets.pages, 1):
            page.text(
                0.5, 0.03, f"{number} of {len(sheets.pages)}", ha="center", size=7, color=_GREY
            )
            file.savefig(page)
    return buffer.getvalue()


class _Sheets:
    """Pages that fill from the top. ``top`` is how far down the last one is used."""

    def __init__(self) -> None:
        self.pages: list[Canvas] = []
        self.top = float(_HEIGHT)

    def make_room(self, height: float) -> bool:
        """Whether it took a new page."""
        if full := self.top + height > _HEIGHT - _MARGIN:
            self.pages.append(Canvas(figsize=(_WIDTH / 72, _HEIGHT / 72)))
            self.top = _MARGIN
        return full

    def paragraph(self, text: str, size: float, weight: str, colour: str) -> None:
        for line in _wrapped(text, _TEXT_WIDTH, size, weight):
            self.make_room(size * _LEADING)
            self._write(line, _MARGIN, 0, size, weight, colour)
            self.top += size * _LEADING
        self.top += size / 3

    def picture(self, png: bytes) -> None:
        pixels = (255 * image.imread(io.BytesIO(png))[..., :3]).round().astype(np.uint8)
        height = _PICTURE_WIDTH * pixels.shape[0] / pixels.shape[1]
        self.make_room(height)
        self.top += height
        box = _MARGIN / _WIDTH, 1 - self.top / _HEIGHT, _PICTURE_WIDTH / _WIDTH, height / _HEIGHT
        axes = self.pages[-1].add_axes(box)
        axes.imshow(pixels, interpolation="none")
        axes.set_axis_off()
        self.top += 6

    def table(self, rows: TextRows) -> None:
        size = 8 if len(rows[0]) <= 7 else 6
        widths = _TEXT_WIDTH * np.array(column_shares(rows))

        def draw(row: tuple[str, ...], weight: str) -> None:
            cells = [
                _wrapped(cell, w - 5, size, weight) for cell, w in zip(row, widths, strict=True)
            ]
            height = size * _LEADING * max(map(len, cells)) + 4
            if self.make_room(height + 20 * (weight == "bold")) and weight != "bold":
                draw(rows[0], "bold")
            for left, lines in zip(_MARGIN + np.cumsum(widths) - widths, cells, strict=True):
                for place, line in enumerate(lines):
                    self._write(line, left, 2 + place * size * _LEADING, size, weight, _INK)
            self.top += height
            ends = [_MARGIN / _WIDTH, 1 - _MARGIN / _WIDTH]
            self.pages[-1].add_artist(
                Line2D(ends, [1 - self.top / _HEIGHT] * 2, lw=0.4, color="#D1D5DB")
            )

        for place, row in enumerate(rows):
            draw(row, "normal" if place else "bold")
        self.top += 8

    def _write(
        self, text: str, left: float, down: float, size: float, weight: str, colour: str
    ) -> None:
        height = 1 - (self.top + down + size) / _HEIGHT
        self.pages[-1].text(left / _WIDTH, height, text, size=size, weight=weight, color=colour)


def _wrapped(text: str, width: float, size: float, weight: str) -> list[str]:
    """Broken at spaces, or within a word that is longer than the line."""
    lines, rest = [], " ".join(text.split())
    while rest:
        ends = size * np.cumsum([_advance(letter, weight) for letter in rest[:400]])
        fits = max(int(np.searchsorted(ends, width)), 1)
        if fits < len(rest) and (space := rest.rfind(" ", 0, fits + 1)) > 0:
            fits = space
        lines.append(rest[:fits])
        rest = rest[fits:].lstrip()
    return lines or [""]


@lru_cache(maxsize=4096)
def _advance(letter: str, weight: str) -> float:
    """A letter's width in ems, measured between two bars so that a space has one too."""
    font = FontProperties(size=1, weight=weight)
    around, bars = (
        text_to_path.get_text_width_height_descent(t, font, False)[0] for t in (f"|{letter}|", "||")
    )
    return around - bars
