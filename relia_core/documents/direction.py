"""Keep the order of a sentence that mixes English with Persian, Arabic or Hebrew."""

import re

_LETTERS = "\u05d0-\u05ea\u0620-\u065f\u066e-\u06d3\u06fa-\u06ff\ufb1d-\ufdff\ufe70-\ufefc"
# A name runs from its first letter over its spaces, digits and hyphens.
_NAME = re.compile(f"[{_LETTERS}](?:[ \u200c-]*[{_LETTERS}\\d])*")
_LEFT_TO_RIGHT_MARK = "\u200e"


def is_right_to_left(text: str) -> bool:
    """Whether most of its letters are of such a script."""
    return len(re.findall(f"[{_LETTERS}]", text)) > len(re.findall("[A-Za-z]", text))


def with_names_closed(text: str) -> str:
    """Without an invisible mark behind a name, a number that follows would move in front of it."""
    return _NAME.sub(lambda name: name[0] + _LEFT_TO_RIGHT_MARK * (name.end() < len(text)), text)
