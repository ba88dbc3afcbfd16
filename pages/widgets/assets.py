"""The scripts and styles of the pages, together with those of the figures."""

from functools import cache
from pathlib import Path

from core.drawing import assets

FOLDER = Path(__file__).parents[1] / "browser"
SCRIPTS = {"plotly.js", "draw.js", "pdf-library.js", *(path.name for path in FOLDER.glob("*.js"))}


@cache
def text(name: str) -> str:
    own = FOLDER / name
    return own.read_text(encoding="utf-8") if own.exists() else assets.text(name)
