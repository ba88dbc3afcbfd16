"""`Published`: a model of which only the coefficients are known."""

import math
import numbers
import os
import re
from collections.abc import Mapping
from typing import Any

import pandas as pd
from scipy.special import ndtri

from ...errors import InputError, listing, quote, whole
from ...families import Family
from ...files.printed import Printed, read_printed
from ...files.printed_columns import Term
from ...files.printed_heading import Heading
from ...files.source import as_source
from ...limits import LARGEST_NUMBER
from ...notes import Note, Refusal, info


class Published:
    """A published model's coefficients. It can take the big sample's place in `fit`.

    Parameters
    ----------
    coef : dict or pandas.Series
        Each term's coefficient, on the scale of `Fit.coef`: a log odds ratio, not an odds ratio.
        Name the terms as `Fit.coef` does, or as R, Stata or statsmodels do.
    se : dict, pandas.Series or list, optional
        The standard errors of some or all of the terms. A list must have one for each. A slope of
        0 with an error of 0 is taken to have been lost in rounding.
    N : int, optional
        The number of rows that the model was fitted to.

    Attributes
    ----------
    coef, se : dict
        The coefficients and their standard errors, by term.
    N : int or None
        The number of rows, if it is known.

    Examples
    --------
    >>> paper = Published({"educ": 0.075, "exper": 0.012}, {"educ": 0.007}, N=550)
    >>> list(fit(example("wages")[0], paper, "wage", logs=["wage"]).coef.index)
    ['Intercept', 'educ', 'exper']
    """

    def __init__(self, coef: Any, se: Any = None, N: int | None = None) -> None:
        self.coef = _by_term("coef", coef)
        if not self.coef:
            raise InputError("A published model needs a coefficient. Give at least one.")
        if gaps := [term for term, value in self.coef.items() if math.isnan(value)]:
            raise InputError(f"coef has no number for {listing(gaps)}. Fill it in, or omit it.")
        if se is not None and not hasattr(se, "items") and hasattr(se, "__len__"):
            if len(se) != len(self.coef):
                raise InputError("Give se by term, or as a list with one for each coefficient.")
            se = dict(zip(self.coef, se))
        errors = {} if se is None else _by_term("se", se)
        if stray := [term for term in errors if term not in self.coef or errors[term] < 0]:
            raise InputError(
                f"The se of {listing(stray)} is negative, or belongs to no term of coef. "
                "Correct it, or omit it."
            )
        # Of “0.000 (0.000)” both are kept: that is a slope which rounding has hidden.
        self.se = {term: e for term, e in errors.items() if e > 0 or e == 0 == self.coef[term]}
        self.N = None if N is None else whole("N", N, 2)
        self._notes: list[Note] = []
        self._doubtful: Printed | None = None  # a table whose numbers may be ratios
        self._heading = Heading()

    @classmethod
    def read(
        cls, table: object, *, ratios: bool | None = None, N: int | None = None
    ) -> "Published":
        """Read a table of coefficients, as a paper, R, Stata or statsmodels prints it.

        Parameters
        ----------
        table : str or file
            The table's text, or a file that holds it.
        ratios : bool, optional
            Whether the estimates are odds ratios or rate ratios. For a yes/no or count response you
            must say so, unless the table does.
        N : int, optional
            The number of rows that the model was fitted to, in place of the table's own.

        Returns
        -------
        Published
            Any ratios are turned into their logarithms.

        Examples
        --------
        >>> Published.read("educ 0.075*** (0.007)\\nN 550")
        Published({'educ': 0.075}, se={'educ': 0.007}, N=550)
        """
        if isinstance(table, str) and not os.path.exists(table) and _is_text(table):
            table = table.encode(errors="replace")
        if ratios not in (None, True, False):
            raise InputError(f"ratios must be True or False; got {quote(ratios)}.")
        printed = read_printed(as_source(table, "the published table"), ratios)
        return _from_print(printed._replace(N=printed.N if N is None else N), printed.ratios)

    def __repr__(self) -> str:
        more = (f", {name}={value!r}" for name in ("se", "N") if (value := getattr(self, name)))
        return f"Published({self.coef!r}{''.join(more)})"


