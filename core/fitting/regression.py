"""`fit`: two samples in, a Fit out."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ..columns.table import Table
from ..columns.terms import Terms
from ..errors import InputError
from ..solvers.solver import Solver
from . import checks as diagnosis
from .arguments import choose_options
from .model import Model
from .result import Fit
from .samples import Samples, prepare


def fit(
    small: object,
    big: object,
    response: str,
    predictors: Iterable[str] | None = None,
    *,
    rule: str | None = None,
    lam: float | None = None,
    penalty: str = "prediction_l2",
    target: object = None,
    free: Iterable[str] = (),
    pooled: Iterable[str] = (),
    tau: float | str = 1.0,
    weights: str | None = None,
    standardize: bool = True,
    intercept: bool = True,
    seed: int = 0,
    categories: Iterable[str] = (),
    logs: Iterable[str] = (),
    products: Iterable[Sequence[str]] = (),
) -> Fit:
    """Regress `response` in the small sample, borrowing from the big one.

    `small` and `target` are DataFrames or files; `big` may also be a Summary, or a saved one.
    `predictors=None` takes the usable columns that both have, and `[]` compares their means.
    `rule=None` is "averaged", or "cv10" with a penalty, target, free or pooled terms.
    docs/reference.md describes each option. Bad input raises InputError, a ValueError.
    """
    terms = Terms.of(response, predictors, weights, categories, logs, products)
    samples = prepare(Table.of(small, "the small sample"), big, terms, bool(intercept))
    return fit_prepared(
        samples,
        rule=rule,
        lam=lam,
        penalty=penalty,
        target=target,
        free=free,
        pooled=pooled,
        tau=tau,
        standardize=standardize,
        seed=seed,
    )


def fit_prepared(samples: Samples, *, target: object = None, **arguments: Any) -> Fit:
    """The part of `fit` that a new rule or λ repeats. It reads neither sample."""
    design, x, rows = samples.design, None, None
    warnings = diagnosis.warnings(samples)
    notes = list(dict.fromkeys([*warnings, *samples.notes, *diagnosis.borrowed_notes(samples)]))
    if design.terms.response in design.terms.logs:
        notes.append("The response is a logarithm, and so are the predictions.")
    if target is not None:
        table = Table.of(target, "the target")
        x, kept, problems = design.encode(table, strict=True)
        rows = np.flatnonzero(kept)
        notes += [f"Target: {problem}" for problem in problems]
        if not kept.any():
            raise InputError(f"There is no complete row in {table.name}. Fill in its gaps.")
    options = choose_options(samples, target=x, **arguments)
    solver = Solver(samples.problem, options)
    model = Model(samples, options, solver.solve(), rows)
    return Fit(
        coef=pd.Series(design.raw(model.solution.coef), design.names, name="coef"),
        gamma=pd.Series(model.gamma, design.names, name="gamma"),
        rule=options.rule,
        lam=model.solution.lam,
        df=model.solution.df,
        tau=solver.tau,
        n=solver.fits.n,
        N=solver.fits.N,
        notes=notes,
        warnings=warnings,
        _model=model,
    )
