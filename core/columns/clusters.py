"""A number for each row's cluster, which is the same in any chunk, file or format."""

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from ..arrays import Array
from ..files.cells import EXACT_FLOATS, Cells
from ..files.numbers import GAP_MARKS, flags

NO_CLUSTER = -1
KEY_BITS = 53  # so that any reader of JSON keeps a key's digits
_GAPS = pa.array(sorted(GAP_MARKS))
_WORD = r"(\p{Lu}?\p{Ll}+|\p{Lu}+|\d+)"
_WORDS = rf"^{_WORD}([ ,.'/-]+{_WORD})*$"


def cluster_keys(cells: Cells) -> Array:
    """`North` is `north`, and 007 is 7; but a key such as `a0Bx` keeps its case.

    Summaries store these numbers, so they must never change.
    """
    codes, texts = _distinct(cells)
    texts = pc.utf8_trim_whitespace(texts)
    lower = pc.utf8_lower(texts)
    gaps = flags(pc.is_in(lower, _GAPS)) | flags(pc.equal(texts, "NA"))
    texts = pc.if_else(pc.match_substring_regex(texts, _WORDS), lower, texts)
    texts = pc.replace_substring_regex(texts, r"^0*(\d+)(\.0)?$", r"\1")
    hashed = pd.util.hash_array(texts.to_numpy(zero_copy_only=False), categorize=False)
    return np.where(gaps, NO_CLUSTER, (hashed >> np.uint64(64 - KEY_BITS)).astype(np.int64))[codes]


def _distinct(cells: Cells) -> tuple[Array, pa.Array]:
    """As `Cells.distinct`, but quick on many whole numbers."""
    if cells.typed:
        codes, values = pd.factorize(cells.content, use_na_sentinel=False)
        if (np.isnan(values) | (np.abs(values) < EXACT_FLOATS) & (values == values.round())).all():
            whole = pa.array(values.astype(float), from_pandas=True).cast(pa.int64())
            return codes, whole.cast(pa.string()).fill_null("")
    return cells.distinct
