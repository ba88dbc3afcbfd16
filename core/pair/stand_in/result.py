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

    `fit_stand_in` makes one.

    Attributes
    ----------
    rows : float
        How many checked rows it would take to give the overall figure as precisely by themselves.
    n, N : int
        The number of checked rows that were used, and of the other rows.
    notes, warnings : list of str
        As for a `Fit`.

    Examples
    --------
    >>> table = read_table(example("wages")[1])
    >>> table["reported"] = table.wage.round()
    >>> table["wage"] = table.wage[::10]  # only every tenth row was checked
    >>> result = fit_stand_in(table, None, "wage", "reported")
    >>> result.n, result.N, round(result.rows)
    (55, 495, 326)
    """

    def __init__(self, model: StandInModel) -> None:
        self._model = replace(model, samples=replace(model.samples, fingerprints=None, parts=()))
        self.n, self.N = len(model.y), model.N
        self.rows = model.answer().rows
        self.notes, self.warnings = model.remarks.sentences, model.remarks.warnings

    def finding(self, term: str | None = None) -> Finding:
        """Estimate the overall mean or rate, or one term's effect, and say it in a sentence.

        Parameters
        ----------
        term : str, optional
            The term whose effect you want. For a yes or no, an effect is a difference in chances.

        Returns
        -------
        Finding
            As from `Fit.finding`. In its `table`, "small" is the checked rows alone, and "big" is
            what the stand-in alone would have said.
        """
        return show.finding(self._model, self._model.answer(term))

    def plot(self, name: str = "finding", term: str | None = None) -> Any:
        """Draw one figure.

        Parameters
        ----------
        name : {"finding", "stand_in"}
            "finding" sets the estimate beside those from the checked rows alone and the stand-in
            alone. "stand_in" compares the response with its stand-in, in the checked rows.
        term : str, optional
            As for `finding`.

        Returns
        -------
        plotly.graph_objects.Figure
            The figure of that name.
        """
        if one_of("plot", name, ("finding", "stand_in")) == "stand_in":
            return to_plotly(show.against(self._model))
        return to_plotly(show.figure(self._model, self._model.answer(term)))

    def report(self, path: str | os.PathLike[str], term: str | None = None) -> None:
        """Write the whole analysis as one HTML file, which needs nothing else to open.

        Parameters
        ----------
        path : str or path
            The file to write.
        term : str, optional
            The term whose effect the report is about. By default, it is about the overall figure.
        """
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

    The rows that have it are called checked. They should be a random draw from all the rows.

    Parameters
    ----------
    small : table or file
        The checked rows. Or all the rows, with the response blank where it was not checked.
    big : table, file or None
        The other rows, or None if they are in `small`. A row that is in both counts once.
    response : str
        The column to study: a number, or a yes or no.
    stand_in : str
        The column that stands in for it, such as a self-report or a model's score or label.
    predictors : list of str, optional
        The columns whose effects you may ask for. Each effect allows for the others.
    family : {None, "linear", "binary"}
        By default, a response with two values is taken as a yes or no.
    event, categories, logs, gaps, missing, baseline, progress : optional
        As for `fit`, but `categories`, `logs` and `baseline` may name only predictors.
    **others
        The other options of `fit` do not apply here, and raise `InputError`.

    Returns
    -------
    StandInFit
        Its `finding` gives the estimate.

    See Also
    --------
    Study : Also takes checked rows that were not a random draw, and answers as the page does.

    Examples
    --------
    >>> table = read_table(example("wages")[1])
    >>> table["reported"] = table.wage.round()
    >>> checked, every = table[::10], table.drop(columns="wage")
    >>> round(fit_stand_in(checked, every, "wage", "reported").finding().estimate, 2)
    6.05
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
