"""The file format of a summary. docs/files.md describes it; every version must keep opening."""

import json
import os
import re
import secrets
from collections import Counter
from pathlib import Path
from typing import Any

import numpy as np

from ..columns.terms import Terms
from ..errors import InputError, quote
from ..files.source import Source
from .moments import Moments
from .summary import Summary

FORMAT, VERSION = "dataenrich-summary", 1
LARGEST_FILE = 200_000_000


def is_summary(source: Source) -> bool:
    return bool(re.match(rb'(\xef\xbb\xbf)?\s*\{\s*"', source.head(200)))


def write_atomically(path: str | os.PathLike[str], text: str) -> None:
    target = Path(path)
    partial = target.parent / f".{target.name}.{secrets.token_hex(4)}.partial"
    try:
        with partial.open("x", encoding="utf-8", newline="") as stream:
            stream.write(text)
            stream.flush()
            os.fsync(stream.fileno())
        os.replace(partial, target)
    except OSError as error:
        raise InputError(
            f"Cannot write {quote(target)}: {error.strerror}. Choose another place."
        ) from None
    finally:
        if partial.exists():
            partial.unlink()


def save(summary: Summary, path: str | os.PathLike[str]) -> None:
    terms, moments = summary.terms, summary.moments
    stored = {
        "format": FORMAT,
        "version": VERSION,
        "response": terms.response,
        "predictors": terms.predictors,
        "weights": terms.weights,
        "logs": terms.logs,
        "products": terms.products,
        "levels": summary.levels,
        "features": moments.features,
        "rows": moments.rows,
        "weight": moments.weight,
        **{name: getattr(moments, name).tolist() for name in ("mean", "low", "high", "factor")},
        "notes": summary.notes,
    }
    write_atomically(path, json.dumps(stored, ensure_ascii=False, allow_nan=False) + "\n")


def load(source: Source) -> Summary:
    data = source.head(LARGEST_FILE)
    try:
        stored = json.loads(data)
        _expect(stored["format"] == FORMAT)
        if stored["version"] == VERSION:
            return _version_1(stored, source.name)
    except (ValueError, KeyError, TypeError, AttributeError, OverflowError, RecursionError):
        raise InputError(
            f"Cannot load {source.name}: it is not a summary, or it is damaged. "
            "Make one with “dataenrich summarize”, or give the table itself."
        ) from None
    raise InputError(
        f"The summary {source.name} has format version {quote(stored['version'])}, and this "
        f"release reads version {VERSION}. Upgrade dataenrich."
    )


def _expect(condition: object) -> None:
    if not condition:
        raise ValueError


def _version_1(stored: dict[str, Any], name: str) -> Summary:
    levels = {
        column: {
            key: Counter({t: int(n) for t, n in spelled.items()}) for key, spelled in keys.items()
        }
        for column, keys in stored["levels"].items()
    }
    terms = Terms.of(
        stored["response"],
        list(stored["predictors"]),
        stored["weights"],
        (),
        stored["logs"],
        stored["products"],
    )
    features = tuple(tuple((column, key) for column, key in f) for f in stored["features"])
    mean, low, high = (np.array(stored[part], dtype=float) for part in ("mean", "low", "high"))
    factor = np.array(stored["factor"], dtype=float).reshape(len(stored["factor"]), len(features))
    rows, weight = stored["rows"], float(stored["weight"])
    _expect(isinstance(rows, int) and rows > 0 and 0 < weight < np.inf)
    _expect(mean.shape == low.shape == high.shape == (len(features),))
    _expect(np.isfinite(np.vstack([mean, low, high, factor])).all())
    _expect(
        levels.keys() <= set(terms.predictors or ()) and set(terms.mentioned) <= set(terms.modelled)
    )
    _expect(all(keys and all(keys.values()) for keys in levels.values()))
    expected = terms.features({column: list(keys) for column, keys in levels.items()})
    needed = {((terms.response, None),), *(f for f in expected if len(f) == 1)}
    _expect(needed <= set(features) <= needed | set(expected))
    moments = Moments(features, rows, weight, mean, factor, low, high)
    return Summary(terms, moments, levels, tuple(map(str, stored["notes"])), name)
