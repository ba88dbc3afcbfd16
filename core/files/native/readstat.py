"""The rows of a Stata, SPSS or SAS file, as stored. Its declared missing codes are gaps."""

import io
from pathlib import Path
from typing import IO, Any

import numpy as np
import pyreadstat

WIDEST_READ = 100  # columns, where the file gives no count of rows: each then reserves 0.8 MB
ICONV_NAMES = {"mac_roman": "macintosh"}
RECORD_BYTES = 80  # a transport file is a run of such records


class Reader:
    def open(self, content: str | bytes, kind: str, encoding: str | None) -> dict[str, Any]:
        """`encoding` is that of text which proves not to be Unicode."""
        self.file = io.BytesIO(content) if isinstance(content, bytes) else Path(content).open("rb")  # noqa: SIM115
        self.parse = getattr(pyreadstat, f"read_{kind}")
        if kind == "xport":
            _check_transport(self.file)
        self.file.seek(0)
        self.fallback, self.encoding = encoding or "cp1252", None
        self.fell_back = False
        if kind == "dta":
            self.encoding = "utf-8"  # older releases state none, and ReadStat would assume cp1252
        _, self.meta = self._read(metadataonly=True)
        return {
            "rows": self.meta.number_rows,
            "types": self.meta.readstat_variable_types,
            "widths": self.meta.variable_storage_width,
            "formats": self.meta.original_variable_types,
            "labels": self.meta.variable_value_labels,
        }

    def rows(self, names: list[str], start: int, size: int) -> dict[str, Any]:
        """Text comes as a list, and numbers as an array."""
        step = WIDEST_READ if self.meta.number_rows is None else len(names)
        columns = {}
        for at in range(0, len(names), step):
            found, _ = self._read(usecols=names[at : at + step], row_offset=start, row_limit=size)
            for name in names[at : at + step]:
                kind, values = self.meta.readstat_variable_types[name], found.pop(name)
                dtype = np.float32 if kind == "float" else float
                columns[name] = values if kind == "string" else np.array(values, dtype)
        return columns

    def code_page(self) -> str | None:
        """The encoding that was fallen back on, if any."""
        return self.fallback if self.fell_back else None

    def _read(self, **options: Any) -> Any:
        self.file.seek(0)
        page = ICONV_NAMES.get(self.fallback, self.fallback) if self.fell_back else self.encoding
        try:
            return self.parse(
                self.file,
                encoding=page,
                output_format="dict",
                disable_datetime_conversion=True,
                **options,
            )
        except (UnicodeError, pyreadstat.ReadstatError) as error:
            if not isinstance(error, UnicodeError) and "encoding" not in str(error):
                raise
            if self.fell_back:
                raise UnicodeError from error
        self.fell_back = True
        return self._read(**options)


def _check_transport(file: IO[bytes]) -> None:
    """It has no count of rows, so ReadStat misses a lost end, and takes a second table for rows."""
    if file.read(2) == b"**":
        raise NotImplementedError("CPORT")
    if file.seek(0, io.SEEK_END) % RECORD_BYTES:
        raise EOFError
    file.seek(0)
    blocks = iter(lambda: file.read(RECORD_BYTES * 100_000), b"")
    if sum(block.count(b"HEADER RECORD*******MEMB") for block in blocks) > 1:
        raise NotImplementedError("several tables")
