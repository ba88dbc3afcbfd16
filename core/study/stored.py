"""A study's file: JSON that a person can read and edit. It names its tables, and holds no row."""

import json
import math
import os
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from ..errors import InputError, quote
from ..files.source import TableFile
from .checking import checked, list_of, record, text
from .choices import OWN_BIG, TABLES, USUAL, Choices, is_over_big, tables_of

FORMAT, VERSION = "dataenrich-study", 1
READING = ("sheet", "decimal", "encoding")
MOST_BYTES = 20_000_000
_ALWAYS = ("response", "question", "adjust", "gaps")  # even at their usual values
_FILES = record(dict.fromkeys(TABLES, list_of(record(dict.fromkeys(("file", *READING), text)))))

Files = dict[str, list[dict[str, str]]]  # by role: each file's name, and how to read it


def is_study(content: bytes) -> bool:
    return (
        content.lstrip(b"\xef\xbb\xbf \t\r\n")[:1] == b"{"
        and f'"{FORMAT}"'.encode() in content[:MOST_BYTES]
    )


def unusual(study: Choices) -> dict[str, Any]:
    """The fields that have to be spelled out, but for the tables."""
    own = {name: value for name, value in vars(study).items() if name not in TABLES}
    guessed = {guess.field for guess in study.guesses}
    return {n: x for n, x in own.items() if n in _ALWAYS or n in guessed or x != USUAL[n]}


def _file(table: object, folder: Path | None) -> dict[str, str]:
    """A table in memory has no name, and must be given again."""
    file = table if isinstance(table, TableFile) else TableFile(table)  # type: ignore[arg-type]
    name = file.name
    if isinstance(file.source, str | os.PathLike):
        path = Path(file.source).expanduser().absolute()
        near = folder is not None and folder.anchor == path.anchor
        name = Path(os.path.relpath(path, folder)).as_posix() if near else path.name
    parts = {"file": name} | {option: getattr(file, option) for option in READING}
    return {key: value for key, value in parts.items() if value}


def to_text(study: Choices, folder: Path | None = None) -> str:
    """Paths are written from the `folder` that the file will lie in, or else as bare names."""
    files: dict[str, Any] = {}
    for role, table in tables_of(study).items():
        if isinstance(table, list | tuple):
            files[role] = [_file(one, folder) for one in table]
        else:
            files[role] = _file(table, folder)
    own = unusual(study) | {"guesses": list(map(asdict, study.guesses))}
    if is_over_big(study):
        own["over"] = OWN_BIG
    if study.lam == math.inf:
        own["lam"] = "inf"
    whole = {"format": FORMAT, "version": VERSION, "files": files} | own
    return json.dumps(whole, indent=2, ensure_ascii=False) + "\n"


def parsed(content: bytes, name: str) -> tuple[dict[str, Any], Files]:
    """The fields, and the files that it names. No file is opened, and no path is made."""
    try:
        whole = json.loads(content, object_pairs_hook=_each_once)
    except json.JSONDecodeError as error:
        raise InputError(
            f"Cannot read the study {quote(name)}: on line {error.lineno}, {error.msg.lower()}. "
            "Correct it there; it must be JSON."
        ) from None
    except InputError:
        raise
    except (ValueError, RecursionError):
        whole = None
    if not isinstance(whole, dict) or whole.pop("format", None) != FORMAT:
        raise InputError(f"{quote(name)} is no saved study. Choose a file that was saved as one.")
    version = whole.pop("version", None)
    if type(version) is int and version > VERSION:
        raise InputError(
            f"{quote(name)} is a study of version {version}, from a newer dataenrich. This one "
            f"reads version {VERSION}: upgrade it."
        )
    if version != VERSION:
        raise InputError(f"In {quote(name)}, “version” must be {VERSION}; got {quote(version)}.")
    files = _FILES("files", whole.pop("files", None) or {})
    if stray := [
        role for role in TABLES if whole.get(role) not in (None, *[OWN_BIG] * (role == "over"))
    ]:
        raise InputError(f"In {quote(name)}, name the table {quote(stray[0])} under “files”.")
    fields = checked(whole)
    if "response" not in fields:
        raise InputError(f"The study {quote(name)} needs a “response”. Add it.")
    return fields, {role: own for role, own in files.items() if own}


def _each_once(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise InputError(f"The study has {quote(key)} twice. Keep one.")
        found[key] = value
    return found


def tables_in(files: Files, folder: Path) -> dict[str, Any]:
    """Each role's table. One that was in memory becomes a file with no content."""
    found = {}
    for role, each in files.items():
        tables = [
            TableFile(folder / one["file"] if one.get("file") else b"", **_reading(one))
            for one in each
        ]
        found[role] = tables if len(tables) > 1 else tables[0]
    return found


def _reading(file: dict[str, str]) -> dict[str, Any]:
    return {option: file.get(option) for option in READING}


def is_absent(table: object) -> bool:
    if isinstance(table, list | tuple):
        return any(map(is_absent, table))
    return isinstance(table, TableFile) and table.source == b""


def read_like(new: Any, old: Any) -> Any:
    """The `new` file, read as the `old` one was, unless it says how itself."""
    olds = old if isinstance(old, list | tuple) else [old]
    if isinstance(new, list | tuple):
        return [read_like(one, olds[min(at, len(olds) - 1)]) for at, one in enumerate(new)]
    if isinstance(olds[0], TableFile) and isinstance(new, str | os.PathLike | bytes):
        return replace(olds[0], source=new, name=None)
    return new
