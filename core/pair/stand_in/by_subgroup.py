"""A stand-in by subgroup: k times its mean over all rows, plus the checked rows' mean of y − kf.

That remainder is drawn toward its common mean, as a sample's subgroups are toward a flat pattern.
"""

from dataclasses import replace

import numpy as np
from scipy.special import stdtrit

from ...arrays import Array
from ...families import LINEAR
from ..subgroups import totals
from ..subgroups.breakdown import ONLY_BIG, Breakdown, Edges, divided, likeness, tabled
from ..subgroups.model import estimate, own_means, rows_differ
from ..subgroups.noise import of_big, of_small
from ..subgroups.totals import Seen
from .correction import corrected_slope, unseen_errors
from .model import StandInModel

UNSEEN = 2  # errors allowed for, as a multiple of the overall figure's: each subgroup shows fewer


def by_subgroup(model: StandInModel, edges: Edges) -> Breakdown:
    pair, y, f, family = model.samples, model.y, model.f, model.naming.family
    cuts, subgroups, checked, others = divided(pair, model.table, float(f.mean()), edges)
    codes, found = totals.divide(cuts, pair.terms, pair.small)
    at = np.array([subgroups.index(key) for key in found])[codes]

    def seen(values: Array) -> Seen:
        rows = replace(pair.small, values=pair.small.values | {model.stand_in: values})
        return totals.of_rows(cuts, float(values.mean()), pair.terms, rows).seen(subgroups)

    own, unseen = seen(y), unseen_errors(y, f, model.naming.is_chance)
    dof = max(int(own.dof.sum()) - 1, 1)
    k, k_variance, _ = corrected_slope(y - own.mean[at], f - checked.mean[at], dof, unseen)
    sizes = checked.cases + others.cases
    everywhere = (checked.cases * checked.mean + others.cases * others.mean) / sizes

    of_f = of_big(LINEAR, others)

    def estimated(k: float) -> Array:
        left = seen(y - k * f)
        left = replace(left, scatter=left.scatter + unseen * left.dof * UNSEEN)
        usual = left.scatter.sum() / max(left.dof.sum(), 1) or 1
        # A yes or no errs most where the stand-in varies most.
        scatter = others.scatter / of_f.row if model.naming.is_chance else others.dof
        flat = replace(others, mean=0 * others.mean, scatter=usual * scatter)
        return k * everywhere + estimate(LINEAR, left, flat, likeness(subgroups)).borrowed

    middle, low, _ = estimated(k)
    by_k = estimated(k + np.sqrt(k_variance))[0] - middle
    variance = k**2 * of_f.dispersion / sizes + by_k**2
    margin = np.hypot(middle - low, stdtrit(dof, 0.975) * np.sqrt(variance))
    both = middle + np.outer([0, -1, 1], margin)

    even = replace(of_f, family=family, dispersion=np.ones(len(sizes)))
    noise = of_small(own, even, np.full(len(sizes), y.mean()))
    alone, blank = own_means(noise), np.full(len(sizes), np.nan)
    theirs = np.where(others.present, others.mean, np.nan) if model.speaks_alone else blank
    both = both.clip(0, 1) if model.naming.is_chance else both
    numbers = np.vstack([alone[0], theirs, both, alone[1:], blank])
    remarks = np.where(own.present, "", ONLY_BIG)
    return Breakdown(
        table=tabled(pair.terms, cuts, subgroups, own.cases, numbers, remarks),
        cuts=cuts,
        subgroups=subgroups,
        pair=pair,
        terms=replace(model.naming.terms, predictors=pair.terms.predictors),
        family=family,
        event="".join(model.naming.event),
        units=len(y),
        differ=rows_differ(noise, k * everywhere),
        notes=model.notes,
        origin=model.origin,
        arguments=model.arguments,
        stand_in=model.stand_in,
        voice=model.voice,
        book=model.book,
    )
