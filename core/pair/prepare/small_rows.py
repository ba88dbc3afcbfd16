"""Reading the small sample's rows as the big sample's were read."""

import numpy as np

from ...columns.events import as_events
from ...columns.matching import Expected, read_by
from ...columns.names import require
from ...columns.reading import Reading
from ...columns.rows import BadCell, Rows, check_enough, heavy_loss, usable_rows
from ...columns.schema import check_distinct, check_number
from ...columns.table import Table, file_rows, in_file_rows
from ...columns.terms import Terms
from ...errors import InputError, TooLittle, quote
from ...notes import Note, info, warning
from ...summaries.contents import Contents


def _expected(big: Contents, name: str) -> Expected:
    if name in big.sums.levels:
        return Expected(big.readings[name], big.sums.levels[name])
    ends = big.sums.moments.range_of(name)
    return Expected(big.readings[name], None, *(np.exp(ends) if name in big.terms.logs else ends))


def small_rows(
    small: Table, terms: Terms, roles: dict[str, str], big: Contents
) -> tuple[Rows, dict[str, Reading], list[Note]]:
    """The usable rows; how the sample's own columns would be read; and what was assumed."""
    columns = {name: require(name, small.cells, small.name) for name in terms.modelled}
    expected = {name: _expected(big, name) for name in columns}
    notes = small.notes_on([*columns.values(), *roles.values()])
    if (cluster := roles.get("cluster")) and small.tallies[cluster].blurred:
        notes.append(warning("blurred", cluster))
    if renamed := [[mine, name] for name, mine in columns.items() if mine != name]:
        notes.append(info("renamed", pairs=renamed))
    if terms.exposure:
        columns[terms.exposure] = mine = require(terms.exposure, small.cells, small.name)
        check_number(mine, small.tallies[mine], small.name, "The exposure")
        expected.setdefault(terms.exposure, Expected(big.readings[terms.exposure]))
    if terms.family.takes("event"):
        expected[terms.response] = _events(small, columns[terms.response], terms, roles, big, notes)
    as_big = {mine: name for name, mine in columns.items()}
    terms = terms.with_roles({role: as_big.get(mine, mine) for role, mine in roles.items()})
    for role, name in terms.roles.items():
        columns.setdefault(name, name)
        if role != "cluster":
            check_number(roles[role], small.tallies[roles[role]], small.name, f"The {role}")
            if expected.setdefault(name, Expected(Reading("number"))).levels is not None:
                raise InputError(
                    f"The {role} {quote(name)} cannot be a category. Take it off that list."
                )
    check_distinct(columns.values(), small.tallies, small.name)
    values = {name: read_by(how, small, columns[name], notes) for name, how in expected.items()}
    chunk = {name: small.cells[mine] for name, mine in columns.items()}
    try:
        rows = usable_rows(chunk, values, terms, small.name, small.size)
    except BadCell as bad:
        raise BadCell(file_rows(small.source, [bad.row])[0], bad.message) from None
    check_enough(rows.cases, small.name, rows.dropped)
    if not terms.stands_in:
        _check_response_varies(small, rows, big)
    notes += in_file_rows(small.source, rows.dropped.notes(terms))
    notes += heavy_loss(rows.cases, rows.dropped, terms)
    return rows, {name: small.readings[mine] for name, mine in columns.items()}, notes


def _events(
    small: Table, column: str, terms: Terms, roles: dict[str, str], big: Contents, notes: list[Note]
) -> Expected:
    """How the small sample's yes/no response is read. Either sample may count its events."""
    if "trials" in roles:
        return Expected(Reading("number"))
    if not big.terms.trials:
        return _expected(big, terms.response)
    reading = as_events(column, [small.tallies[column]], terms.event, small.name)
    notes += reading.notes
    return Expected(reading)


def _check_response_varies(small: Table, rows: Rows, big: Contents) -> None:
    name = big.terms.response
    theirs = _expected(big, name)
    mine = np.inf if big.terms.family.discrete else np.ptp(np.asarray(rows.values[name]))
    flags = {theirs.low, theirs.high, *np.asarray(rows.values[name])} <= {0, 1}
    if big.terms.tabulated and flags and not np.ptp(np.asarray(rows.values[name])):
        return  # no row has the event, or all have: each subgroup still has its limit
    for where, spread in ((small.name, mine), (big.source, theirs.high - theirs.low)):
        if spread == 0:
            raise (TooLittle if mine else InputError)(
                f"The response {quote(name)} is constant in {where}, so there is "
                "nothing to fit. Choose another response."
            )
