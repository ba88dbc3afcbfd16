"""A table of coefficients, as a paper or a program prints it.

Each line is cut into a label and the numbers that follow it. The header, if there is one, says what
those numbers are; otherwise their brackets do.
"""

import csv
import io
import math
import re
from collections import Counter
from contextlib import closing
from dataclasses import dataclass, field
from typing import NamedTuple

import pandas as pd

from ..errors import InputError, listing, quote
from ..notes import Note, warning
from .cells import cell_text
from .encoding import Decoder
from .formats import HEAD_BYTES, kind_of
from .printed_words import FOOTER, IN_BRACKETS, RATIOS, REFERENCE, SEVERAL, roles_in, size_in
from .source import Source
from .workbook import Workbook

MOST_BYTES, MOST_LINES, LONGEST_LINE = 5_000_000, 2000, 400
UNDER = ": "  # joins a heading to a line below it
_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
_DECIMAL = r"(?<![\d.,])(?:0#\d+|\d+#(?:\d\d?|\d{4,}))(?![.,]?\d)"  # where # can group no thousands
_VALUE = re.compile(rf"([(\[]?)[<>]?({_NUMBER})[a-c]?[.,;]?[)\]]?[,;]?")
_ACROSS = re.compile(r"(?m)^((?: *[^\s\d.-]\S*(?!\S))+) *\n((?: *-?\d+\.[\de+-]+(?!\S))+) *$")
_WHOLE = re.compile(r"[<>]?\d+(-\d+)?\+? (?![(\[]).*\.\d")
_FILLER = re.compile(r"(?i)[-.,;±]+|to|n\.?s\.?|n/?a|nan|\[?\(?\.?\)?\]?")


class Value(NamedTuple):
    number: float
    opens: bool  # a bracket
    closes: bool


@dataclass
class Line:
    label: str
    values: list[Value] = field(default_factory=list)
    indent: int = 0
    reference: bool = False


class Term(NamedTuple):
    """NaN for what is not printed. A reference category has no estimate."""

    label: str
    estimate: float = math.nan
    se: float = math.nan
    stat: float = math.nan
    low: float = math.nan
    high: float = math.nan


class Printed(NamedTuple):
    terms: list[Term]
    N: int | None
    ratios: bool | None  # None if the table does not say
    notes: list[Note]


def read_printed(source: Source) -> Printed:
    texts = _texts(source)
    start, roles = _header(texts)
    lines, end = _body(texts[start:], len(roles))
    around = "\n".join([*texts[:start], *texts[start + end :]])
    if not any(line.values for line in lines):
        raise InputError(
            f"There is no coefficient in {source.name}. Give each term a line: its name, its "
            "estimate and any standard error, such as “age 0.12 (0.03)”."
        )
    if roles.count("estimate") > 1 or SEVERAL.search("\n".join(texts[: start + end])):
        raise _several(source.name)
    reader = _Columns(source.name, roles, around)
    terms = [reader.term(line) for line in _under_headings(lines)]
    if twice := [name for name, size in Counter(t.label for t in terms).items() if size > 1]:
        raise InputError(
            f"In {source.name}, {listing(twice)} stands on more than one line. Keep one model, "
            "and give each of its terms a name of its own."
        )
    said = RATIOS.search(texts[start - 1] if "estimate" in roles else "") or RATIOS.search(around)
    ratios = bool(said["ratio"]) if said else None
    negative = any(term.estimate < 0 or (term.low < 0 and not ratios) for term in terms)
    if negative or "ratio" in roles:  # that role is a second column, beside the estimates
        ratios = False
    estimated = sum(not math.isnan(term.estimate) for term in terms)
    return Printed(terms, size_in(around, estimated), ratios, reader.notes)


def _several(name: str) -> InputError:
    return InputError(
        f"There seem to be several models side by side in {name}. Keep the terms' names and the "
        "columns of one model, under headings such as “Estimate” and “SE”."
    )


