"""A figure as an ordinary Plotly figure, for a notebook. The pages lay it out in the browser."""

import base64
from collections import Counter
from html import escape
from typing import Any

import numpy as np

from .figure import Figure, Part
from .looks import PALETTES

PALETTE = PALETTES["light"]


def _resolved(value: Any, key: str = "") -> Any:
    """With packed arrays unpacked, and palette keys turned into colours."""
    if isinstance(value, dict):
        if "bdata" in value:
            return np.frombuffer(base64.b64decode(value["bdata"]), "<f8")
        return {name: _resolved(item, name) for name, item in value.items()}
    if isinstance(value, list):
        return [_resolved(item, key) for item in value]
    if isinstance(value, str) and "color" in key:
        name, _, opacity = value.partition("/")
        red, green, blue = bytes.fromhex(PALETTE[name][1:])
        return f"rgba({red},{green},{blue},{opacity or 1})"
    if isinstance(value, str) and key in ("text", "name", "ticktext"):
        return escape(value, quote=False)
    return value


def _annotation(label: Part, data: list[Part], figure: Figure) -> Part:
    if "along" in label:
        line = next(trace for trace in data if trace.get("uid") == label["along"])
        at = label["at"] * (len(line["x"]) - 1)
        x, y = (np.interp(at, np.arange(len(line[key])), line[key]) for key in ("x", "y"))
    else:
        x, y = label["x"], label["y"]
    place = {
        key: np.log10(max(value, 1e-300)) if axis.get("type") == "log" else value
        for key, value, axis in (("x", x, figure.x), ("y", y, figure.y))
    }
    style = {"text": label["text"], "font": {"color": label["color"]}}
    if figure.tally:  # among many dots, so with a leader and no backing
        rise = 28 * label.get("side", [0, 1])[1]
        return place | _resolved(style | {"arrowcolor": label["color"], "ax": 0, "ay": -rise})
    return place | _resolved(style | {"bgcolor": "paper/0.75", "showarrow": False, "yshift": 14})


def _unnamed(figure: Figure) -> str:
    """How many of a tally's points have no label."""
    if not figure.tally:
        return ""
    left = Counter(figure.tally["counts"]) - Counter(label.get("kind") for label in figure.labels)
    counts = ", ".join(f"{count:,} {kind}" for kind, count in left.items())
    return counts and f"{figure.tally['heading']}: {counts}"


def to_plotly(figure: Figure) -> Any:
    import plotly.graph_objects as go  # slow to load, and most fits draw nothing

    data = _resolved(figure.data)
    subtitle = ". ".join(filter(None, [figure.subtitle, _unnamed(figure)]))
    title = {"text": figure.title, "subtitle": {"text": subtitle}}
    layout = _resolved({"title": title, "xaxis": figure.x, "yaxis": figure.y})
    layout["annotations"] = [_annotation(label, data, figure) for label in figure.labels]
    return go.Figure(data, layout | {"template": "simple_white", "height": figure.height + 190})
