"""Showing users' own text in widgets that would read it as Markdown."""

import re

from core.notes import Refusal

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
# Streamlit finds emoji, links and arrows after the escapes are gone. A word joiner stops that.
_LATE = re.compile(r"(?<=:)(?=\S)|(?<=\w)(?=@)|(?<=www)(?=\.)|(?<=[-<>~])(?=[->=])", re.IGNORECASE)


def plain(text: object) -> str:
    text = text.worded("page") if isinstance(text, Refusal) else text
    return _PUNCTUATION.sub(r"\\\g<0>", _LATE.sub("\u2060", " ".join(str(text).split())))