def _texts(source: Source) -> list[str]:
    """The lines, with tabs between any cells, and with plain numbers."""
    text = _content(source)
    texts = text.split("\n")
    if len(texts) > MOST_LINES or len(text) > MOST_BYTES:
        raise InputError(
            f"{source.name.capitalize()} is too long to be a table of coefficients. If it holds "
            "rows of data, give it as the big sample itself."
        )
    text = "\n".join(line[:LONGEST_LINE] for line in texts)
    text = re.sub(r"[^\S\n\t]", " ", re.sub(r"P(r\()? ?> ?\|[tz]\|\)?", " p ", text))
    text = re.sub("\u2212 ?|[\u2010-\u2015]", "-", re.sub(r"(?<=\d)\u00b7(?=\d)", ".", text))
    text = re.sub(r"\\\\|\\hline|[$]|\^\{\**\}", "", _with_tabs(text))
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


def _line(text: str, columns: int = 0) -> Line:
    """The values are the numbers at the end. `columns` is how many the header names."""
    text = re.sub(r"^\t+(?=[^\t]*[^\W\deE])", " ", text.rstrip())
    indent = len(text) - len(text.lstrip(" "))
    text, reference = REFERENCE.subn(" ", text)
    first, tab, rest = text.partition("\t")
    if not tab:
        first, _, rest = text.strip().partition(" ")
    half_open = re.fullmatch(r"\(.*\]|\[.*\)", first.strip())  # a category that R has cut
    if (
        re.fullmatch(rf"\s*[(\[] ?{_NUMBER}[^a-df-zA-DF-Z]*(to [^a-zA-Z]*)?", text)
        and not half_open
    ):
        first, rest = "", text
    words = rest.split()
    for cut in range(len(words) + 1):
        tail = _value_words(" ".join(words[cut:]))
        closes = cut < len(words) and words[cut].count("(") < words[cut].count(")")
        # In “Stage 2 0.31”, the whole number belongs to the label.
        labels = first and not tab and len(tail) != columns and _WHOLE.match(" ".join(words[cut:]))
        if not closes and not labels and all(map(_VALUE.fullmatch, tail)):
            break
    label = " ".join([*first.split(), *words[:cut]]).removesuffix(":")
    return Line(label, [_value(word) for word in tail], indent, bool(reference))


def _value_words(tail: str) -> list[str]:
    tail = re.sub(r"(?i)[*†‡§]+|95% ?CI:?|\bp ?(?=[<=])|=|\bs\.?e\.?:?", " ", tail)
    tail = re.sub(r"(?<=\d)(-|,|;| - )(?=[-\d.])|(?<=\d)(?=[(\[])", " ", tail)
    tail = re.sub(r"(?<=[(\[<>]) +| +(?=[)\]])", "", tail)
    return [word for word in tail.split() if not _FILLER.fullmatch(word)]


def _value(word: str) -> Value:
    found = _VALUE.fullmatch(word)
    assert found
    return Value(float(found[2]), bool(found[1]), word.rstrip(",;").endswith((")", "]")))


def _header(texts: list[str]) -> tuple[int, list[str]]:
    """Where the terms start, and what each of their numbers is. A title names fewer columns."""
    start, best = 0, list[str]()
    last = max((at for at, text in enumerate(texts) if _is_term(text)), default=0)
    for at, text in enumerate(texts[:last]):
        roles = roles_in(text)
        if "estimate" in roles and len(set(roles)) >= len(set(best)) and not _is_term(text):
            start, best = at + 1, roles
        elif best and _is_term(text) and len(set(best)) > 1:
            break
    return start, best


def _is_term(text: str) -> bool:
    text = re.sub(r"\[0\.025|0\.975\]|9?[27]\.5 ?%", "", text)
    return bool(re.search(r"\.\d", text) and _line(text).values) and not FOOTER.match(text)


