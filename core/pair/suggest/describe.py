"""`describe` and `suggest_predictors`: a look at raw tables, before any fit."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np
import pandas as pd

from ...arrays import Array, evenly
from ...columns.events import two_values
from ...columns.guessing import as_numbers, can_be_numbers
from ...columns.labels import GAP, Labels, Spellings, in_order, label
from ...columns.matching import Expected, clash, read_by
from ...columns.missing import missing_codes
from ...columns.names import look_up, require
from ...columns.reading import Column, Reading
from ...columns.schema import check_number
from ...columns.table import Table
from ...columns.terms import names, one_name
from ...columns.unfit import numbers_name_things
from ...families import LINEAR, Family, likely_family
from ...limits import LARGEST_NUMBER
from ...notes import Note, Remarks, info
from ...summaries.contents import Contents
from ..prepare.align import unfit_columns
from ..prepare.controls import control_value
from .codes import is_code, numbers_rows
from .first_look import LOOKED_AT, first_look
from .selection import Candidate, select

Counts = tuple[str | None, str | None]  # the columns of frequencies and of trials
DOUBTS = ("near_copy", "band", "explains_most", "maybe_weights", "tells_apart")


def suggest_predictors(
    small: object,
    big: object,
    response: str,
    *,
    missing: object = None,
    keep: Iterable[str] = (),
    frequency: str | None = None,
    trials: str | None = None,
) -> list[str]:
    """Choose the predictors for a sound first model.

    The model keeps at least 90% of the small sample's rows that have a response, and five rows for
    each coefficient. It leaves out identifiers, codes, nearly empty columns, categories with too
    many values and near copies of the response. It also leaves out columns that separate a yes/no
    or count response. If too many remain, those that explain most in the big sample are chosen.

    Parameters
    ----------
    small, big : table or file
        The two samples, as for `fit`.
    response : str
        The column to predict.
    keep : list of str, optional
        Columns to suggest even if they add little, such as the one whose effect you want.
    missing, frequency, trials : optional
        As for `fit`.

    Returns
    -------
    list of str
        The columns, in the small sample's order.

    See Also
    --------
    describe : Says why each other column was left out.

    Examples
    --------
    >>> suggest_predictors(*example("wages"), "wage")
    ['educ', 'exper', 'south', 'nonwhite', 'female', 'married', 'union']
    """
    table, other = _both(small, big, missing)
    assert other is not None
    out = _left_out(table, other, one_name(response, "response"), names(keep), (frequency, trials))
    return [name for name in table.cells if _is_in(name, out)]


def _is_in(name: str, said: dict[str, Note]) -> bool:
    return name not in said or said[name].kind == "doubted"


def describe(
    small: object,
    big: object = None,
    response: str | None = None,
    *,
    missing: object = None,
    keep: Iterable[str] = (),
    frequency: str | None = None,
    trials: str | None = None,
) -> pd.DataFrame:
    """Say how each column of a table is read, and whether it suits a first model.

    Parameters
    ----------
    small : table or file
        The table to describe. With no `big`, it may be a large file or a `Summary`, and at most
        10,000 rows are looked at.
    big : table or file, optional
        The big sample, as for `fit`.
    response : str, optional
        The column to predict. It is used only together with `big`.
    missing, keep, frequency, trials : optional
        As for `suggest_predictors`.

    Returns
    -------
    pandas.DataFrame
        A row for each column, with its `kind`, its share of `gaps`, a few `examples` and any
        `remarks`. `values` counts its different values, and `levels` lists them, unless there are
        over 200. `family` is the one that would suit it as a response.

        With `big`, `shared` is the column's name there, and `control` is the value that would mark
        the untreated if it were a trial's treatment. With `response` too, `suggested` says whether
        to use the column, `reason` says why not, and `doubt` holds what only you can settle.

    Examples
    --------
    >>> describe(*example("wages"), "wage").loc["educ", ["kind", "examples"]].tolist()
    ['number', '8, 11, 12']
    """
    table, other = _both(small, big, missing) if big is not None else (first_look(small), None)
    if isinstance(table, Contents):
        kinds = {name: table.readings[name].kind for name in table.terms.modelled}
        levels = {name: _shown(table.sums.levels.get(name, {})) for name in kinds}
        levels[table.terms.response] = table.readings[table.terms.response].event
        found = pd.DataFrame({"kind": kinds, "values": np.nan, "levels": levels})
        return found.assign(family=table.terms.family.name, gaps=0.0, examples="", remarks="")
    found = pd.DataFrame({name: _column(table, name) for name in table.cells}).T.infer_objects()
    if other is not None:
        found["shared"] = [_counterpart(name, other) or "" for name in table.cells]
        found["control"] = [control_value(table, name) or "" for name in table.cells]
    if other is not None and response is not None:
        out = _left_out(
            table, other, one_name(response, "response"), names(keep), (frequency, trials)
        )
        found["suggested"] = [_is_in(name, out) for name in table.cells]
        reasons = Remarks(out.values()).reasons
        found["reason"] = ["" if _is_in(name, out) else reasons[name] for name in table.cells]
        doubts = {name for name, note in out.items() if note.facts.get("reason") in DOUBTS}
        found["doubt"] = [reasons[name] if name in doubts else "" for name in table.cells]
    return found


def _both(small: object, big: object, missing: object) -> tuple[Table, Table | Contents | None]:
    codes, other = missing_codes(missing), first_look(big)
    table = small if isinstance(small, Table) else Table.of(small, "the small sample")
    table = table.without(codes)
    return table, other.without(codes) if isinstance(other, Table) else other


def _shown(levels: Spellings) -> tuple[str, ...]:
    return tuple(label(levels[key]) for key in in_order(levels) if key != GAP)


def _column(table: Table, name: str) -> dict[str, object]:
    reading, tally, cells = table.readings[name], table.tallies[name], table.cells[name]
    remarks = [f"It {Remarks([reading.unfit]).reasons[name]}."] if reading.unfit else []
    first = dict.fromkeys(cells.text(row).strip() for row in range(min(table.size, 30)))
    return {
        "kind": reading.kind,
        "values": np.nan if tally.keys is None else float(len(tally.keys)),
        "levels": _shown(Labels.of(cells, reading.spelling).spellings()) if tally.keys else (),
        "family": _likely_family(table, name).name,
        "gaps": 1 - tally.filled / max(tally.rows, 1),
        "examples": ", ".join([text[:30] for text in first if text][:3]),
        "remarks": " ".join([*remarks, *Remarks(reading.notes).each]),
    }


def _likely_family(table: Table, name: str) -> Family:
    reading, tally = table.readings[name], table.tallies[name]
    values = np.empty(0)
    if reading.kind == "number" and tally.whole:
        values = reading.numbers(table.cells[name])
    two_valued = len(two_values([tally]) or ()) == 2
    return likely_family(two_valued, values[np.abs(values) < LARGEST_NUMBER])


def _counterpart(name: str, big: Table | Contents) -> str | None:
    if isinstance(big, Contents):
        return look_up(name, big.terms.modelled, big.source)
    return look_up(name, big.cells, big.name)


def _response(table: Table, name: str) -> Array:
    """A two-valued column of words counts as 0 and 1."""
    column = require(name, table.cells, table.name)
    tally, cells = table.tallies[column], table.cells[column]
    if not can_be_numbers(tally) and (values := two_values([tally])) and len(values) <= 2:
        labels = Labels.of(cells)
        return np.where(labels.among(values), labels.among(values[-1:]), np.nan)
    check_number(column, tally, table.name, "The response")
    return as_numbers(column, tally, table.habits).numbers(cells)


def _gaps(values: Column) -> Array:
    return values.among({GAP}) if isinstance(values, Labels) else ~np.isfinite(values)


def _cases(table: Table, response: str, counts: Counts) -> tuple[Array, Array]:
    """The row and the response of each answered case, or of an even sample of counted ones."""
    outcome = _response(table, response)
    found = (name and look_up(name, table.cells, table.name) for name in counts)
    frequency, trials = (_response(table, name) if name else None for name in found)
    if frequency is None and trials is None:
        rows = np.flatnonzero(np.isfinite(outcome))
        return rows, outcome[rows]
    sizes = np.prod([one for one in (frequency, trials) if one is not None], axis=0)
    sizes = np.where(np.isfinite(sizes + outcome) & (sizes > 0), np.minimum(sizes, 1e12), 0)
    ends = sizes.cumsum()
    cases = evenly(int(ends[-1]), LOOKED_AT)
    rows = np.searchsorted(ends, cases, side="right")
    if trials is None:
        return rows, outcome[rows]
    share = (ends[rows] - cases - 0.5) / sizes[rows]
    return rows, (share < outcome[rows] / trials[rows]).astype(float)


def _left_out(
    small: Table, big: Table | Contents, response: str, keep: Iterable[str], counts: Counts
) -> dict[str, Note]:
    """Columns are ranked in the big sample, or in the small one if that has no rows."""
    answered, own = _cases(small, response, counts)
    if isinstance(big, Table):
        ranked, outcome = _cases(big, response, counts)
        family = _likely_family(big, require(response, big.cells, big.name))
        family = LINEAR if any(counts[1:]) else family
    else:
        some = evenly(len(answered), LOOKED_AT)
        outcome, ranked, family = own[some], answered[some], LINEAR
    mine = require(response, small.cells, small.name)
    keep = {require(name, small.cells, small.name) for name in keep}
    out = {name: why for name, why in unfit_columns(small).items() if name not in keep}
    out |= {mine: info("left_out", mine, reason="response")}
    for name in filter(None, (one and look_up(one, small.cells, small.name) for one in counts)):
        out[name] = info("left_out", name, reason="counts_cases")
    candidates = []
    for name in (name for name in small.cells if name not in out):
        there = _counterpart(name, big)
        if there is None:
            if not (name in keep and isinstance(big, Table) and control_value(small, name)):
                out[name] = info("left_out", name, reason="not_shared")
            continue
        if name not in keep and numbers_name_things(
            name, small.readings[name], small.tallies[name]
        ):
            out[name] = info("left_out", name, reason="identifier")
            continue
        reading, theirs = big.readings[there], None
        if isinstance(big, Contents):
            levels = big.sums.levels.get(there)
        elif reading.unfit and name not in keep:
            out[name] = replace(reading.unfit, column=name)
            continue
        else:
            theirs = _read(reading, small.readings[name], big, there)[ranked]
            levels = theirs.spellings() if isinstance(theirs, Labels) else None
        own_reading, tally, dates = small.readings[name], small.tallies[name], bool(reading.dates)
        if why := clash(name, own_reading, tally, levels, small.name, dates=dates):
            out[name] = why
            continue
        values = read_by(Expected(reading, levels), small, name, [])
        keys = {*(levels or ()), *(values.keys if isinstance(values, Labels) else ())} - {GAP}
        theirs = values[ranked] if theirs is None else theirs
        numeric = not isinstance(theirs, Labels) and name not in keep
        if numeric and not dates and numbers_rows(name, np.asarray(theirs)):
            out[name] = info("left_out", name, reason="identifier")
            continue
        if name not in keep and isinstance(big, Table) and _tells_apart(values, theirs):
            out[name] = info("left_out", name, reason="tells_apart")
            continue
        if numeric and is_code(name, np.asarray(theirs), outcome):
            out[name] = info("left_out", name, reason="code")
            continue
        gaps = _gaps(values)[answered], _gaps(theirs)
        candidates.append(Candidate(name, theirs, *gaps, len(keys), asked=name in keep))
    if not len(answered) or not len(ranked):
        return out | {c.name: info("left_out", c.name, reason="costs_rows") for c in candidates}
    return out | select(candidates, outcome, len(answered), family)


def _tells_apart(mine: Column, theirs: Column) -> bool:
    """Whether the samples have no category in common, or ranges that do not meet."""
    if isinstance(mine, Labels) and isinstance(theirs, Labels):
        return not (mine.spellings().keys() & theirs.spellings().keys()) - {GAP}
    one, other = (np.asarray(own)[~_gaps(own)] for own in (mine, theirs))
    return bool(len(one) and len(other) and (one.min() > other.max() or one.max() < other.min()))


def _read(reading: Reading, small: Reading, big: Table, column: str) -> Column:
    as_written = small.spelling in ("declared", "codes", "exact codes")
    if as_written and big.tallies[column].keys is not None:
        return Labels.of(big.cells[column])
    return reading.read(big.cells[column])
