"""Both samples in working units. Once this is built, neither is read again."""

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Array, triangle
from ..columns.design import Design, candidates, feature_name
from ..columns.labels import GAP, merge_spellings
from ..columns.matching import Expected
from ..columns.rank import sort_features
from ..columns.terms import Feature, log_exposure
from ..errors import InputError
from ..notes import Note, info, warning
from ..solvers.joint_basis import BigSample
from ..solvers.problem import Problem
from ..summaries.contents import Contents
from ..summaries.moments import Moments
from .align import Pair


@dataclass(frozen=True, eq=False)
class Samples:
    pair: Pair
    design: Design
    problem: Problem
    moments: tuple[Moments, Moments]  # of each sample, in the data's units
    notes: list[Note]

    @property
    def small_rows(self) -> Array:
        return np.flatnonzero(self.pair.small.kept)

    @property
    def big_rows(self) -> tuple[Array, Array]:
        """Rows spread over the big sample, in working units. A saved summary has none."""
        design, sample = self.design, self.pair.row_sample
        if sample is None:
            return self.problem.x[:0], self.problem.y[:0]
        y = np.asarray(sample.values[design.terms.response]) - design.centre[-1]
        return design.matrix(sample.values, len(y)), y


def in_working_units(pair: Pair) -> Samples:
    terms, rows, sums = pair.terms, pair.small, pair.big.sums
    intercept = terms.intercept
    own = {name: keys for name, keys in sums.levels.items() if name in terms.modelled}
    levels = merge_spellings(own, rows.spellings())
    numeric = [name for name in terms.predictors or () if name not in levels]
    gappy = [
        name for name in numeric if name in rows.gappy or ((name, GAP),) in sums.moments.features
    ]
    features = [*candidates(terms, levels, gappy, intercept), terms.outcome]
    n = len(rows)
    weights = np.ones(n) if rows.weights is None else rows.weights / rows.weights.mean()
    mine = Moments.of_values(rows.values, features, rows.gappy, weights)
    theirs = sums.moments.select(features).with_mean_weight_one()
    fills = _means(mine + theirs, numeric) if terms.keep_gaps else {}
    mine, theirs = mine.filled(fills), theirs.filled(fills)
    both = mine + theirs

    columns = {name: _expected(pair, name, both) for name in numeric}
    columns |= {name: Expected(pair.big.readings[name], levels[name]) for name in levels}
    design, notes = _design(
        pair, {n: columns[n] for n in terms.modelled[1:]}, fills, both, intercept
    )
    if with_gaps := [n for n in terms.modelled if n in gappy or GAP in levels.get(n, ())]:
        notes.append(info("gaps_kept", names=with_gaps))

    kept = [*design.features, terms.outcome]
    mine, theirs = mine.select(kept), theirs.select(kept)
    x, y = design.matrix(rows.values, n), rows.values[terms.response] - design.centre[-1]
    big, tie_break = _big_sample(pair.big, design, features), _tie_break(design, mine + theirs)
    offset = np.asarray(log_exposure(terms, rows.values)) if terms.exposure else None
    problem = Problem(x, y, weights, big, intercept, design.to_raw, tie_break, terms.family, offset)
    return Samples(pair, design, problem, (mine, theirs), notes)


def _big_sample(big: Contents, design: Design, features: list[Feature]) -> BigSample:
    """Of a yes/no or count response, the working moments stand in for the data's."""
    sums, source = big.sums, big.working or big.sums
    to_mean_one = big.rows / sums.moments.weight

    def factor(moments: Moments, by: float) -> Array:
        filled = moments.reweighted(by).select(features).filled(design.fills)
        return working_factor(filled.select([*design.features, features[-1]]), design)

    found = BigSample(triangle(factor(source.moments, to_mean_one)), big.rows)
    unevenness = sums.squared.weight * to_mean_one**2 / big.rows if sums.squared else 1.0
    if source.squared is None or unevenness < 1 + 1e-9:
        return found
    squared = factor(source.squared, to_mean_one**2)[:, :-1]
    return replace(found, squared_factor=squared, mean_square_weight=unevenness)


