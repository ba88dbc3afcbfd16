"""The table that a paper opens with: each sample's size, and its columns' means or shares."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..arrays import Array
from ..columns.codebook import Codebook, in_units
from ..columns.labels import GAP, Spellings, in_order, label, merge_spellings
from ..columns.rows import Rows
from ..columns.terms import Feature, Terms
from ..drawing.figure import number
from ..drawing.tables import Cell, html
from ..errors import capitalised
from ..pair.prepare.align import Pair
from ..summaries.moments import Moments

LARGE, CLEAR = 0.25, 2  # a difference, in standard deviations; and in standard errors
MOST_CATEGORIES = 12  # of one column: its commonest
KEYS, MARK = ["column", "value", "statistic"], "large_difference"


@dataclass(frozen=True)
class TableLines:
    """The lines of the table."""

    terms: Terms
    levels: Mapping[str, Spellings]
    event: str = ""
    arm: str = ""  # the column in which the arms differ by definition

    @property
    def features(self) -> list[Feature]:
        found: list[Feature] = []
        for name in self.terms.modelled:
            own = self.levels.get(name, {})
            commonest = sorted(own, key=lambda key: -own[key].total())[:MOST_CATEGORIES]
            keys: list[str | None] = [*in_order(commonest)] if own else [None, GAP]
            found += [((name, key),) for key in keys]
        return found

    def of_rows(self, rows: Rows) -> Moments:
        gappy = [name for name in rows.gappy if name in self.terms.modelled]
        return Moments.of_values(rows.values, self.features, gappy, rows.weights, rows.counts)

    def table(
        self, samples: Mapping[str, Moments], compared: Mapping[str, list[str]]
    ) -> pd.DataFrame:
        """`compared` has a sample and those set against it, under the word for their difference."""
        parts = {name: own.select(self.features) for name, own in samples.items()}
        sizes: dict[str, object] = {sample: own.rows for sample, own in parts.items()}
        lines = [{"column": "", "value": "", "statistic": "rows", **sizes}]
        for at, ((name, key),) in enumerate(self.features):
            if key == GAP and not any(own.mean[at] for own in parts.values()):
                continue
            means = {sample: self._mean(own, at) for sample, own in parts.items()}
            marks = [
                word
                for word, (first, *others) in compared.items()
                if (word, name) != ("arms", self.arm)
                and any(
                    _differ(parts[first], parts[one], at, means[first] - means[one])
                    for one in others
                )
            ]
            is_flag = all({own.low[at], own.high[at]} <= {0, 1} for own in parts.values())
            is_flag = is_flag and all(_is_two_valued(own, at) for own in parts.values())
            value, statistic = self._named(name, key, is_flag)
            if statistic == "geometric mean":
                means = {sample: np.exp(mean) for sample, mean in means.items()}
            if name == self.terms.response and is_flag and not self.terms.weights:
                events = {sample: round(means[sample] * own.rows) for sample, own in parts.items()}
                lines.append({"column": name, "value": value, "statistic": "events", **events})
            line = {"column": name, "value": value, "statistic": statistic}
            lines.append(line | means | {MARK: " and ".join(marks)})
        return pd.DataFrame(lines, columns=[*KEYS, *parts, MARK]).fillna({MARK: ""})

    def _mean(self, moments: Moments, at: int) -> float:
        """A number's gaps, which come next, count as 0 in the moments."""
        gaps = moments.mean[at + 1] if self.features[at][0][1] is None else 0
        return float(moments.mean[at] / (1 - gaps)) if gaps < 1 else np.nan

    def _named(self, name: str, key: str | None, is_flag: bool) -> tuple[str, str]:
        if key is not None:
            return "missing" if key == GAP else label(self.levels[name][key]), "share"
        if name in self.terms.logs:
            return "", "geometric mean"
        if not is_flag:
            return "", "mean"
        is_own = name == self.terms.response
        return self.event if is_own and (self.event or self.terms.trials) else "1", "share"


def _is_two_valued(moments: Moments, at: int) -> bool:
    mean = moments.mean[at]
    return bool(np.isclose(moments.spread[at] ** 2, mean * (1 - mean), atol=1e-9))


def _differ(one: Moments, other: Moments, at: int, gap: float) -> bool:
    variance = (one.spread[at] ** 2 + other.spread[at] ** 2) / 2
    error = np.sqrt(variance * (1 / one.rows + 1 / other.rows))
    return bool(abs(gap) > max(LARGE * np.sqrt(variance), CLEAR * error, 1e-12))


def of_pair(
    pair: Pair,
    event: str,
    arms: Mapping[str, Array] | None = None,
    *,
    with_big: bool = True,
    as_controls: bool = False,
    column: str = "",
) -> pd.DataFrame:
    """`arms` flag the small sample's rows by their value of `column`, the control's first.

    A big sample that serves `as_controls` is compared with that arm alone.
    """
    theirs = {
        name: own for name, own in pair.big.sums.levels.items() if name in pair.terms.modelled
    }
    layout = TableLines(pair.terms, merge_spellings(theirs, pair.small.spellings()), event, column)
    samples, compared = {"small": layout.of_rows(pair.small)}, {}
    for name, rows in (arms or {}).items():
        samples |= {f"small: {name}": layout.of_rows(pair.small[rows])} if rows.any() else {}
    if len(samples) > 2:
        compared["arms"] = list(samples)[1:]
    if with_big:
        compared["samples"] = [list(samples)[as_controls], "big"]
        samples["big"] = pair.big.sums.moments
    return layout.table(samples, compared)


def as_html(table: pd.DataFrame, book: Codebook, arm: str = "") -> str:
    """`arm` is the column whose values head some of its columns."""

    def named(column: str, value: str, statistic: str) -> str:
        if not column:
            return "Rows"
        text = f"{book.name(column)}: {book.value(column, value)}" if value else book.name(column)
        text = capitalised(text) if book.entry(column).get("label") else text
        return {"share": text, "events": f"{text} (number)"}.get(statistic, f"{text} ({statistic})")

    def cell(value: float, column: str, statistic: str) -> Cell:
        if np.isnan(value) or statistic in ("rows", "events"):
            return Cell(number(value, 12), value)
        if statistic == "share":
            return Cell(
                f"{value:.0%}" if not 0 < value < 0.01 else f"{number(100 * value, 1)}%", value
            )
        return Cell(in_units(number(value), book.unit(column)), value)

    keys = list(table[KEYS].itertuples(index=False, name=None))
    shown: dict[str, object] = {"": [named(*line) for line in keys]}
    for sample in table.columns[len(KEYS) : -1]:
        heading = {"small": "Your sample", "big": "Big sample", "table": "All"}.get(sample)
        heading = heading or book.with_value(arm, sample.removeprefix("small: "))
        shown[heading] = [cell(x, line[0], line[2]) for x, line in zip(table[sample], keys)]
    if any(table[MARK]):
        shown["Large difference"] = [f"between the {word}" if word else "" for word in table[MARK]]
    return html(pd.DataFrame(shown), "The samples")
