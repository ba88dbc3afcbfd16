"""Summarizing a Dask DataFrame as a tree reduction, on whatever scheduler the user has set up."""

import functools
import operator
from collections.abc import Callable
from typing import Any

import pandas as pd

from ..files.cells import Chunk
from ..files.typed import Choose, frame_chunk

FAN_IN = 8


def is_dask(table: object) -> bool:
    return hasattr(table, "__dask_graph__") and hasattr(table, "npartitions")


def _partition(frame: pd.DataFrame, columns: list[Any], reduce: Callable[[Chunk], Any]) -> Any:
    """A partition that lacks a column has gaps there."""
    return reduce(frame_chunk(frame.reindex(columns=columns)))


def _merge(*parts: Any) -> Any:
    return functools.reduce(operator.add, parts)


def sum_on_cluster(table: Any, choose: Choose, reduce: Callable[[Chunk], Any]) -> Any:
    """The sum of what `reduce` makes of each partition."""
    chosen = choose([str(name) for name in table.columns])
    columns = [name for name in table.columns if str(name) in chosen]
    try:  # Dask hands the choice down to its reader, so the other columns are never read
        return _sum(table[columns], columns, reduce)
    except KeyError:  # some partition lacks one of them
        return _sum(table, columns, reduce)


def _sum(table: Any, columns: list[Any], reduce: Callable[[Chunk], Any]) -> Any:
    from dask.delayed import delayed

    opaque = delayed(reduce, traverse=False)  # Dask would otherwise take the dataclass apart
    layer = [delayed(_partition)(partition, columns, opaque) for partition in table.to_delayed()]
    while len(layer) > 1:
        starts = range(0, len(layer), FAN_IN)
        layer = [delayed(_merge)(*layer[start : start + FAN_IN]) for start in starts]
    return layer[0].compute()