def is_doubtful(published: Published, family: Family) -> bool:
    """Whether someone has still to say if its numbers are ratios."""
    return published._doubtful is not None and bool(family.words.ratio)


def settled(published: Published, family: Family, ratios: bool | None = None) -> Published:
    if published._doubtful is None or not is_doubtful(published, family):
        return published
    if ratios is None:
        raise Refusal(info("maybe_ratios", ratio=family.words.ratio))
    return _from_print(published._doubtful, ratios)


def is_reference(published: Published, term: str) -> bool:
    return published.coef[term] == 0 and term not in published.se


def notes_of(published: Published) -> list[Note]:
    return published._notes


def heading_of(published: Published) -> Heading:
    return published._heading


def restated(
    published: Published, lines: Mapping[str, tuple[float, float]], N: int | None, notes: list[Note]
) -> Published:
    """With these coefficients and errors, which owe nothing more to its heading."""
    return of_lines(lines, N, [*published._notes, *notes])


def of_lines(
    lines: Mapping[str, tuple[float, float]], N: int | None, notes: list[Note]
) -> Published:
    coef, se = ({label: pair[at] for label, pair in lines.items()} for at in (0, 1))
    found = Published(coef, se, N)
    found._notes = notes
    return found


def _is_text(given: str) -> bool:
    """A line of a table has a number that stands by itself, as a file's name has not."""
    return "\n" in given or bool(re.search(r"\s[-\u2212]?\d*\.?\d+\**(\s|$)", given))


def _by_term(name: str, given: Any) -> dict[str, float]:
    if not isinstance(given, Mapping | pd.Series):
        raise InputError(
            f'Give {name} by term, such as {{"Intercept": 1.2, "age": 0.03}}. For a printed '
            "table, use Published.read."
        )
    found: dict[str, float] = {}
    for term, value in given.items():
        number = math.nan if value is None else value
        if not isinstance(number, numbers.Real) or abs(float(number)) > LARGEST_NUMBER:
            raise InputError(f"The {name} of {quote(term)} is {quote(value)}. Give a number.")
        if str(term) in found:
            raise InputError(f"{name} has {quote(term)} twice. Keep one.")
        found[str(term)] = float(number)
    return found


def _from_print(printed: Printed, ratios: bool | None) -> Published:
    span = 2 * round(float(ndtri((1 + printed.heading.level) / 2)), 2)  # in standard errors
    pairs = {term.label: _on_link_scale(term, bool(ratios), span) for term in printed.terms}
    if all(math.isnan(se) for _, se in pairs.values()):  # then a 0 is not barer than the rest
        pairs |= {term.label: (0.0, 0.0) for term in printed.terms if term.estimate == bool(ratios)}
    found = of_lines(pairs, printed.N, printed.notes + [info("read_as_ratios")] * bool(ratios))
    found._doubtful = printed if ratios is None else None
    found._heading = printed.heading._replace(link=printed.heading.link or "ratio" * bool(ratios))
    return found


def _on_link_scale(term: Term, ratios: bool, span: float) -> tuple[float, float]:
    """The coefficient, and its standard error from the first source that rounding has left."""
    _, estimate, se, stat, low, high, stars = term
    if math.isnan(estimate):
        return 0.0, math.nan
    if not ratios:
        errors = [se, (high - low) / span, abs(estimate / stat) if stat else 0]
    elif estimate <= 0:
        raise InputError(
            f"The estimate for {quote(term.label)} is {estimate:g}, which no ratio can be. "
            "Correct it, or say that the numbers are not ratios."
        )
    else:  # programs differ on whether a ratio's standard error is its own or its logarithm's
        se, estimate = se / estimate, math.log(estimate)
        width = math.log(high / low) if low > 0 else 0
        errors = [width / span, abs(estimate / stat) if stat else 0, se]
    error = next((error for error in errors if 0 < error < math.inf), math.nan)
    lost = math.isnan(error) and not all(map(math.isnan, (se, stat, low)))
    return estimate, 0.0 if estimate == 0 and (stars or lost or se == 0) else error
