"""Tables as HTML, in which every name and cell is escaped and stays text."""

import math
from collections.abc import Callable
from html import escape
from typing import NamedTuple

import pandas as pd

from ..files.writing import for_spreadsheet
from .figure import number


class Cell(NamedTuple):
    """A number, already formatted. All its digits show when the pointer rests on it."""

    text: str
    value: float


def html(
    table: pd.DataFrame,
    label: str,
    *,
    show: Callable[[float], str] = number,
    strong: str | None = None,
) -> str:
    """The first column heads the rows; the column `strong` is set in bold."""
    styles = []
    for name, column in table.items():
        numeric = column.dtype.kind in "iuf" or any(isinstance(c, Cell) for c in column[:1])
        align = "right" if numeric else "left"
        styles.append(f' class="{align} strong"' if name == strong else f' class="{align}"')

    def cell(tag: str, style: str, value: object, scope: str = "") -> str:
        more = f' scope="{scope}"' if scope else ""
        if isinstance(value, Cell):
            more += "" if math.isnan(value.value) else f' title="{float(value.value)!r}"'
            value = value.text
        text = escape(show(value) if isinstance(value, float) else str(value))
        text = text.replace("[", "<wbr>[") if scope == "row" else text  # a long term breaks there
        return f"<{tag}{style}{more}>{text}</{tag}>"

    head = "".join(cell("th", style, name, "col") for name, style in zip(table.columns, styles))
    body = "".join(
        f"<tr>{cell('th', styles[0], first, 'row')}"
        + "".join(cell("td", style, value) for value, style in zip(rest, styles[1:]))
        + "</tr>"
        for first, *rest in table.itertuples(index=False, name=None)
    )
    classes = "numbers wide" if table.shape[1] > 8 else "numbers"
    return (
        f'<div class="{classes}" tabindex="0" role="region" aria-label="{escape(label)}">'
        f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table></div>"
    )


def csv(table: pd.DataFrame) -> bytes:
    return for_spreadsheet(table).encode()


def columns_html(columns: pd.DataFrame, label: str) -> str:
    """`columns` is from `describe`."""
    shown = {
        "Column": columns.index,
        "Read as": columns["kind"],
        "Gaps": [f"{share:.0%}" if share else "" for share in columns["gaps"]],
        "First values": columns["examples"],
        "Remarks": columns["remarks"],
    }
    return html(pd.DataFrame(shown), label)
