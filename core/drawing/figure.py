"""A Plotly figure as plain dictionaries, which are many times faster to build than its classes.

Colours are palette keys, and the title and labels wait in `layout.meta`: browser/draw.js resolves
both, since only the browser knows the theme and the width. Text here is always plain text.
"""

import base64
import hashlib
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any

import numpy as np
import numpy.typing as npt

from ..arrays import Array
from ..files.writing import inert
from ..rules.catalog import RULES
from .looks import look
from .numbers import Numbers
from .origin import runnable

Part = dict[str, Any]
DASHES = {
    "solid": "solid",
    "dot": "2px,4px",
    "dash": "7px,5px",
    "longdash": "14px,5px",
    "dashdot": "7px,4px,2px,4px",
    "longdashdot": "15px,4px,3px,4px",
}
# A few markers repeat what a rule's colour says, so that no two rules look alike in greyscale.
SYMBOLS = {
    "blue": "circle",
    "orange": "square",
    "green": "triangle-up",
    "purple": "diamond",
    "sky": "triangle-down",
    "red": "x",
}
FINE_RATIOS = np.array(
    [0.15, 0.2, 0.25, 0.3, 0.4, 0.5, 0.65, 0.8, 1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6.5]
)
CLOUD = {"meta": "cloud", "visible": False}  # browser/draw.js draws these dots itself
SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def pack(values: npt.ArrayLike) -> Part:
    """Plotly's own binary form of an array. It also carries NaN and ∞, which JSON cannot."""
    data = np.asarray(values, dtype="<f8").tobytes()
    return {"dtype": "f8", "bdata": base64.b64encode(data).decode()}


def unpack(packed: Part) -> Array:
    return np.frombuffer(base64.b64decode(packed["bdata"]), "<f8")


@dataclass(frozen=True)
class Figure:
    name: str  # of its downloads
    title: str
    subtitle: str
    caption: str
    numbers: Numbers
    x: Part
    y: Part
    data: list[Part]
    labels: list[Part] = field(default_factory=list)
    height: int = 300  # of the plotting area
    marked: str = ""  # the end of the subtitle that only says where the current markers stand
    pinnable: bool = False  # whether its lines can be compared with those at other settings
    pad: Part | None = None  # what the browser needs to follow a hand that draws on it
    tally: Part | None = None  # points to name or count: a `heading`, and their `counts` by kind
    size: Part = field(default_factory=dict)  # an author's `width_mm` and `height_mm`
    doubt: str = ""  # why an author's words may no longer be true

    def plotly(self) -> Part:
        meta = {name: getattr(self, name) for name in ("title", "subtitle", "labels", "height")}
        meta |= {name: part for name in ("marked", "pad", "tally") if (part := getattr(self, name))}
        layout = {"xaxis": self.x, "yaxis": self.y, "meta": meta | self.size}
        return {"data": self.data, "layout": layout}

    def picture(self) -> Part:
        caption = f"{self.caption} ({self.subtitle})".replace("\u00a0", " ")
        caption = caption.replace("σ²_S", "σ²ₛ").replace("σ²_B", "σ²ʙ")  # it is plain text
        return {"name": self.name, "figure": self.plotly(), "caption": caption}

    def payload(self) -> Part:
        """With the numbers, and the code that makes them."""
        table: list[Part] = []
        for name in self.numbers.table.columns:
            values = self.numbers[name]
            if values.dtype.kind in "iuf":
                table.append({"name": name, "values": pack(values)})
            else:
                runs = [(inert(str(text)), len(list(same))) for text, same in groupby(values)]
                table.append({"name": name, "runs": runs})
        return self.picture() | {
            "code": runnable(self.numbers.code),
            "table": table,
            "stamp": self.stamp(),
        }

    def stamp(self) -> str:
        """Changes with the words, or with what is drawn, but not with rounding error."""
        words = [self.title, self.subtitle, self.x.get("title"), self.y.get("title")]
        digest = hashlib.sha256(ascii([words, self.x["ticktext"], self.y["ticktext"]]).encode())
        for key, own in (("x", self.x), ("y", self.y)):
            step = np.ptp(own["range"]) / 1000
            for trace in self.data:
                values = unpack(trace[key]) if isinstance(trace[key], dict) else trace[key]
                steps = np.nan_to_num(values).clip(-1e12 * step, 1e12 * step) / step
                # Round numbers are common, so the steps are cut where none falls.
                digest.update(np.floor(steps + 0.618034).astype("<i8").tobytes())
        return digest.hexdigest()[:12]


