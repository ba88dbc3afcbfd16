"""For each question of the fit page: its error against the small sample alone, and its claim.

Small samples are drawn from a real target with replacement, and the whole target is the truth.
"""

import argparse
from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from core import InputError, fit, fit_subgroups, summarize
from core.pair.subgroups.cuts import FEW_VALUES, bands

from .measure import run_parts, seconds, show
from .real_data import Pair, linear_pairs, outcome_pairs, pairs_in

KNOWN = 10  # rows of the target, with fewer of which a subgroup has no truth


def _pairs(args: argparse.Namespace) -> list[Pair]:
    return list(pairs_in(args.folder)) if args.folder else [*linear_pairs(), *outcome_pairs()]


def _draws(target: pd.DataFrame, n: int, draws: int) -> Iterator[pd.DataFrame]:
    rng = np.random.default_rng(n)
    return (target.sample(n, replace=True, random_state=rng) for _ in range(draws))


def _geometric(values: "pd.Series[float]") -> float:
    return float(np.exp(np.log(values).mean()))


def _divided(pair: Pair) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The response as a number, and the two columns that tell most in the source, as categories."""
    both = pd.concat([pair.target, pair.source], keys=["target", "source"])
    y = both.pop(pair.response)
    y = (y if y.dtype.kind in "iuf" else y == y.max()).astype(float)
    for name, column in both.items():
        if column.dtype.kind in "iuf" and column.nunique() > FEW_VALUES:
            own = column["target"].to_numpy(float)
            both[name] = np.searchsorted(bands(own, np.ones(len(own)), 3).edges, column, "right")
    both = "is " + both.astype(str)
    theirs = y.xs("source")
    told = pd.Series(
        {name: theirs.groupby(by["source"]).transform("mean").var() for name, by in both.items()}
    )
    table = both[told.nlargest(2).index].set_axis(["a", "b"], axis=1).assign(y=y)
    return table.xs("target"), table.xs("source")  # type: ignore[return-value]


def by_subgroup(pair: Pair, n: int, draws: int) -> dict[str, float]:
    """Each subgroup counts once. Widths are against Student's interval, with a pooled variance."""
    target, source = _divided(pair)
    truth = target.groupby(["a", "b"])["y"].agg(["mean", "size"]).query("size >= @KNOWN")["mean"]
    found = []
    for small in _draws(target, n, draws):
        table = fit_subgroups(small, source, "y", ["a", "b"], family=pair.family).table
        dof = n - (table["rows"] > 0).sum()
        noise = ((small["y"] - small.groupby(["a", "b"])["y"].transform("mean")) ** 2).sum() / dof
        table = table.join(truth.rename("truth"), on=["a", "b"], how="inner")
        own, width = table[table["rows"] > 0], table["high"] - table["low"]
        classical = 2 * stdtrit(dof, 0.975) * np.sqrt(noise / own["rows"])
        found.append(
            {
                "error": ((own["estimate"] - own["truth"]) ** 2).sum(),
                "alone": ((own["own"] - own["truth"]) ** 2).sum(),
                "width": (width / classical).mean(),
                "claimed": (width / (table["own_high"] - table["own_low"])).median(),
                "coverage": table["truth"].between(table["low"], table["high"]).mean(),
            }
        )
    return _relative(found)


def _relative(found: list[dict[str, float]]) -> dict[str, float]:
    mean = pd.DataFrame(found).mean()
    return {str(name): x for name, x in mean.drop("alone").items()} | {
        "error": mean["error"] / mean["alone"]
    }


def by_fit(pair: Pair, n: int, draws: int) -> dict[str, dict[str, float]]:
    model = pair.response, list(pair.target.columns[1:])
    big = summarize(pair.source, *model, family=pair.family)
    whole = fit(pair.target, big, *model, lam=0)
    means, terms = whole.predict(pair.target), whole.intervals()
    terms = terms.drop("Intercept").dropna()
    found: dict[str, list[dict[str, float]]] = {}
    for small in _draws(pair.target, n, draws):
        try:
            result = fit(small, big, *model, rule="recalibrated")
        except InputError:  # a constant response
            continue
        plain = result.finding(own_level=True)
        for name, own in {
            "overall": plain,
            "overall, were its level borrowed": result.finding(),
            "overall, with a population": result.finding(over=pair.target, own_level=True),
        }.items():
            found.setdefault(name, []).append(
                {
                    "error": (own.estimate - means.mean()) ** 2,
                    "alone": (plain.estimate - means.mean()) ** 2,
                    "claimed": (own.high - own.low) / (plain.high - plain.low),
                    "coverage": own.low <= means.mean() <= own.high,
                }
            )
        table = result.intervals(robust=True).reindex(terms.index).dropna()
        true, unit = terms["small"][table.index], terms["small_high"] - terms["small_low"]
        found.setdefault("one effect", []).append(
            {
                "error": (((table["estimate"] - true) / unit) ** 2).sum(),
                "alone": (((table["small"] - true) / unit) ** 2).sum(),
                "claimed": (
                    (table["high"] - table["low"]) / (table["small_high"] - table["small_low"])
                ).median(),
                "coverage": true.between(table["low"], table["high"]).mean(),
            }
        )
        found.setdefault("predictions", []).append(
            {
                "error": ((result.predict(pair.target) - means) ** 2).mean(),
                "alone": ((result.refit(lam=0).predict(pair.target) - means) ** 2).mean(),
                "claimed": result.gain().ratio,
            }
        )
    return {name: _relative(rows) for name, rows in found.items()}


def questions(args: argparse.Namespace) -> None:
    """The claim is an interval's relative width; of predictions, it is their relative error."""
    rows = [
        {"question": name, "pair": pair.name} | own
        for pair in _pairs(args)
        for name, own in (
            by_fit(pair, 100, args.draws) | {"by subgroup": by_subgroup(pair, 100, args.draws)}
        ).items()
    ]
    table = (
        pd.DataFrame(rows)
        .groupby("question", sort=False)
        .agg(
            error=("error", _geometric),
            worst=("error", "max"),
            claimed=("claimed", _geometric),
            coverage=("coverage", "mean"),
            lowest=("coverage", "min"),
        )
    )
    show("Each question at n = 100", table.reset_index(), 3)


def subgroups(args: argparse.Namespace) -> None:
    pairs = _pairs(args)
    for n in (100, 400):
        table = pd.DataFrame({pair.name: by_subgroup(pair, n, args.draws) for pair in pairs}).T
        table.loc["all"] = table.apply(_geometric).mask(table.columns == "coverage", table.mean())
        show(f"Subgroups at n = {n}", table.reset_index(names="pair"), 3)


def speed(_: argparse.Namespace) -> None:
    rng = np.random.default_rng(0)
    rows = pd.DataFrame(
        {name: rng.integers(size, size=20_200) for name, size in zip("abc", (5, 4, 3))}
    )
    rows["y"] = rng.binomial(1, 0.1 + 0.1 * rows["a"])
    small, big = rows[:200], rows[200:]
    divided = seconds(lambda: fit_subgroups(small, big, "y", list("abc"), family="binary"))
    plain = seconds(lambda: fit(small, big, "y", family="binary"))
    print(f"60 subgroups of a yes or no: {divided:.2f} s, {divided / plain:.1f} times a fit")


if __name__ == "__main__":
    run_parts(__doc__, 100, questions, subgroups, speed)
