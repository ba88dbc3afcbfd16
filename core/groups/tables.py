"""The numbers of a fit of groups, in the data's units."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ..arrays import Array
from ..columns.grouping import read_groups
from ..columns.new_rows import NewRows, read_new_rows
from ..columns.terms import log_exposure
from ..families import Family
from ..notes import about, warning
from .estimates import UNSEEN
from .model import GroupModel


@dataclass(frozen=True)
class GroupFacts:
    """What the model's columns are called. Those that it lacks are empty."""

    family: Family
    group: str
    response: str
    event: str
    trials: str
    exposure: str
    weights: str
    predictors: tuple[str, ...]


def facts(model: GroupModel) -> GroupFacts:
    design, terms = model.design, model.design.terms
    event = model.readings[terms.response].event
    return GroupFacts(
        family=terms.family,
        group=terms.group or "",
        response=terms.shown(terms.response),
        event=event[-1] if event else "",
        trials=terms.trials or "",
        exposure=terms.exposure or "",
        weights=terms.weights or "",
        predictors=tuple(dict.fromkeys(name for feature in design.features for name, _ in feature)),
    )


def lone_coefficients(model: GroupModel) -> pd.DataFrame:
    design, (coef, doubt) = model.design, model.estimates.alone()
    unseen = np.linalg.norm(design.to_raw @ doubt, axis=2) / np.linalg.norm(design.to_raw, axis=1)
    known = np.where(unseen < UNSEEN, design.raw(coef), np.nan)
    return pd.DataFrame(known, model.index, design.names)


def predict(model: GroupModel, given: object) -> tuple[NewRows, Array]:
    design, terms = model.design, model.design.terms
    spelled = (own for name in terms.group_columns for own in model.levels[name].values())
    new = read_new_rows(design, given, groups=[text for own in spelled for text in own])
    table = new.table.without(terms.missing)
    labels = read_groups(terms, model.readings, model.levels, table)[new.rows.kept]
    place = {key: at for at, key in enumerate(model.keys)}
    groups = np.array([place.get(key, -1) for key in labels.keys], int)[labels.codes]
    linked = (new.x * model.estimates.coef[groups]).sum(axis=1) + design.centre[-1]
    estimates, notes = np.full(table.size, np.nan), list(new.notes)
    estimates[new.rows.kept] = terms.family.mean(linked + log_exposure(terms, new.rows.values))
    if len(unseen := labels.codes[groups < 0]):
        names = list(dict.fromkeys(labels.texts[code] or "(blank)" for code in unseen))
        notes.append(warning("unseen_group", terms.group or "", names=names, size=len(unseen)))
    return replace(new, notes=about("table", notes)), estimates
