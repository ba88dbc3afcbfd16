"""Where a fit's tables came from, and the Python that repeats the fit."""

import math
import os
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from ..files.source import TableFile

ROOT = Path(__file__).parents[2]
INSTALLED = not (ROOT / "pyproject.toml").exists()
PACKAGE = "dataenrich" if INSTALLED else "core"
STARTED = os.environ.get("DATAENRICH_STARTED") or os.getcwd()  # run.py changes folder
_READERS = ("Published", "TableFile", "example", "read_table")


@dataclass(frozen=True)
class Origin:
    code: str  # leaves each table in a variable that is named after its role
    sources: dict[str, str] = field(default_factory=dict)
    study: str = ""  # Python that leaves a study's answer in `answer`, if the fit is a study's

    @classmethod
    def of(cls, **tables: object) -> "Origin":
        """A file is known by its name alone, so that a report shows no one's folders."""
        files = {role: name for role, table in tables.items() if (name := _file_name(table))}
        lines = [
            f"{role} = {file_code(table)}" if role in files else f"# {role} is your own table."
            for role, table in tables.items()
        ]
        return cls("\n".join(lines), {role.title(): name for role, name in files.items()})

    def given(self, **values: object) -> "Origin":
        """With these too, each written out in the code."""
        lines = [f"{role} = {value!r}" for role, value in values.items()]
        return replace(self, code="\n".join([self.code, *lines]))

    def call(self, function: str, tables: list[str], arguments: Mapping[str, Any]) -> str:
        """Python that leaves the fit in a variable called `result`. `tables` are expressions."""
        if self.study:
            return f"{self.study}\nresult = answer.result"
        words = list(tables)
        for name, value in arguments.items():
            words.append(f'{name}=float("inf")' if value == math.inf else f"{name}={value!r}")
        call = "".join(f"    {word},\n" for word in words)
        imports = f"from {PACKAGE} import {function}"
        return with_imports(f"{imports}\n\n{self.code}\nresult = {function}(\n{call})")


def with_imports(code: str) -> str:
    """Its first line imports from our package. This adds the readers that the other lines use."""
    first, rest = code.split("\n", 1)
    used = {name for name in _READERS if f"{name}(" in rest}
    names = used.union(first.partition(" import ")[2].split(", "))
    return f"from {PACKAGE} import {', '.join(sorted(names))}\n{rest}"


def runnable(code: str) -> str:
    """So that it finds a clone from the folder in which the page was started."""
    if INSTALLED or Path(STARTED).resolve() == ROOT.resolve():
        return code
    is_near = Path(STARTED).anchor == ROOT.anchor
    way = Path(os.path.relpath(ROOT, STARTED)) if is_near else ROOT
    return f"import sys\n\nsys.path.insert(0, {way.as_posix()!r})\n{code}"


def _file_name(table: object) -> str:
    if isinstance(table, list | tuple):
        names = [_file_name(one) for one in table]
        return ", ".join(names) if all(names) else ""
    if isinstance(table, TableFile) and table.name and isinstance(table.source, bytes):
        return table.name
    given = table.source if isinstance(table, TableFile) else table
    return Path(given).name if isinstance(given, str | os.PathLike) else ""


def file_code(table: object) -> str:
    if isinstance(table, list | tuple):
        return f"[{', '.join(map(file_code, table))}]"
    options = ("sheet", "decimal", "encoding") if isinstance(table, TableFile) else ()
    words = [f"{name}={value!r}" for name in options if (value := getattr(table, name))]
    name = repr(_file_name(table))
    return f"TableFile({name}, {', '.join(words)})" if words else name
