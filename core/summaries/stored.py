"""The file format of a summary. docs/files.md describes it; every version must keep opening."""

import json
import re
from collections import Counter
from dataclasses import replace
from typing import Any

import numpy as np

from ..columns.dates import DAY_FIRST, MONTH_FIRST
from ..columns.labels import GAP, Spellings, key_of
from ..columns.reading import Reading
from ..columns.terms import ROLES, Feature, Terms
from ..errors import InputError, quote
from ..files.source import Source
from ..notes import Note, Remarks, about, info, warning
from .cluster_sums import ClusterSums
from .contents import Contents
from .extremes import Extremes
from .likelihood import Working
from .moments import Moments
from .partial_summary import Sums

FORMAT = "dataenrich-summary"
# A summary is saved in the earliest version that can hold it.
LINEAR_VERSION, FAMILY_VERSION, VERSION = 2, 3, 4
LARGEST_FILE = 200_000_000
_READING = ("decimal", "unit", "symbol", "words", "spelling", "dates", "proved", "single")
_LATER_ROLES = ("frequency", "trials", "cluster")
_DAMAGE = (ValueError, LookupError, TypeError, AttributeError, OverflowError, RecursionError)


def is_summary(source: Source) -> bool:
    """Whether it is a JSON object that no other follows, as one would in JSON Lines."""
    if not re.match(rb'(\xef\xbb\xbf)?\s*\{\s*"', source.head(200)):
        return False
    return not re.search(rb'\}\s*\{\s*"[^"]*"\s*:', source.head(1_000_000))


def to_text(contents: Contents) -> str:
    terms, sums = contents.terms, contents.sums
    features = sums.moments.features
    stored = {
        "format": FORMAT,
        "version": LINEAR_VERSION,
        "response": terms.response,
        "predictors": terms.predictors,
        "weights": terms.weights,
        "logs": terms.logs,
        "products": terms.products,
        "gaps": "keep" if terms.keep_gaps else "drop",
        "missing": dict(terms.missing),
        "baseline": dict(terms.baseline),
        "columns": {name: _reading_to_json(how) for name, how in contents.readings.items()},
        "levels": sums.levels,
        "features": features,
        "rows": sums.moments.rows,
        "rows_read": contents.size,
        **_sums_to_json(sums.moments),
        "low": np.where(np.isfinite(sums.moments.low), sums.moments.low, 0).tolist(),
        "high": np.where(np.isfinite(sums.moments.high), sums.moments.high, 0).tolist(),
        "squared": sums.squared and _sums_to_json(sums.squared.select(features)),
        "extremes": {
            name: [[value, *seen] for value, seen in ends.found.items()]
            for name, ends in sums.extremes.items()
        },
        "notes": [note.to_json() for note in contents.notes],
    }
    later_roles = {role: terms.roles.get(role) for role in _LATER_ROLES}
    needs_latest = any(later_roles.values()) or any(map(_is_recent, contents.readings.values()))
    if contents.working or needs_latest:
        stored |= {
            "version": FAMILY_VERSION,
            "family": terms.family.name,
            "event": contents.readings[terms.response].event,
            "exposure": terms.exposure,
        }
    if needs_latest:
        clusters = contents.clusters and _clusters_to_json(contents.clusters, features)
        stored |= {"version": VERSION, **later_roles, "clusters": clusters}
    if working := contents.working:
        stored |= {
            "working": _sums_to_json(working.moments.select(features)),
            "working_squared": working.squared and _sums_to_json(working.squared.select(features)),
        }
    return json.dumps(stored, ensure_ascii=False, allow_nan=False) + "\n"


def _is_recent(reading: Reading) -> bool:
    """Whether version 3 has no word for how this column is read."""
    signs = reading.words and reading.spelling == "signs"
    return bool(reading.dates or reading.spelling in ("exact codes", "keys") or signs)


