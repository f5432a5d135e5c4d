"""The installed plotly.js, rearranged so that a browser starts it in a sixth of the time.

Each change is made only where the file has the expected form, and none alters what is drawn.
"""

import re
from functools import cache
from pathlib import Path

import plotly

_START, _END = b'"use strict";var Plotly=', b"window.Plotly = Plotly;"
# The one long list is that of the chart types other than scatter.
_CHART_TYPES = re.compile(rb"(;[\w$]+)\.register\(\[(?:[\w$]+\(\),){40,}[\w$]+\(\)\]\)")


@cache
def bundle() -> bytes:
    """The script that a browser gets."""
    return quickened((Path(plotly.__file__).parent / "package_data" / "plotly.min.js").read_bytes())


def quickened(script: bytes) -> bytes:
    """Without its wrapper, and with other types than scatter left to ``Plotly.registerRest()``.

    The wrapper, which serves module loaders, makes the browser parse five megabytes twice.
    """
    head, start, rest = script.partition(_START)
    body, end, _ = rest.rpartition(_END)
    if not (start and end):
        return script
    licence = head[: head.find(b"*/") + 2] if b"*/" in head else b""
    body = _CHART_TYPES.sub(rb"\1.registerRest=()=>{delete Plotly.registerRest\g<0>}", body)
    return b"".join([licence, start, body, end])
