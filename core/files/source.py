"""A table wherever it lives: a path, bytes, a file object or a DataFrame, as a run of chunks."""

import codecs
import io
import os
import stat
import zipfile
import zlib
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing, contextmanager
from dataclasses import KW_ONLY, dataclass
from functools import partial
from pathlib import Path
from typing import IO, Any

import pandas as pd
import pyarrow as pa

from ..errors import InputError, quote
from ..limits import UNPACKED_BYTES
from ..notes import info
from . import typed, workbook
from .cells import Cells, Chunk, Description, rows_in
from .delimited import Delimited
from .encoding import Decoder
from .formats import HEAD_BYTES, PACKAGES, check_readable, kind_of
from .packages import open_package
from .packing import Unpacked, parts_of, unpacked
from .reading_state import ReadingState
from .records import Records

Readable = str | os.PathLike[str] | bytes | IO[Any]
SEEKING_BYTES = 200_000_000  # packed Parquet up to this is held: each step back unpacks it anew
_DAMAGE = (
    OSError,
    EOFError,
    RecursionError,
    zlib.error,
    zipfile.BadZipFile,
    pa.ArrowException,
    UnicodeError,
)


@dataclass(frozen=True)
class TableFile:
    """A file together with how to read it. You can give it wherever a table is asked for.

    Parameters
    ----------
    source : str, path, bytes or file object
        The file.
    name : str, optional
        What messages call the file, if it has no name of its own.
    sheet, decimal, encoding : str, optional
        As for `read_table`.

    Examples
    --------
    >>> read_table(TableFile(b"dose;rank\\n1.250;1\\n2.500;2\\n", decimal=",")).dose.tolist()
    [1250, 2500]
    """

    source: Readable
    _: KW_ONLY
    name: str | None = None
    sheet: str | None = None
    decimal: str | None = None
    encoding: str | None = None

    def sheets(self) -> list[str]:
        """List the names of a workbook's visible sheets. Any other file has none."""
        return as_source(self, "the file").sheets()


@dataclass(frozen=True, eq=False)
class Source:
    """Can be read more than once. `name` is how messages refer to it."""

    content: Path | bytes | pd.DataFrame
    name: str
    sheet: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    added: tuple[tuple[str, str], ...] = ()  # columns that it lacks, each with its one value

    def __post_init__(self) -> None:
        if self.decimal not in (None, ".", ","):
            raise InputError(f"The decimal mark must be “.” or “,”; got {quote(self.decimal)}.")

    def chunks(self, state: ReadingState, *, whole: bool = False) -> Generator[Chunk, None, None]:
        """At least one chunk. `whole` says that the caller will hold them all in memory."""
        limit = UNPACKED_BYTES if whole or isinstance(self.content, bytes) else float("inf")
        added, choose = dict(self.added), state.choose
        if added:
            state.choose = lambda own: [n for n in choose([*own, *added]) if n in own] or own[:1]
        with self._failing_clearly():
            for chunk, done in self._read(state, limit):
                state.done = done
                yield chunk | {
                    name: Cells.all(text, rows_in(chunk)) for name, text in added.items()
                }

    def row_numbers(self, rows: Iterable[int]) -> tuple[int, ...]:
        """In the whole table, of these rows of its chunks."""
        return tuple(rows)

    def is_one_chunk(self) -> bool:
        """Whether that is certain before reading, as it is for a short DataFrame."""
        return isinstance(self.content, pd.DataFrame) and len(self.content) <= typed.FRAME_ROWS

    def head(self, size: int) -> bytes:
        """The first bytes, unpacked."""
        if isinstance(self.content, pd.DataFrame) or self._is_folder():
            return b""
        with self._failing_clearly(), self._open(float("inf")) as (_, file):
            return _read_up_to(file.stream, size)

    def sheets(self) -> list[str]:
        if kind_of(self.head(HEAD_BYTES)) != "workbook":
            return []
        with self._failing_clearly(), self._open(UNPACKED_BYTES) as (_, file):
            book = self._book(file.stream)
            book.close()
            return book.titles

    def descriptions(self) -> dict[str, Description]:
        """The labels and ordered values that it gives its columns, without a pass over its rows."""
        content, kind = self.content, kind_of(self.head(HEAD_BYTES))
        if isinstance(content, pd.DataFrame):
            return typed.frame_descriptions(content)
        with self._failing_clearly():
            if self._is_folder():
                return typed.parquet_descriptions(Path(str(content)))
            with self._open(float("inf")) as (_, file):
                if kind not in PACKAGES:
                    return typed.parquet_descriptions(file.stream) if kind == "parquet" else {}
                content = self._whole(file.stream) if file.packed else content
            with open_package(content, kind, self.name, self.encoding) as package:
                return package.descriptions()

    def _is_folder(self) -> bool:
        return isinstance(self.content, Path) and self.content.is_dir()

    def _read(self, state: ReadingState, limit: float) -> Iterator[tuple[Chunk, float]]:
        content, name = self.content, self.name
        check_size = partial(self._check_size, limit=limit)
        if isinstance(content, pd.DataFrame):
            yield from typed.frame_chunks(content, state.choose)
            return
        if self._is_folder():
            yield from typed.folder_chunks(Path(str(content)), state.choose, check_size)
            return
        with self._open(limit) as (share_read, file):
            stream = file.stream
            kind = kind_of(head := stream.read(HEAD_BYTES))
            check_readable(head, name)
            stream.seek(0)
            if file.member:
                state.notes.append(info("zip_member", member=file.member))
            if self.sheet is not None and kind != "workbook":
                raise InputError(f"A sheet was chosen, but {name} is no workbook. Omit it.")
            if kind == "workbook":
                with closing(self._book(stream)) as book:
                    chunk = workbook.read_sheet(book, self.sheet, state)
                yield chunk, 1.0
            elif kind == "parquet":
                if file.packed and file.size <= SEEKING_BYTES:
                    stream = io.BytesIO(self._whole(stream))
                yield from typed.parquet_chunks(stream, state.choose, check_size)
            elif kind in PACKAGES:
                content = self._whole(stream) if file.packed else content
                with open_package(content, kind, name, self.encoding) as package:
                    yield from package.chunks(state, check_size)
            elif kind == "json":
                yield from Records(stream, name, self.encoding).chunks(state.choose, check_size)
            else:
                blocks = Decoder(name, self.encoding, state.notes).blocks(stream)
                for chunk in Delimited(blocks, name, state):
                    check_size(stream.tell())
                    yield chunk, share_read()

    @contextmanager
    def _failing_clearly(self) -> Iterator[None]:
        try:
            yield
        except (FileNotFoundError, PermissionError) as error:
            raise _cannot_open(Path(str(self.content)), error) from None
        except _DAMAGE:
            raise InputError(
                f"Cannot read {self.name}: it is damaged or cut short. Save or copy it again."
            ) from None

    @contextmanager
    def _open(self, limit: float) -> Iterator[tuple[Callable[[], float], Unpacked]]:
        """A function that says what share of the stored bytes has been read, and their table."""
        content = self.content
        assert not isinstance(content, pd.DataFrame)
        with io.BytesIO(content) if isinstance(content, bytes) else content.open("rb") as raw:
            stored = raw.seek(0, os.SEEK_END)
            file = unpacked(raw, self.name, limit)
            self._check_size(file.size, limit, file.packed)
            yield lambda: raw.tell() / stored, file

    def _check_size(self, size: float, limit: float, stated: bool = False) -> None:
        if size > limit:
            raise InputError(
                f"Unpacked, {self.name} is over {UNPACKED_BYTES // 10**6:,} MB"
                f"{' (or is cut short)' if stated else ''}, the most that is read into memory. "
                "Run “dataenrich summarize” on the unpacked file (a workbook saved as CSV), and "
                "use the summary as the big sample."
            )

    def _whole(self, stream: IO[bytes]) -> bytes:
        data = _read_up_to(stream, UNPACKED_BYTES + 1)
        self._check_size(len(data), UNPACKED_BYTES)
        return data

    def _book(self, stream: IO[bytes]) -> workbook.Workbook:
        data = self._whole(stream)
        size = sum(part.file_size for part in parts_of(io.BytesIO(data))) or len(data)
        self._check_size(size, UNPACKED_BYTES)
        return workbook.Workbook(data, size, self.name)


