"""The examples that come with the dashboard."""

import json
from typing import Any

from core import TableFile
from core.drawing.origin import INSTALLED, ROOT

FOLDER = ROOT / "examples"
EXAMPLES: dict[str, dict[str, str]] = json.loads((FOLDER / "examples.json").read_text("utf-8"))
GROUP_EXAMPLES: dict[str, dict[str, Any]] = {
    name: json.loads((FOLDER / folder / "about.json").read_text("utf-8")) | {"folder": folder}
    for name, folder in {"schools": "groups", "batting": "batting"}.items()
}


def example_file(name: str, role: str) -> TableFile:
    return TableFile(FOLDER / name / f"{role}.csv")


def example_code(name: str, *roles: str) -> str:
    """Python that leaves each file's path in a variable called like its role."""
    if not INSTALLED:
        return "\n".join(f'{role} = "examples/{name}/{role}.csv"' for role in roles)
    lines = [f'{role} = files("dataenrich") / "examples/{name}/{role}.csv"' for role in roles]
    return "\n".join(["from importlib.resources import files", "", *lines])
