"""From one table to its groups' sums in working units, and their solution."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy import linalg

from ..arrays import Array, triangle
from ..columns.design import Design
from ..columns.labels import in_order, label
from ..columns.matching import Expected
from ..columns.rows import Dropped, check_enough
from ..columns.schema import Request
from ..columns.terms import Feature, Terms
from ..errors import InputError, quote
from ..files.source import Source
from ..notes import Note, gravest_first, info, warning
from ..summaries.contents import Contents
from ..summaries.designing import candidate_features, choose_design, in_design
from ..summaries.moments import Moments
from ..summaries.stream import Progress, stream
from ..summaries.suspects import outliers_in_one_table
from .inference import Folds, far_groups
from .solver import GroupSolution, solve_groups
from .sums import GroupSums


@dataclass(frozen=True, eq=False)
class GroupModel:
    design: Design
    group: Expected
    keys: list[str]
    names: list[str]
    sizes: Array
    folds: Folds
    to_design: Array  # turns the solver's coefficients into the design's
    solution: GroupSolution
    notes: list[Note]

    @property
    def index(self) -> "pd.Index[str]":
        return pd.Index(self.names, name=self.design.terms.group)

    def raw(self, coef: Array) -> Array:
        return self.design.raw(coef @ self.to_design.T)

    def in_units(self, level: Array) -> Array:
        """A level, or an adjusted mean, in the response's units."""
        return level * self.to_design[0, 0] + self.design.centre[-1]


def solve_table(table: object, terms: Terms, progress: Progress | None) -> GroupModel:
    contents, sums, design, notes = _read(table, terms, progress)
    used = {name for feature in design.features for name, _ in feature}
    if idle := [n for n in contents.terms.modelled[1:] if n in contents.costly and n not in used]:
        kept = [name for name in contents.terms.modelled[1:] if name not in idle]
        said = [*notes, *(note for note in contents.notes if note.kind == "left_out")]
        contents, sums, design, notes = _read(table, contents.terms.limited_to(kept), progress)
        notes = [*said, *notes]
    terms, levels = contents.terms, contents.sums.levels[sums.column]
    keys = in_order(levels)
    names = [label(levels[key]) for key in keys]
    features = candidate_features(terms, design.levels, contents.sums.moments)
    folds, to_design = _in_working_units(sums, keys, design, features, contents)
    whole, rows = folds.effective()
    solution = solve_groups(whole, rows)
    notes = [*contents.notes, *outliers_in_one_table(contents), *notes]
    notes += [warning("far_group", name=names[at]) for at in far_groups(whole, solution)[:10]]
    if terms.weights:
        notes.append(info("group_weights", terms.weights))
    if terms.response in terms.logs:
        notes.append(info("logged"))
    sizes = np.array([levels[key].total() for key in keys])
    group = Expected(contents.readings[sums.column], levels)
    notes = gravest_first(replace(note, sample="table") for note in notes)
    return GroupModel(design, group, keys, names, sizes, folds, to_design, solution, notes)


def _read(
    table: object, terms: Terms, progress: Progress | None
) -> tuple[Contents, GroupSums, Design, list[Note]]:
    request = Request(terms, "the table", None)
    if isinstance(table, Source):
        request = Request(terms, table.name, table.decimal)
    streamed = stream(table, request, {"groups": GroupSums.collect}, progress)
    contents, sums = streamed.contents, streamed.collected["groups"]
    terms, moments = contents.terms, contents.sums.moments
    check_enough(contents.rows, request.where, Dropped())
    _check_groups(sums, contents)
    levels = {name: keys for name, keys in contents.sums.levels.items() if name in terms.modelled}
    candidates = moments.select(candidate_features(terms, levels, moments))
    design, notes = choose_design(terms, levels, [contents.readings], candidates)
    if contents.rows < design.d + 2:
        raise InputError(
            f"{contents.rows} rows are too few for {design.d} coefficients. Choose fewer "
            "predictors."
        )
    return contents, sums, design, notes


def _check_groups(sums: GroupSums, contents: Contents) -> None:
    column, terms = quote(sums.column), contents.terms
    if sums.column in terms.modelled:
        raise InputError(
            f"{column} is the group, so it cannot also be a predictor. Remove it there."
        )
    if len(sums.keys) == 1:
        raise InputError(
            f"{column} has one value only, so there is no other group to borrow from. Choose "
            "another column."
        )
    if len(sums.keys) == contents.rows:
        raise InputError(
            f"{column} has a different value in each row, so its groups cannot be told from noise. "
            "Choose a column whose values repeat."
        )
    if not np.ptp(contents.sums.moments.range_of(terms.response)):
        raise InputError(
            f"The response {quote(terms.response)} is constant in {contents.source}, so there is "
            "nothing to fit. Choose another response."
        )


def _in_working_units(
    sums: GroupSums, keys: list[str], design: Design, features: list[Feature], contents: Contents
) -> tuple[Folds, Array]:
    """The groups' mean X'X becomes the identity. Also gives the way back to the design's units."""
    size, moments = len(sums.features), contents.sums.moments
    # Moments whose factor is the identity, once put in the design, spell out that linear map.
    basis = Moments(sums.features, 1, 1.0, sums.shift, np.eye(size), sums.shift, sums.shift)
    mapped, scale = in_design(basis, design, features), np.append(design.scale, 1)
    change = np.pad(mapped.factor / scale, ((1, 0), (1, 0)))
    change[0] = np.append(1, (mapped.mean - design.centre) / scale)

    to_mean_one, unit = moments.rows / moments.weight, moments.rows / len(keys)
    spread = in_design(moments.reweighted(to_mean_one / len(keys)), design, features).factor / scale
    to_design = np.eye(design.d) / np.sqrt(unit)
    if design.features:
        to_design[1:, 1:] = np.linalg.inv(triangle(spread[:, :-1]))
    change = change @ linalg.block_diag(to_design, 1)
    place = {key: at for at, key in enumerate(sums.keys)}
    order = [place[key] for key in keys]
    products = to_mean_one * (change.T @ sums.products[order] @ change)
    return Folds(products, to_mean_one**2 * sums.squared_weights[order], unit), to_design
