"""The scripts and styles that figures need. Plotly's comes from its Python package."""

import json
from functools import cache
from importlib.resources import files
from pathlib import Path

from .looks import PALETTES

FOLDER = Path(__file__).parent / "browser"
DRAWING = ("text.js", "labels.js", "draw.js", "image.js")  # served together, as "draw.js"


@cache
def text(name: str) -> str:
    if name == "plotly.js":
        return (files("plotly") / "package_data" / "plotly.min.js").read_text(encoding="utf-8")
    if name == "draw.js":
        parts = ((FOLDER / part).read_text(encoding="utf-8") for part in DRAWING)
        return f"window.dataenrichPalettes = {json.dumps(PALETTES)};\n{''.join(parts)}"
    return (FOLDER / name).read_text(encoding="utf-8")
