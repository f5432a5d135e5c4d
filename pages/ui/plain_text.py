"""The one place where text is made safe for Streamlit, which reads Markdown nearly everywhere."""

import re

from relia_core.notes import without_flags

# Streamlit finds links, emoji and arrows even in escaped text. An invisible joiner parts them.
_STILL_LIVE = re.compile(r"(:(?=\S)|@|www(?=\.)|-(?=[->])|<(?=[-=])|[>~](?==))", re.IGNORECASE)


def escaped(text: str) -> str:
    """Markdown that shows exactly this text."""
    text = _STILL_LIVE.sub("\\1\u2060", text.replace("\n", " ").strip())
    text = re.sub(r"([\\`*_\[\]<>$~|#&])", r"\\\1", text)
    # At the start of a line, these would begin a list or draw a rule.
    return re.sub(r"^(\d*)((?<=\d)[.)](?= |$)|(?<!\d)[-+=])", r"\1\\\2", text)


def worded(message: str) -> str:
    """A message as a page shows it, which has controls in place of the command's flags."""
    return escaped(without_flags(message))