def _cannot_open(path: Path, error: Exception) -> InputError:
    why = getattr(error, "strerror", error)
    return InputError(
        f"Cannot open {quote(path.name)} in {quote(path.parent)}: {why}. Check the path."
    )


def _read_up_to(stream: IO[Any], size: int) -> bytes:
    """In steps: one call reserves all that it asks for, and on a pipe it may return less."""
    data = bytearray()
    while len(data) < size and (more := stream.read(min(size - len(data), 1 << 22))):
        data += more.encode() if isinstance(more, str) else more
    return bytes(data)


def _is_unread_utf8(stream: IO[Any]) -> bool:
    """Whether this is a text file as `open` gives it by default, with nothing read from it yet."""
    if not isinstance(stream, io.TextIOWrapper) or codecs.lookup(stream.encoding).name != "utf-8":
        return False
    try:
        stream.reconfigure(errors=stream.errors)  # refused after the first read
    except io.UnsupportedOperation:
        return False
    return True


def _bytes_of(stream: Any, role: str) -> bytes:
    if hasattr(stream, "getvalue"):  # an upload, which may have been read before
        value = stream.getvalue()
        return value.encode() if isinstance(value, str) else bytes(value)
    try:
        return _read_up_to(stream.buffer if _is_unread_utf8(stream) else stream, UNPACKED_BYTES + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"Cannot read {role}: {error}. Pass its path instead.") from None


def as_source(given: object, role: str, **options: Any) -> Source:
    """`role`, such as "the big sample", names input that has no file name."""
    if isinstance(given, Source):
        return given
    if isinstance(given, TableFile):
        own = {"sheet": given.sheet, "decimal": given.decimal, "encoding": given.encoding}
        chosen = {key: options.get(key) or value for key, value in own.items()}
        return as_source(given.source, quote(given.name) if given.name else role, **chosen)
    if (frame := typed.as_frame(given, role)) is not None:
        return Source(frame, frame.attrs.get("source", role), **options)
    if isinstance(given, str | os.PathLike):
        path = Path(os.path.expanduser(given))
        try:
            piped = stat.S_ISFIFO(path.stat().st_mode)
        except (OSError, ValueError) as error:
            raise _cannot_open(path, error) from None
        if not piped:
            return Source(path, quote(path.name), **options)
        given = path.read_bytes()
    if hasattr(given, "read"):
        name = getattr(given, "name", None)
        role = quote(Path(name).name) if isinstance(name, str) and name else role
        given = _bytes_of(given, role)
    if isinstance(given, bytes | bytearray | memoryview):
        return Source(bytes(given), role, **options)
    raise InputError(
        f"Cannot read {role} from a {type(given).__name__}. "
        "Pass a DataFrame, a path, bytes or a file object."
    )
