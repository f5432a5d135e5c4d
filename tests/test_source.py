"""Rules for the source that no linter holds."""

import re
from collections import Counter

from tests.support import ROOT

FILES = [
    path
    for folder in ("relia_core", "pages")
    for ending in ("py", "js")
    for path in (ROOT / folder).rglob(f"*.{ending}")
]
SOURCE = "\n".join(path.read_text(encoding="utf-8") for path in FILES)


def test_no_two_classes_have_one_name():
    names = Counter(re.findall(r"^class ([A-Z]\w+)", SOURCE, re.MULTILINE))
    assert len(names) > 100 and [name for name, count in names.items() if count > 1] == []


def test_no_sleep_orders_anything():
    assert not re.findall(r"\bsleep\(|setTimeout\(", SOURCE)
