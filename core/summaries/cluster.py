"""Summarizing a Dask DataFrame as a tree reduction, on whatever scheduler the user has set up."""

import functools
import operator
from typing import Any

import pandas as pd

from ..columns.schema import Plan, Request
from ..files.source import frame_chunk
from .partial_summary import Piece, count_only, reduce_chunk

FAN_IN = 8


def is_dask(table: object) -> bool:
    return hasattr(table, "__dask_graph__") and hasattr(table, "npartitions")


def _partition(frame: pd.DataFrame, plan: Plan | None, where: str) -> Piece:
    chunk = frame_chunk(frame, where)
    return reduce_chunk(chunk, plan, where) if plan else count_only(chunk)


def _merge(*pieces: Piece) -> Piece:
    merged: Piece = functools.reduce(operator.add, pieces)
    return merged


def run_on_cluster(table: Any, request: Request, plan: Plan | None) -> tuple[Plan | None, Piece]:
    from dask.delayed import delayed

    partitions = table.to_delayed()
    reduce_one, merge = delayed(_partition), delayed(_merge)
    if plan is None:
        first = reduce_one(partitions[0], None, request.where).compute()
        plan = request.first_plan(first.tallies, ",")
    opaque = delayed(plan, traverse=False)  # Dask would otherwise take the dataclass apart
    layer = [reduce_one(partition, opaque, request.where) for partition in partitions]
    while len(layer) > 1:
        layer = [merge(*layer[start : start + FAN_IN]) for start in range(0, len(layer), FAN_IN)]
    return plan, layer[0].compute()
