"""Invented tables, and a study of each question on them."""

import numpy as np
import pandas as pd

from core import Study
from tests.samples import pair

SMALL, BIG = (
    table.assign(treated=np.resize([0, 1], len(table)), ill=np.where(table.y > 9, "ja", "nee"))
    for table in pair(n=60, N=500)
)
ASKED = {
    "overall": {},
    "subgroups": {"by": ["region"]},
    "effect": {"effect": "region", "adjust": ["age"]},
    "trial": {"question": "effect", "effect": "treated", "randomised": True, "adjust": ["age"]},
    "predictions": {"adjust": ["age", "region"]},
    "groups": {"by": ["region"]},
}
PAIRED = [name for name in ASKED if name != "groups"]


def study(name, small=SMALL, big=BIG, response="y", **stated):
    """Many groups take the big table alone."""
    tables = [big] if name == "groups" else [small, big]
    return Study.propose(*tables, response=response, **{"question": name} | ASKED[name] | stated)


def files(folder, **options):
    for name, table in (("small", SMALL), ("big", BIG)):
        table.to_csv(folder / f"{name}.csv", index=False, **options)
    return folder / "small.csv", folder / "big.csv"


def judged(size=3000, seed=0, rate=0.68, errs=0.12):
    """A true answer, and a model's that sometimes errs."""
    rng = np.random.default_rng(seed)
    truth = (rng.random(size) < rate) * 1.0
    model = np.where(rng.random(size) < errs, 1 - truth, truth)
    return pd.DataFrame({"truth": truth, "model": model, "team": rng.choice(list("abcd"), size)})


def ends(answer):
    return answer.table[["estimate", "low", "high"]].iloc[0].tolist()
