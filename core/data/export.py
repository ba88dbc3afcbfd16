"""Tables as CSV that a spreadsheet opens without running anything."""

import re

import pandas as pd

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


def beside(rows: pd.DataFrame, predictions: pd.DataFrame) -> pd.DataFrame:
    """The user's rows, then the predictions, with no column of theirs overwritten."""
    added = predictions.rename(columns={"estimate": "prediction"})
    while set(added.columns) & set(rows.columns):
        added = added.add_prefix("enriched_")
    return pd.concat([rows, added], axis=1)
