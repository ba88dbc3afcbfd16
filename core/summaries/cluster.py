"""Summarizing a Dask DataFrame as a tree reduction, on whatever scheduler the user has set up."""

import functools
import operator
from dataclasses import replace
from typing import Any

import pandas as pd

from ..columns.schema import Request, Schema
from ..files.typed import frame_chunk
from .partial_summary import PartialSummary, Reducer

FAN_IN = 8


def is_dask(table: object) -> bool:
    return hasattr(table, "__dask_graph__") and hasattr(table, "npartitions")


def _partition(frame: pd.DataFrame, columns: list[Any], reduce: Reducer) -> PartialSummary:
    """A partition that lacks a column has gaps there."""
    return reduce(frame_chunk(frame.reindex(columns=columns)))


def _merge(*parts: PartialSummary) -> PartialSummary:
    merged: PartialSummary = functools.reduce(operator.add, parts)
    return merged


def run_on_cluster(
    table: Any, request: Request, reduce: Reducer
) -> tuple[Schema | None, PartialSummary]:
    from dask.delayed import delayed

    chosen = request.choose([str(name) for name in table.columns])
    columns = [name for name in table.columns if str(name) in chosen]
    partitions, merge = table.to_delayed(), delayed(_merge)

    def reduced(some: list[Any], reducer: Reducer) -> list[Any]:
        opaque = delayed(reducer, traverse=False)  # Dask would otherwise take the dataclass apart
        return [delayed(_partition)(partition, columns, opaque) for partition in some]

    if reduce.schema is None:
        first = reduced(partitions[:1], reduce)[0].compute()
        reduce = replace(reduce, schema=request.first_schema(first.tallies, ","))
    layer = reduced(partitions, reduce)
    while len(layer) > 1:
        layer = [merge(*layer[start : start + FAN_IN]) for start in range(0, len(layer), FAN_IN)]
    return reduce.schema, layer[0].compute()
