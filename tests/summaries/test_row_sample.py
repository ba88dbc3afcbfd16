"""The rows that are kept for diagnosis."""

import functools
import operator

import numpy as np
import pytest

from core.summaries.row_sample import RowSample


def test_every_chunk_has_its_share_of_the_sampled_rows():
    chunks = [RowSample({"chunk": np.full(1000, place)}, 5000) for place in range(5)]
    sampled = functools.reduce(operator.add, chunks).values["chunk"]
    assert np.bincount(sampled) == pytest.approx([200] * 5, abs=3)
