"""Choosing a first model's predictors: what is usable, and then what explains most for its size."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...arrays import Array, evenly
from ...columns.labels import GAP, Labels
from ...columns.reading import Column
from ...columns.rows import TOLERABLE_LOSS
from ...errors import quote
from ...families import Family
from ...notes import Note, info
from ...solvers.separation import runaway

NEAR_EMPTY = 0.5
NEAR_COPY, MOST = 0.98, 0.9  # of the response's variance, explained by one column
DEPENDENT = 1e-9
_WEIGHTS = re.compile(r"(?i)((sampl\w*|survey|person|final|design|p)[\W_]?)?(weight|wgt|wt)\d*")
ROWS_EACH, PLENTY = 5, 25  # rows of the small sample for each coefficient: the fewest, and plenty
MOST_COEFFICIENTS = 40
MOST_BANDS, FEWEST_IN_BAND = 12, 10


@dataclass(frozen=True, eq=False)
class Candidate:
    name: str
    values: Column  # in the sample on which columns are ranked
    small_gaps: Array  # among the small sample's answered rows
    big_gaps: Array
    levels: int  # over both samples; 0 for numbers
    asked: bool = False  # its effect is wanted, so it is in the model whatever it adds

    @property
    def size(self) -> int:
        return max(self.levels - 1, 1)


def select(candidates: list[Candidate], response: Array, n: int, family: Family) -> dict[str, Note]:
    """Why each column that is not chosen is out; and any doubt about one that is chosen."""
    room = min(max(n // ROWS_EACH, 3), MOST_COEFFICIENTS) - 1
    out, blocks, doubts = {}, dict[str, Array](), {}
    wanted: dict[str, Column] = {"the response": response}
    wanted |= {quote(c.name): c.values for c in candidates if c.asked}
    for candidate in candidates:
        name = candidate.name
        gaps = max(candidate.small_gaps.mean(), candidate.big_gaps.mean())
        if candidate.asked:  # a treatment may never vary in the big sample
            blocks |= {name: block} if (block := _block(candidate.values)).shape[1] else {}
        elif gaps > NEAR_EMPTY:
            out[name] = _because(name, "near_empty", share=float(gaps))
        elif candidate.size > max(room // 2, 3):
            out[name] = _because(name, "many_levels", levels=candidate.levels, size=n)
        elif not (block := _block(candidate.values)).shape[1]:
            out[name] = _because(name, "constant")
        elif (share := _explained(candidate.values, response)) > NEAR_COPY:
            out[name] = _because(name, "near_copy")
        elif cut := [whose for whose, own in wanted.items() if _is_band(candidate.values, own)]:
            out[name] = _because(name, "band", whose=cut[0])
        elif gaps > TOLERABLE_LOSS:
            out[name] = _because(name, "costs_rows")
        else:
            blocks[name] = block
            if share > MOST:
                doubts[name] = info("doubted", name, reason="explains_most", share=share)
            elif _WEIGHTS.fullmatch(name) and not candidate.levels:
                doubts[name] = info("doubted", name, reason="maybe_weights")
    while True:
        usable = [candidate for candidate in candidates if candidate.name in blocks]
        all_fit = sum(candidate.size for candidate in usable) <= room and _keeps_rows(usable)
        spare = {} if all_fit else _forward(usable, blocks, response, room, n)
        chosen = [candidate for candidate in usable if candidate.name not in spare]
        if follower := _following(chosen, blocks):
            out[follower] = _because(follower, "follows")
            del blocks[follower]
            continue
        culprit = _separating(chosen, blocks, response, family)
        if culprit is None or any(one.asked for one in chosen if one.name == culprit):
            return doubts | out | spare
        out[culprit] = _because(culprit, "separates")
        del blocks[culprit]


def _following(chosen: list[Candidate], blocks: dict[str, Array]) -> str | None:
    """A column that those before it partly fix, as a province fixes its population.

    The one that was asked for comes first, and then those with the most categories.
    """
    basis = np.empty((len(next(iter(blocks.values()), ())), 0))
    for candidate in sorted(chosen, key=lambda one: (not one.asked, -one.size)):
        block = blocks[candidate.name]
        axes, sizes, _ = np.linalg.svd(block - basis @ (basis.T @ block), full_matrices=False)
        if sizes.min() ** 2 < DEPENDENT and not candidate.asked:
            return candidate.name
        basis = np.hstack([basis, axes[:, sizes**2 >= DEPENDENT]])
    return None


def _separating(
    chosen: list[Candidate], blocks: dict[str, Array], response: Array, family: Family
) -> str | None:
    """The column that is most to blame, if the fit to the complete rows would not be finite."""
    if not family.discrete or not chosen:
        return None
    complete = ~np.logical_or.reduce([candidate.big_gaps for candidate in chosen])
    y = (response == response.max()).astype(float) if family.takes("event") else response
    if not complete.any() or not np.ptp(y[complete]) or family.impossible(y).any():
        return None
    x = np.hstack([blocks[candidate.name][complete] for candidate in chosen])
    speeds = runaway(x, y[complete], family)
    owners = [one.name for one in chosen for _ in range(blocks[one.name].shape[1])]
    return None if speeds is None else owners[speeds.argmax()]


def _because(name: str, reason: str, **facts: object) -> Note:
    return info("left_out", name, (), reason=reason, **facts)


def _block(values: Column) -> Array:
    """The column's centred features, each of length 1. A gap counts as the mean."""
    if isinstance(values, Labels):
        keys = sorted(values.spellings().keys() - {GAP})[1:]
        matrix = np.array([values.among({key}) for key in keys], dtype=float)
        matrix = matrix.reshape(len(keys), len(values)).T
    else:
        known = np.isfinite(values)
        if not known.any() or not np.ptp(values[known]):
            return np.empty((len(values), 0))
        matrix = np.where(known, values, values[known].mean())[:, None]
    matrix = matrix - matrix.mean(axis=0)
    return matrix / np.linalg.norm(matrix, axis=0)


