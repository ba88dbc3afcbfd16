"""Delimited text, in chunks. pyarrow parses regular blocks; the csv module takes the rest."""

import csv
import io
import itertools
import re
from collections import Counter
from collections.abc import Iterator

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from ..errors import InputError, count, quote
from ..limits import LINE_BYTES
from ..notes import add_once, info, warning
from .body import Body, columns_of
from .cells import Cells, Chunk
from .footer import count_footer
from .formats import FORMATS
from .header import HEAD_ROWS, Row, classify, filled, find_header, no_data
from .quoting import is_wrapped, unwrap, whole_records
from .reading_state import ReadingState

SEPARATORS = ("\t", ";", "|", ",")  # on a tie the earlier wins: commas also occur inside numbers
NO_SEPARATOR = "\x1f"
EDGE_BYTES = 200_000  # of each end of the file, searched for the header and for notes
_RULED = re.compile(r"[-+=: ]{3,}")


def _records(text: str, separator: str) -> Iterator[tuple[int, Row]]:
    """Each row, with the number of the line on which it ends."""
    csv.field_size_limit(max(csv.field_size_limit(), 2 * LINE_BYTES))
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    for row in reader:
        yield reader.line_num, row


def _sniff(head: str) -> str:
    """The separator that cuts the most rows, words and numbers alike, to the header's width."""
    merits: dict[str, tuple[bool, float]] = {}
    for separator in (*SEPARATORS, " "):
        records = list(itertools.islice(_records(head, separator), HEAD_ROWS))
        rows = [row for _, row in records if filled(row)]
        widths = Counter(len(row) for row in rows if len(row) > 1)
        if widths.total() < max(len(rows) / 3, 1):
            continue
        width, size = widths.most_common(1)[0]
        lines = [separator.join(row) for row in rows if len(row) > 1]
        numbers = all(re.fullmatch(r"[^\w,]*[\d. ]+(,\d+)*(\.\d+)?\W*", line) for line in lines)
        if numbers and len(rows[0]) == 1:
            continue  # one column of numbers with commas or spaces in them
        regular = len(rows[0]) in (width, max(width - 1, 2))
        regular &= all(len(row) == width for row in rows[1:-1])  # the last may be cut short
        if separator != " " or (not merits and regular and len(rows[-1]) == width):
            merits[separator] = regular, size / len(rows)
    return max(merits, key=lambda separator: merits[separator], default=NO_SEPARATOR)


