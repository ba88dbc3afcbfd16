"""The examples that come with the dashboard."""

import json

from pages.figures.numbers import ROOT

FOLDER = ROOT / "examples"
EXAMPLES: dict[str, dict[str, str]] = json.loads((FOLDER / "examples.json").read_text("utf-8"))