def axis(title: str, low: float, high: float, **options: Any) -> Part:
    """Ticks are chosen here, so that the margin beside them is known before drawing."""
    rough = (high - low) / 6
    power = 10 ** math.floor(math.log10(rough))
    step = next(power * k for k in (1, 2, 2.5, 5, 10) if power * k >= rough * 0.999)
    values = [k * step for k in range(math.ceil(low / step), math.floor(high / step + 1e-9) + 1)]
    digits = max(math.ceil(math.log10(max(abs(low), abs(high)) / step)) + 2, 3)
    texts = [number(value, digits) for value in values]
    return _axis(title, low, high, values, texts) | options


def _axis(title: str, low: float, high: float, values: Sequence[float], texts: list[str]) -> Part:
    named = {"title": {"text": title}} if title else {}
    return named | {"range": [float(low), float(high)], "tickvals": list(values), "ticktext": texts}


def fitted_axis(title: str, *values: npt.ArrayLike) -> Part:
    """For data, whose scale is not known beforehand."""
    finite = np.concatenate([np.ravel(part) for part in values]).astype(float)
    finite = finite[np.isfinite(finite)]
    low, high = (finite.min(), finite.max()) if finite.size else (0, 1)
    margin = max(0.07 * (high - low), 1e-6 * abs(high)) or 1
    return axis(title, low - margin, high + margin)


