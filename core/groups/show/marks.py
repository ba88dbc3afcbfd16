"""How groups are drawn, the same in every figure."""

from collections.abc import Iterable

from ...arrays import Array
from ...drawing.figure import Part, beside, dots


def named(names: Iterable[str], value: str = "y") -> Part:
    """Options for dots in the legend, which give their group's name and this value on hovering."""
    template = f"%{{text}}: %{{{value}:.4~g}}<extra></extra>"
    return {"text": list(names), "hovertemplate": template, "showlegend": True}


def own_dots(x: Array, y: Array, more: Part) -> Part:
    return dots(x, y, "Own estimate", "orange", "circle-open", 8, **more)


def mark(x: float, y: float, name: str) -> tuple[Part, Part]:
    """The ring around the chosen group, and its label."""
    ring = dots([x], [y], name, "purple", "circle-open", 22, uid="marked", hoverinfo="skip")
    return ring | {"hovertemplate": None}, name_tag(x, y, name, "purple")


def name_tag(x: float, y: float, name: str, color: str) -> Part:
    """A long name wraps early, to leave room for others."""
    return beside(x, y, name, color) | {"narrow": True}
