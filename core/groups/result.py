"""What `fit_groups` returns."""

import os
from dataclasses import replace
from typing import Any

import pandas as pd

from ..arrays import Array
from ..drawing.digits import printable
from ..drawing.origin import Origin
from ..drawing.standalone import to_plotly
from ..errors import one_of
from ..files.writing import write_atomically
from ..notes import Remarks, Voice
from . import tables
from .model import GroupModel
from .show import words
from .show.borrowing import held_out, shrinkage
from .show.funnel import funnel
from .show.ranking import ranking
from .show.report import as_html, report
from .show.view import GroupView

PLOTS = {
    "shrinkage": shrinkage,
    "strength": held_out,
    "ranking": ranking,
    "funnel": funnel,
}


class GroupFit:
    """A fit for each group of a table. `fit_groups` makes one.

    Attributes
    ----------
    coef : pandas.DataFrame
        A row of coefficients for each group.
    alone : pandas.DataFrame
        The same from each group's own rows only, with NaN where those cannot give an estimate.
    common : pandas.Series
        The coefficients that all the groups are drawn toward.
    groups : pandas.DataFrame
        Each group's `mean` or rate, adjusted for the predictors, from `low` to `high`. These
        intervals cover 95% of the groups on average, but fewer of the extreme ones. `own_mean` is
        the mean from the group's own `rows`, and `borrowed` is the share of its coefficients that
        came from the others. A rate also has its `events` and `size`.
    notes, warnings : list of str
        As for a `Fit`.

    Examples
    --------
    >>> schools = fit_groups(example("groups")[0], "School", "MathAch", ["SES"])
    >>> schools.common.round(1).to_dict()
    {'Intercept': 12.8, 'SES': 2.3}
    >>> schools.predict({"School": [1224], "SES": [0]}).round(1)
    array([11.8])
    """

    def __init__(self, model: GroupModel) -> None:
        self._model, self.alone = model, tables.lone_coefficients(model)
        self.coef, self.common, self.groups = model.coef, model.common, model.groups
        self.notes, self.warnings = model.remarks.sentences, model.remarks.warnings

    @property
    def held_out(self) -> pd.DataFrame:
        """The cross-validated error by strength: 0 is no borrowing, 1 this fit, and inf pooling."""
        return self._model.held_out

    @property
    def path(self) -> pd.DataFrame:
        """Each group's adjusted mean, with a column for each strength in `held_out`."""
        return self._model.path

    def answer(self) -> str:
        """Say what was found, and how well the fit predicts held-out rows."""
        return printable("\n".join(words.answer(self._model).values()))

    def predict(self, rows: object) -> Array:
        """Predict each row from its own group's fit.

        Parameters
        ----------
        rows : table or file
            The rows, with their group and a column for each predictor.

        Returns
        -------
        numpy.ndarray
            One number for each row, in order.

        Warns
        -----
        DataWarning
            If a row's group is new, and so gets the common fit. Also wherever `Fit.predict` warns.
        """
        new, estimates = tables.predict(self._model, rows)
        Remarks(new.notes).warn()
        return estimates

    def predictions(self, rows: object, *, warn: bool = True) -> pd.DataFrame:
        """Put each row's prediction beside it.

        Parameters
        ----------
        rows : table or file
            The rows to predict.
        warn : bool, default True
            Whether to issue the warnings that `predict` does.

        Returns
        -------
        pandas.DataFrame
            Your columns as they were written, the `prediction`, and a `prediction_note` that says
            what is odd about a row.
        """
        new, estimates = tables.predict(self._model, rows)
        if warn:
            Remarks(new.notes).warn()
        return new.beside(pd.DataFrame({"estimate": estimates}))

    def funnel(self, *, widened: bool = False) -> pd.DataFrame:
        """Compare each group's own mean with the limits that chance alone would keep it within.

        Parameters
        ----------
        widened : bool, default False
            Whether the limits also allow for the true spread between the groups.

        Returns
        -------
        pandas.DataFrame
            Each group's `size` and `own_mean`. The 95% limits are `low` and `high`, and the 99.8%
            limits are `far_low` and `far_high`. `outside` says which limit the group has passed.
        """
        return self._model.funnel(bool(widened)).groups.copy()

    def plot(self, name: str = "shrinkage", *, group: object = None, widened: bool = False) -> Any:
        """Draw one figure.

        Parameters
        ----------
        name : {"shrinkage", "strength", "ranking", "funnel"}
            "shrinkage" shows how borrowing moves each group's mean, and "strength" draws
            `held_out`. "ranking" sorts the groups, with their intervals. "funnel" draws `funnel`.
        group : object, optional
            The name of a group to mark.
        widened : bool, default False
            As for `funnel`.

        Returns
        -------
        plotly.graph_objects.Figure
            The figure of that name.
        """
        marked = None if group is None else one_of("group", str(group), self.groups.index)
        view = GroupView(marked=marked, widened=bool(widened))
        return to_plotly(PLOTS[one_of("plot", name, PLOTS)](self._model, view))

    def report(self, path: str | os.PathLike[str]) -> None:
        """Write the whole analysis as one HTML file, which needs nothing else to open.

        Parameters
        ----------
        path : str or path
            The file to write.
        """
        write_atomically(path, report(self._model))

    def __repr__(self) -> str:
        return words.as_text(self._model)

    def _repr_html_(self) -> str:
        return as_html(self._model)


def model_of(result: GroupFit, voice: Voice, origin: Origin | None = None) -> GroupModel:
    """For a page or a command, which draws and words the fit itself."""
    return replace(result._model, voice=voice, origin=origin or result._model.origin)