def date_axis(title: str, days: npt.ArrayLike) -> Part:
    """For days since 1970, marked at the starts of years, months or days."""
    fitted = fitted_axis(title, days)
    low, high = (np.datetime64(int(end), "D") for end in fitted["range"])
    for unit in ("Y", "M", "D"):
        marks = np.arange(*np.array([low, high], f"datetime64[{unit}]") + 1)
        if len(marks) >= 3:
            break
    marks = marks[:: len(marks) // 6 + 1]
    places = marks.astype("datetime64[D]").astype(float).tolist()
    return fitted | {"tickvals": places, "ticktext": list(map(str, marks))}


def log_axis(title: str, low: int, high: int) -> Part:
    """From 10^low to 10^high."""
    powers = range(low, high + 1)
    texts = [
        f"{10.0**k:,g}" if -3 < k < 4 else "10" + str(k).translate(SUPERSCRIPT) for k in powers
    ]
    return _axis(title, low, high, [10.0**k for k in powers], texts) | {"type": "log"}


def ratio_axis(title: str, *values: npt.ArrayLike) -> Part:
    """Logarithmic, with 1 in view."""
    every = np.concatenate([[0.9, 1.1], *map(np.ravel, values)])
    ends = np.log2([np.nanmin(every) / 1.1, np.nanmax(every) * 1.1])
    step = np.ceil(np.ptp(ends) / 7)
    ticks = 2 ** (step * np.arange(np.ceil(ends[0] / step), ends[1] / step))
    if np.ptp(ends) < 3:
        ticks = FINE_RATIOS[(np.log2(FINE_RATIOS) > ends[0]) & (np.log2(FINE_RATIOS) < ends[1])]
    low, high = ends * np.log10(2)
    texts = [number(tick, 3 if tick > 1 else 2) for tick in ticks]
    return _axis(title, low, high, ticks.tolist(), texts) | {"type": "log"}


def rows_axis(names: Sequence[str], title: str = "") -> Part:
    """One named row for each of 0, 1, …, from the top."""
    return _axis(title, len(names) - 0.5, -0.5, range(len(names)), list(names))


def number(value: float, digits: int = 3) -> str:
    if math.isnan(value):
        return "–"
    if math.isinf(value):
        return "∞"
    plain = 10**digits <= abs(value) + 0.5 < 1e9
    text = f"{value:,.0f}" if plain else f"{value + 0.0:,.{digits}g}"
    lead, _, power = text.partition("e")
    lead = lead.replace("-", "−")
    return f"{lead}×10{str(int(power)).translate(SUPERSCRIPT)}" if power else lead


def line(
    x: npt.ArrayLike,
    y: npt.ArrayLike,
    name: str,
    color: str,
    dash: str = "solid",
    width: float = 2.6,
    **more: Any,
) -> Part:
    style = {"color": color, "dash": DASHES[dash], "width": width, "simplify": False}
    return _trace(x, y, name, more) | {"mode": "lines", "line": style}


def band(
    x: npt.ArrayLike, low: npt.ArrayLike, high: npt.ArrayLike, name: str, color: str, **more: Any
) -> Part:
    across, edge = np.asarray(x), np.append(high, np.asarray(low)[::-1])
    shade: Part = {"fill": "toself", "fillcolor": color, "hoverinfo": "skip", "showlegend": True}
    trace = line(np.append(across, across[::-1]), edge, name, "paper/0", width=0, **shade | more)
    return trace | {"hovertemplate": None}


def spans(low: Array, high: Array, rows: Array, name: str, color: str, width: float = 2.6) -> Part:
    """Horizontal segments, as one broken line."""
    gaps = np.full(len(rows), np.nan)
    x, y = np.column_stack([low, high, gaps]), np.column_stack([rows, rows, gaps])
    return line(x.ravel(), y.ravel(), name, color, width=width)


def rule_line(x: npt.ArrayLike, y: npt.ArrayLike, rule: str, **more: Any) -> Part:
    colour, dash = look(rule)
    trace = line(x, y, RULES[rule].label, colour, dash, uid=rule, showlegend=True) | more
    if symbol := SYMBOLS.get(colour):
        size = 8 if symbol in ("circle", "square") else 10
        marker = {"symbol": symbol, "color": colour, "size": size, "maxdisplayed": 6}
        trace |= {"mode": "lines+markers", "marker": marker}
    return trace


def jitter(size: int, width: float) -> Array:
    """Offsets that spread dots evenly across this width, by steps of the golden ratio."""
    return (np.arange(size) * 0.618034 % 1 - 0.5) * width


def dots(
    x: npt.ArrayLike,
    y: npt.ArrayLike,
    name: str,
    color: str,
    symbol: str = "circle",
    size: float = 12,
    **more: Any,
) -> Part:
    edge = {"width": 2 if "open" in symbol else 0}
    marker = {"color": color, "symbol": symbol, "size": size, "line": edge}
    return _trace(x, y, name, more) | {"mode": "markers", "marker": marker}


def _trace(x: npt.ArrayLike, y: npt.ArrayLike, name: str, more: Part) -> Part:
    hover = "%{x:.4~g}, %{y:.4~g}<extra>%{fullData.name}</extra>"
    plain = {"type": "scatter", "name": name, "showlegend": False, "hovertemplate": hover}
    return plain | {"x": pack(x), "y": pack(y)} | more


def along(uid: str, text: str, color: str, at: float) -> Part:
    """A label near the line `uid`, about the fraction `at` of the way along it."""
    return {"along": uid, "text": text, "color": color, "at": at}


def beside(x: float, y: float, text: str, color: str, uid: str = "") -> Part:
    x, y = np.clip([x, y], -1e300, 1e300).tolist()
    return {"x": x, "y": y, "text": text, "color": color, "uid": uid}


def current(part: Part) -> Part:
    """A trace or a label that only marks the present setting. An export can leave it out."""
    return part | {"meta": "current"}


def upright(x: float, y_axis: Part, name: str, color: str = "grey", width: float = 1.2) -> Part:
    """A vertical rule across the frame."""
    ends = np.array(y_axis["range"])
    ends = 10**ends if y_axis.get("type") == "log" else ends
    return line([x, x], ends, name, color, width=width, uid="upright")


def settings(values: Mapping[str, object]) -> str:
    """Lines break only between one setting and the next."""
    return ", ".join(f"{name} = {value}".replace(" ", "\u00a0") for name, value in values.items())
