"""A report as a PDF, set by Typst, which orders mixed scripts and breaks tables across pages."""

import json
import re
from importlib import resources
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import matplotlib as mpl
import typst

from relia_core.documents.blocks import Block, clean
from relia_core.documents.content import Report
from relia_core.documents.layout import PICTURE_WIDTH, blocks, leads_to_picture
from relia_core.documents.logo import logo_width

# The figures' own font has Greek, Persian and Arabic. The computer's fonts supply other scripts.
_FONTS = Path(mpl.get_data_path()) / "fonts" / "ttf"
# A row with a longer cell may be split between pages, since it might not fit on one.
_LONG_CELL = 600


def as_pdf(report: Report) -> bytes:
    """On numbered A4 pages."""
    found = blocks(report)
    files = {f"{place}.png": block.picture for place, block in enumerate(found) if block.picture}
    described = [
        _described(block)
        | {"file": f"{place}.png", "leads_to_picture": leads_to_picture(found, place)}
        for place, block in enumerate(found)
    ]
    content = {"title": clean(report.title), "author": clean(report.author), "blocks": described}
    files["report.json"] = json.dumps(content).encode()
    files["main.typ"] = resources.files(__package__).joinpath("report.typ").read_bytes()
    # Typst takes pictures only from files, and can read none outside this folder.
    with TemporaryDirectory(prefix="relia-") as folder:
        for name, file in files.items():
            Path(folder, name).write_bytes(file)
        return typst.compile(Path(folder, "main.typ"), font_paths=[_FONTS])


def _described(block: Block) -> dict[str, Any]:
    described: dict[str, Any] = {
        "kind": block.kind,
        "text": _breakable(block.text, 70),
        "right_to_left": block.right_to_left,
        "width": logo_width(block.picture) if block.kind == "logo" else PICTURE_WIDTH,
    }
    if block.rows:
        # The page is as wide as about 800 letters of one point.
        letters = [max(int(800 * share / block.table_points) - 1, 3) for share in block.shares]
        described |= {
            "rows": [list(map(_breakable, row, letters)) for row in block.rows],
            "shares": block.shares,
            "points": block.table_points,
            "has_long_cells": any(len(cell) > _LONG_CELL for row in block.rows for cell in row),
        }
    return described


def _breakable(text: str, letters: int) -> str:
    """A word that is longer than its line gets places to break, or it would run over the edge."""
    return re.sub(rf"\S{{{letters}}}(?=\S)", "\\g<0>\u200b", text)