class Delimited:
    def __init__(self, blocks: Iterator[bytes], name: str, state: ReadingState) -> None:
        self.name, self.state, self.blocks = name, state, blocks
        first = b""
        while len(first) < EDGE_BYTES and (more := next(blocks, b"")):
            first += more
        if re.match(rb"\s*(<(!doctype|html|\?xml)|%PDF)", first, re.I):
            raise InputError(
                f"The content of {name} is markup or PDF, not a table. Save the data as {FORMATS}."
            )
        if not first.strip(b',;|\t\n "'):
            raise no_data(name)
        if is_wrapped(first, SEPARATORS):
            first, self.blocks = unwrap(first), map(unwrap, blocks)
        hint = re.match(rb'"?sep=([\t -!#-~])"?[\t;,| ]*\n', first, re.I)
        self.line, first = (1, first[hint.end() :]) if hint else (0, first)
        fourth_line = re.match(rb"(?:.*\n){0,4}", first)
        assert fourth_line is not None
        head = first[: first.find(b"\n", max(EDGE_BYTES, fourth_line.end())) + 1 or None].decode()
        self.separator = state.separator = hint[1].decode() if hint else _sniff(head)
        self.spaced = self.separator == " " or f'{self.separator} "' in head
        records = list(itertools.islice(_records(head, self.separator), HEAD_ROWS))
        self.layout = find_header([row for _, row in records], name, state.notes)
        self.body = Body(self.layout, state)
        lines = records[self.layout.start - 1][0]
        *above, self.first = first.split(b"\n", lines)
        self._check_closed(b"\n".join([*above, b""]))
        self.line += lines

    def __iter__(self) -> Iterator[Chunk]:
        held = self.first
        for block in self.blocks:
            end = whole_records(held, self.separator) if len(block) >= EDGE_BYTES else 0
            if len(held) - end > LINE_BYTES:
                self._check_closed(held)
            if end:
                yield self.body.cases(self._parse(held[:end]), last=False)
            held = held[end:] + block
        self._check_closed(held)
        yield self.body.cases(self._parse(self._without_footer(held)), last=True)

    def _check_closed(self, block: bytes) -> None:
        if (end := whole_records(block, self.separator)) < len(block):
            raise self._unclosed(self.line + 1 + block.count(b"\n", 0, end))

    def _unclosed(self, line: int) -> InputError:
        return InputError(
            f"A quotation mark in {self.name}, on line {line:,}, opens a cell and never closes it. "
            "Remove the mark or add its partner."
        )

    def _without_footer(self, block: bytes) -> bytes:
        tail = b"\n".join(block.rsplit(b"\n", HEAD_ROWS + 1)[-HEAD_ROWS - 1 :])
        cut = whole_records(block[: len(block) - len(tail)], self.separator)
        records = list(_records(block[cut:].decode(), self.separator))
        rows = len(records) - count_footer([row for _, row in records], self.layout, self.state)
        lines = block[cut:].split(b"\n")[: records[rows - 1][0] if rows else 0]
        return block[:cut] + b"\n".join([*lines, b""])

    def _parse(self, block: bytes) -> list[Cells]:
        if not self.spaced and (columns := self._parse_regular(block)):
            self.line += len(columns[0])
            return columns
        columns = columns_of(list(self._checked_rows(block)), self.layout.width)
        self.line += block.count(b"\n")
        return columns

    def _parse_regular(self, block: bytes) -> list[Cells] | None:
        """None if some row needs a closer look."""
        names = [str(index) for index in range(self.layout.width)]
        try:
            table = pyarrow.csv.read_csv(
                pa.BufferReader(block),
                pyarrow.csv.ReadOptions(
                    column_names=names, use_threads=False, block_size=len(block) + 1
                ),
                pyarrow.csv.ParseOptions(
                    delimiter=self.separator, newlines_in_values=True, ignore_empty_lines=False
                ),
                pyarrow.csv.ConvertOptions(
                    column_types=dict.fromkeys(names, pa.string()),
                    null_values=["", " "],
                    strings_can_be_null=True,
                    check_utf8=False,
                ),
            )
        except pa.ArrowInvalid:
            return None
        columns = [c.chunk(0) if c.num_chunks == 1 else c.combine_chunks() for c in table.columns]
        if b'"' in block and any(pc.any(pc.match_substring(c, "\n")).as_py() for c in columns):
            return None  # a cell spans lines: make sure that it has not swallowed rows
        return [Cells(column) for column in columns]

    def _checked_rows(self, block: bytes) -> Iterator[Row]:
        width, text = self.layout.width, block.decode()
        names = enumerate(self.layout.header)
        named = max((at for at, name in names if name != f"Unnamed: {at}"), default=0) + 1
        lines, start = text.split("\n"), 0
        for end, row in _records(text, self.separator):
            line, cells = self.line + start + 1, filled(row)
            if end > start + 1:
                self._check_long_record(lines[start:end], line)
            start = end
            if not cells:
                yield [""] * width
            elif len(row) != width and _RULED.fullmatch("".join(row)):
                continue
            elif len(row) != width and row[0].startswith("#"):
                add_once(self.state.notes, info("comment_lines"))
            elif len(row) < named or cells[-1] >= width:
                raise InputError(
                    f"Line {line:,} of {self.name} has {count(len(row), 'cell')}, but the header "
                    f"has {named}: {quote(self.separator.join(row))}. Add or remove a separator "
                    "there, or put quotes around a cell that contains one."
                )
            else:
                yield row + [""] * (width - len(row))

    def _check_long_record(self, lines: list[str], line: int) -> None:
        """Two stray quotation marks make one cell of all the rows between them."""
        width = self.layout.width
        inside = [cells for text in lines[1:] if len(cells := text.split(self.separator)) == width]
        if len(inside) < len(lines) - 1:
            return
        try:
            record = ["\n".join(lines)]
            next(csv.reader(record, delimiter=self.separator, skipinitialspace=True, strict=True))
        except csv.Error:
            raise self._unclosed(line) from None
        numeric = self.body.numeric
        told = any(note.kind == "swallowed_rows" for note in self.state.notes)
        if numeric and not told and classify(inside[:20], width)[0][:, numeric].mean() > 0.9:
            self.state.notes.append(warning("swallowed_rows", line=line, size=len(inside)))