def _reading_to_json(reading: Reading) -> dict[str, Any]:
    usual = Reading(reading.kind)
    found = {name: getattr(reading, name) for name in _READING}
    unusual = {name: value for name, value in found.items() if value != getattr(usual, name)}
    return unusual | ({"forms": sorted(reading.forms)} if reading.forms else {})


def _sums_to_json(moments: Moments) -> dict[str, Any]:
    return {
        "weight": moments.weight,
        "mean": moments.mean.tolist(),
        "factor": moments.factor.tolist(),
    }


def _clusters_to_json(sums: ClusterSums, features: tuple[Feature, ...]) -> dict[str, Any]:
    known = dict(zip(sums.features, sums.shift))
    shift = np.array([known.get(feature, 0.0) for feature in features])
    return {
        "shift": shift.tolist(),
        "blocks": sums.blocks.tolist(),
        "products": sums.about(features, shift)[:, *np.triu_indices(len(features) + 1)].tolist(),
        "least_keys": sums.least_keys.tolist(),
    }


def load(source: Source) -> Contents:
    data = source.head(LARGEST_FILE)
    try:
        stored = json.loads(data)
        _expect(stored["format"] == FORMAT)
        if stored["version"] == 1:
            stored = _upgrade_1(stored)
        if stored["version"] == 2:
            stored |= {"version": 3, "family": "linear", "event": [], "exposure": None}
        if stored["version"] == 3:
            stored |= {"version": 4, **dict.fromkeys(_LATER_ROLES), "clusters": None}
        if stored["version"] == VERSION:
            return _contents(stored, source.name)
    except _DAMAGE:
        raise InputError(
            f"Cannot load {source.name}: it is not a summary, or it is damaged. "
            "Make one with “dataenrich summarize”, or give the table itself."
        ) from None
    raise InputError(
        f"The summary {source.name} has format version {quote(stored['version'])}, and this "
        f"release reads versions up to {VERSION}. Upgrade dataenrich."
    )


def _expect(condition: object) -> None:
    if not condition:
        raise ValueError


def _upgrade_1(stored: dict[str, Any]) -> dict[str, Any]:
    """Version 1 kept its notes as sentences, and nothing of the squared weights."""
    notes = []
    for text in map(str, stored["notes"]):
        guess = "” is ambiguous: " in text or "” mixes " in text
        kind = "stored_left_out" if text.startswith("Left out") else "stored"
        notes.append((warning if guess else info)(kind, text=text))
    if stored["weights"] is not None:
        notes.append(warning("old_weights"))
    return stored | {
        "version": 2,
        "gaps": "drop",
        "missing": {},
        "baseline": {},
        "columns": {},
        "rows_read": stored["rows"],
        "squared": None,
        "extremes": {},
        "notes": [note.to_json() for note in about("big", notes)],
    }


def _contents(stored: dict[str, Any], name: str) -> Contents:
    options = (*ROLES, "logs", "products", "gaps", "missing", "baseline", "family", "exposure")
    terms = Terms.of(
        stored["response"], list(stored["predictors"]), **{key: stored[key] for key in options}
    )
    levels = {
        column: {
            key: Counter({t: int(n) for t, n in spelled.items()}) for key, spelled in keys.items()
        }
        for column, keys in stored["levels"].items()
    }
    moments = _moments(stored)
    _check_features(terms, levels, moments.features)
    extremes = {
        column: Extremes({float(value): (int(size), int(row)) for value, size, row in sorted(ends)})
        for column, ends in stored["extremes"].items()
    }
    _expect(extremes.keys() <= set(terms.modelled))
    squared = stored["squared"] and _moments(stored | stored["squared"])
    notes = tuple(map(Note.from_json, stored["notes"]))
    _expect(all(Remarks(notes).each))  # fails on a note that cannot be worded
    _expect(all(note.severity in ("info", "warning", "serious") for note in notes))
    readings = {
        column: _reading(stored["columns"].get(column, {}), levels.get(column))
        for column in terms.measured
    }
    clusters = None if terms.cluster is None else _clusters(stored["clusters"], moments.features)
    sums = Sums(moments, squared or None, levels, extremes)
    event, working = tuple(map(str, stored["event"])), None
    _expect(len(event) == (2 if terms.family.takes("event") and not terms.trials else 0))
    _expect(bool(event) == (readings[terms.response].words == "event"))
    readings[terms.response] = replace(readings[terms.response], event=event)
    if terms.family.reweighted:
        squared = stored["working_squared"] and _moments(stored | stored["working_squared"])
        working = Working(_moments(stored | stored["working"]), squared or None, clusters)
    else:
        sums = replace(sums, clusters=clusters)
    return Contents(terms, readings, sums, int(stored["rows_read"]), (), notes, name, working)


