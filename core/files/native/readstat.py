"""The rows of a Stata, SPSS or SAS file, as stored. Its declared missing codes are gaps."""

import io
import re
from collections.abc import Callable
from pathlib import Path
from typing import IO, Any

import numpy as np
import pyreadstat

WIDEST_READ = 100  # columns, where the file gives no count of rows: each then reserves 0.8 MB
RECORD_BYTES = 80  # a transport file is a run of such records
_OLD_STATA = re.compile(rb"[\x66-\x73]|<stata_dta><header><release>117")  # it states no encoding


class Reader:
    """Text of no certain encoding is fetched byte for byte, and decoded here.

    Asked for UTF-8, ReadStat would drop the last letter of a Latin “café” without a word.
    """

    def open(self, content: str | bytes, kind: str, encoding: str | None) -> dict[str, Any]:
        """`encoding` is that of text which proves not to be Unicode."""
        self.file = io.BytesIO(content) if isinstance(content, bytes) else Path(content).open("rb")  # noqa: SIM115
        self.parse = getattr(pyreadstat, f"read_{kind}")
        self.page, self.used_page = encoding or "cp1252", False
        self.bytewise = kind == "xport" or bool(_OLD_STATA.match(self.file.read(40)))
        if kind == "xport":
            _check_transport(self.file)
        about = self._in_any_encoding(self._describe)
        if encoding and (self.meta.file_encoding or "UTF-8") != "UTF-8":
            self.bytewise = True  # the user's word holds against the file's
            about = self._describe()
        return about

    def rows(self, names: list[str], start: int, size: int) -> dict[str, Any]:
        """Text comes as a list, and numbers as an array."""
        step = WIDEST_READ if self.meta.number_rows is None else len(names)
        columns: dict[str, Any] = {}
        for at in range(0, len(names), step):
            columns |= self._in_any_encoding(self._columns, names[at : at + step], start, size)
        return columns

    def code_page(self) -> str | None:
        """The encoding that some text was taken to have, if any was not Unicode."""
        return self.page if self.used_page else None

    def _describe(self) -> dict[str, Any]:
        _, meta = self._read(metadataonly=True)
        self.meta, self.stored_names = meta, {self._text(name): name for name in meta.column_names}
        about = {
            "rows": meta.number_rows,
            "types": meta.readstat_variable_types,
            "widths": meta.variable_storage_width,
            "formats": meta.original_variable_types,
            "labels": meta.variable_value_labels,
            "measures": meta.variable_measure,
            "titles": meta.column_names_to_labels,
        }
        return self._text(about)

    def _columns(self, names: list[str], start: int, size: int) -> dict[str, Any]:
        stored = [self.stored_names[name] for name in names]
        found, _ = self._read(usecols=stored, row_offset=start, row_limit=size)
        columns: dict[str, Any] = {}
        for name, own in zip(names, stored):
            kind, values = self.meta.readstat_variable_types[own], found.pop(own)
            if kind == "string":
                texts = {text: self._text(text) for text in set(values)}
                columns[name] = [texts[text] for text in values]
            else:
                columns[name] = np.array(values, np.float32 if kind == "float" else float)
        return columns

    def _in_any_encoding(self, read: Callable[..., dict[str, Any]], *given: Any) -> dict[str, Any]:
        """Reads again, bytewise, if the file proves wrong about its encoding."""
        try:
            return read(*given)
        except (UnicodeError, pyreadstat.ReadstatError) as error:
            if self.bytewise or not re.search("Unicode|encoding|character set", repr(error)):
                raise
        self.bytewise = True
        self._describe()
        return read(*given)

    def _read(self, **options: Any) -> Any:
        self.file.seek(0)
        return self.parse(
            self.file,
            encoding="iso-8859-1" if self.bytewise else None,
            output_format="dict",
            disable_datetime_conversion=True,
            **options,
        )

    def _text(self, value: Any) -> Any:
        """The value with its texts decoded, at any depth of dictionaries."""
        if isinstance(value, dict):
            return {self._text(key): self._text(item) for key, item in value.items()}
        if not self.bytewise or not isinstance(value, str):
            return value
        stored = value.encode("iso-8859-1")
        try:
            return stored.decode()
        except UnicodeError:
            self.used_page = True
            return stored.decode(self.page, "replace")


def _check_transport(file: IO[bytes]) -> None:
    """It has no count of rows, so ReadStat misses a lost end, and takes a second table for rows."""
    file.seek(0)
    if file.read(2) == b"**":
        raise NotImplementedError("CPORT")
    if file.seek(0, io.SEEK_END) % RECORD_BYTES:
        raise EOFError
    file.seek(0)
    blocks = iter(lambda: file.read(RECORD_BYTES * 100_000), b"")
    if sum(block.count(b"HEADER RECORD*******MEMB") for block in blocks) > 1:
        raise NotImplementedError("several tables")
