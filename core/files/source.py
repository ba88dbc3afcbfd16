"""A table wherever it lives: a path, bytes, a file object or a DataFrame, as a run of chunks."""

import gzip
import io
import os
import stat
import zipfile
import zlib
from collections.abc import Callable, Generator, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, Any, cast

import pandas as pd
import pyarrow as pa
import pyarrow.parquet

from ..columns.names import check_distinct
from ..errors import InputError, quote
from ..limits import UNPACKED_BYTES
from . import workbook
from .cells import Cells, Chunk
from .delimited import Delimited
from .encoding import Decoder

Readable = str | os.PathLike[str] | bytes | IO[Any]
Progress = Callable[[float], object]
FRAME_ROWS = 200_000
GZIP, PARQUET, WORKBOOKS = b"\x1f\x8b", b"PAR1", (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


@dataclass
class Pass:
    """What one pass over a source learns besides its cells."""

    notes: list[str] = field(default_factory=list)
    separator: str = ","
    done: float = 0.0


@dataclass(frozen=True, eq=False)
class Source:
    """Can be read more than once. `name` is how messages refer to it."""

    content: Path | bytes | pd.DataFrame
    name: str
    sheet: str | None = None
    decimal: str | None = None
    encoding: str | None = None

    def __post_init__(self) -> None:
        if self.decimal not in (None, ".", ","):
            raise InputError(f"The decimal mark must be “.” or “,”; got {quote(self.decimal)}.")

    def chunks(self, state: Pass, *, whole: bool = False) -> Generator[Chunk, None, None]:
        """At least one chunk. `whole` says that the caller will hold them all in memory."""
        if isinstance(self.content, pd.DataFrame):
            yield from self._frame_chunks(self.content, state)
            return
        limit = UNPACKED_BYTES if whole or isinstance(self.content, bytes) else float("inf")
        with self._open(limit) as (raw, stream, size):
            magic = stream.read(4)
            stream.seek(0)
            if self.sheet is not None and magic not in WORKBOOKS:
                raise InputError(f"A sheet was chosen, but {self.name} is no workbook. Omit it.")
            if magic in WORKBOOKS:
                yield workbook.read_sheet(self._book(stream), self.name, self.sheet, state.notes)
            elif magic == PARQUET:
                yield from self._parquet_chunks(stream, state, limit)
            else:
                blocks = Decoder(self.name, self.encoding, state.notes).blocks(stream)
                text = Delimited(blocks, self.name, state.notes)
                state.separator = text.separator
                for chunk in text:
                    self._check_size(stream.tell(), limit)
                    state.done = raw.tell() / size
                    yield chunk

    def head(self, size: int) -> bytes:
        """The first bytes, unpacked."""
        if isinstance(self.content, pd.DataFrame):
            return b""
        with self._open(float("inf")) as (_, stream, _):
            return stream.read(size)

    def sheets(self) -> list[str]:
        if self.head(4) not in WORKBOOKS:
            return []
        with self._open(UNPACKED_BYTES) as (_, stream, _):
            return workbook.sheet_names(self._book(stream), self.name)

    @contextmanager
    def _open(self, limit: float) -> Iterator[tuple[IO[bytes], IO[bytes], int]]:
        content = self.content
        assert not isinstance(content, pd.DataFrame)
        try:
            with io.BytesIO(content) if isinstance(content, bytes) else content.open("rb") as raw:
                packed = raw.read(2) == GZIP
                size = unpacked = raw.seek(0, os.SEEK_END)
                if packed and size > 18:
                    raw.seek(-4, os.SEEK_END)
                    stated = int.from_bytes(raw.read(4), "little")
                    unpacked = min(stated, 1032 * size)  # the most that deflate can give
                self._check_size(unpacked, limit, packed)
                raw.seek(0)
                yield raw, cast(IO[bytes], gzip.GzipFile(fileobj=raw)) if packed else raw, size
        except (FileNotFoundError, IsADirectoryError, PermissionError) as error:
            raise _cannot_open(Path(str(content)), error) from None
        except (OSError, EOFError, zlib.error, zipfile.BadZipFile, pa.ArrowException):
            raise InputError(
                f"Cannot read {self.name}: it is damaged or cut short. Save or copy it again."
            ) from None

    def _check_size(self, size: float, limit: float, stated: bool = False) -> None:
        if size > limit:
            raise InputError(
                f"Unpacked, {self.name} is over {UNPACKED_BYTES // 10**6:,} MB"
                f"{' (or is cut short)' if stated else ''}, the most that is read into memory. "
                "Save it as CSV or Parquet, run “dataenrich summarize” on that, and use the "
                "summary as the big sample."
            )

    def _book(self, stream: IO[bytes]) -> bytes:
        data = stream.read(UNPACKED_BYTES + 1)
        try:
            size = workbook.unpacked_size(data)
        except (ValueError, RuntimeError) as error:  # zipfile's other words for damage
            raise zipfile.BadZipFile from error
        self._check_size(size, UNPACKED_BYTES)
        return data

    def _frame_chunks(self, frame: pd.DataFrame, state: Pass) -> Iterator[Chunk]:
        for start in range(0, max(len(frame), 1), FRAME_ROWS):
            part = frame.iloc[start : start + FRAME_ROWS]
            state.done = (start + len(part)) / max(len(frame), 1)
            yield frame_chunk(part, self.name)

    def _parquet_chunks(self, stream: IO[bytes], state: Pass, limit: float) -> Iterator[Chunk]:
        file = pyarrow.parquet.ParquetFile(stream, pre_buffer=False, buffer_size=1 << 20)
        meta, rows = file.metadata, 0
        stored = sum(meta.row_group(i).total_byte_size for i in range(meta.num_row_groups))
        self._check_size(max(stored, 8 * meta.num_rows * meta.num_columns), limit)
        check_distinct(file.schema_arrow.names, self.name)
        names = [name for name in file.schema_arrow.names if not name.startswith("__index_level_")]
        batches = file.iter_batches(FRAME_ROWS // 2, columns=names, use_threads=False)
        for batch in batches if meta.num_rows else [file.read(names)]:
            rows += batch.num_rows
            state.done = rows / max(meta.num_rows, 1)
            yield {name: Cells.of_series(batch.column(name).to_pandas()) for name in names}


def _cannot_open(path: Path, error: Exception) -> InputError:
    why = getattr(error, "strerror", error)
    return InputError(
        f"Cannot open {quote(path.name)} in {quote(path.parent)}: {why}. Check the path."
    )


def frame_chunk(frame: pd.DataFrame, name: str) -> Chunk:
    check_distinct([str(column) for column in frame.columns], name)
    return {str(column): Cells.of_series(series) for column, series in frame.items()}


def as_source(given: object, role: str, **options: str | None) -> Source:
    """`role`, such as "the big sample", names input that has no file name."""
    if isinstance(given, Source):
        return given
    if isinstance(given, pd.DataFrame):
        return Source(given, given.attrs.get("source", role), **options)
    if isinstance(given, str | os.PathLike):
        path = Path(os.path.expanduser(given))
        try:
            piped = stat.S_ISFIFO(path.stat().st_mode)
        except (OSError, ValueError) as error:
            raise _cannot_open(path, error) from None
        if not piped:
            return Source(path, quote(path.name), **options)
        given = path.read_bytes()
    name = getattr(given, "name", None)
    if hasattr(given, "read"):
        if hasattr(given, "getvalue"):  # an upload, which may have been read before
            given = given.getvalue()
        else:
            given = getattr(given, "buffer", given).read(UNPACKED_BYTES + 1)
        given = given.encode() if isinstance(given, str) else given
    if isinstance(given, bytes | bytearray | memoryview):
        known = isinstance(name, str) and name
        return Source(bytes(given), quote(Path(str(name)).name) if known else role, **options)
    raise InputError(
        f"Cannot read {role} from a {type(given).__name__}. "
        "Pass a DataFrame, a path, bytes or a file object."
    )
