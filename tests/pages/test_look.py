"""Streamlit's private names, on which only look.css may rely."""

import re
from pathlib import Path

import streamlit

from tests.support import ROOT

LOOK = ROOT / "pages" / "ui" / "look.css"


def test_streamlit_still_has_every_name():
    scripts = (Path(streamlit.__file__).parent / "static").rglob("*.js")
    code = "".join(path.read_text(encoding="utf-8") for path in scripts)
    selectors = re.findall(r'\[(data-[\w-]+)="(\w+)"\]', LOOK.read_text(encoding="utf-8"))
    names = {name for selector in selectors for name in selector} - {"true"}
    quoted = set(re.findall(r"""["'`]((?:st[A-Z]|data-|notR|run)[\w-]+)["'`]""", code))
    assert len(names) > 10 and names - quoted == set()


def test_no_other_file_relies_on_them():
    private = re.compile(r"data-(testid|stale|test-)|(from|import) streamlit\.|\bst\._|\.stApp")
    files = [ROOT / "app.py", *(ROOT / "pages").rglob("*.*")]
    files = [one for one in files if one.suffix in (".py", ".js", ".css")]
    assert [one for one in files if private.search(one.read_text(encoding="utf-8"))] == [LOOK]
