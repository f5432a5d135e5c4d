"""The one place where text is made safe for Streamlit, which reads Markdown nearly everywhere."""

import re

# Streamlit finds links, emoji and arrows even in escaped text. An invisible joiner parts them.
_STILL_LIVE = re.compile(r"(:(?=\S)|@|www(?=\.)|-(?=[->])|<(?=[-=])|[>~](?==))", re.IGNORECASE)


def escaped(text: str) -> str:
    """Markdown that shows exactly this text."""
    text = _STILL_LIVE.sub("\\1\u2060", text.replace("\n", " ").strip())
    return re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", text)
