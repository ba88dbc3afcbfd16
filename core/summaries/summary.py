"""`summarize` and `Summary`: all that a fit needs to know of a big sample."""

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from ..columns.design import baseline_key
from ..columns.events import no_event_to_choose
from ..columns.schema import Request
from ..columns.terms import Terms
from ..files.source import Readable, Source, TableFile, as_source
from ..files.writing import write_atomically
from ..notes import Remarks, Voice
from . import stored
from .contents import Contents
from .on_dask import is_dask
from .passes import Progress
from .stream import ROLE, name_of, stream


class Summary:
    """A big sample reduced by `summarize`. It can take that sample's place in `fit`.

    Add the summaries of two parts of a sample with `+` to get the summary of both. The sum is exact
    for a linear model, and approximate for a yes/no or count response. A cluster may have rows in
    both parts.

    Attributes
    ----------
    N : int
        The number of rows that were used, or of the cases that they stand for.
    notes : tuple of str
        What was assumed or dropped while the sample was read.

    Examples
    --------
    >>> big = read_table(example("wages")[1])
    >>> both = summarize(big[:200], "wage") + summarize(big[200:], "wage")
    >>> both.save("summary.json")
    >>> Summary.load("summary.json").N
    550
    """

    def __init__(self, contents: Contents) -> None:
        self._contents = contents

    @property
    def N(self) -> int:
        """The number of rows that were used, or of the cases that they stand for."""
        return self._contents.rows

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed or dropped while the sample was read."""
        return tuple(summary_remarks(self, "python").each)

    def __repr__(self) -> str:
        terms = self._contents.terms
        return f"Summary(N={self.N}, response={terms.response!r}, predictors={terms.predictors})"

    def __add__(self, other: "Summary") -> "Summary":
        if not isinstance(other, Summary):
            return NotImplemented
        return Summary(self._contents + other._contents)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the summary as JSON, which later releases can open too.

        Parameters
        ----------
        path : str or path
            The file to write. It appears whole, or not at all.
        """
        write_atomically(path, stored.to_text(self._contents))

    @classmethod
    def load(cls, path: Readable | TableFile) -> "Summary":
        """Open a summary that this release or an earlier one saved.

        Parameters
        ----------
        path : str, path, bytes, file object or TableFile
            The saved summary.

        Returns
        -------
        Summary
            Ready to give to `fit`, or to add to another.
        """
        return cls(stored.load(as_source(path, "the summary")))


def summary_remarks(summary: Summary, voice: Voice) -> Remarks:
    return Remarks(summary._contents.notes, voice, prefix=False)


def open_big(big: object) -> object:
    """A summary's Contents, a Dask DataFrame, or a Source that holds a table."""
    if isinstance(big, Summary):
        return big._contents
    if isinstance(big, Contents) or is_dask(big):
        return big
    source = as_source(big, ROLE)
    return stored.load(source) if stored.is_summary(source) else source


def summarize(
    big: object,
    response: str,
    predictors: Iterable[str] | None = None,
    *,
    weights: str | None = None,
    categories: Iterable[str] = (),
    logs: Iterable[str] = (),
    products: Iterable[Sequence[str]] = (),
    gaps: str = "drop",
    missing: object = None,
    baseline: Mapping[str, object] | None = None,
    family: str = "linear",
    event: object = None,
    exposure: str | None = None,
    frequency: str | None = None,
    trials: str | None = None,
    cluster: str | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    progress: Progress | None = None,
) -> Summary:
    """Reduce a big sample to what `fit` needs of it, without holding all its rows in memory.

    Parameters
    ----------
    big : table or file
        The big sample. A file is streamed, and a Dask DataFrame will do too.
    response : str
        The column to predict.
    predictors : list of str, optional
        The columns that a fit may use. By default, all the usable ones.
    weights, categories, logs, products, gaps, missing, baseline : optional
        As for `fit`.
    family, event, exposure, frequency, trials, cluster, progress : optional
        As for `fit`.
    sheet, decimal, encoding : str, optional
        As for `read_table`.

    Returns
    -------
    Summary
        You can save it, add it to another, or give it to `fit` as the big sample.

    Examples
    --------
    >>> small, big = example("wages")
    >>> summary = summarize(big, "wage", ["educ", "exper"])
    >>> fit(small, summary, "wage").N
    550
    """
    terms = Terms.of(
        response,
        predictors,
        weights=weights,
        categories=categories,
        logs=logs,
        products=products,
        gaps=gaps,
        missing=missing,
        baseline=baseline,
        family=family,
        event=event,
        exposure=exposure,
        frequency=frequency,
        trials=trials,
        cluster=cluster,
    )
    if terms.trials and terms.event is not None:
        raise no_event_to_choose()
    if not is_dask(big):
        big = as_source(big, ROLE, sheet=sheet, decimal=decimal, encoding=encoding)
    request = Request(terms, name_of(big), big.decimal if isinstance(big, Source) else decimal)
    contents = stream(big, request, {}, progress).contents
    for name, wanted in contents.terms.baseline:
        baseline_key(name, wanted, contents.sums.levels)
    # A fit cannot declare these for the summary, so their cure is another.
    notes = (
        replace(n, kind=f"summary_{n.kind}") if "argument" in n.facts else n for n in contents.notes
    )
    return Summary(replace(contents, notes=tuple(notes)))
