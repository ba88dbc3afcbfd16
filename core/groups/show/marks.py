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
    return ring | {"hovertemplate": None}, beside(x, y, short(name), "purple")


def short(name: str, most: int = 24) -> str:
    return name if len(name) <= most else f"{name[: most // 2]}…{name[1 - most // 2 :]}"
