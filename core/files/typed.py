"""Tables whose cells come typed: DataFrames, Arrow and Polars tables, and Parquet.

Nothing about their shape is guessed: each row is data.
"""

import itertools
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import IO, Any
from urllib.parse import unquote

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.fs
import pyarrow.parquet

from ..errors import InputError, quote
from .cells import EXACT_FLOATS, Cells, Chunk, Description, cell_text, named, rows_in, tidy
from .formats import PARQUET

FRAME_ROWS = 200_000
INDEXES = ("__index_level_", "__null_dask_index__")  # what pandas and Dask add to a Parquet file
IGNORED = (".", "_")  # how the names of hidden files, logs and unfinished parts begin
NO_PARTITION = "__HIVE_DEFAULT_PARTITION__"
_ZONED = r" ([\d:.]+?)(?:\.0+)?([+-]\d\d)(\d\d)$"  # Arrow's spelling, where it is not ISO's
Choose = Callable[[list[str]], list[str]]
CheckSize = Callable[[float], None]  # refuses too many bytes


def series_cells(series: "pd.Series[Any]") -> Cells:
    dtype = series.dtype
    if dtype.kind in "iuf":
        single = dtype.kind == "f" and getattr(dtype, "itemsize", 8) <= 4
        values = series.to_numpy(dtype=np.float32 if single else float, na_value=np.nan)
        if dtype.kind == "f" or not (np.abs(values) >= EXACT_FLOATS).any():
            return Cells(values)
    if isinstance(dtype, pd.StringDtype):
        return Cells(pa.chunked_array(pa.array(series)).combine_chunks().cast(pa.string()))
    if isinstance(dtype, pd.CategoricalDtype):
        codes, distinct = series.cat.codes.to_numpy(dtype=int), dtype.categories.array
    else:
        try:
            codes, index = pd.factorize(series)
        except (TypeError, pa.ArrowException):  # cells that hold lists
            codes, index = pd.factorize(pd.Series(map(cell_text, series.tolist())))
        distinct = index.array
    texts = pa.array([*map(cell_text, distinct), None], pa.string())
    return Cells(texts.take(codes % len(texts)), declared=isinstance(dtype, pd.CategoricalDtype))


def arrow_series(column: pa.Array | pa.ChunkedArray) -> "pd.Series[Any]":
    """Arrow's times can lie outside pandas' range, so they become text."""
    kind = column.type
    if pa.types.is_nested(kind):  # left as it is, until someone asks for it
        return pd.Series(pd.arrays.ArrowExtensionArray(column))
    if pa.types.is_temporal(kind) and not pa.types.is_duration(kind):
        with suppress(pa.ArrowInvalid):  # on Windows, Arrow may know no zones; then pandas does it
            column = column.cast(pa.string())
            if getattr(kind, "tz", None):
                column = pc.replace_substring_regex(column, _ZONED, r"T\1\2:\3")
    if pa.types.is_dictionary(kind):  # Polars' unsigned codes and string views trip pandas
        values = _plain(kind.value_type)
        coded = pa.chunked_array(column.cast(pa.dictionary(pa.int32(), values))).combine_chunks()
        order = pd.Index(arrow_series(coded.dictionary).dropna().unique())
        return arrow_series(coded.cast(values)).astype(pd.CategoricalDtype(order, kind.ordered))
    if pa.types.is_integer(kind) and column.null_count:
        ends = pc.min_max(column).as_py().values()
        if max(abs(end or 0) for end in ends) >= EXACT_FLOATS:
            column = column.cast(pa.string())
    return column.cast(_plain(column.type)).to_pandas()


def _plain(kind: pa.DataType) -> pa.DataType:
    return pa.large_string() if pa.types.is_string_view(kind) else kind


def as_frame(given: object, role: str) -> pd.DataFrame | None:
    """None if `given` is no table in memory."""
    if isinstance(given, pd.DataFrame):
        return given
    if isinstance(given, Mapping):
        try:
            return pd.DataFrame(dict(given))
        except (ValueError, TypeError):
            raise InputError(
                f"The columns of {role} are not lists of one length. Give each one value a row."
            ) from None
    if hasattr(given, "__arrow_c_stream__") and hasattr(given, "schema"):
        table = pa.table(given)
        columns = [arrow_series(column) for column in table.columns]
        return pd.DataFrame(dict(enumerate(columns))).set_axis(table.column_names, axis=1)
    return None


def frame_chunk(frame: pd.DataFrame, choose: Choose = list) -> Chunk:
    names = [str(name) for name in frame.columns]
    wanted = set(choose(list(dict.fromkeys(names))))
    columns = [series_cells(column) for name, column in frame.items() if str(name) in wanted]
    return named([name for name in names if name in wanted], columns)


def frame_chunks(frame: pd.DataFrame, choose: Choose) -> Iterator[tuple[Chunk, float]]:
    """Each chunk, with the share of the rows that has been read."""
    for start in range(0, max(len(frame), 1), FRAME_ROWS):
        part = frame.iloc[start : start + FRAME_ROWS]
        yield frame_chunk(part, choose), (start + len(part)) / max(len(frame), 1)


def frame_descriptions(frame: pd.DataFrame) -> dict[str, Description]:
    return {
        str(name): Description(values=tuple(tidy(cell_text(own)) for own in kind.categories.array))
        for name, kind in frame.dtypes.items()
        if isinstance(kind, pd.CategoricalDtype) and kind.ordered
    }


