"""A report as one HTML file that needs nothing else, and prints well."""

import base64
from html import escape

from relia_core.documents.blocks import Block, TextRows, clean
from relia_core.documents.content import Report
from relia_core.documents.layout import blocks

_STYLE = """
body { font: 11pt/1.45 sans-serif; color: #1f2937; max-width: 18cm; margin: 1cm auto }
h2 { margin-top: 1.6em; break-after: avoid } p { margin: .4em 0; overflow-wrap: anywhere }
img { max-width: 100%; max-height: 13.5cm } img, tr { break-inside: avoid }
img { display: block; break-before: avoid }
table { border-collapse: collapse; font-size: 9pt; width: 100%; margin: .8em 0 }
td, th { border-bottom: 1px solid #d1d5db; padding: .2em .5em; text-align: left }
td { vertical-align: top; overflow-wrap: anywhere } th { background: #e8f1f8 } h2 { color: #1769a6 }
.logo { max-width: 5cm; max-height: 1.6cm; margin-left: auto } .pairs { font-size: 8pt }
.break { break-before: page } h3 { font-size: 10pt; margin-bottom: 0; break-after: avoid }
.small { font-size: 8pt; color: #4b5563; margin: .1em 0 }
.warning { border-left: 3px solid #e69f00; padding-left: .6em; font-size: 10pt }
@page { margin: 1.6cm }
"""


def as_html(report: Report) -> bytes:
    """The pictures are inside the file, and it has no script."""
    return (
        '<!doctype html><html lang="en"><head><meta charset="utf-8">'
        f"<title>{escape(clean(report.title))}</title><style>{_STYLE}</style></head><body>"
        f"{''.join(map(_markup, blocks(report)))}</body></html>"
    ).encode()


def _markup(block: Block) -> str:
    text = escape(block.text)
    if block.picture:
        content = base64.b64encode(block.picture).decode()
        return f'<img class="{block.kind}" alt="{text}" src="data:image/png;base64,{content}">'
    if block.rows:
        widths = "".join(f'<col style="width:{share:.0%}">' for share in block.shares)
        headers = 1 if block.kind == "table" else 0
        head, body = _rows(block.rows[:headers], "th"), _rows(block.rows[headers:], "td")
        content = f"{widths}<thead>{head}</thead><tbody>{body}</tbody>"
        return f'<table class="{block.kind}">{content}</table>'
    tag = {"title": "h1", "heading": "h2", "subheading": "h3"}.get(block.kind, "p")
    direction = "rtl" if block.right_to_left else "ltr"
    return f'<{tag} class="{block.kind}" dir="{direction}">{text}</{tag}>'


def _rows(rows: TextRows, tag: str) -> str:
    cells = ("".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in row) for row in rows)
    return "".join(f"<tr>{row}</tr>" for row in cells)