def _body(texts: list[str], columns: int) -> tuple[list[Line], int]:
    """The lines down to the statistics at the foot, and where those start."""
    lines: list[Line] = []
    for end, text in enumerate(texts):
        if FOOTER.match(text):
            if any(line.values for line in lines):
                return lines, end
            continue
        if re.search(r"( +NA){2}", text):  # R could not estimate it
            continue
        line = _line(text, columns) if re.search(r"\w", text) else Line("")
        above = next((own for own in lines[::-1] if own.label), None)
        if line.values and not line.label and above:
            above.values += line.values
        elif line.label or not line.values:
            lines.append(line)
    return lines, len(texts)


def _under_headings(lines: list[Line]) -> list[Line]:
    """The lines that are terms. A heading holds until a blank line, or the end of an indent."""
    found, heading, depth = [], "", 0
    for line in lines:
        if not line.values and not line.reference:
            heading, depth = re.sub(r"\s*\(.*\)$", "", line.label), -1 - line.indent
            continue
        if depth < 0:  # the first line below a heading shows whether such lines are indented
            depth = line.indent if line.indent > -1 - depth else 0
        elif line.indent < depth and not heading.islower():
            heading = ""
        heading = "" if heading == "Coefficients" else heading
        line.label = f"{heading}{UNDER}{line.label}" if heading else line.label
        found.append(line)
    return found


class _Columns:
    """Says what each of a line's numbers is."""

    def __init__(self, name: str, roles: list[str], around: str) -> None:
        self.name, self.roles, self.notes = name, roles, list[Note]()
        said = IN_BRACKETS.search(around)
        self.bracketed = (said.lastgroup if said else None) or "se"

    def term(self, line: Line) -> Term:
        numbers = [value.number for value in line.values]
        if line.reference and set(numbers) <= {0, 1}:
            return Term(line.label)
        roles = self.roles if len(self.roles) == len(numbers) > 1 else self._guess(line)
        given = dict(reversed(list(zip(roles, numbers))))  # of two alike, the first
        if "ratio" in roles and roles.index("ratio") < [*roles, "low"].index("low"):
            given |= {"low": math.nan, "high": math.nan}  # that interval is the ratio's
        term = Term(line.label, **{key: given[key] for key in Term._fields if key in given})
        if not math.isfinite(term.estimate) or term.se < 0 or term.low > term.high:
            raise InputError(
                f"In {self.name}, the numbers for {quote(line.label)} are no estimate with its "
                "standard error or interval. Correct that line, or head the columns."
            )
        return term

    def _guess(self, line: Line) -> list[str]:
        """By brackets, and by how the numbers fit together."""
        estimate, *rest = line.values
        shape = "".join("(" * value.opens + "x" + ")" * value.closes for value in rest)
        numbers = [value.number for value in rest]
        if estimate.opens or shape.count("(x)") > 1 or shape.count("(xx)") > 1:
            raise _several(self.name)
        bracketed = {"(x)": [self.bracketed], "(xx)": ["low", "high"]}
        bracketed["(x)(xx)"] = [self.bracketed, "low", "high"]
        if (group := shape.removesuffix("x")) in bracketed:  # a last number is the p-value
            return ["estimate", *bracketed[group]]
        if not rest or self.roles[1:]:  # under a header, a line with a gap gives only its estimate
            if len(rest) >= len(self.roles) > 0 or self.roles[:1] not in ([], ["estimate"]):
                raise _several(self.name)
            return ["estimate"]
        if shape == "x" and not self.roles:
            self.notes[:] = [warning("second_column")]
            return ["estimate", "se"]
        stat = estimate.number / numbers[0] if numbers[0] > 0 else math.nan
        if shape.startswith("xx") and math.isclose(stat, numbers[1], rel_tol=0.1, abs_tol=0.02):
            return ["estimate", "se", "stat"]
        if shape in ("xx", "xxx") and numbers[0] <= estimate.number <= numbers[1]:
            return ["estimate", "low", "high"]
        raise _several(self.name)