def parquet_descriptions(stored: IO[bytes] | Path) -> dict[str, Description]:
    """Of a file or a folder. The first row comes with all of a column's categories."""
    with _parquet(_parts(stored)[0] if isinstance(stored, Path) else stored) as file:
        names = [own.name for own in file.schema_arrow if getattr(own.type, "ordered", False)]
        first = next(iter(_batches(file, names, 1)))
    return frame_descriptions(pd.DataFrame({name: arrow_series(first[name]) for name in names}))


def _parquet(stored: IO[bytes] | str) -> Any:
    """In Spark's own nanoseconds, a date such as 9999-12-31 would wrap round."""
    return pyarrow.parquet.ParquetFile(
        stored, pre_buffer=False, buffer_size=1 << 20, coerce_int96_timestamp_unit="us"
    )


def _file_chunks(file: Any, choose: Choose) -> Iterator[tuple[Chunk, float]]:
    """Only a remark of pandas holds a counting index, and says that codes are categories."""
    schema, rows, done = file.schema_arrow, file.metadata.num_rows, 0
    remarks = schema.pandas_metadata or {}
    coded = [c["name"] for c in remarks.get("columns", ()) if c.get("pandas_type") == "categorical"]
    counted = _counting_index(remarks, rows)
    every = dict.fromkeys([*schema.names, *counted])
    names = choose([name for name in every if not name.startswith(INDEXES)])
    for batch in _batches(file, [name for name in names if name in schema.names]):
        columns = [series_cells(arrow_series(column)) for column in batch.columns]
        chunk = named(batch.schema.names, columns)
        for name in chunk.keys() & coded:
            chunk[name].declared = True
        for name in (counted.keys() & names) - chunk.keys():
            chunk[name] = Cells(np.array(counted[name][done : done + batch.num_rows], float))
        done += batch.num_rows
        yield chunk, done / max(rows, 1)


def _counting_index(remarks: Mapping[str, Any], rows: int) -> dict[str, range]:
    ranges = [own for own in remarks.get("index_columns", ()) if type(own) is dict and own["name"]]
    found = {str(own["name"]): range(own["start"], own["stop"], own["step"]) for own in ranges}
    return {name: numbers for name, numbers in found.items() if len(numbers) == rows}


def parquet_chunks(
    stream: IO[bytes], choose: Choose, check_size: CheckSize
) -> Iterator[tuple[Chunk, float]]:
    file = _parquet(stream)
    meta = file.metadata
    stored = sum(meta.row_group(i).total_byte_size for i in range(meta.num_row_groups))
    check_size(max(stored, 8 * meta.num_rows * meta.num_columns))
    yield from _file_chunks(file, choose)


def _batches(file: Any, names: list[str], rows: int = FRAME_ROWS // 2) -> Any:
    if not file.metadata.num_rows:
        return [file.read(names)]
    return file.iter_batches(rows, columns=names, use_threads=False)


def _parts(folder: Path) -> list[str]:
    """The files of a data set, with part 2 before part 10."""
    selector = pyarrow.fs.FileSelector(str(folder), recursive=True)
    entries = pyarrow.fs.LocalFileSystem().get_file_info(selector)
    found = (Path(entry.path).relative_to(folder) for entry in entries if entry.is_file)
    parts = [part for part in found if not any(name.startswith(IGNORED) for name in part.parts)]
    if not parts:
        raise InputError(f"Cannot open {quote(folder.name)}: it is a folder with no Parquet file.")
    for part in parts:
        with (folder / part).open("rb") as stream:
            if stream.read(4) != PARQUET:
                raise InputError(
                    f"Cannot open the folder {quote(folder.name)} as one table: {quote(part)} in "
                    "it is no Parquet file. Move that out, or give the path of one file."
                )
    return sorted(((folder / part).as_posix() for part in parts), key=lambda x: (len(x), x))


def folder_chunks(
    path: Path, choose: Choose, check_size: CheckSize
) -> Iterator[tuple[Chunk, float]]:
    """The parts of a Parquet data set. A column that some part lacks has gaps there.

    Each part is read by itself, since writers differ in how they store a column. A folder such as
    zip=01002 gives a column of that text, unless the part holds it too.
    """
    path = path.resolve()
    parts = {file: pyarrow.parquet.read_metadata(file) for file in _parts(path)}
    stored = {file: meta.schema.to_arrow_schema().names for file, meta in parts.items()}
    keys = {file: _partition(Path(file).relative_to(path)) for file in parts}
    every = dict.fromkeys(itertools.chain(*stored.values(), *keys.values()))
    names = choose([name for name in every if not name.startswith(INDEXES)])
    rows, done = sum(meta.num_rows for meta in parts.values()), 0
    check_size(8 * rows * len(every))
    for file in [file for file, meta in parts.items() if meta.num_rows] or list(parts)[:1]:
        with _parquet(file) as part:
            for chunk, _ in _file_chunks(
                part, lambda own: [n for n in own if n in names] or own[:1]
            ):
                size = rows_in(chunk)
                done += size
                lacked = {n: Cells.all(keys[file].get(n), size) for n in names if n not in chunk}
                yield {name: (chunk | lacked)[name] for name in names}, done / max(rows, 1)


def _partition(part: Path) -> dict[str, str | None]:
    pairs = [folder.split("=", 1) for folder in part.parts[:-1] if "=" in folder]
    return {unquote(key): None if text == NO_PARTITION else unquote(text) for key, text in pairs}
