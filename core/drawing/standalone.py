"""A figure as an ordinary Plotly figure, for a notebook. The pages lay it out in the browser."""

import textwrap
import warnings
from html import escape
from typing import Any

import numpy as np

from ..errors import DataWarning
from .figure import Figure, Part, unpack
from .looks import PALETTES

PALETTE = PALETTES["light"]
PIXELS_PER_MM = 96 / 25.4


def _resolved(value: Any, key: str = "") -> Any:
    """With packed arrays unpacked, and palette keys turned into colours."""
    if isinstance(value, dict):
        if "bdata" in value:
            return unpack(value)
        return {name: _resolved(item, name) for name, item in value.items()}
    if isinstance(value, list):
        return [_resolved(item, key) for item in value]
    if isinstance(value, str) and "color" in key:
        name, _, opacity = value.partition("/")
        red, green, blue = bytes.fromhex(PALETTE[name][1:])
        return f"rgba({red},{green},{blue},{opacity or 1})"
    if isinstance(value, str) and key in ("text", "name", "ticktext"):
        return _as_text(value)
    return value


def _as_text(text: str) -> str:
    """A notebook would set what lies between two dollar signs as mathematics."""
    text = escape(text, quote=False)
    return text.replace("$", "&#36;") if text.count("$") > 1 else text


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


def to_plotly(figure: Figure) -> Any:
    import plotly.graph_objects as go  # slow to load, and most fits draw nothing

    if figure.doubt:
        warnings.warn(figure.doubt, DataWarning, stacklevel=3)
    data = _resolved(figure.data)
    size = {key[:-3]: round(mm * PIXELS_PER_MM) for key, mm in figure.size.items()}

    def wrapped(text: str, letter: int) -> str:
        lines = textwrap.wrap(text, size["width"] // letter) if "width" in size else [text]
        return "<br>".join(map(_as_text, lines))

    layout = _resolved({"xaxis": figure.x, "yaxis": figure.y})
    layout["title"] = {
        "text": wrapped(figure.title, 10),
        "subtitle": {"text": wrapped(figure.subtitle, 7)},
    }
    layout["annotations"] = [_annotation(label, data, figure) for label in figure.labels]
    layout |= {"template": "simple_white", "height": figure.height + 190}
    return go.Figure(data, layout | size)
