"""The scripts and styles that figures need. Plotly's comes from its Python package."""

import base64
import json
from functools import cache
from importlib.resources import files
from pathlib import Path

from .looks import PALETTES

FOLDER = Path(__file__).parent / "browser"
DRAWING = ("text.js", "labels.js", "draw.js", "edits.js", "image.js")  # served as one
VENDOR = Path(__file__).parent / "vendor"
FONTS = {"normal": "Arimo-Regular.ttf", "bold": "Arimo-Bold.ttf"}


@cache
def text(name: str) -> str:
    if name == "plotly.js":
        return (files("plotly") / "package_data" / "plotly.min.js").read_text(encoding="utf-8")
    if name == "pdf-library.js":
        fonts = {
            weight: base64.b64encode((VENDOR / file).read_bytes()).decode()
            for weight, file in FONTS.items()
        }
        scripts = (path.read_text(encoding="utf-8") for path in sorted(VENDOR.glob("*.js")))
        return "\n".join([*scripts, f"window.dataenrichFonts = {json.dumps(fonts)};"])
    if name == "draw.js":
        parts = ((FOLDER / part).read_text(encoding="utf-8") for part in DRAWING)
        return f"window.dataenrichPalettes = {json.dumps(PALETTES)};\n{''.join(parts)}"
    return (FOLDER / name).read_text(encoding="utf-8")
