"""Writing files: whole or not at all, and as CSV that a spreadsheet opens without running it."""

import os
import re
import secrets
import stat
from pathlib import Path

import pandas as pd

from ..errors import InputError, quote

_FORMULA = re.compile(r"\s*[=+\-@]|[\t\r]")
_NUMBER = re.compile(r"[-+]([$€£¥]? ?[\d.,' ]+(e[-+]?\d+)? ?[%$€£¥]?)?", re.IGNORECASE)


def inert(cell: object) -> object:
    """Text that would start a formula gets a leading apostrophe."""
    if isinstance(cell, str) and _FORMULA.match(cell) and not _NUMBER.fullmatch(cell):
        return "'" + cell
    return cell


def to_csv(table: pd.DataFrame) -> str:
    safe = table.apply(lambda column: column if column.dtype.kind in "iufb" else column.map(inert))
    header = [str(inert(name)) for name in table.columns]
    return safe.to_csv(index=False, header=header, lineterminator="\n")


def for_spreadsheet(table: pd.DataFrame) -> str:
    """CSV for a file. Unless it is ASCII, a byte-order mark tells Excel that it is UTF-8."""
    text = to_csv(table)
    return text if text.isascii() else "\ufeff" + text


def write_atomically(path: str | os.PathLike[str], text: str) -> None:
    """A file that is replaced keeps its permissions, and a link to it stays a link."""
    try:
        given = Path(os.path.expanduser(path))
        if given.exists() and not given.is_file():  # a pipe or a device
            given.write_text(text, encoding="utf-8", newline="")
        else:
            _replace(Path(os.path.realpath(given)), text)
    except (OSError, ValueError) as error:
        why = getattr(error, "strerror", error)
        raise InputError(f"Cannot write {quote(path)}: {why}. Choose another place.") from None


def _replace(target: Path, text: str) -> None:
    partial = target.parent / f".{target.name}.{secrets.token_hex(4)}.partial"
    try:
        with partial.open("x", encoding="utf-8", newline="") as stream:
            if target.exists():
                partial.chmod(stat.S_IMODE(target.stat().st_mode))
            stream.write(text)
            stream.flush()
            os.fsync(stream.fileno())
        os.replace(partial, target)
    finally:
        partial.unlink(missing_ok=True)
