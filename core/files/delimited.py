"""Delimited text, in chunks. pyarrow parses regular blocks; the csv module takes the rest."""

import csv
import io
import itertools
import re
from collections import Counter
from collections.abc import Iterator

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from ..errors import InputError, count, quote
from ..limits import LINE_BYTES
from .cells import Cells, Chunk
from .header import HEAD_ROWS, Layout, Row, count_footer, filled, find_header, no_data
from .numbers import flags

SEPARATORS = ("\t", ";", "|", ",")  # on a tie the earlier wins: commas also occur inside numbers
_RULED = re.compile(r"[-+=: ]{3,}")
_WRAPPED = re.compile(rb'(?m)^"((?:[^"\n]|"")*+)"$')
NO_SEPARATOR = "\x1f"
EDGE_BYTES = 200_000  # of each end of the file, searched for the header and for notes


def chunk_of(rows: list[Row], layout: Layout) -> Chunk:
    return {
        name: Cells(pa.array([row[index] or None for row in rows], pa.string()))
        for name, index in layout.columns.items()
    }


def _is_wrapped(block: bytes) -> bool:
    """Whether most lines are one quoted cell: a table that a spreadsheet took for one column."""
    lines = [line for line in block.split(b"\n", 21)[:20] if line]
    shared = any(all(mark.encode() in line for line in lines) for mark in SEPARATORS)
    return shared and sum(bool(_WRAPPED.fullmatch(line)) for line in lines) > len(lines) / 2


def _unwrap(block: bytes) -> bytes:
    return _WRAPPED.sub(lambda line: line[1].replace(b'""', b'"'), block)


