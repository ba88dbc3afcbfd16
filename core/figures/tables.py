"""Tables as HTML, in which every name and cell is escaped and stays text."""

from collections.abc import Callable
from html import escape

import pandas as pd

from ..files.writing import to_csv
from .figure import number


def html(
    table: pd.DataFrame,
    label: str,
    *,
    show: Callable[[float], str] = number,
    strong: str | None = None,
) -> str:
    """The first column heads the rows; the column `strong` is set in bold."""
    styles = []
    for name, dtype in table.dtypes.items():
        align = "right" if dtype.kind in "iuf" else "left"
        styles.append(f' class="{align} strong"' if name == strong else f' class="{align}"')

    def text(value: object) -> str:
        return escape(show(value) if isinstance(value, float) else str(value))

    head = "".join(
        f'<th scope="col"{s}>{text(name)}</th>' for name, s in zip(table.columns, styles)
    )
    body = "".join(
        f'<tr><th scope="row"{styles[0]}>{text(first)}</th>'
        + "".join(f"<td{style}>{text(cell)}</td>" for cell, style in zip(rest, styles[1:]))
        + "</tr>"
        for first, *rest in table.to_numpy(dtype=object)
    )
    classes = "numbers wide" if table.shape[1] > 8 else "numbers"
    return (
        f'<div class="{classes}" tabindex="0" role="region" aria-label="{escape(label)}">'
        f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table></div>"
    )


def csv(table: pd.DataFrame) -> bytes:
    """For a download. A byte-order mark tells Excel that it is UTF-8."""
    text = to_csv(table)
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")
