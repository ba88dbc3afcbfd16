"""Where quoted cells open and close, by the rules of Python's csv module."""

import re

_WRAPPED = re.compile(rb'(?m)^"((?:[^"\n]|"")*+)"$')


def whole_records(block: bytes, separator: str) -> int:
    """How many bytes of `block`, which ends in a line break, come before a record left open.

    A quotation mark opens a cell only at the cell's start, so the one in 5" nail is a letter.
    """
    last = block.rfind(b'"')
    if last < 0 or (last > 0 and block[last - 1] not in f'"\n {separator}'.encode()):
        return len(block)  # that mark closes a cell, or stands inside a plain one
    mark = re.escape(separator.encode())
    cell = rb'(?: *+"(?:[^"]++|"")*+"|(?! *+"))[^\n' + mark + rb"]*+"
    found = re.match(rb'(?:[^"\n]*+\n|(?:' + cell + mark + rb")*+" + cell + rb"\n)*+", block)
    assert found is not None
    return found.end()


def is_wrapped(block: bytes, separators: tuple[str, ...]) -> bool:
    """Whether most lines are one quoted cell: a table that a spreadsheet took for one column."""
    lines = [line for line in block.split(b"\n", 21)[:20] if line]
    shared = any(all(mark.encode() in line for line in lines) for mark in separators)
    return shared and sum(bool(_WRAPPED.fullmatch(line)) for line in lines) > len(lines) / 2


def unwrap(block: bytes) -> bytes:
    return _WRAPPED.sub(lambda line: line[1].replace(b'""', b'"'), block)
