"""A report as one HTML file that needs nothing else, and prints well."""

import base64
from html import escape

from relia_core.documents.content import Block, Report, clean

_STYLE = """
body { font: 11pt/1.45 sans-serif; color: #1f2937; max-width: 18cm; margin: 1cm auto }
h2 { margin-top: 1.6em; break-after: avoid } p { margin: .4em 0; overflow-wrap: anywhere }
img { max-width: 100%; max-height: 13.5cm } img, tr { break-inside: avoid }
img { display: block; break-before: avoid }
table { border-collapse: collapse; font-size: 9pt; width: 100%; margin: .8em 0 }
td, th { border-bottom: 1px solid #d1d5db; padding: .2em .5em; text-align: left }
.small { font-size: 8pt; color: #4b5563; margin: .1em 0 }
.warning { border-left: 3px solid #e69f00; padding-left: .6em; font-size: 10pt }
@page { margin: 1.6cm }
"""


def as_html(report: Report) -> bytes:
    """The pictures are inside the file, and it has no script."""
    return (
        '<!doctype html><html lang="en"><head><meta charset="utf-8">'
        f"<title>{escape(clean(report.title))}</title><style>{_STYLE}</style></head><body>"
        f"{''.join(map(_markup, report.blocks()))}</body></html>"
    ).encode()


def _markup(block: Block) -> str:
    text = escape(block.text)
    if block.kind == "picture":
        content = base64.b64encode(block.picture).decode()
        return f'<img alt="{text}" src="data:image/png;base64,{content}">'
    if block.kind == "table":
        head, *body = (
            "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in row) + "</tr>"
            for place, row in enumerate(block.rows)
            for tag in ["td" if place else "th"]
        )
        return f"<table><thead>{head}</thead><tbody>{''.join(body)}</tbody></table>"
    tag = {"title": "h1", "heading": "h2"}.get(block.kind, "p")
    return f'<{tag} class="{block.kind}" dir="auto">{text}</{tag}>'
