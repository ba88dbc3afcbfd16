"""The paths that ridge's and the lasso's coefficients take toward the centre."""

import numpy as np

from ...arrays import Array
from ...drawing.figure import Figure, along, axis, beside, current, dots, fitted_axis, line, upright
from .flexibility import HEIGHT, Curve

TITLES = {"ridge": "Ridge keeps a share of each", "lasso": "The lasso takes the same off each"}
NAMED = 2  # of the paths, those that start furthest out


def _gaps(curve: Curve, method: str, lam: float) -> tuple[Array, Array]:
    """A row for each coefficient, and the column at this strength."""
    table = curve.sample("paths", method).table.to_numpy()
    return table[:, 1:].T, table[np.abs(table[:, 0] - lam).argmin(), 1:]


def _centre(curve: Curve) -> str:
    return "zero" if curve.bias is None else "the big fit"


def paths(curve: Curve, method: str, lam: float) -> Figure:
    numbers, (gaps, now) = curve.sample("paths", method), _gaps(curve, method, lam)
    y_axis = fitted_axis(f"Standard errors from {_centre(curve)}", gaps, 0)
    data, labels = [current(upright(lam, y_axis, "Now"))], []
    for degree, path in enumerate(gaps, start=1):
        name = f"Degree {degree}"
        data.append(line(numbers["lam"], path, name, "blue/0.75", width=1.8, uid=f"path{degree}"))
        if abs(path[-1]) >= np.sort(np.abs(gaps[:, -1]))[-NAMED]:
            labels.append(along(f"path{degree}", name, "blue", 0.6))
    data.append(current(dots(np.full(len(now), lam), now, "Now", "blue", size=9)))
    if arrived := int((now == 0).sum()):
        data.append(current(dots([lam], [0], "Arrived", "red", "diamond", 13)))
        labels.insert(0, current(beside(lam, 0, f"{arrived} at {_centre(curve)}", "red")))
    marked = curve.subtitle({"λ": f"{lam:g}"}).removeprefix(curve.subtitle())
    return Figure(
        f"flexible-{method}-paths",
        TITLES[method],
        curve.subtitle() + marked,
        f"Each line is one of this sample's 12 coefficients, as the penalty pulls it to "
        f"{_centre(curve)}.",
        numbers,
        axis("Strength, λ: stiff → flexible", 0, 6, range=[6.15, -0.15]),
        y_axis,
        data,
        labels,
        HEIGHT,
        marked=marked,
    )


def sentence(curve: Curve, lam: float) -> str:
    if not lam:
        return "With no penalty, both keep all 12 coefficients as least squares fitted them."
    arrived = int((_gaps(curve, "lasso", lam)[1] == 0).sum())
    return (
        f"At λ = {lam:g}, the lasso has pulled **{arrived or 'none'} of the 12** coefficients all "
        f"the way to {_centre(curve)}. Ridge has pulled **none** that far: each is still "
        f"{1 / (1 + lam):.0%} as far away as it began."
    )
