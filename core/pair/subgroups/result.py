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
    """The mean or rate in each subgroup, for the small sample's population.

    `fit_subgroups` makes one.

    Attributes
    ----------
    table : pandas.DataFrame
        A row for each subgroup, with its `estimate` from `low` to `high`. The small sample's `rows`
        alone give the mean `own`, from `own_low` to `own_high`. The big sample's mean is `big`, or
        `big_moved` once moved to the small one's level. A `remark` says if only one sample has the
        subgroup, or if it departs from the big sample's pattern.
    sentence : str
        The finding, in words.
    notes, warnings : list of str
        As for a `Fit`.

    Examples
    --------
    >>> result = fit_subgroups(*example("wages"), "wage", "female")
    >>> result.table[["female", "rows", "own", "big", "estimate"]].round(1)
       female  rows  own  big  estimate
    0       0    31  9.9  6.8       9.8
    1       1    29  7.7  4.8       7.7
    """

    def __init__(self, breakdown: Breakdown) -> None:
        self._breakdown, self.table = breakdown, breakdown.table.copy()
        self.sentence = printable(" ".join(show.sentences(breakdown)))
        self.notes, self.warnings = breakdown.remarks.sentences, breakdown.remarks.warnings

    def plot(self) -> Any:
        """Draw the subgroups as a Plotly figure, with a row for each."""
        return to_plotly(show.figure(self._breakdown))

    def report(self, path: str | os.PathLike[str]) -> None:
        """Write the whole analysis as one HTML file, which needs nothing else to open.

        Parameters
        ----------
        path : str or path
            The file to write.
        """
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
    small, big : table or file
        As for `fit`, but `big` cannot be a `Published` model. A big file is read twice.
    response : str
        The column whose mean or rate you want.
    by : str or list of str
        One to three columns that divide the rows. A number with more than six values is cut into
        a few bands.
    categories : list of str, optional
        Columns whose numbers are codes, and so must not be cut into bands.
    logs : list of str, optional
        Name the response here to get geometric means.
    weights, gaps, missing, family, event, exposure : optional
        As for `fit`.
    cluster, frequency, trials, sources, progress : optional
        As for `fit`.

    Returns
    -------
    SubgroupFit
        Its 95% intervals hold on average over the subgroups. An unusual one is missed more often.

    See Also
    --------
    Study : With question="subgroups", fills in the options and answers as the page does.

    Examples
    --------
    >>> small, big = example("wages")
    >>> fit_subgroups(small, big, "wage", ["female", "union"]).table.estimate.round(1).tolist()
    [9.6, 9.9, 7.3, 9.3]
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