def working_factor(moments: Moments, design: Design) -> Array:
    """F with F'F = [X Y]'W[X Y] in working units, from moments of the design's features."""
    root = np.sqrt(moments.weight)
    stack = np.vstack([root * (moments.mean - design.centre), moments.factor])
    stack /= np.append(design.scale, 1)
    if design.intercept:
        return np.column_stack([root * np.eye(len(stack))[0], stack])
    return stack


def _means(moments: Moments, columns: list[str]) -> dict[str, float]:
    """Of the values that are there. In `moments`, a gap still counts as 0."""
    means = {}
    for name in columns:
        mean, gaps = moments.select([((name, None),), ((name, GAP),)]).mean
        means[name] = float(mean / max(1 - gaps, 1e-12))
    return means


def _expected(pair: Pair, name: str, both: Moments) -> Expected:
    big, small = pair.big.readings[name], pair.small_readings[name]
    reading = replace(big, unit=big.unit or small.unit, single=big.single or small.single)
    if not big.symbol and small.symbol != "%":
        reading = replace(reading, symbol=small.symbol)
    ends = both.range_of(name)
    low, high = (np.exp(ends) if name in pair.terms.logs else ends).tolist()
    return Expected(replace(reading, notes=big.notes + small.notes), None, low, high)


def _design(
    pair: Pair,
    columns: dict[str, Expected],
    fills: dict[str, float],
    both: Moments,
    intercept: bool,
) -> tuple[Design, list[Note]]:
    """`both` holds the candidate features of both samples, and last the response."""
    terms, features, root = pair.terms, both.features[:-1], np.sqrt(both.weight)
    levels = {name: how.levels for name, how in columns.items() if how.levels is not None}
    centre = both.mean * intercept
    centre[-1] *= terms.family.linear
    stack = np.vstack([both.factor, root * (both.mean - centre)])[:, :-1]
    plain = [_is_plain(feature) for feature in features]
    found = sort_features(
        stack,
        root * np.hypot(both.mean, both.spread)[:-1],
        plain,
        [alone and columns[f[0][0]].reading.single for f, alone in zip(features, plain)],
    )

    def named(places: list[int]) -> list[str]:
        return [feature_name(features[place], terms, levels) for place in places]

    one_level = [name for name, keys in levels.items() if len(keys) == 1 and intercept]
    notes = [
        make(kind, names=names)
        for make, kind, names in (
            (info, "constant", named(found.constant) + one_level),
            (info, "collinear", named(found.collinear)),
            (warning, "rounded_collinear", named(found.rounded)),
            (warning, "near_collinear", named(found.unstable)),
        )
        if names
    ]
    if not found.kept and not intercept:
        raise InputError("With no intercept, the model needs a predictor. Add one, or keep it.")
    kept = [features[place] for place in found.kept]
    scale = np.linalg.norm(stack[:, found.kept], axis=0) / root
    return Design(terms, columns, fills, intercept, kept, centre[[*found.kept, -1]], scale), notes


def _is_plain(feature: Feature) -> bool:
    return len(feature) == 1 and feature[0][1] is None


def _tie_break(design: Design, both: Moments) -> Array:
    """The variance of each term's effect over both samples, as a factor.

    It ignores the level, the columns' units, and which category is the baseline.
    """
    factor = both.factor[:, :-1] / design.scale
    metric = np.zeros((design.d, design.d))
    groups: dict[tuple[str, ...], list[int]] = {}
    for index, feature in enumerate(design.features):
        groups.setdefault(tuple(name for name, _ in feature), []).append(index)
    for group in groups.values():
        block, at = triangle(factor[:, group]), np.array(group) + design.intercept
        metric[np.ix_(at[: len(block)], at)] = block
    return metric
