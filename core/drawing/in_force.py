"""A call's options in words, for beside its answer."""

from collections.abc import Mapping

from .figure import number

_OPTIONS = {
    "rule": "rule: {}",
    "target": "a target of {} rows",
    "weights": "weights from {}",
    "cluster": "clusters by {}",
    "frequency": "rows counted by {}",
    "trials": "events out of {}",
    "categories": "{} as categories",
    "logs": "the log of {}",
    "products": "the product {}",
    "gaps": "rows with gaps kept",
    "missing": "missing codes {}",
    "baseline": "baseline {}",
    "exposure": "exposure {}",
    "intercept": "no intercept",
    "penalty": "penalty: {}",
    "lam": "λ fixed at {}",
    "free": "free terms {}",
    "pooled": "pooled terms {}",
    "tau": "τ: {}",
}


def worded(arguments: Mapping[str, object]) -> list[str]:
    """Those that are not plain from the question itself."""
    given = arguments.items()
    return [_OPTIONS[name].format(_listed(value)) for name, value in given if name in _OPTIONS]


def _listed(value: object) -> str:
    if isinstance(value, dict):
        return ", ".join(f"{key or 'all columns'}: {_listed(item)}" for key, item in value.items())
    if isinstance(value, list | tuple):
        return (" × " if isinstance(value, tuple) else ", ").join(map(_listed, value))
    return number(value, 4) if isinstance(value, float) else str(value)
