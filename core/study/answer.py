"""`Answer`: what a study gives for any question, as a sentence, as text and as a report."""

import os
from dataclasses import dataclass, replace
from pprint import pformat
from typing import Any

import pandas as pd

from ..drawing import document
from ..drawing.digits import printable
from ..drawing.edits import edited
from ..drawing.figure import Figure
from ..drawing.in_force import worded
from ..drawing.origin import PACKAGE, Origin, with_imports
from ..drawing.standalone import to_plotly
from ..errors import capitalised, quote
from ..files.source import TableFile
from ..files.writing import write_atomically
from ..notes import Note, Remarks, Voice
from ..pair.show.finding import UNRELIABLE
from ..summaries.passes import Progress
from . import plain_table
from .asking import Asking, Result
from .choices import (
    EFFECT,
    GROUPS,
    OWN_BIG,
    SUBGROUPS,
    TABLES,
    Choices,
    Guess,
    book_of,
    is_over_big,
    tables_of,
)
from .questions import result_of
from .stored import unusual
from .tables import Tables

TEXT_ROWS = 60


@dataclass(frozen=True, eq=False)
class Answered:
    """All that a page or a command shows."""

    study: Choices
    result: Result
    dismissed: list[Note]
    origin: Origin
    voice: Voice

    @property
    def remarks(self) -> Remarks:
        return self.worded(self.result.notes)

    def worded(self, notes: list[Note]) -> Remarks:
        return Remarks(notes, self.voice, labels=book_of(self.study).labels())

    @property
    def is_withheld(self) -> bool:
        return bool(self.remarks.serious) or self.result.is_open

    @property
    def opening(self) -> tuple[str, str]:
        """What to say first and loudest, and the rest."""
        if serious := self.remarks.serious:
            return UNRELIABLE, " ".join(serious)
        return self.result.lead, self.result.rest

    @property
    def sentence(self) -> str:
        return " ".join(self.opening).strip()

    @property
    def guesses(self) -> list[Guess]:
        return [guess for guess in self.study.guesses if guess.matters]

    @property
    def figure(self) -> Figure:
        return edited(self.result.figure(), self.study.figures)

    @property
    def samples_html(self) -> str:
        return plain_table.as_html(
            self.result.samples, book_of(self.study), self.study.effect or ""
        )

    @property
    def in_force(self) -> list[str]:
        """Each choice that changes the answer, and that neither its sentence nor a guess states."""
        study, options = self.study, dict(self.result.options)
        options["baseline"] = {
            n: x for n, x in options.get("baseline", {}).items() if n in study.baseline
        }
        options["categories"] = [n for n in options.get("categories", ()) if n != study.effect]
        stated = {guess.field for guess in self.guesses}
        found = worded({n: x for n, x in options.items() if x not in ([], {}) and n not in stated})
        for name, how in study.recode.items():
            found.append(
                f"your {quote(name)} as {how.get('factor', 1):g} × it + {how.get('shift', 0):g}"
            )
        found += ["shared rows taken out of the big sample"] * bool(study.unshared)
        for file in files_of(study):
            name = quote(file.name or os.path.basename(str(file.source)))
            found += [f"decimal mark {quote(file.decimal)} in {name}"] * bool(file.decimal)
            found += [f"{name} read as {file.encoding}"] * bool(file.encoding)
        return found

    @property
    def title(self) -> str:
        study, book = self.study, book_of(self.study)
        by = study.by if study.question in (SUBGROUPS, GROUPS) else []
        named = " and ".join(
            map(book.name, [study.effect or ""] if study.question == EFFECT else by)
        )
        title = book.name(study.response) + (f", by {named}" if named else "")
        return capitalised(title) if book.entry(study.response) else title

    def as_text(self) -> str:
        lines, table = [self.sentence], self.result.table
        lines += [f"Check: {text}" for text in self.remarks.ordinary]
        lines += [f"Guessed: {guess.reason}" for guess in self.guesses]
        lines += [f"Options in force: {'; '.join(self.in_force)}."] * bool(self.in_force)
        lines += [f"Dismissed: {text}" for text in self.worded(self.dismissed).sentences]
        if not self.is_withheld:
            lines += ["", _as_text(table), ""]
            lines += [
                printable(f"{heading}. {text}") for heading, text in self.result.trust().items()
            ]
        return "\n".join([*lines, "", _as_text(self.result.samples)])

    def report(self) -> str:
        result, sound = self.result, not self.is_withheld

        def image(figure: Figure) -> str:
            return document.image(edited(figure, self.study.figures))

        parts = [document.finding(*self.opening), document.in_force(self.in_force)]
        parts += [document.paragraph(guess.reason) for guess in self.guesses]
        parts.append(document.opening(result.trust() if sound else {}, self.remarks.ordinary))
        if sound and self.study.question != GROUPS:  # whose detail has all its figures
            parts += [image(result.figure()), result.shown()]
        parts += ["<h2>The samples</h2>", self.samples_html]
        parts += [result.detail(image)] if sound else []
        if self.dismissed:
            said = self.worded(self.dismissed).sentences
            parts += ["<h2>Warnings dismissed as false alarms</h2>", document.items(said)]
        if self.origin.sources:
            parts += ["<h2>Data</h2>", document.facts(self.origin.sources, "Source")]
        parts.append(document.closing(self.remarks.sentences, result.methods, self.code))
        return document.page(self.title, "\n".join(parts))

    @property
    def code(self) -> str:
        return f"{self.origin.study}\nprint(answer.sentence)"


