"""The tests read the same few columns thousands of times, so the answers for short ones are kept.

Only functions of nothing but their arguments belong here.
"""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from core.columns import tally
from core.files import cells, header, numbers

PATTERN_FUNCTIONS = ("match_substring_regex", "extract_regex", "replace_substring_regex")
MOST_BYTES = 40_000


def content_of(column):
    """Equal only for equal columns. None for a long one."""
    if isinstance(column, np.ndarray):
        return (column.dtype.str, column.tobytes()) if column.nbytes <= MOST_BYTES else None
    if not isinstance(column, pa.StringArray) or column.get_total_buffer_size() > MOST_BYTES:
        return None
    buffers = (b"" if buffer is None else buffer.to_pybytes() for buffer in column.buffers())
    return column.offset, len(column), *buffers


def cells_key(column):
    content = content_of(column.content)
    return content and (content, column.declared, column.nominal, column.repeated)


def remembering(function, key_of):
    answers = {}

    def call(column, *more, **options):
        if options or not (content := key_of(column)):
            return function(column, *more, **options)
        if (content, more) not in answers:
            answers[content, more] = function(column, *more)
        return answers[content, more]

    return call


def remember_columns():
    for name in PATTERN_FUNCTIONS:  # Arrow compiles a regular expression anew for each call
        setattr(pc, name, remembering(getattr(pc, name), content_of))
    cells.parse = header.parse = remembering(numbers.parse, content_of)
    tally.tally_of = remembering(tally.tally_of, cells_key)
