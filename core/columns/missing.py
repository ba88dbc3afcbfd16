"""Codes that the user declares to be gaps, such as −999."""

import numbers
from collections.abc import Iterable, Mapping

import numpy as np
import pyarrow as pa

from ..arrays import Array
from ..errors import InputError, quote
from ..files.cells import Cells, Chunk, cell_text
from ..files.numbers import parse
from .names import category_key, column_key

EVERY_COLUMN = ""
MissingCodes = tuple[tuple[str, tuple[str, ...]], ...]  # (column, its codes)


def missing_codes(given: object) -> MissingCodes:
    if given is None:
        return ()
    by_column = given if isinstance(given, Mapping) else {EVERY_COLUMN: given}
    found = ((str(column), _codes(codes)) for column, codes in by_column.items())
    return tuple((column, codes) for column, codes in found if codes)


def _codes(given: object) -> tuple[str, ...]:
    codes = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    for code in codes:
        if not isinstance(code, str | numbers.Real):
            raise InputError(
                f"{quote(code)} is no code for a gap. Give missing as numbers or words, such as "
                '[-999] or {"age": [-999]}.'
            )
    return tuple(dict.fromkeys(map(cell_text, codes)))


def without_codes(chunk: Chunk, missing: MissingCodes) -> Chunk:
    """The chunk, with each declared code emptied."""
    cleared = dict(chunk)
    for name, cells in chunk.items():
        codes = [
            code
            for column, own in missing
            if column == EVERY_COLUMN or column_key(column) == column_key(name)
            for code in own
        ]
        if codes and (found := _holds(cells, codes)).any():
            cleared[name] = cells.blanked(found)
    return cleared


def _holds(cells: Cells, codes: list[str]) -> Array:
    values = parse(pa.array(codes)).values(".", "")
    values = values[~np.isnan(values)]
    if cells.typed:
        return np.isin(cells.content, values.astype(cells.content.dtype))
    if cells.plain:
        return np.isin(cells.plain[0], values)
    rows, texts = cells.distinct
    words = set(map(category_key, codes))
    spelled = np.array([category_key(text) in words for text in texts.to_pylist()], dtype=bool)
    return (spelled | np.isin(cells.parsed.values(".", None), values))[rows]
