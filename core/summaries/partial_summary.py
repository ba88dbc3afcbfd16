"""The summary of a run of chunks under one plan. Pieces of consecutive runs add up."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

from ..columns.rows import BadCell, Dropped, Rows, Spellings, column_values, complete_rows
from ..columns.schema import Plan
from ..columns.table import add_tallies
from ..columns.tally import Tally
from ..columns.terms import Terms, expand
from ..errors import InputError
from ..files.cells import Chunk
from .moments import Moments
from .summary import merge_spellings

MATRIX_CELLS = 5_000_000
Watcher = Callable[[Terms, Rows], object]


@dataclass(frozen=True)
class Piece:
    """Trouble is carried, not raised: it may vanish under the plan for the whole file."""

    size: int
    tallies: dict[str, Tally]
    moments: Moments | None = None
    levels: dict[str, Spellings] = field(default_factory=dict)
    dropped: Dropped = field(default_factory=Dropped)
    trouble: InputError | None = None

    def __add__(self, later: "Piece") -> "Piece":
        counted = Piece(self.size + later.size, add_tallies(self.tallies, later.tallies))
        trouble = later.trouble
        if isinstance(trouble, BadCell):
            trouble = BadCell(trouble.row + self.size, trouble.message)
        if self.moments is None or later.moments is None:
            return replace(counted, trouble=self.trouble or trouble)
        return replace(
            counted,
            moments=self.moments + later.moments,
            levels=merge_spellings(self.levels, later.levels),
            dropped=self.dropped.followed_by(later.dropped, self.size),
        )


def count_only(chunk: Chunk) -> Piece:
    size = len(next(iter(chunk.values()), ()))
    return Piece(size, {name: cells.tally for name, cells in chunk.items()})


def reduce_chunk(chunk: Chunk, plan: Plan, where: str, watch: Watcher | None = None) -> Piece:
    piece, terms = count_only(chunk), plan.terms
    if any(
        how.kind != "number" and piece.tallies[n].keys is None for n, how in plan.readings.items()
    ):
        return piece  # too many categories, which the check of the final plan reports
    try:
        values = {name: column_values(chunk[name], how) for name, how in plan.readings.items()}
        rows = complete_rows(chunk, values, terms, where, piece.size)
        levels = rows.spellings()
        keys = {name: sorted(found) for name, found in levels.items()}
        terms.check_size(keys)
    except InputError as trouble:
        return replace(piece, trouble=trouble)
    if watch:
        watch(terms, rows)
    features = [*terms.features(keys), ((terms.response, None),)]
    step = max(MATRIX_CELLS // len(features), 1)
    parts = []
    for start in range(0, max(len(rows), 1), step):
        some = slice(start, start + step)
        size = min(step, len(rows) - start)
        matrix = expand({name: held[some] for name, held in rows.values.items()}, features, size)
        weights = None if rows.weights is None else rows.weights[some]
        parts.append(Moments.of(features, matrix, weights))
    return replace(piece, moments=sum(parts[1:], parts[0]), levels=levels, dropped=rows.dropped)
