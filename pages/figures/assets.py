"""The scripts and styles that figures need. Plotly's comes from its Python package."""

from importlib.resources import files
from pathlib import Path

ASSETS = {path.name: path for path in (Path(__file__).parents[1] / "browser").iterdir()}
ASSETS["plotly.js"] = Path(str(files("plotly") / "package_data" / "plotly.min.js"))


def text(name: str) -> str:
    return ASSETS[name].read_text(encoding="utf-8")