class Delimited:
    def __init__(self, blocks: Iterator[bytes], name: str, notes: list[str]) -> None:
        self.name, self.notes, self.blocks = name, notes, blocks
        first = b""
        while len(first) < EDGE_BYTES and (more := next(blocks, b"")):
            first += more
        if re.match(rb'\s*(\{\s*"|\[\s*[\[{]|<(!doctype|html|\?xml)|%PDF)', first, re.I):
            raise InputError(
                f"The content of {name} is JSON, markup or PDF, not a table. Save the data as CSV, "
                ".xlsx or Parquet. A saved summary can stand in for the big sample only."
            )
        if not first.strip(b',;|\t\n "'):
            raise no_data(name)
        if _is_wrapped(first):
            first, self.blocks = _unwrap(first), map(_unwrap, blocks)
        hint = re.match(rb'"?sep=([\t -~])"?[\t;,| ]*\n', first, re.I)
        self.line, first = (1, first[hint.end() :]) if hint else (0, first)
        head = first[: first.find(b"\n", EDGE_BYTES) + 1 or None].decode()
        self.separator = hint[1].decode() if hint else self._sniff(head)
        self.spaced = self.separator == " " or f'{self.separator} "' in head
        records = list(itertools.islice(self._records(head, self.separator), HEAD_ROWS))
        self.layout = find_header([row for _, row in records], name, notes)
        lines = records[self.layout.start - 1][0]
        parts = first.split(b"\n", lines)
        self.header, self.first = parts[lines - 1], parts[-1]
        self.line += lines

    def _records(self, text: str, separator: str) -> Iterator[tuple[int, Row]]:
        """Each row, with the number of the line on which it ends."""
        reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
        try:
            for row in reader:
                yield reader.line_num, row
        except csv.Error:
            raise self._unclosed(f"before line {self.line + reader.line_num:,}") from None

    def _unclosed(self, where: str) -> InputError:
        return InputError(
            f"A quotation mark in {self.name}, {where}, opens a cell and never closes it. "
            "Remove the mark or add its partner."
        )

    def _sniff(self, head: str) -> str:
        """The separator that cuts the most rows, words and numbers alike, to the same width."""
        merits: dict[str, int] = {}
        for separator in (*SEPARATORS, " "):
            records = itertools.islice(self._records(head, separator), HEAD_ROWS)
            rows = [row for _, row in records if filled(row)]
            widths = Counter(len(row) for row in rows if len(row) > 1)
            if widths.total() < max(len(rows) / 3, 1):
                continue
            width, size = widths.most_common(1)[0]
            lines = [separator.join(row) for row in rows if len(row) > 1]
            if all(re.fullmatch(r"[^\w,]*[\d. ]+(,\d+)*(\.\d+)?\W*", line) for line in lines):
                continue  # one column of numbers with commas or spaces in them
            spaced_table = len(rows[0]) in (width, max(width - 1, 2))
            spaced_table &= all(len(row) == width for row in rows[1:])
            if separator != " " or (not merits and spaced_table):
                merits[separator] = size
        return max(merits, key=lambda separator: merits[separator], default=NO_SEPARATOR)

    def __iter__(self) -> Iterator[Chunk]:
        held = self.first
        for block in self.blocks:
            if len(block) < EDGE_BYTES or self._cell_is_open(held):
                held += block
                continue
            yield self._parse(held)
            held = block
        yield self._parse(self._without_footer(held))

    def _cell_is_open(self, block: bytes) -> bool:
        """Whether the block ends inside quotes. A quote opens a cell only at the cell's start."""
        if b'"' not in block or block.count(b'"') % 2 == 0:
            return False
        start = rb"(?<![^\n" + re.escape(self.separator.encode()) + rb'])"'
        closed = re.sub(start + rb'[^"]*+(?:""[^"]*+)*+"', b"x", block)
        is_open = bool(re.search(start, closed))
        if is_open and len(block) > LINE_BYTES:
            raise self._unclosed(f"after line {self.line:,}")
        return is_open

    def _without_footer(self, block: bytes) -> bytes:
        lines = block.rsplit(b"\n", HEAD_ROWS + 1)
        kept = [lines.pop(0)] if len(lines) > HEAD_ROWS + 1 else []
        while kept and len(lines) > 1 and self._cell_is_open(b"\n".join(kept)):
            kept.append(lines.pop(0))
        records = list(self._records(b"\n".join(lines).decode(), self.separator))
        rows = len(records) - count_footer([row for _, row in records], self.layout, self.notes)
        return b"\n".join([*kept, *lines[: records[rows - 1][0] if rows else 0], b""])

    def _note(self, note: str) -> None:
        self.notes.extend([note] * (note not in self.notes))

    def _parse(self, block: bytes) -> Chunk:
        possible = all(byte in block for byte in self.header)  # a far quicker search
        if self.layout.width > 1 and self.layout.numeric and possible and self.header in block:
            again = rb"(?m)^(\xef\xbb\xbf)?" + re.escape(self.header) + rb"$"
            block, found = re.subn(again, b"", block)
            if found:
                self._note("Skipped repeats of the header, as in files joined end to end.")
        try:
            chunk = None if self.spaced else self._parse_regular(block)
        except pa.ArrowInvalid:
            chunk = None
        if chunk is None:
            chunk = chunk_of(list(self._checked_rows(block)), self.layout)
            self.line += block.count(b"\n")
        return chunk

    def _parse_regular(self, block: bytes) -> Chunk | None:
        names = [str(index) for index in range(self.layout.width)]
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
        columns = [c.chunk(0) if c.num_chunks == 1 else c.combine_chunks() for c in table.columns]
        if b'"' in block and any(pc.any(pc.match_substring(c, "\n")).as_py() for c in columns):
            return None  # a cell spans lines: make sure that it has not swallowed rows
        self.line += table.num_rows
        if all(column.null_count for column in columns):
            used = pa.array(np.any([flags(column.is_valid()) for column in columns], axis=0))
            columns = [column.filter(used) for column in columns]
        return {name: Cells(columns[index]) for name, index in self.layout.columns.items()}

    def _checked_rows(self, block: bytes) -> Iterator[Row]:
        width, line = self.layout.width, self.line + 1
        places = [i for name, i in self.layout.columns.items() if name != f"Unnamed: {i}"]
        named = max(places, default=0) + 1
        for end, row in self._records(block.decode(), self.separator):
            start, line, cells = line, self.line + end + 1, filled(row)
            if not cells or (len(row) != width and _RULED.fullmatch("".join(row))):
                continue
            if line > start + 1 and any(map(self._holds_rows, row)):
                raise self._unclosed(f"on line {start:,}")
            if len(row) != width and row[0].startswith("#"):
                self._note("Skipped comment lines that start with “#”.")
            elif len(row) < named or cells[-1] >= width:
                raise InputError(
                    f"Line {start:,} of {self.name} has {count(len(row), 'cell')}, but the header "
                    f"has {named}: {quote(self.separator.join(row))}. Add or remove a separator "
                    "there, or put quotes around a cell that contains one."
                )
            else:
                yield row + [""] * (width - len(row))

    def _holds_rows(self, cell: str) -> bool:
        """Whether the lines inside a quoted cell are as wide as the table's rows."""
        later = cell.strip("\n").split("\n")[1:]
        wide = [line.count(self.separator) >= self.layout.width - 1 for line in later[:-1] or later]
        return bool(wide) and all(wide)
