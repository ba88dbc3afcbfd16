"""The studies behind the story: straight lines through a few trusted points and many doubtful ones.

In the invented study the big sample repeats the small one's x, so the design is proportional and
`curves.tradeoff` is its exact risk. In the real one, all of the 1985 sample stands for the truth.
"""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd

from ..arrays import Array
from ..errors import one_of, real, whole
from ..rules.catalog import RULES
from ..rules.evidence import GapTotals
from .risk.scenario import NEGLIGIBLE, Scenario

SCENARIO = Scenario(n=10, N=200, var_small=1.0, var_big=1.0, d=2)
REPEATS = 100
TRUTH = (3.5, 0.15)  # the invented line's level and slope
WEIGHTS = np.linspace(0, 1, 21)
HIDDEN_BIASES = (0.3, 3.0, 1.0, 0.0, 2.0)
RIVALS = ("small_only", "pooled", "plugin")
WAGES = Path(__file__).parents[2] / "examples" / "wages"
WAGE_ROWS = 15
INFLATION = 107.6 / 65.2  # the US consumer price index for 1985 and for 1978


@dataclass(frozen=True)
class TwoSamples:
    """x and y of each sample are (repeats, rows). A line is its level at x = 0, and its slope."""

    small: tuple[Array, Array]
    big: tuple[Array, Array]
    truth: Array
    places: Array  # the x over which a line's error is averaged

    def fits(self) -> tuple[Array, Array]:
        return _lines(*self.small), _lines(*self.big)

    def error(self, lines: Array) -> Array:
        level, slope = np.moveaxis(lines - self.truth, -1, 0)
        return (level + slope * self.places.mean()) ** 2 + slope**2 * self.places.var()


def _lines(x: Array, y: Array) -> Array:
    centred = x - x.mean(axis=-1, keepdims=True)
    slope = (centred * y).sum(axis=-1) / np.maximum((centred**2).sum(axis=-1), NEGLIGIBLE)
    return np.stack([y.mean(axis=-1) - slope * x.mean(axis=-1), slope], axis=-1)


def _invented(relative_bias: float, seed: int, repeats: int = REPEATS) -> TwoSamples:
    rng, x, truth = np.random.default_rng(seed), np.arange(SCENARIO.n) + 0.5, np.array(TRUTH)
    away = 0.5 + 0.1 * x  # both higher and steeper
    away *= relative_bias * np.sqrt(SCENARIO.unit / np.mean(away**2))
    samples = []
    for copies, bias in ((1, 0), (SCENARIO.N // SCENARIO.n, away)):
        mean = np.tile(truth[0] + truth[1] * x + bias, (repeats, copies))
        samples.append((np.tile(x, (repeats, copies)), mean + rng.standard_normal(mean.shape)))
    return TwoSamples(samples[0], samples[1], truth, x)


@cache
def _wages(name: str) -> tuple[Array, Array]:
    table = pd.read_csv(WAGES / f"{name}.csv")
    return table["educ"].to_numpy(float), table["lwage"].to_numpy()


def _real(seed: int) -> TwoSamples:
    rng, (x, y), (old_x, old_y) = np.random.default_rng(seed), _wages("whole"), _wages("big")
    few, many = (
        rng.integers(len(own), size=(REPEATS, rows))
        for own, rows in ((x, WAGE_ROWS), (old_x, len(old_x)))
    )
    return TwoSamples(
        (x[few], y[few]), (old_x[many], old_y[many] + np.log(INFLATION)), _lines(x, y), x
    )


def story(
    table: str, relative_bias: float | None, weight: float = 1.0, *, seed: int = 0
) -> pd.DataFrame:
    """Give a table behind the story, in which lines are fitted to two samples and blended.

    Parameters
    ----------
    table : {"points", "lines", "errors", "score"}
        - "points": the rows of one study.
        - "lines": the true line, and the small, big and blended lines of 100 repeats.
        - "errors": the blend's bias², variance and risk over those repeats, at each weight.
        - "score": one study's error, for your blend and for three rules.
    relative_bias : float or None
        The bias of an invented big sample. None takes real data on wages and schooling instead.
    weight : float, default 1.0
        The blend's weight on the small sample, from 0 to 1.
    seed : int, default 0
        The seed for the random draws.

    Returns
    -------
    pandas.DataFrame
        The table of that name.
    """
    seed, weight = whole("seed", seed, 0), real("weight", weight, zero=True)
    if relative_bias is None:
        study = _real(seed)
    else:
        study = _invented(real("relative_bias", relative_bias, zero=True), seed)
    tables = {"points": _points, "lines": _blends, "errors": _errors, "score": _score}
    return tables[one_of("table", table, tables)](study, weight)


def _points(study: TwoSamples, _: float) -> pd.DataFrame:
    samples = {"small": study.small, "big": study.big}.items()
    parts = [pd.DataFrame({"sample": name, "x": x[0], "y": y[0]}) for name, (x, y) in samples]
    return pd.concat(parts, ignore_index=True)


def _blends(study: TwoSamples, weight: float) -> pd.DataFrame:
    small, big = study.fits()
    fits = {"truth": study.truth[None], "small": small, "big": big}
    fits["blend"] = weight * small + (1 - weight) * big
    lines = np.vstack(list(fits.values()))
    names = np.repeat(list(fits), [len(own) for own in fits.values()]).astype(object)
    return pd.DataFrame(
        {"fit": names, "level": lines[:, 0], "slope": lines[:, 1], "error": study.error(lines)}
    )


def _errors(study: TwoSamples, _: float) -> pd.DataFrame:
    """Relative to the small sample's own error over the same repeats."""
    small, big = study.fits()
    blends = WEIGHTS[:, None, None] * small + (1 - WEIGHTS[:, None, None]) * big
    risk, bias2 = study.error(blends).mean(axis=1), study.error(blends.mean(axis=1))
    parts = {"bias2": bias2, "variance": risk - bias2, "risk": risk}
    return pd.DataFrame(
        {"weight": WEIGHTS} | {name: part / risk[-1] for name, part in parts.items()}
    )


def _score(study: TwoSamples, weight: float) -> pd.DataFrame:
    small, big = (lines[0] for lines in study.fits())
    (n, N), variances = (study.small[0].shape[1], study.big[0].shape[1]), []
    for (x, y), (level, slope) in ((study.small, small), (study.big, big)):
        variances.append(np.array(((y[0] - level - slope * x[0]) ** 2).sum() / (len(x[0]) - 2)))
    totals = GapTotals(n, N, 2, n * study.error(big - small + study.truth), *variances)
    weights = {"you": weight}
    for name in RIVALS:
        pull = RULES[name].pull
        assert pull is not None
        weights[name] = 1 - float(np.ravel(pull(totals))[0])
    errors = [study.error(own * small + (1 - own) * big) for own in weights.values()]
    return pd.DataFrame(
        {"player": list(weights), "weight": weights.values(), "error": np.array(errors)}
    )