def _reading(stored: dict[str, Any], levels: Spellings | None) -> Reading:
    reading = Reading("number" if levels is None else "category")
    known = {
        name: type(getattr(reading, name))(stored[name]) for name in _READING if name in stored
    }
    reading = replace(reading, **known, forms=frozenset(map(str, stored.get("forms", ()))))
    if reading.spelling == "codes" and len({key_of(k, "codes") for k in levels or ()}) < len(
        levels or ()
    ):
        reading = replace(reading, spelling="exact codes")  # as all codes were up to version 3
    key_of("", reading.spelling)  # fails on a spelling that does not exist
    _expect(reading.decimal in (".", ",") and reading.words in ("", "yes/no", "ticks", "event"))
    _expect(reading.dates in ("", "plain", DAY_FIRST, MONTH_FIRST))
    return reading


def _moments(stored: dict[str, Any]) -> Moments:
    features = tuple(tuple((column, key) for column, key in f) for f in stored["features"])
    mean, low, high = (np.array(stored[part], dtype=float) for part in ("mean", "low", "high"))
    factor = np.array(stored["factor"], dtype=float).reshape(len(stored["factor"]), len(features))
    rows, weight = stored["rows"], float(stored["weight"])
    _expect(isinstance(rows, int) and rows > 0 and 0 < weight < np.inf)
    _expect(mean.shape == low.shape == high.shape == (len(features),))
    _expect(np.isfinite(np.vstack([mean, low, high, factor])).all())
    return Moments(features, rows, weight, mean, factor, low, high)


def _clusters(stored: dict[str, Any], features: tuple[Feature, ...]) -> ClusterSums:
    shift, upper = (np.array(stored[part], dtype=float) for part in ("shift", "products"))
    blocks, least_keys = (np.array(stored[part], np.int64) for part in ("blocks", "least_keys"))
    rows, columns = np.triu_indices(len(features) + 1)
    _expect(shift.shape == (len(features),) and upper.shape == (len(blocks), len(rows)))
    _expect(blocks.ndim == least_keys.ndim == 1 and 0 < len(blocks) <= len(least_keys))
    _expect(np.isfinite(shift).all() and np.isfinite(upper).all() and (upper[:, 0] > 0).all())
    _expect((np.diff(least_keys, prepend=-1) > 0).all())
    products = np.empty((len(blocks), len(features) + 1, len(features) + 1))
    products[:, rows, columns] = products[:, columns, rows] = upper
    return ClusterSums(features, shift, blocks, products, least_keys)


def _check_features(
    terms: Terms, levels: dict[str, Spellings], features: tuple[Feature, ...]
) -> None:
    _expect(levels.keys() <= set(terms.predictors or ()))
    _expect(set(terms.mentioned) <= set(terms.modelled))
    _expect(all(keys and all(keys.values()) for keys in levels.values()))
    gappy = [name for name in terms.modelled if ((name, GAP),) in features]
    expected = terms.features({column: list(keys) for column, keys in levels.items()}, gappy)
    needed = {terms.outcome, *(feature for feature in expected if len(feature) == 1)}
    _expect(needed <= set(features) <= needed | set(expected))
