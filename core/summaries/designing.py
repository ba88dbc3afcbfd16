"""From the moments of every candidate feature to the design that a fit uses."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from ..arrays import Array
from ..columns.design import Design, candidates, feature_name
from ..columns.labels import GAP, Spellings
from ..columns.matching import Expected
from ..columns.rank import sort_features
from ..columns.reading import Reading
from ..columns.terms import Feature, Terms
from ..errors import InputError
from ..notes import Note, info, warning
from .moments import Moments

ROUNDING = 1e-12  # relative


def candidate_features(
    terms: Terms, levels: Mapping[str, Spellings], moments: Moments, also_gappy: Sequence[str] = ()
) -> list[Feature]:
    """The response is the last."""
    gappy = [name for name in terms.modelled if ((name, GAP),) in moments.features]
    return [*candidates(terms, levels, {*gappy, *also_gappy}, terms.intercept), terms.outcome]


def choose_design(
    terms: Terms,
    levels: Mapping[str, Spellings],
    readings: Sequence[Mapping[str, Reading]],
    moments: Moments,
) -> tuple[Design, list[Note]]:
    """`moments` are of the candidates, over all rows. `readings` has the big sample's first."""
    numeric = [name for name in terms.modelled[1:] if name not in levels]
    fills = _means(moments, numeric) if terms.keep_gaps else {}
    columns = {}
    for name in terms.modelled[1:]:
        if name in levels:
            columns[name] = Expected(readings[0][name], levels[name])
        else:
            columns[name] = _expected(terms, name, readings[0][name], readings[-1][name], moments)
    design, notes = _design(terms, columns, fills, moments.filled(fills))
    if gappy := [name for name in terms.modelled if ((name, GAP),) in moments.features]:
        notes.append(info("gaps_kept", names=gappy))
    return design, notes


def in_design(moments: Moments, design: Design, features: Sequence[Feature]) -> Moments:
    """Of the design's own features and the response, given the candidates."""
    filled = moments.select(features).filled(design.fills)
    return filled.select([*design.features, design.terms.outcome])


def to_working(
    summed: tuple[Feature, ...], shift: Array, design: Design, features: Sequence[Feature]
) -> Array:
    """The matrix that turns a row [1, summed − shift] into its [X y] in working units.

    `features` are the design's candidates.
    """
    # Moments whose factor is the identity, once put in the design, spell out that linear map.
    identity = Moments(summed, 1, 1.0, shift, np.eye(len(summed)), shift, shift)
    mapped = in_design(identity, design, features)
    change = np.vstack([mapped.mean - design.centre, mapped.factor]) / np.append(design.scale, 1)
    return np.column_stack([np.eye(len(change))[0], change]) if design.intercept else change


def _means(moments: Moments, columns: list[str]) -> dict[str, float]:
    """Of the values that are there. In `moments`, a gap still counts as 0."""
    means = {}
    for name in columns:
        mean, gaps = moments.select([((name, None),), ((name, GAP),)]).mean
        means[name] = float(mean / (1 - gaps)) if gaps < 1 else 0.0
    return means


def _expected(terms: Terms, name: str, big: Reading, small: Reading, both: Moments) -> Expected:
    reading = replace(big, unit=big.unit or small.unit, single=big.single or small.single)
    if not big.symbol and small.symbol != "%":
        reading = replace(reading, symbol=small.symbol)
    ends = both.range_of(name)
    low, high = (np.exp(ends) if name in terms.logs else ends).tolist()
    return Expected(
        replace(reading, notes=big.notes + small.notes), None, low, high, _is_two_valued(name, both)
    )


def _is_two_valued(name: str, moments: Moments) -> bool:
    """Only then is the mean of (x − low)(high − x) zero. In `moments`, a gap counts as 0."""
    (low, high), own = moments.range_of(name), moments.select([((name, None),), ((name, GAP),)])
    mean, gaps = own.mean
    between = (mean - low) * (high - mean) - own.spread[0] ** 2 + gaps * low * high
    return bool(low < high and abs(between) < ROUNDING * (high - low) ** 2)


def _design(
    terms: Terms, columns: dict[str, Expected], fills: dict[str, float], both: Moments
) -> tuple[Design, list[Note]]:
    """`both` holds the candidate features of both samples, and last the response."""
    intercept, features, root = terms.intercept, both.features[:-1], np.sqrt(both.weight)
    levels = {name: how.levels for name, how in columns.items() if how.levels is not None}
    centre = both.mean * intercept
    centre[-1] = terms.family.centre(centre[-1])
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
            (warning, "rounded_collinear", named(found.rounded)),
            (warning, "near_collinear", named(found.unstable)),
        )
        if names
    ]
    by_sources: dict[tuple[str, ...], list[int]] = {}
    for place, sources in found.collinear.items():
        whole = (" × ".join(terms.shown(name) for name, _ in features[at]) for at in sources)
        by_sources.setdefault(tuple(dict.fromkeys(whole)), []).append(place)
    notes += [info("collinear", names=named(at), sources=list(of)) for of, at in by_sources.items()]
    if not found.kept and not intercept:
        raise InputError("With no intercept, the model needs a predictor. Add one, or keep it.")
    kept = [features[place] for place in found.kept]
    scale = np.linalg.norm(stack[:, found.kept], axis=0) / root
    aliased = _aliased(features, found.collinear, levels)
    if aliased:
        notes.append(warning("aliased", names=list(dict.fromkeys(f[0][0] for f in aliased))))
    centre = centre[[*found.kept, -1]]
    return Design(terms, columns, fills, intercept, kept, centre, scale, aliased), notes


def _aliased(
    features: Sequence[Feature], collinear: dict[int, list[int]], levels: Mapping[str, Spellings]
) -> tuple[Feature, ...]:
    """Where one of several categories gave way to another column, that choice was arbitrary."""
    found: list[Feature] = []
    for place, sources in collinear.items():
        (name, key), *others = features[place]
        own = [features[at] for at in sources]
        theirs = [f for f in own if len(f) == 1 and f[0][0] != name and f[0][1] != GAP]
        rest = [f for at, f in enumerate(features) if f[0][0] == name and at not in collinear]
        if not others and name in levels and key != GAP and theirs and rest:
            found += [*theirs, *(f for f in own if f[0][0] == name)]
    return tuple(dict.fromkeys(found))


def _is_plain(feature: Feature) -> bool:
    return len(feature) == 1 and feature[0][1] is None
