"""The outline of a big sample that has no rows: the small one's columns, with the published terms.

It only lets the design be built in the usual way. The centre and precision are in information.py.
"""

from collections import Counter
from dataclasses import replace

import numpy as np

from ...columns.labels import GAP, key_of, label
from ...columns.names import OPPOSITES
from ...columns.schema import Request
from ...columns.table import Table
from ...columns.terms import Factor, Feature, Terms
from ...summaries.contents import Contents
from ...summaries.moments import Moments
from ...summaries.stream import stream
from .matching import Match, Part


def outline(small: Table, terms: Terms, matches: list[Match]) -> tuple[Contents, list[Feature]]:
    """Also gives each match as a feature.

    What the published model has must stay in the design, even if it is constant in these rows.
    """
    request = Request(terms, small.name, small.source.decimal)
    own = stream(small.source, request, {}, maximised=False).contents
    levels = {name: dict(keys) for name, keys in own.sums.levels.items()}

    def factor(part: Part) -> Factor:
        if part.level is None:
            return part.column, None
        known = levels[part.column]
        shown = {label(spellings): key for key, spellings in known.items()}
        key = shown.get(part.level) or key_of(part.level, own.readings[part.column].spelling)
        known.setdefault(key, Counter({part.level: 1}))
        return part.column, key

    features = [tuple(map(factor, match)) for match in matches]
    for column, known in levels.items():
        only = label(*known.values()) if len(known) == 1 else ""
        other = OPPOSITES.get(only.lower())
        if other and only.lower() not in ("f", "0", "1"):  # those are often no answers at all
            cased = other.upper() if only.isupper() else other.title() if only.istitle() else other
            factor(Part(column, cased))
    gappy = [name for name in terms.modelled if ((name, GAP),) in own.sums.moments.features]
    every = own.terms.features({name: sorted(keys) for name, keys in levels.items()}, gappy)
    moments = _varying(own.sums.moments.select([*every, terms.outcome]), features)
    sums = replace(own.sums, moments=moments, levels=levels)
    kept = [replace(note, sample="small") for note in own.notes if note.kind == "event"]
    return replace(own, sums=sums, notes=tuple(kept)), features


def columns_of(feature: Feature) -> list[str]:
    return sorted(name for name, _ in feature)


def _varying(moments: Moments, published: list[Feature]) -> Moments:
    """Adds one row's worth of its own variation to each feature of the published columns."""
    groups = [columns_of(feature) for feature in published]
    stated = np.array([columns_of(feature) in groups for feature in moments.features])
    flat = stated & (moments.spread == 0)
    spread = np.where(flat, np.maximum(np.abs(moments.mean), 1), moments.spread)
    extra = np.diag(spread * np.sqrt(moments.weight / moments.rows))[stated]
    two_valued = flat & np.isin(moments.mean, (0, 1))
    return replace(
        moments,
        factor=np.vstack([moments.factor, extra]),
        low=np.where(two_valued, 0, moments.low),
        high=np.where(two_valued, 1, moments.high),
    )
