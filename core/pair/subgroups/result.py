"""`fit_subgroups`, and what it returns."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from ...columns.terms import Terms, names
from ...drawing.digits import printable
from ...drawing.origin import Origin
from ...drawing.standalone import to_plotly
from ...errors import InputError, quote
from ...files.writing import write_atomically
from ...limits import SUBGROUP_COLUMNS
from ...notes import Voice
from ...summaries.passes import Progress
from ..published.model import Published
from ..show import subgroups as show
from .breakdown import Breakdown, break_down


class SubgroupFit:
    """The mean or rate in each subgroup of the small sample's population.

    Attributes
    ----------
    table : a row for each subgroup: its columns; the small sample's `rows`; each sample's mean,
        `own` and `big`; the borrowed `estimate`, from `low` to `high`; `own_low` and `own_high`;
        a `remark` if only one sample has it, or it departs from the big sample's pattern; and
        `big_moved`, the big sample's mean at the small one's level
    sentence : the finding, in words
    notes, warnings : as for a `Fit`
    """

    def __init__(self, breakdown: Breakdown) -> None:
        self._breakdown, self.table = breakdown, breakdown.table.copy()
        self.sentence = printable(" ".join(show.sentences(breakdown)))
        self.notes, self.warnings = breakdown.remarks.sentences, breakdown.remarks.warnings

    def plot(self) -> Any:
        """A Plotly figure, with a row for each subgroup."""
        return to_plotly(show.figure(self._breakdown))

    def report(self, path: str | os.PathLike[str]) -> None:
        """Write the whole analysis to `path`, as one HTML file that needs nothing else to open."""
        write_atomically(path, show.report(self._breakdown))

    def __repr__(self) -> str:
        return show.as_text(self._breakdown)


def breakdown_of(result: SubgroupFit, voice: Voice, origin: Origin | None = None) -> Breakdown:
    """For a page or a command, which draws and words it itself."""
    return replace(result._breakdown, voice=voice, origin=origin or result._breakdown.origin)


def check_subgroups(columns: Sequence[str], big: object) -> None:
    if not 1 <= len(columns) <= SUBGROUP_COLUMNS:
        raise InputError(f"Give one to three columns to divide the rows by; got {len(columns)}.")
    if big is None:
        raise InputError("Subgroups borrow from a big sample or a stand-in. Give one.")
    if any(isinstance(one, Published) for one in (big if isinstance(big, list | tuple) else [big])):
        raise InputError(
            "A published model has no rows to divide into subgroups. Give the big sample itself, "
            "or ask for one predictor's effect."
        )


def fit_subgroups(
    small: object,
    big: object,
    response: str,
    by: str | Sequence[str],
    *,
    weights: str | None = None,
    categories: Iterable[str] | None = (),
    logs: Iterable[str] | None = (),
    gaps: str = "drop",
    missing: object = None,
    family: str = "linear",
    event: object = None,
    exposure: str | None = None,
    cluster: str | None = None,
    frequency: str | None = None,
    trials: str | None = None,
    sources: str | None = None,
    progress: Progress | None = None,
) -> SubgroupFit:
    """Estimate `response` in each subgroup, borrowing the big sample's pattern across them.

    Parameters
    ----------
    small, big, response : as for `fit`, but not a `Published` model. A big file is read twice
    by : one to three columns. A number with over six values is cut into a few bands
    categories : numbers that are codes, and so are not cut
    logs : the response, for geometric means
    weights, gaps, missing, family, event, exposure : as for `fit`
    cluster, frequency, trials, sources, progress : as for `fit`

    Returns
    -------
    `.table`, `.sentence`, `.plot()`, `.report(path)`, `.notes` and `.warnings`. The 95% intervals
    hold on average over the subgroups. Bad input raises `InputError`.

    Examples
    --------
    >>> fit_subgroups(small, big, "lwage", ["female", "union"]).table.rows.sum().item()
    60
    """
    columns, logged = names(by), names(logs)
    check_subgroups(columns, big)
    if cut := [name for name in logged if name in columns]:
        raise InputError(f"{quote(cut[0])} is cut into bands, which need no log. Take that off.")
    terms = Terms.of(
        response,
        columns,
        weights=weights,
        categories=categories,
        logs=logged,
        gaps=gaps,
        missing=missing,
        family=family,
        event=event,
        exposure=exposure,
        cluster=cluster,
        frequency=frequency,
        trials=trials,
    )
    return SubgroupFit(break_down(small, big, terms, sources, progress))
