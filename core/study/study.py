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
    guesses : list of Guess
        What `propose` filled in, each with its reason and alternatives. Every field that `propose`
        takes is an attribute too.

    Examples
    --------
    >>> study = Study.propose(small, big, response="lwage", question="effect", effect="union")
    >>> study.save(folder / "union.json")
    >>> Study.load(folder / "union.json").run(small, big).sentence == study.run().sentence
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
            Any other field. `by` names the columns of the subgroups or groups. `effect` names the
            column asked about, `control` its value to compare with, and `randomised` says whether
            it was assigned at random. `adjust` lists the columns to allow for. `stand_in` names a
            stand-in for the response, and `checked` says how the checked rows were chosen.
            `codebook` has your words for the columns. The options of `fit` keep their names.

        Returns
        -------
        Study
            With what was filled in listed in `guesses`.

        Examples
        --------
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
