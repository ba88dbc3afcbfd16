"""Tables as CSV that a spreadsheet opens without running anything."""

import re

import pandas as pd

from .source import Pass, Source

_FORMULA = re.compile(r"\s*[=+\-@]|[\t\r]")
_NUMBER = re.compile(r"[-+]?[\d.,]+(e[-+]?\d+)?", re.IGNORECASE)


def inert(cell: object) -> object:
    """Text that would start a formula gets a leading apostrophe."""
    if isinstance(cell, str) and _FORMULA.match(cell) and not _NUMBER.fullmatch(cell):
        return "'" + cell
    return cell


def to_csv(table: pd.DataFrame) -> str:
    safe = table.apply(lambda column: column if column.dtype.kind in "iufb" else column.map(inert))
    header = [str(inert(name)) for name in table.columns]
    return safe.to_csv(index=False, header=header, lineterminator="\n")


def beside(source: Source, predictions: pd.DataFrame) -> pd.DataFrame:
    """The user's cells as they were written (007 stays 007), and then the predictions."""
    chunks = source.chunks(Pass(), whole=True)
    rows = pd.concat(
        [pd.DataFrame({name: cells.texts() for name, cells in chunk.items()}) for chunk in chunks],
        ignore_index=True,
    )
    added = predictions.rename(columns={"estimate": "prediction"})
    while set(added.columns) & set(rows.columns):
        added = added.add_prefix("enriched_")
    return pd.concat([rows, added], axis=1)
