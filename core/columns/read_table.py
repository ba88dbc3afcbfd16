"""`read_table`: a whole file as a typed DataFrame."""

from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from ..files.cells import EXACT_FLOATS, Cells
from ..files.numbers import flags
from ..files.source import Readable, TableFile, as_source
from ..notes import Note, Remarks, info, warning
from .codes import padded_codes
from .labels import GAP, Labels
from .reading import Reading
from .table import Table, no_rows
from .tally import Tally
from .unfit import UNNAMED


def read_table(
    source: Readable | TableFile,
    *,
    sheet: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> pd.DataFrame:
    """Read a table as people save it: text, a workbook, Parquet, JSON, Stata, SPSS or SAS.

    Parameters
    ----------
    source : str, path, bytes, file object or TableFile
        The file to read.
    sheet : str, optional
        The sheet of a workbook. By default, the first that holds a table.
    decimal : {None, ".", ","}
        The decimal mark, for numbers such as 1,234 that could be read either way.
    encoding : str, optional
        The encoding of text that is not Unicode, such as "cp1250".

    Returns
    -------
    pandas.DataFrame
        Its `.attrs["notes"]` says what was assumed or skipped, as [column, sentence] pairs. `fit`
        repeats the notes on the columns that it uses.

    Examples
    --------
    >>> table = read_table(b"Prices in March\\n\\nitem;price\\ntea;2,50\\ncake;3,75\\n")
    >>> table.price.tolist()
    [2.5, 3.75]
    """
    given = as_source(source, "the file", sheet=sheet, decimal=decimal, encoding=encoding)
    table = Table.of(given, "the file")
    notes, columns, signs = list(table.notes), {}, {}
    for name, reading in table.readings.items():
        cells, tally = table.cells[name], table.tallies[name]
        if reading.kind == "empty" and name.startswith(UNNAMED):
            continue
        if cells.repeated:
            notes.append(warning("repeated_name", name))
        # Whether blanks are unticked boxes, or padded digits a quantity, is for a fit to say.
        if reading.words:
            reading = Reading("number" if tally.numbers else "text")
        elif padded_codes(name, tally) or _past_integers(cells, tally):
            reading = Reading("text", spelling="codes")
        elif reading.kind == "date" and tally.mostly_numbers:  # so is whether 20211231 is a date
            reading = Reading("number")
        if reading.numeric:
            columns[name] = _numbers(cells, reading)
            notes += [*reading.notes, *_unread_cells(name, cells, columns[name])]
        else:
            labels = Labels.of(cells, reading.spelling)
            columns[name] = _words(labels, cells.declared)
            notes += _gap_marks(name, labels)
        if reading.unit or reading.symbol:
            signs[name] = {"unit": reading.unit, "symbol": reading.symbol}
    frame = pd.DataFrame(columns)
    if frame.empty:
        raise no_rows(table.name)
    frame.attrs = {
        "source": table.name,
        "notes": [[note.column, text] for note, text in zip(notes, Remarks(notes).each)],
        "findings": [note.to_json() for note in notes],
        "signs": signs,
    }
    return frame


def _past_integers(cells: Cells, tally: Tally) -> bool:
    """Whether it holds runs of digits that no integer type could keep."""
    if cells.typed or not tally.whole or not tally.mostly_numbers:
        return False
    if not (np.abs(cells.numbers()) >= 2.0**63).any():
        return False
    return bool(flags(pc.match_substring_regex(cells.content, r"^\s*\d{19,}\s*$")).any())


def _numbers(cells: Cells, reading: Reading) -> "pd.Series[Any]":
    values = reading.numbers(cells)
    if (np.abs(values) >= EXACT_FLOATS).any() and not cells.typed:
        with suppress(pa.ArrowInvalid):  # long identifiers keep every digit
            exact = cells.blanked(np.isnan(values)).content.cast(pa.int64())
            return pd.Series(exact.to_pylist(), dtype="Int64" if exact.null_count else "int64")
    if ((values == np.round(values)) & (np.abs(values) < EXACT_FLOATS)).all():
        return pd.Series(values.astype(np.int64))
    return pd.Series(cells.content if cells.typed else values)


def _words(labels: Labels, declared: bool) -> "pd.Series[Any]":
    shown = [None if key == GAP else text for text, key in zip(labels.texts, labels.keys)]
    texts = np.array(shown, dtype=object)[labels.codes]
    return pd.Series(texts, dtype="category" if declared else None)


def _gap_marks(name: str, labels: Labels) -> list[Note]:
    marks = {text for text, key in zip(labels.texts, labels.keys) if text and key == GAP}
    return [info("gap_marks", name, marks=sorted(marks))] if marks else []


def _unread_cells(name: str, cells: Cells, numbers: "pd.Series[Any]") -> list[Note]:
    lost = np.flatnonzero(numbers.isna() & ~cells.gaps())
    if not len(lost):
        return []
    example = cells.text(int(lost[0]))
    return [warning("no_number", name, [lost[0] + 1], size=len(lost), example=example)]
