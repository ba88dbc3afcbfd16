"""Several big samples: each is read by itself, and all are then lined up with the small one."""

import functools
import operator
from collections.abc import Collection
from dataclasses import replace
from typing import Any

from ...columns.names import look_up
from ...columns.table import Table
from ...columns.terms import Terms
from ...errors import InputError, TooLittle, listing, quote
from ...notes import Note, Refusal, about, info, warning
from ...summaries.contents import Contents, Unlike
from ...summaries.passes import Progress
from ...summaries.stream import ROLE
from .align import Pair, align
from .opening import Sources

OF_BOTH = ("recoded", "recoded_pair", "exposure_units", "no_shared_category")


def align_sources(
    small: Table,
    sources: Sources,
    asked: Terms,
    progress: Progress | None,
    without: Collection[str],
) -> Pair:
    if not asked.intercept:
        raise InputError("Several big samples each get a level, so the model needs its intercept.")
    asked = _in_a_summarys_family(asked, sources)
    pairs, notes = _each(small, sources, asked, progress, without)
    parts, lost = _alike(pairs)
    whole = align(small, _stacked(parts), asked, None, without)
    notes = [*(note for note in whole.notes if note.kind != "unshared"), *notes, *lost]
    alike = len({pair.terms.modelled for pair in pairs.values()}) == 1
    return replace(
        whole,
        notes=notes,
        parts=tuple(
            parts[name] if isinstance(pair.parts[0], Contents) else pair.parts[0]
            for name, pair in pairs.items()
        ),
        sources=parts if len(parts) > 1 else {},
        row_sample=_added([pair.row_sample for pair in pairs.values()]) if alike else None,
        fingerprints=_added([pair.fingerprints for pair in pairs.values()]) if alike else None,
    )


def _in_a_summarys_family(asked: Terms, sources: Sources) -> Terms:
    """A summary brings its own, and the tables beside it are then read for the same one."""
    summaries = [one for one in sources.tables.values() if isinstance(one, Contents)]
    if not summaries or asked.family is not Terms.family:
        return asked
    held = summaries[0].terms
    values = summaries[0].readings[held.response].event
    event = values[-1] if values else None
    return replace(asked, family=held.family, event=event, exposure=held.exposure)


def _alike(pairs: dict[str, Pair]) -> tuple[dict[str, Contents], list[Note]]:
    """Each source with the predictors that all have, and notes on the others."""
    shared = [
        name
        for name in next(iter(pairs.values())).terms.modelled[1:]
        if all(look_up(name, pair.terms.modelled, "") for pair in pairs.values())
    ]
    parts, notes, roles = {}, [], _roles(pairs)
    for name, pair in pairs.items():
        kept = [look_up(one, pair.terms.modelled, "") or one for one in shared]
        if lost := [one for one in pair.terms.modelled[1:] if one not in kept]:
            notes.append(info("not_in_every_source", names=lost))
        parts[name] = _comparable(pair.big, kept, roles)
    return parts, notes


def _stacked(parts: dict[str, Contents]) -> Contents:
    """Their sum. Each of the `parts` is changed to the spelling of those before it."""
    first, *others = parts
    stacked = parts[first]
    for name in others:
        try:
            parts[name] = parts[name].spelled_like(stacked)
        except Unlike as error:
            raise InputError(
                f"{quote(name)} does not go with the big samples before it: {error.reason}. Make "
                "them agree, or leave it out."
            ) from None
        stacked = replace(stacked + parts[name], notes=(), source=ROLE)
    return stacked


def _each(
    small: Table,
    sources: Sources,
    asked: Terms,
    progress: Progress | None,
    without: Collection[str],
) -> tuple[dict[str, Pair], list[Note]]:
    """Each usable source beside the small sample, and the notes that are its own."""
    pairs, notes, own = dict[str, Pair](), list[Note](), dict[str, list[Note]]()
    for place, (name, table) in enumerate(sources.tables.items()):
        share = progress and functools.partial(_share, progress, place, len(sources.tables))
        try:
            pairs[name] = pair = align(small, table, asked, share, without, among_several=True)
        except (TooLittle, Refusal) as error:
            if isinstance(error, Refusal) and not _is_too_short(error.note, small):
                raise
            notes.append(warning("source_left_out", name))
            continue
        if first := next((n for n in own if pairs[n].big.is_copy_of(pair.big)), None):
            notes.append(warning("source_twice", name, first=first))
            del pairs[name]
            continue
        own[name] = [*pair.big.notes, *about("big", (n for n in pair.notes if n.kind in OF_BOTH))]
        notes += [note for note in pair.notes if note.kind == "unshared"]
    if not pairs:
        raise InputError(
            "Each big sample has under 3 usable rows, or a response that never varies. Check them."
        )
    for name, found in own.items():
        for note in found:
            of_all = all(note in other for other in own.values())
            notes.append(note if of_all else of_source(note, name))
    return pairs, notes


def of_source(note: Note, name: str, **facts: object) -> Note:
    return replace(note, facts=note.facts | facts | {"source": quote(name)})


def in_its_source(note: Note, pair: Pair) -> tuple[str, Note]:
    """The note counts rows through all the sources. This one names the first row's source."""
    rows = note.rows
    for name, part in pair.sources.items() if rows else ():
        if rows[0] <= part.size:
            own = tuple(row for row in rows if 0 < row <= part.size)
            size = max(note.facts.get("size", 0), len(rows))
            return name, of_source(replace(note, rows=own), name, size=size)
        rows = tuple(row - part.size for row in rows)
    return "", note


def _is_too_short(refusal: Note, small: Table) -> bool:
    return refusal.kind.startswith("too_few") and refusal.facts["where"] != small.name


def _roles(pairs: dict[str, Pair]) -> dict[str, str]:
    """A source with no weights or frequencies counts each row once."""
    own = {name: pair.big.terms.roles for name, pair in pairs.items()}
    roles = functools.reduce(operator.or_, own.values())
    for role in ("cluster", "trials"):
        if lacking := [name for name in own if role in roles and role not in own[name]]:
            raise InputError(
                f"The {role} {quote(roles[role])} is in some big samples, but not in "
                f"{listing(lacking)}. Add that column there, or leave those samples out."
            )
    return roles


def _comparable(own: Contents, predictors: list[str], roles: dict[str, str]) -> Contents:
    """With only these predictors, and weights whose mean is 1, so that sources count by size."""
    by = own.rows / own.sums.moments.weight
    own = own.changed(
        lambda moments: moments.reweighted(by),
        lambda squared: squared.reweighted(by**2),
        lambda clusters: replace(clusters, products=clusters.products * by),
    )
    terms = own.terms.limited_to(predictors).with_roles(roles)
    sums, working = own.sums, own.working
    if "weights" in roles and not own.terms.weights:
        sums = replace(sums, squared=sums.moments)
        working = working and replace(working, squared=working.moments)
    sums = replace(
        sums,
        levels={name: keys for name, keys in sums.levels.items() if name in terms.modelled},
        extremes={name: ends for name, ends in sums.extremes.items() if name in terms.modelled},
    )
    return replace(own, terms=terms, sums=sums, working=working, notes=())


def _share(progress: Progress, place: int, size: int, done: float) -> object:
    return progress((place + done) / size)


def _added(parts: list[Any]) -> Any:
    """None unless every source has one: a saved summary has no rows."""
    return None if any(part is None for part in parts) else functools.reduce(operator.add, parts)
