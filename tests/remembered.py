"""Arrow compiles a regular expression anew for each call, and the tests read the same few tables
thousands of times. Its arrays cannot change, so the answer for a short one is safe to keep."""

import pyarrow as pa
import pyarrow.compute as pc

FUNCTIONS = ("match_substring_regex", "extract_regex", "replace_substring_regex")
MOST_BYTES = 20_000


def remembering(function):
    answers = {}

    def call(texts, *patterns, **options):
        short = isinstance(texts, pa.StringArray) and texts.get_total_buffer_size() <= MOST_BYTES
        if options or not short:
            return function(texts, *patterns, **options)
        content = (b"" if buffer is None else buffer.to_pybytes() for buffer in texts.buffers())
        key = patterns, texts.offset, len(texts), *content
        if key not in answers:
            answers[key] = function(texts, *patterns)
        return answers[key]

    return call


def remember_patterns():
    for name in FUNCTIONS:
        setattr(pc, name, remembering(getattr(pc, name)))