def files_of(study: Choices) -> list[TableFile]:
    tables = tables_of(study).values()
    each = [one for own in tables for one in (own if isinstance(own, list | tuple) else [own])]
    return [one for one in each if isinstance(one, TableFile)]


def _as_text(table: pd.DataFrame) -> str:
    show = "{:.6g}".format
    return table.to_string(index=False, max_rows=TEXT_ROWS, float_format=show, na_rep="-")


def _code(study: Choices, origin: Origin) -> str:
    fields = {n: x for n, x in unusual(study).items() if n not in ("guesses", "seen", "figures")}
    words = [role if role in TABLES[:2] else f"{role}={role}" for role in tables_of(study)]
    fields |= {"over": OWN_BIG} if is_over_big(study) else {}
    for name, value in fields.items():
        text = pformat(value, width=88, sort_dicts=False).replace(
            "\n", "\n" + " " * (len(name) + 5)
        )
        words.append(f"{name}=" + ('float("inf")' if value == float("inf") else text))
    call = "".join(f"    {word},\n" for word in words)
    lines = f"{origin.code}\nstudy = Study.propose(\n{call})\nanswer = study.run()"
    return with_imports(f"from {PACKAGE} import Study\n\n{lines}")


def answered(
    study: Choices,
    tables: Tables,
    voice: Voice = "python",
    origin: Origin | None = None,
    progress: Progress | None = None,
) -> Answered:
    origin = origin or Origin.of(**tables_of(study))
    origin = replace(origin, study=_code(study, origin))
    asking = Asking(study, tables.joined_by(study.key, study.response), origin, voice, progress)
    return Answered(study, result_of(asking), asking.dismissed, origin, voice)


class Answer:
    """What a study finds. `Study.run` makes one.

    Attributes
    ----------
    sentence : str
        The finding, as the page, the command and the report open with it. If the fit must not be
        relied on, it says why, and gives no finding.
    table : pandas.DataFrame
        `estimate`, `low` and `high`, with a chance as a fraction. It has a row for each subgroup,
        group or prediction. For the other questions, the first row is the sentence's.
    samples : pandas.DataFrame
        Each sample's rows, and the mean or the shares of each column that was used.
    warnings : list of str
        What calls for a check of the data, the gravest first.
    notes : list of str
        Those warnings, and all else that was assumed or dropped.
    result : Fit, SubgroupFit, GroupFit or None
        The fit behind the answer, with its other tables and figures. It is None for a trial, for a
        stand-in's overall figure or effect, and for the plain mean of a single table.

    Examples
    --------
    >>> small, big = example("wages")
    >>> answer = Study.propose(small, big, response="wage").run()
    >>> answer.table.round(1)
                      basis  estimate  low  high
    0       your rows alone       8.8  7.4  10.2
    1  the big sample alone       6.1  5.8   6.3
    >>> answer.report("wages.html")
    """

    def __init__(self, found: Answered) -> None:
        self._found, self.sentence, self.result = found, found.sentence, found.result.released
        self.table, self.samples = found.result.table.copy(), found.result.samples.copy()
        self.warnings, self.notes = found.remarks.warnings, found.remarks.sentences

    def plot(self) -> Any:
        """Draw the finding.

        Returns
        -------
        plotly.graph_objects.Figure
            In the codebook's words, and with the edits that the study has saved.
        """
        return to_plotly(self._found.figure)

    def report(self, path: str | os.PathLike[str]) -> None:
        """Write the whole analysis as one HTML file, which needs nothing else to open.

        Parameters
        ----------
        path : str or path
            The file to write.
        """
        write_atomically(path, self._found.report())

    def __repr__(self) -> str:
        return self._found.as_text()
