"""The numbers of a fit of groups, in the data's units."""

from dataclasses import replace

import numpy as np
import pandas as pd

from ..arrays import Array
from ..columns.grouping import read_groups
from ..columns.new_rows import NewRows, read_new_rows
from ..columns.terms import log_exposure
from ..notes import about, warning
from .estimates import UNSEEN
from .model import GroupModel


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
    odd = list(new.odd)
    for row in np.flatnonzero(new.rows.kept)[groups < 0]:
        remark = f"its {terms.group} was never seen, so gets the common fit"
        odd[row] = "; ".join(filter(None, [odd[row], remark]))
    return replace(new, notes=about("table", notes), odd=odd), estimates
