"""The examples that come with the dashboard."""

import io
import json
import zipfile
from collections.abc import Mapping
from typing import Any

from core import TableFile
from core.drawing.origin import INSTALLED, ROOT

FOLDER = ROOT / "examples"
_PAIRS = json.loads((FOLDER / "examples.json").read_text("utf-8"))
EXAMPLES: dict[str, dict[str, Any]] = {name: own | {"folder": name} for name, own in _PAIRS.items()}
GROUP_EXAMPLES: dict[str, dict[str, Any]] = {
    name: json.loads((FOLDER / folder / "about.json").read_text("utf-8")) | {"folder": folder}
    for name, folder in {"schools": "groups", "batting": "batting"}.items()
}


def example_file(name: str, role: str) -> TableFile:
    return TableFile(FOLDER / name / f"{role}.csv")


def example_code(code: str, example: Mapping[str, Any]) -> str:
    """The same Python, with the way to each of the example's files in place of its bare name."""
    for name in example["files"]:
        path = f"examples/{example['folder']}/{name}"
        code = code.replace(
            repr(name), f'files("dataenrich") / "{path}"' if INSTALLED else f'"{path}"'
        )
    return f"from importlib.resources import files\n\n{code}" if INSTALLED else code


def zipped(example: Mapping[str, Any]) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name in example["files"]:
            archive.write(FOLDER / example["folder"] / name, name)
    return content.getvalue()
