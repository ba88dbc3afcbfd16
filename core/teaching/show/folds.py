"""Cross-validation of a flexible curve, on the one sample in view."""

import numpy as np

from ...drawing.figure import Figure, along, beside, current, dots, line, number, spans, upright
from ...drawing.numbers import Numbers
from ..flexible_sample import FOLDS as FOLDS
from .flexibility import HEIGHT, Curve, part, points


def one_fold(curve: Curve, fold: int) -> Figure:
    numbers = curve.sample("fold", curve.method, curve.setting, fold=fold)
    x, y = part(numbers, "held")
    misses = spans(y, part(numbers, "predicted")[1], x, "Miss", "red", 2)
    return Figure(
        "flexible-fold",
        f"Fold {fold} of {FOLDS} is held out",
        curve.fitted,
        "The curve is fitted without every fifth point, and scored by how far it misses those.",
        numbers,
        *curve.point_axes,
        [
            line(*part(numbers, "fit"), "Fit to the rest", "blue", width=3.4, showlegend=True),
            points(*part(numbers, "kept"), "Kept", "ink/0.7"),
            misses | {"x": misses["y"], "y": misses["x"], "showlegend": True},
            dots(x, y, "Held out", "red", "square", 10, uid="held", showlegend=True),
        ],
        height=HEIGHT,
    )


def estimate(curve: Curve, fold: int) -> Figure:
    own, exact = curve.sample("held_out", curve.method), curve.errors
    code = f"{exact.code}\ntest = table.test\n{own.code.splitlines()[-1]}.assign(test=test)"
    (x_axis, y_axis), at, cv = curve.error_axes(0.7), curve.places, own["cv"]
    picked = int(cv.argmin())
    return Figure(
        "flexible-cross-validation",
        "Cross-validation estimates the test error",
        curve.fitted,
        "The mean squared miss of held-out points in this one sample, for one fold and for all "
        "five, beside the exact test error.",
        Numbers(own.table.assign(test=exact["test"]), code),
        x_axis,
        y_axis,
        [
            current(upright(at[curve.row], y_axis, "Now")),
            curve.error_line(own[f"fold{fold}"], "This fold", "red", "dot", 2, showlegend=True),
            curve.error_line(cv, "All five", "green", "dash", 3.4, uid="cv", showlegend=True),
            curve.error_line(exact["test"], "Exact", "ink", uid="test", showlegend=True),
            dots([at[picked]], [cv[picked]], "Its pick", "green", "diamond"),
        ],
        [
            beside(at[picked], cv[picked], f"Its pick: {curve.named(picked)}", "green"),
            current(along("upright", curve.named(curve.row), "grey", 0.95)),
        ],
        HEIGHT,
        marked=curve.marked,
    )


def sentence(curve: Curve, fold: int) -> str:
    own, test, now = curve.sample("held_out", curve.method), curve.errors["test"], curve.row
    picked, best = int(own["cv"].argmin()), int(np.argmin(test))
    one, every = (
        f"{error:.3f}" if error < 1 else number(error)
        for error in (own[f"fold{fold}"][now], own["cv"][now])
    )
    verdict = "which is the best" if picked == best else f"though {curve.named(best)} is the best"
    return (
        f"At {curve.named(now)}, fold {fold} scores {one} and all five **{every}**, where the "
        f"exact test error is {test[now]:.3f}. On this sample, cross-validation picks "
        f"**{curve.named(picked)}**, {verdict}."
    )
