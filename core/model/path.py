"""The fits along λ, as tables."""

import numpy as np
import pandas as pd

from ..arrays import Array
from ..rules.catalog import RULES
from ..rules.rule import Rule
from . import lasso
from .method import DATA_RULES
from .quadratic import Family
from .tuning import Tuner

DF_STEP = 0.25
MOST_POINTS = 200


def by_degrees_of_freedom(family: Family, points: int | None = None) -> Array:
    """λ = 0, the λ at each step down in df, and λ = ∞. The step is the paper's, bar a large d."""
    top, bottom = family.path(np.array([0, np.inf])).df
    span = top - bottom
    step = span / points if points else DF_STEP * np.ceil(span / DF_STEP / MOST_POINTS)
    wanted = np.arange(top, bottom + 1e-9, -step)[1:] if span > 1e-6 else np.empty(0)
    low = np.full(len(wanted), np.log(family.turning.min()) - 30)
    high = np.full(len(wanted), np.log(family.turning.max()) + 30)
    for _ in range(50):
        middle = (low + high) / 2
        above = family.path(np.exp(middle)).df > wanted
        low, high = np.where(above, middle, low), np.where(above, high, middle)
    return np.concatenate([[0], np.exp(low), [np.inf]])


def path_table(tuner: Tuner) -> pd.DataFrame:
    """λ, df, RSS, each criterion and the coefficients. L1 fits have only their cross-validation."""
    family, design = tuner.family, tuner.samples.design
    if tuner.method.l1:
        lams, rules = lasso.grid(family), [shown_criterion(tuner)]
    else:
        lams, rules = by_degrees_of_freedom(family), [rule for rule in DATA_RULES if rule.score]
    path = tuner.path(lams)
    table = {"lam": lams, "df": path.df, "rss": path.rss}
    table |= {rule.name: tuner.scores(rule, lams) for rule in rules}
    coef = design.raw(family.theta(path.g) @ family.fits.basis.T)
    for name, values in zip(design.names, coef.T):
        table[f"{name} (coefficient)" if name in table else name] = values
    return pd.DataFrame(table)


def shown_criterion(tuner: Tuner) -> Rule:
    """The rule's own criterion, or cross-validation for a rule that has none."""
    rule = tuner.method.rule
    return rule if rule and rule.score else RULES["cv10" if tuner.method.l1 else "loo"]


def tuning_table(tuner: Tuner) -> pd.DataFrame:
    family = tuner.family
    lams = lasso.grid(family) if tuner.method.l1 else by_degrees_of_freedom(family, 60)
    score = tuner.scores(shown_criterion(tuner), lams)
    return pd.DataFrame({"lam": lams, "df": tuner.path(lams).df, "criterion": score})
