"""`Study`: everything that was chosen, as plain data that can be saved and run again."""

import os
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from ..errors import InputError, quote
from ..files.writing import write_atomically
from ..notes import Voice
from ..pair.published.model import Published
from ..summaries.passes import Progress
from . import stored
from .answer import Answer, Answered, answered
from .checking import checked
from .choices import OVERALL, OWN_BIG, TABLES, Choices
from .proposing import proposed
from .tables import opened


@dataclass(frozen=True, kw_only=True)
class Study(Choices):
    """An analysis as plain data: its tables, its question, and every option.

    Make one with `Study.propose` or `Study.load`. The page, the command `dataenrich run` and
    `Study.run` all give the same answer for it. To change a field, use `dataclasses.replace`.

    Attributes
    ----------
    small, big, response, question : object
        As for `propose`, which also takes each field below by name.
    by : list of str
        The columns that divide the rows into subgroups or groups.
    bands : dict
        For a number in `by`, the edges at which to cut it into subgroups.
    within : str
        A column that tells apart groups of the same name, such as the state of each county.
    effect : str or None
        The column whose effect you ask about.
    control, term : object
        The value of `effect` that the others are compared with, and the one to report first.
    randomised : bool
        Whether `effect` was assigned at random.
    adjust : list of str
        The columns to allow for, or to predict from.
    rows : table, file or None
        The rows to predict. By default, those of the small sample.
    over : table, file, "big" or None
        The population to average the overall figure over. "big" takes the big sample's rows.
    count : str
        The column of `over` that says how many people each row stands for.
    own_level : bool
        Whether the overall figure, or a trial, keeps the small sample's level. By default it does.
    stand_in : str or None
        The column that stands in for the response, where that was not checked.
    checked : {"at_random", "by_stand_in", "by_truth"} or None
        How the checked rows were chosen.
    key : str
        The column that matches the checked rows to the big sample's.
    split : dict
        For one table that holds both samples, the "column" that tells them apart, and the value
        that marks the "small" one.
    recode : dict
        For a column of the small sample, a "factor" to multiply it by and a "shift" to add.
    unshared : list of str
        A big sample's row is taken out if it matches one of the small sample's in these columns.
    codebook : dict
        Your words for each column: any of "label", "unit", "per", "kind", "missing" and "values".
    family, event, exposure, trials, frequency, cluster, weights, sources : object
        As for `fit`.
    categories, logs, products, gaps, missing, baseline, intercept : object
        As for `fit`.
    rule, lam, penalty, target, free, pooled, tau, standardize, seed : object
        As for `fit`.
    dismissed : list of str
        The warnings that you have dismissed as false alarms.
    published, figures, seen : dict
        What the study records for itself: a published model's lines, your edits to its figures,
        and the columns that its tables had.
    guesses : list of Guess
        What `propose` filled in, each with its reason and alternatives.

    Examples
    --------
    >>> small, big = example("wages")
    >>> study = Study.propose(small, big, response="wage", question="effect", effect="union")
    >>> study.save("union.json")
    >>> Study.load("union.json").run().sentence == study.run().sentence
    True
    """

    @classmethod
    def propose(
        cls,
        small: object,
        big: object = None,
        *,
        response: str,
        question: str = OVERALL,
        **stated: Any,
    ) -> "Study":
        """Make a study as the page does. What you state is kept, and the rest is filled in.

        Parameters
        ----------
        small : table or file
            The trusted sample. With no `big`, it holds all the rows: many groups, two samples to
            `split`, or a response that was checked in only some rows.
        big : table, file, Summary, Published or list, optional
            Anything that `fit` takes as its big sample.
        response : str
            The column to study.
        question : {"overall", "subgroups", "effect", "predictions", "groups"}
            What you want to know.
        **stated
            Any other field that `help(Study)` lists. "subgroups" and "groups" need `by`, and
            "effect" needs `effect`. The options of `fit` keep their names.

        Returns
        -------
        Study
            With what was filled in listed in `guesses`.

        Examples
        --------
        >>> small, big = example("wages")
        >>> study = Study.propose(small, big, response="union")
        >>> study.family, [guess.field for guess in study.guesses]
        ('binary', ['family', 'event'])
        """
        given = {"small": small, "big": big, "response": response, "question": question}
        fields = checked(given | stated)
        if big is not None and fields.get("over") is big:
            fields["over"] = OWN_BIG
        if "response" not in fields:
            raise InputError("Give response as the name of one column.")
        study = cls(**fields)
        return proposed(study, fields, opened(study))

    def run(self, small: object = None, big: object = None) -> Answer:
        """Answer the study's question.

        Parameters
        ----------
        small, big : table or file, optional
            Other tables like the study's own, such as next month's. A file is read as the one that
            it replaces was. The answer warns of each column or category that has changed.

        Returns
        -------
        Answer
            Bad input raises `InputError`.
        """
        study = with_tables(self, small=small, big=big)
        return Answer(run(study))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the study as JSON. It holds the files' paths, and none of their rows.

        Parameters
        ----------
        path : str or path
            The file to write. Paths in it start from its folder.
        """
        folder = Path(path).expanduser().absolute().parent
        write_atomically(path, stored.to_text(with_tables(self, absent=True), folder))

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> "Study":
        """Open a study that was saved here or on the page. None of its tables is opened yet.

        Parameters
        ----------
        path : str or path
            The saved study.

        Returns
        -------
        Study
            A wrong key or value raises `InputError`, as does a newer version.
        """
        file = Path(path).expanduser()
        try:
            with file.open("rb") as stream:
                content = stream.read(stored.MOST_BYTES)
        except OSError as error:
            raise InputError(
                f"Cannot open {quote(file)}: {error.strerror}. Check the path."
            ) from None
        fields, files = stored.parsed(content, file.name)
        return cls(**fields, **stored.tables_in(files, file.absolute().parent))


def run(study: Study, voice: Voice = "python", progress: Progress | None = None) -> Answered:
    """A field that was left at None, as in a file written by hand, is filled in first."""
    tables, stated = opened(study), {n: x for n, x in vars(study).items() if x is not None}
    return answered(proposed(study, stated, tables), tables, voice, progress=progress)


def with_tables(study: Study, *, absent: bool = False, **tables: object) -> Study:
    """With those of the `tables` that are given, and with its fields checked anew.

    A table that was in memory when the study was saved has to be given, unless it may be `absent`.
    """
    given = {r: stored.read_like(t, getattr(study, r)) for r, t in tables.items() if t is not None}
    if "big" in given and not isinstance(given["big"], Published):
        given["published"] = {}
    study = replace(study, **checked(vars(study) | given))
    for role in TABLES if not absent else ():
        table = getattr(study, role)
        if stored.is_absent(table) or (role == "small" and table is None):
            raise InputError(
                f"The study's table {quote(role)} was in memory when it was saved, so it names no "
                "file. Give that table again."
            )
    return study
