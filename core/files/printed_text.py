"""A printed table as plain lines, however it was copied: from a terminal, a page or an export."""

import csv
import html
import io
import re
from contextlib import closing

import pandas as pd

from ..errors import InputError, listing
from .cells import cell_text
from .encoding import Decoder
from .formats import HEAD_BYTES, check_readable, kind_of
from .source import Source
from .workbook import Workbook

MOST_BYTES, MOST_LINES, LONGEST_LINE = 5_000_000, 2000, 400
_DECIMAL = r"(?<![\d.,])(?:0#\d+|\d+#(?:\d\d?|\d{4,}))(?![.,]?\d)"  # where # can group no thousands
_ACROSS = re.compile(r"(?m)^((?: *[^\s\d.-]\S*(?!\S))+) *\n((?: *-?\d+\.[\de+-]+(?!\S))+) *$")
# A dash and a space before a number are a minus, unless they follow a number, as in a range.
_LOOSE_MINUS = re.compile(r"(?m)(?<=[^\d\s.%*])( +)- (?=\.?\d)|(\t *|^ *|[(\[] *|  +)- (?=\.?\d)")
_LATEX = re.compile(
    r"(?m)\\\\|\\(?:hline|\w+rule)|\\(?:begin|end)\{.*|^%.*|[$]|\^\{\**\}|\\(?=[_%])"
)


def plain_lines(source: Source) -> list[str]:
    """The lines, with tabs between any cells, and with plain numbers."""
    text = _without_markup(_content(source))
    texts = text.split("\n")
    if len(texts) > MOST_LINES or len(text) > MOST_BYTES:
        raise InputError(
            f"{source.name.capitalize()} is too long to be a table of coefficients. If it holds "
            "rows of data, give it as the big sample itself."
        )
    text = "\n".join(line[:LONGEST_LINE] for line in texts)
    text = re.sub(r'(?m)(?:^|(?<=[,;\t]))=(?=")', "", text)  # esttab writes a cell as ="0.45"
    text = re.sub(r"[^\S\n\t]", " ", re.sub(r"Pr? ?\(? ?> ?\|[tz]\|\)?", " p ", text))
    if re.search(r"(?m)^#.* \d+ more rows?", text):
        raise InputError(f"R cut {source.name} short. Print all its rows, with print(n = Inf).")
    text = re.sub("\u2212 ?|[\u2010-\u2013]", "-", re.sub(r"(?<=\d)\u00b7(?=\d)", ".", text))
    text = _LOOSE_MINUS.sub(lambda found: f"{found[1] or found[2]}-", text)
    text = re.sub(r"(?<=\de[-+]) +(?=\d)", "", re.sub("[\u2014\u2015]", "-", text))
    text = _without_row_numbers(_with_tabs(_unwrapped(text)))
    text = _ACROSS.sub(_downward, text)
    commas, points = (len(re.findall(_DECIMAL.replace("#", mark), text)) for mark in (",", r"\."))
    if source.decimal == "," or (not source.decimal and commas > points):
        return re.sub(r"(?<=\d),(?=\d)", ".", re.sub(r"(?<=\d)\.(?=\d{3})", "", text)).split("\n")
    return re.sub(r"(?<![\d.])[1-9]\d{0,2}(,\d{3})+(?!\d)", _ungrouped, text).split("\n")


def _downward(found: re.Match[str]) -> str:
    """R prints bare coefficients across the page, each below its name."""
    labels, numbers = found[1].split(), found[2].split()
    lines = [f"{label}\t{number}\n" for label, number in zip(labels, numbers)]
    return "".join(lines) if len(labels) == len(numbers) else found[0]


def _ungrouped(number: re.Match[str]) -> str:
    return number[0].replace(",", "")


def _content(source: Source) -> str:
    if isinstance(frame := source.content, pd.DataFrame):
        return frame.to_csv(sep="\t", index=not isinstance(frame.index, pd.RangeIndex))
    data = source.head(MOST_BYTES + 1)
    check_readable(data[:HEAD_BYTES], source.name, markup=True)
    if kind_of(data[:HEAD_BYTES]) != "workbook":
        blocks = Decoder(source.name, source.encoding, []).blocks(io.BytesIO(data))
        return b"".join(blocks).decode()
    with closing(Workbook(data, MOST_BYTES, source.name)) as book:
        titles = [title for title in book.titles if source.sheet in (None, title)]
        if len(titles) != 1:
            raise InputError(f"Choose the sheet of {source.name}: {listing(book.titles)}.")
        return "\n".join("\t".join(map(cell_text, row)) for row in book.rows(titles[0])[0])


