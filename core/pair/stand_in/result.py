"""`fit_stand_in`, and what it returns."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from ...columns.names import look_up
from ...columns.terms import Terms, names, one_name
from ...drawing.origin import Origin
from ...drawing.standalone import to_plotly
from ...errors import InputError, listing, one_of
from ...families import LINEAR, family_taking
from ...files.writing import write_atomically
from ...notes import Voice
from ...summaries.passes import Progress
from ..published.model import Published
from ..show import stand_in as show
from ..show.finding import Finding
from .model import StandInModel
from .reading import prepare_stand_in


class StandInFit:
    """What a few checked rows say, with the help of many that have only a stand-in.

    Attributes
    ----------
    rows : how many checked rows alone would give the overall mean or rate as precisely
    n, N : the checked rows that were used, and the others
    notes, warnings : as for a `Fit`
    """

    def __init__(self, model: StandInModel) -> None:
        self._model = replace(model, samples=replace(model.samples, fingerprints=None, parts=()))
        self.n, self.N = len(model.y), model.N
        self.rows = model.answer().rows
        self.notes, self.warnings = model.remarks.sentences, model.remarks.warnings

    def finding(self, term: str | None = None) -> Finding:
        """The overall mean or rate, or one `term`'s effect, as `Fit.finding` gives them.

        For a yes or no, an effect is a difference in chances. In `.table`, "small" is the checked
        rows alone, and "big" what the stand-in alone would have said.
        """
        return show.finding(self._model, self._model.answer(term))

    def plot(self, name: str = "finding", term: str | None = None) -> Any:
        """A Plotly figure: the "finding" beside its rivals, or the response and its "stand_in"."""
        if one_of("plot", name, ("finding", "stand_in")) == "stand_in":
            return to_plotly(show.against(self._model))
        return to_plotly(show.figure(self._model, self._model.answer(term)))

    def report(self, path: str | os.PathLike[str], term: str | None = None) -> None:
        """Write the whole analysis to `path`, as one HTML file that needs nothing else to open."""
        write_atomically(path, show.report(self._model, self._model.answer(term)))

    def __repr__(self) -> str:
        return show.as_text(self._model, self._model.answer())


def stand_in_model(result: StandInFit, voice: Voice, origin: Origin | None = None) -> StandInModel:
    """For a page or a command, which draws and words it itself."""
    return replace(result._model, voice=voice, origin=origin or result._model.origin)


def fit_stand_in(
    small: object,
    big: object,
    response: str,
    stand_in: str,
    predictors: Iterable[str] | None = (),
    *,
    family: str | None = None,
    event: object = None,
    categories: Iterable[str] | None = (),
    logs: Iterable[str] | None = (),
    gaps: str = "drop",
    missing: object = None,
    baseline: Mapping[str, object] | None = None,
    progress: Progress | None = None,
    **others: object,
) -> StandInFit:
    """Estimate `response` from a few rows that have it, and many that have only a stand-in for it.

    Parameters
    ----------
    small : the checked rows; or one table, with the response blank in the rest
    big : the other rows, as for `fit`; or None, if they are in `small`. Shared rows count once
    response : a number, or a yes or no
    stand_in : a number, a score or a label, such as a self-report or a model's guess
    predictors : the columns whose effects may be asked for, each adjusted for the others
    family : "linear" or "binary"; None takes a response with two values as a yes or no
    event, categories, logs, gaps, missing, baseline, progress : as for `fit`; logs of predictors
    others : `fit`'s other options are refused

    Returns
    -------
    `.finding(term)`, `.rows`, `.plot()`, `.report(path)`, `.notes` and `.warnings`. The checked
    rows should be a random draw. Bad input raises `InputError`.

    Examples
    --------
    >>> every = big.assign(guess=big.lwage.round())
    >>> fit_stand_in(every[::10], every.drop(columns="lwage"), "lwage", "guess").rows > 100
    True
    """
    if given := [name for name, value in others.items() if value is not None]:
        raise InputError(f"A fit with a stand-in cannot honour {listing(given)}. Leave that out.")
    if isinstance(big, Published | list | tuple):
        raise InputError("A stand-in needs one big sample, and no published model. Give one table.")
    yes_no = family_taking("event").name
    usual = LINEAR.name if event is None else yes_no
    terms = Terms.of(
        response,
        names(predictors),
        family=one_of("family for a stand-in", family or usual, (LINEAR.name, yes_no)),
        event=event,
        categories=categories,
        logs=logs,
        gaps=gaps,
        missing=missing,
        baseline=baseline,
    )
    stand_in = one_name(stand_in, "stand_in")
    if named := [name for name in terms.mentioned if look_up(name, [response, stand_in], "")]:
        raise InputError(
            f"With a stand-in, categories, logs and baseline are for predictors only. Take "
            f"{listing(named)} off those lists."
        )
    return StandInFit(prepare_stand_in(small, big, terms, stand_in, family is None, progress))
