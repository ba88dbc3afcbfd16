"""Taking a table out of a zip archive, out of gzip, or both."""

import gzip
import os
import re
import zipfile
from collections import Counter
from dataclasses import dataclass
from pathlib import PurePosixPath
from typing import IO, cast

from ..errors import InputError, listing
from . import formats

GZIP, EMPTY_ZIP = b"\x1f\x8b", b"PK\x05\x06"
DEFLATE_RATIO = 1032  # the most that a packed byte can give
_WORKBOOK_PARTS = re.compile(r"\[Content_Types\]\.xml|mimetype|xl[/\\]workbook\.(xml|bin)", re.I)
_HIDDEN = re.compile(r"(^|/)(__MACOSX/|\.[^./]|~\$)|/$")
_ABOUT = re.compile(r"read.?me|licen[cs]e|codebook|dictionary|metadata", re.I)
_TABLE_ENDINGS = (".csv", ".tsv", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".gz")


@dataclass(frozen=True)
class Unpacked:
    stream: IO[bytes]
    size: int  # as the file states it; gzip's may be wrong
    packed: bool
    member: str = ""  # its name in a zip archive that holds other files too


def unpacked(raw: IO[bytes], name: str, limit: float) -> Unpacked:
    """A member of a zip archive that states more than `limit` bytes is not looked into."""
    found = Unpacked(raw, raw.seek(0, os.SEEK_END), packed=False)
    if _starts_with(raw, EMPTY_ZIP):
        raise _no_table(name)
    if _starts_with(raw, formats.ZIP):
        found = _from_zip(raw, name) or found
    raw = found.stream
    if found.size <= limit and _starts_with(raw, GZIP):
        raw.seek(max(found.size - 4, 0))
        size = min(int.from_bytes(raw.read(4), "little"), DEFLATE_RATIO * found.size)
        raw.seek(0)
        return Unpacked(cast(IO[bytes], gzip.GzipFile(fileobj=raw)), size, True, found.member)
    raw.seek(0)
    return found


def parts_of(raw: IO[bytes]) -> list[zipfile.ZipInfo]:
    """Of a zip file. Anything else has none, nor has one whose directory is damaged."""
    try:
        return zipfile.ZipFile(raw).infolist()
    except (zipfile.BadZipFile, ValueError, RuntimeError):
        return []


def _no_table(name: str) -> InputError:
    return InputError(f"The zip archive {name} holds no table. Zip a file of {formats.FORMATS}.")


def _starts_with(stream: IO[bytes], magic: bytes) -> bool:
    stream.seek(0)
    return stream.read(len(magic)) == magic


def _from_zip(raw: IO[bytes], name: str) -> Unpacked | None:
    """None if it is a workbook, as far as can be told."""
    parts = parts_of(raw)
    if not parts or any(_WORKBOOK_PARTS.fullmatch(part.filename) for part in parts):
        return None
    archive = zipfile.ZipFile(raw)
    files = [part for part in parts if not _HIDDEN.search(part.filename)]
    tables = files
    if len(files) > 1:
        tables = [part for part in files if _is_table(archive, part, name)]
        data = [part for part in tables if not _ABOUT.search(PurePosixPath(part.filename).name)]
        tables = data or tables
    if not tables:
        raise _no_table(name)
    if len(tables) > 1:
        raise InputError(
            f"The zip archive {name} holds several tables: "
            f"{listing(part.filename for part in tables)}. Unpack it, and choose one."
        )
    (table,) = tables
    member = table.filename if len(files) > 1 else ""
    return Unpacked(_open(archive, table, name), table.file_size, True, member)


def _open(archive: zipfile.ZipFile, part: zipfile.ZipInfo, name: str) -> IO[bytes]:
    # zipfile unpacks bzip2 and LZMA without a bound, so one read could take all memory.
    locked = part.flag_bits & 1
    if locked or part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        why = "has a password" if locked else "is packed by an unusual method"
        raise InputError(f"The zip archive {name} {why}. Unpack it, and use the table itself.")
    try:
        return archive.open(part)
    except (ValueError, RuntimeError) as error:  # zipfile's other words for damage
        raise zipfile.BadZipFile from error


def _is_table(archive: zipfile.ZipFile, part: zipfile.ZipInfo, name: str) -> bool:
    """By its ending, its first bytes, or lines that some separator cuts alike."""
    if part.filename.lower().endswith(_TABLE_ENDINGS):
        return True
    with _open(archive, part, name) as stream:
        head = stream.read(100_000)
    kind = formats.kind_of(head)
    if kind == "json":
        return bool(re.search(rb"^\W*\[\s*\{|\}\s*\{", head.replace(b"\0", b"")))
    if kind != "text":
        return kind != "workbook"  # with another ending, that is a document or an archive
    lines = [line for line in head.splitlines()[:40] if line.strip()]
    widths = Counter(
        (mark, line.count(mark)) for line in lines for mark in b",;\t|" if mark in line
    )
    alike = max(widths.values(), default=0)
    is_script = part.filename.lower().endswith((".sas", ".sps", ".do", ".r", ".py", ".sql", ".md"))
    return alike >= max(3, 0.8 * len(lines)) and not is_script
