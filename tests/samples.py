"""Invented samples, and the paper's criterion solved the long way."""

import numpy as np
import pandas as pd

NAMES = ["Intercept", "age", "income", "region[north]", "region[west]"]


def draw(rows, seed, shift=0.0, noise=1.0):
    rng = np.random.default_rng(seed)
    age = rng.normal(40 + 5 * shift, 10, rows).round(2)
    income = (rng.normal(5e4, 1e4, rows) + 300 * age).round(1)
    region = rng.permutation(np.resize(["east", "north", "west"], rows))
    y = 2 + shift + (0.1 + 0.02 * shift) * age + 4e-5 * income + (region == "west")
    y = (y + noise * rng.standard_normal(rows)).round(4)
    return pd.DataFrame({"y": y, "age": age, "income": income, "region": region})


def pair(n=40, N=400, seed=0, shift=0.5):
    return draw(n, 2 * seed), draw(N, 2 * seed + 1, shift, 1.3)


def matrix(frame):
    dummies = [frame.region == "north", frame.region == "west"]
    return np.column_stack([np.ones(len(frame)), frame.age, frame.income, *dummies]).astype(float)


def ols(x, y):
    scale = np.linalg.norm(x, axis=0)
    scale[scale == 0] = 1
    return np.linalg.lstsq(x / scale, y, rcond=None)[0] / scale


def stacked(xs, ys, xb, yb, penalty, lam, tau=1.0, pooled=()):
    """β and γ from the regression on pseudo-data."""
    d = xs.shape[1]
    keep = [j for j in range(d) if j not in pooled]
    x = np.block(
        [
            [xs, 0 * xs[:, keep]],
            [np.sqrt(tau) * xb, np.sqrt(tau) * xb[:, keep]],
            [0 * penalty, np.sqrt(lam) * penalty[:, keep]],
        ]
    )
    both = ols(x, np.concatenate([ys, np.sqrt(tau) * np.asarray(yb), np.zeros(len(penalty))]))
    gamma = np.zeros(d)
    gamma[keep] = both[d:]
    return both[:d], gamma


def csv(frame, **options):
    return frame.to_csv(index=False, lineterminator="\n", **options)


def relative_bias(result):
    """An estimate in the small fit's standard errors: the gap, less what noise would give."""
    fits = result._model.solver.fits
    excess = fits.evidence(1.0).gap2.sum() - np.trace(fits.gap_noise())
    return np.sqrt(max(excess, 0) / (fits.s2 * np.trace(fits.covariances().small)))
