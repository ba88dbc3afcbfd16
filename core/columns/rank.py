"""Which candidate features have something of their own to add."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from scipy import linalg

from ..arrays import Array

# Each is the share of a column's length that earlier columns must leave unexplained.
COLLINEAR = 1e-8
UNSTABLE = 1e-4
ROUNDED_SHARES = 0.02
# These are shares of its size, as rounding errors scale with that and not with its spread.
FLOAT32 = 3e-7
CONSTANT = 1e-14
PART = 1e-6  # the least share of a collinear column that names another as its source


@dataclass
class Sorted:
    """Places among the candidates."""

    kept: list[int] = field(default_factory=list)
    constant: list[int] = field(default_factory=list)
    collinear: dict[int, list[int]] = field(default_factory=dict)  # with those that each is made of
    rounded: list[int] = field(default_factory=list)  # collinear but for rounding
    unstable: list[int] = field(default_factory=list)  # kept, though nearly collinear


def sort_features(
    columns: Array, sizes: Array, plain: Sequence[bool], single: Sequence[bool]
) -> Sorted:
    """`columns` has the candidates' inner products, and `sizes` each one's length about zero.

    `plain` flags a numeric column that stands alone, and `single` one stored as float32.
    """
    length = np.linalg.norm(columns, axis=0)
    found = Sorted()
    basis, upper = np.empty((len(columns), 0)), np.zeros((len(length), len(length)))
    for index in range(len(length)):
        if length[index] <= CONSTANT * sizes[index]:
            found.constant.append(index)
            continue
        own, loads = columns[:, index] / length[index], np.zeros(basis.shape[1])
        for _ in range(2):  # the second round removes the first one's rounding error
            step = basis.T @ own
            own, loads = own - basis @ step, loads + step
        share, rank = float(np.linalg.norm(own)), len(found.kept)
        if share < COLLINEAR:
            parts = linalg.solve_triangular(upper[:rank, :rank], loads)
            found.collinear[index] = [at for at, part in zip(found.kept, parts) if abs(part) > PART]
            continue
        if share < ROUNDED_SHARES and plain[index]:
            kept = found.kept
            coef = (
                linalg.solve_triangular(upper[:rank, :rank], loads) * length[index] / length[kept]
            )
            noise = np.abs(coef) @ (sizes * single)[kept] + sizes[index] * single[index]
            if _is_sum(coef, np.abs(coef) * length[kept] / length[index]) or (
                share * length[index] < FLOAT32 * noise
            ):
                found.rounded.append(index)
                continue
            if share < UNSTABLE:
                found.unstable.append(index)
        basis = np.column_stack([basis, own / share])
        upper[:rank, rank], upper[rank, rank] = loads, share
        found.kept.append(index)
    return found


def _is_sum(coef: Array, influence: Array) -> bool:
    """Whether the column is a constant less some others, as the last of several shares is."""
    matter = influence > 0.05
    return bool(matter.any() and (np.abs(coef[matter] + 1) < 0.03).all())
