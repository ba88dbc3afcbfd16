"""The numbers of a fit of groups, in the data's units."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from ..arrays import Array
from ..columns.labels import Labels
from ..columns.matching import read_by
from ..columns.names import require
from ..columns.new_rows import NewRows, read_new_rows
from ..notes import about, warning
from .inference import STRENGTHS, at_strength, own_means
from .model import GroupModel
from .solver import adjusted_means, lone_fits


@dataclass(frozen=True)
class GroupFacts:
    """The spreads are standard deviations, in the response's units."""

    group: str
    response: str
    noise: float
    level_spread: float  # of the groups' true levels
    slope_spread: float  # of what their own slopes add to a typical row's prediction
    common_mean: float


def overview(model: GroupModel) -> pd.DataFrame:
    (sums, rows), solution = model.folds.effective(), model.solution
    reach = stdtrit(max(rows - model.design.d, 1), 0.975) * solution.errors
    return pd.DataFrame(
        {
            "rows": model.sizes,
            "borrowed": 1 - solution.df / model.design.d,
            "own_mean": model.in_units(own_means(sums, solution.common)),
            "mean": model.in_units(solution.means),
            "low": model.in_units(solution.means - reach),
            "high": model.in_units(solution.means + reach),
        },
        model.index,
    )


def lone_coefficients(model: GroupModel) -> pd.DataFrame:
    coef, blind = lone_fits(model.folds.effective()[0], model.solution.common)
    functionals = model.design.to_raw @ model.to_design
    unseen = np.linalg.norm(functionals @ blind, axis=2) / np.linalg.norm(functionals, axis=1)
    known = np.where(unseen < 1e-6, model.raw(coef), np.nan)
    return pd.DataFrame(known, model.index, model.design.names)


def path(model: GroupModel) -> pd.DataFrame:
    sums, solution = model.folds.effective()[0], model.solution
    means = [
        solution.means if at == 1 else adjusted_means(sums, *at_strength(sums, solution, at))
        for at in STRENGTHS
    ]
    return pd.DataFrame(model.in_units(np.array(means).T), model.index, STRENGTHS)


def facts(model: GroupModel) -> GroupFacts:
    solution, terms, unit = model.solution, model.design.terms, model.folds.unit
    slopes = solution.noise * solution.slopes * (model.design.d - 1) / unit
    return GroupFacts(
        group=terms.group or "",
        response=terms.shown(terms.response),
        noise=float(np.sqrt(solution.noise)),
        level_spread=float(np.sqrt(solution.noise * solution.level / unit)),
        slope_spread=float(np.sqrt(slopes)),
        common_mean=float(model.in_units(solution.common[:1])[0]),
    )


def predict(model: GroupModel, given: object) -> tuple[NewRows, Array]:
    design = model.design
    new = read_new_rows(design, given, groups=model.names)
    table = new.table.without(design.terms.missing)
    column = require(design.terms.group, table.cells, table.name)
    labels = read_by(model.group, table, column, [], fitted=True)
    assert isinstance(labels, Labels)
    place = {key: at for at, key in enumerate(model.keys)}
    groups = np.array([place.get(key, -1) for key in labels.keys], int)[labels.codes][new.rows.kept]
    coef = np.vstack([model.solution.coef, model.solution.common]) @ model.to_design.T
    estimates, notes = np.full(table.size, np.nan), list(new.notes)
    estimates[new.rows.kept] = (new.x * coef[groups]).sum(axis=1) + design.centre[-1]
    if len(unseen := labels.codes[new.rows.kept][groups < 0]):
        names = list(dict.fromkeys(labels.texts[code] or "(blank)" for code in unseen))
        notes.append(warning("unseen_group", column, names=names, size=len(unseen)))
    return replace(new, notes=about("table", notes)), estimates