def _explained(values: Column, response: Array) -> float:
    """The share of the response's variance. By rank as well, which finds its logarithm too."""
    if isinstance(values, Labels):
        groups = pd.Series(response).groupby(pd.factorize(np.array(values.keys))[0][values.codes])
        left = ((response - groups.transform("mean")) ** 2).sum()
        return float(1 - left / max(len(response) - groups.ngroups, 1) / (response.var() or 1))
    both = pd.DataFrame({"x": values, "y": response})[np.isfinite(values)]
    both = both.iloc[evenly(len(both), 2000)]
    if (both.nunique() < 2).any():
        return 0.0
    return float(max(np.corrcoef(own.T)[0, 1] ** 2 for own in (both, both.rank())))


def _is_band(values: Column, of: Column) -> bool:
    """Whether each of its few values holds a range of the other, as “low weight” does of weight."""
    if isinstance(of, Labels):
        return False
    keys = values
    if isinstance(values, Labels):
        keys = np.where(
            values.among({GAP}), np.nan, pd.factorize(np.array(values.keys))[0][values.codes]
        )
    ranges = pd.Series(of).groupby(np.asarray(keys)).agg(["min", "max", "count"]).sort_values("min")
    if not 2 <= len(ranges) <= MOST_BANDS or ranges["count"].nlargest(2).min() < FEWEST_IN_BAND:
        return False
    apart = (ranges["max"].to_numpy()[:-1] < ranges["min"].to_numpy()[1:]).all()
    return bool(apart and (ranges["min"] < ranges["max"]).any())


def _keeps_rows(chosen: list[Candidate]) -> bool:
    chosen = [candidate for candidate in chosen if not candidate.asked]
    if not chosen:
        return True
    small = np.logical_or.reduce([candidate.small_gaps for candidate in chosen])
    big = np.logical_or.reduce([candidate.big_gaps for candidate in chosen])
    return bool(max(small.mean(), big.mean()) <= TOLERABLE_LOSS)


def _forward(
    usable: list[Candidate], blocks: dict[str, Array], response: Array, room: int, n: int
) -> dict[str, Note]:
    """Add the column that explains most for each coefficient, while that is clear of noise.

    Where rows are plentiful, a column of few coefficients costs next to nothing, and stays in too.
    A trial's treatment often explains little, and is still what the reader looks for.
    """
    rows, centred = len(response), response - response.mean()
    matrix = np.column_stack([*blocks.values(), centred / (np.linalg.norm(centred) or 1)])
    products = matrix.T @ matrix  # of what the chosen columns leave unexplained
    ends = np.cumsum([block.shape[1] for block in blocks.values()])
    places = {name: slice(end - blocks[name].shape[1], end) for name, end in zip(blocks, ends)}
    chosen, waiting, out = list[Candidate](), list(usable), {}

    def solved(candidate: Candidate, against: Array) -> Array:
        at = places[candidate.name]
        own = products[at, at]
        return np.linalg.solve(own + 1e-6 * np.eye(len(own)), against[at])

    def gain(candidate: Candidate) -> float:
        with_response = products[:, -1]
        explained = with_response[places[candidate.name]] @ solved(candidate, with_response)
        return float(explained / candidate.size / max(products[-1, -1], 1e-12))

    while waiting:
        best = max(waiting, key=lambda candidate: (candidate.asked, gain(candidate)))
        waiting.remove(best)
        used = sum(candidate.size for candidate in [*chosen, best])
        cheap = best.size <= 3 and used <= min(n / PLENTY, MOST_COEFFICIENTS)
        little = chosen and gain(best) < max(4 / rows, 0.001) and not cheap
        if little and not best.asked:
            out[best.name] = _because(best.name, "adds_little")
        elif best.size > room and not best.asked:
            out[best.name] = _because(best.name, "no_room", size=n)
        elif not _keeps_rows([*chosen, best]):
            out[best.name] = _because(best.name, "costs_rows")
        else:
            chosen.append(best)
            room -= best.size
            products = products - products[:, places[best.name]] @ solved(best, products)
    return out