def _with_tabs(text: str) -> str:
    lines = [line for line in text.split("\n") if re.search(r"\d", line)]
    outside = [re.sub(r"[(\[].*?[)\]]", "", line) for line in lines]
    if re.search(
        r"(?m)^-+\+-+$", text
    ):  # Stata's rule, under a heading that may be the longer part
        return text.replace("|", "\t")
    for mark in "\t|&;,":
        firsts = [line.partition(mark)[0] for line in outside if mark in line]
        # In plain text, a comma or a semicolon comes only after some number.
        labels = [first for first in firsts if not re.search(r"\s-?\d*\.\d|\s-?\d+$", first)]
        if 2 * len(firsts if mark in "\t|&" else labels) < len(lines):
            continue
        if mark in "|&":
            return re.sub(r"(?m)^\|", "", text).replace(mark, "\t")
        rows = [next(csv.reader([line], delimiter=mark), []) for line in text.split("\n")]
        numbered = rows[0][:2] == ["", "term"]  # R writes its rows' numbers first
        return "\n".join("\t".join(row[numbered:]) for row in rows)
    return text


def _without_markup(text: str) -> str:
    if re.search(r"(?i)<t[dh][ >]", text):
        text = re.sub(r"(?i)<sup>([^<]*)</sup>", _raised, text)
        text = re.sub(r"(?i)</(tr|caption|p)>|<br/?>", "\n", re.sub(r"\s+", " ", text))
        text = re.sub(r"<!--.*?-->|</?[a-zA-Z][^<>]*>", "", re.sub(r"(?i)</t[dh]>", "\t", text))
    if "&" in text and "\\\\" in text:
        text = _LATEX.sub("", re.sub(r"\\text\w+\{([^{}]*)\}", r"\1", text))
    text = re.sub(r"&#?\w+;", lambda found: html.unescape(found[0]), text.replace("\u2502", "|"))
    return re.sub(r"(?m)^(##|#>) ?|^( *<\w+>)+ *\n", "", text)  # knitr's marks, a tibble's types


def _raised(found: re.Match[str]) -> str:
    """After a digit, it is a footnote's mark and no further digit."""
    follows = re.search(r"\d[)* ]*$", found.string[max(found.start() - 9, 0) : found.start()])
    return re.sub(r"[\w,]", "", found[1]) if follows else found[1]


def _unwrapped(text: str) -> str:
    """R continues a table that is too wide below itself, with its rows' names again."""
    lines, at = text.split("\n"), 1
    while at < len(lines):
        names = [(line.split() or [""])[0] for line in lines]
        rows = next(
            (size for size in range(2, at) if names[at - size] == names[(at + 1) % len(names)]), 0
        )
        first, again = names[at - rows : at], names[at + 1 : at + 1 + rows]
        if (
            rows
            and lines[at].startswith(" ")
            and all(first)
            and len(set(first)) == rows
            and first == again
        ):
            lines[at - rows - 1] += lines[at]
            for row, name in enumerate(first):
                lines[at - rows + row] += lines[at + 1 + row].lstrip().removeprefix(name)
            del lines[at : at + 1 + rows]
        else:
            at += 1
    return "\n".join(lines)


def _without_row_numbers(text: str) -> str:
    """R and pandas number their rows, and SPSS its model or step, before the term's name."""
    text = re.sub(r"(?im)^(Step \d+[a-c]?|\d+(?=\s+\(Constant\)))\s+(?=\S*[^\W\d])", "\t", text)
    numbered = re.compile(r"(?m)^ *(\d+)\s+(?=\S*[^\W\d].*\.\d)")
    numbers = [int(number) for number in numbered.findall(text)]
    with_values = len(re.findall(r"(?m)^.*\.\d", text))
    counted = numbers in (list(range(start, start + len(numbers))) for start in (0, 1))
    return numbered.sub("", text) if counted and len(numbers) > max(with_values - 2, 1) else text
