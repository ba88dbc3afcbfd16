"""The one place that guesses a model. What only the user knows is not guessed, but asked."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, Generic, TypeVar

import numpy as np

from ..columns.names import YES, answer_key, category_key, look_up
from ..columns.table import Table
from ..errors import capitalised, listing, quote
from ..families import FAMILIES, LINEAR, family_taking
from ..pair.finding.population import likely_count
from ..pair.published.model import Published
from ..pair.show.menus import rules_for
from ..pair.stand_in.chosen import AT_RANDOM, WAYS
from ..pair.stand_in.likely import likely_identifier, likely_stand_ins
from ..pair.subgroups.cuts import FEW_VALUES, Bands, distinct, usual_bands
from ..pair.suggest.describe import describe
from ..pair.trial import MOST_ARMS as MOST_ARMS
from ..summaries.contents import Contents
from . import grids
from .changes import seen_in
from .choices import (
    EFFECT,
    GROUPS,
    OVERALL,
    SUBGROUPS,
    Choices,
    Guess,
    allowed_for,
    asked_about,
    book_of,
    is_over_big,
    is_plain_mean,
    regresses,
    roles_of,
    used_columns,
)
from .namesakes import namesakes
from .tables import Tables
from .terms import family_of, is_category, is_flag

C = TypeVar("C", bound=Choices)
MOSTLY = 0.5
COMPLETE = 0.9  # of a sample's rows; with fewer, those with a gap are kept


class Draft(Generic[C]):
    """A study while it is filled in. A stated field is kept."""

    def __init__(self, study: C, stated: Mapping[str, Any], tables: Tables) -> None:
        self.study, self.stated, self.tables = study, stated, tables
        self.guesses = [
            one
            for one in study.guesses
            if one.field in stated and getattr(study, one.field) == one.value
        ]

    def is_open(self, name: str) -> bool:
        return name not in self.stated

    def set(self, **values: Any) -> None:
        self.study = replace(self.study, **values)

    def guess(
        self, name: str, value: Any, reason: str, others: list[Any], *, matters: bool = True
    ) -> None:
        self.set(**{name: value})
        self.guesses.append(Guess(name, value, reason, others, matters))

    def said(self, column: str) -> str:
        return capitalised(book_of(self.study).said(column))

    @property
    def trusted(self) -> Table:
        study = self.study
        return self.tables.checked(study.response) if study.stand_in else self.tables.own


def proposed(study: C, stated: Mapping[str, Any], tables: Tables) -> C:
    """`study` has the `stated` fields, and all others at their usual values."""
    draft = Draft(study, stated, tables)
    tables.column(study.response)  # which names it, if it is not there
    steps = (_stand_in, _family, _published, _control, _within, _adjust, _count, _gaps)
    for step in (*steps, _codebook, _bands, _rule):
        step(draft)
    seen = seen_in(draft.study, draft.tables) if not study.seen else study.seen
    return replace(draft.study, guesses=draft.guesses, seen=seen)


def needs_stand_in(tables: Tables, response: str) -> bool:
    """Whether the big sample lacks the response, or a lone table leaves it mostly blank."""
    if tables.is_lone:
        return bool(tables.column(response)["gaps"] >= MOSTLY)
    return (
        tables.big is not None and not isinstance(tables.big, list) and not tables.in_big(response)
    )


def _stand_in(draft: Draft[C]) -> None:
    study, tables = draft.study, draft.tables
    # A big sample that has lost the response since the study was made is a fault, and no stand-in.
    wanted = (
        study.stand_in
        or study.checked
        or (not study.seen and needs_stand_in(tables, study.response))
    )
    if study.question == GROUPS or not wanted:
        return
    if draft.is_open("key") and not tables.is_lone and isinstance(tables.other, Table):
        key = likely_identifier(tables.own, tables.other, study.response, study.stand_in)
        if key:
            reason = f"The checked answers are matched to the big file's rows by {quote(key)}."
            draft.guess("key", key, reason, [])
    tables = draft.tables = tables.joined_by(draft.study.key, study.response)
    if draft.is_open("stand_in"):
        columns = tables.columns.drop(index=[study.response, draft.study.key], errors="ignore")
        usable = columns[(columns["shared"] != "") & columns["kind"].isin(["number", "category"])]
        names = [name for name in usable.index if name not in asked_about(study)]
        ranked = tables.remember(
            "stand_ins",
            (study.response, names),
            lambda: likely_stand_ins(tables.checked(study.response), study.response, names),
        )
        reason = f"{draft.said(ranked[0])} is taken as the stand-in: it follows the answers best."
        draft.guess("stand_in", ranked[0], reason, ranked[1:])
    if draft.is_open("checked"):
        reason = "Until you say how the checked rows were chosen, they are taken as a random draw."
        draft.guess("checked", AT_RANDOM, reason, list(WAYS[1:]), matters=False)


def _family(draft: Draft[C]) -> None:
    study, tables, name = draft.study, draft.tables, draft.study.response
    column = tables.in_big(name) or tables.column(name)
    if study.stand_in:
        column = describe(draft.trusted).loc[look_up(name, draft.trusted.cells, "")].to_dict()
    values = [value for value in column["levels"] if value != "NA"]
    yes_no, count = family_taking("event"), family_taking("exposure")
    if not draft.is_open("family"):
        pass
    elif isinstance(tables.other, Contents) and not study.stand_in:
        draft.guess("family", column["family"], "The summary was made for it.", [], matters=False)
    elif study.trials or study.exposure or study.event is not None:
        needed = count if study.exposure else yes_no
        draft.guess("family", needed.name, "The other options call for it.", [], matters=False)
    elif not (draft.is_open("trials") and asks_out_of(draft.study, tables)):
        likely = FAMILIES[column["family"]]
        if study.stand_in:
            is_answer = column["kind"] != "number" or is_flag(values)
            likely = yes_no if likely is yes_no or is_answer else LINEAR
        likely = LINEAR if name in study.logs else likely
        others = [LINEAR.name] if likely.discrete and column["kind"] == "number" else []
        reason = f"{draft.said(name)} {likely.words.suits or 'is a number'}, so the model is "
        draft.guess(
            "family", likely.name, f"{reason}{likely.words.model}.", others, matters=likely is count
        )
    takes_event = family_of(draft.study).takes("event") and not study.trials
    if draft.is_open("event") and takes_event and len(values) >= 2:
        yes = [value for value in values if answer_key(value) in YES]
        event, others = (yes or values)[-1], values[:]
        others.remove(event)
        reason = f"We count {quote(book_of(study).value(name, event))} as the event."
        draft.guess("event", event, reason, others[:1], matters=not yes)


def totals_for(study: Choices, tables: Tables) -> list[str]:
    """The columns that the response could count events out of. None if it is no count."""

    def numbers(name: str) -> Any:
        values = tables.own.readings[name].numbers(tables.own.cells[name])
        return values[np.isfinite(values)]

    columns = tables.columns
    names = list(columns.index[(columns["kind"] == "number") & (columns["values"] != 2)])
    response = look_up(study.response, list(columns.index[columns["kind"] == "number"]), "")
    if not response or tables.own.readings[response].words or tables.own.readings[response].symbol:
        return []
    counts = numbers(response)
    if (counts < 0).mean() > 0.1 or (counts % 1 == 0).mean() <= MOSTLY:
        return []
    taken = (response, *study.by)
    return [name for name in names if name not in taken and (numbers(name) > 0).mean() > COMPLETE]


def asks_out_of(study: Choices, tables: Tables) -> bool:
    """Whether groups' counts might be out of something, where a yes or no would not be."""
    if study.question != GROUPS:
        return False
    is_yes_no = set(map(category_key, tables.values(study.response))) in ({"0", "1"}, {"1", "2"})
    return not is_yes_no and bool(totals_for(study, tables))


def _published(draft: Draft[C]) -> None:
    if isinstance(draft.study.big, Published):
        grid = grids.kept(grids.grid_for(draft.study, draft.tables, draft.study.big))
        rows = [row | {"column": row["column"] or grids.LACKED} for row in grid["rows"]]
        draft.set(published=grid | {"rows": rows})


def arms_of(study: Choices, tables: Tables) -> list[str]:
    """The values of the effect's column, if they are compared with one another."""
    if study.question != EFFECT or not study.effect:
        return []
    values, book = tables.values(study.effect), book_of(study)
    is_few = len(values) == 2 or (study.randomised and 2 <= len(values) <= MOST_ARMS)
    if not (is_few or is_category(study, tables, study.effect)):
        return []
    described = tables.described.get(look_up(study.effect, tables.described, "") or "")
    order = [category_key(value) for value in described.values] if described else []
    values.sort(key=lambda value: [*order, category_key(value)].index(category_key(value)))
    return sorted(values, key=lambda value: book.place(study.effect or "", value))


def _control(draft: Draft[C]) -> None:
    study, tables = draft.study, draft.tables
    if not draft.is_open("control") or not (values := arms_of(study, tables)):
        return
    assert study.effect
    stated, marked = study.baseline.get(study.effect), tables.column(study.effect)["control"]
    if stated is not None:
        draft.set(control=stated)
        return
    control = marked or values[0]
    # Any baseline gives a true sentence, unless the big sample's rows are taken to have it.
    matters = study.randomised or not tables.in_big(study.effect)
    reason = f"{quote(book_of(study).value(study.effect, control))} is taken as the control."
    others = [value for value in values if value != control]
    draft.guess("control", control, reason, others, matters=matters)


def _within(draft: Draft[C]) -> None:
    study, tables = draft.study, draft.tables
    if study.question != GROUPS or len(study.by) != 1 or not draft.is_open("within"):
        return
    taken = [study.response, study.trials, study.exposure]
    twins = tables.remember(
        "twins", (study.by, taken), lambda: namesakes(tables.own, study.by[0], taken)
    )
    if twins and twins.likely:
        draft.guess("within", twins.column, twins.split(), [""])
    elif twins:
        draft.guess("within", "", twins.merged(), [twins.column])


def advice(study: Choices, tables: Tables) -> Any:
    """`describe`, with what suits this study's model. Its roles' columns are left out."""
    keep = [study.effect] if study.question == EFFECT and study.effect else []
    counts = {"frequency": study.frequency, "trials": study.trials}
    own, other = tables.own, tables.other
    if study.stand_in:
        own = other = tables.checked(study.response)
    found = tables.remember(
        "advice",
        (study.response, keep, counts, bool(study.stand_in)),
        lambda: describe(own, other, study.response, keep=keep, **counts),
    )
    taken = [study.response, study.stand_in, study.key, study.exposure, study.sources]
    taken += [*roles_of(study), *asked_about(study)]
    found = found.drop(
        index=[look_up(name, own.cells, "") for name in taken if name], errors="ignore"
    )
    return found.assign(
        suggested=found["suggested"] & np.array([bool(tables.in_big(n)) for n in found.index], bool)
    )


def suggestions(study: Choices, tables: Tables) -> list[str]:
    found = advice(study, tables)
    return list(found.index[found["suggested"]])


def _adjust(draft: Draft[C]) -> None:
    study, tables = draft.study, draft.tables
    if is_plain_mean(study) or study.question == SUBGROUPS or not draft.is_open("adjust"):
        return
    if study.published:  # which says what it allows for
        draft.set(adjust=grids.columns_in(study.published, list(tables.columns.index)))
        return
    suggested = suggestions(study, tables)
    if study.question in (EFFECT, GROUPS):
        reason = "Nothing is allowed for until you say which columns were known beforehand."
        draft.guess("adjust", [], reason, [[name] for name in suggested], matters=False)
        return
    reason, found = "These columns predict best for their size", advice(study, tables)
    if study.question == OVERALL and study.over is not None:
        held = _held_by(study, tables)
        usable = [name for name in held if name in found.index and tables.in_big(name)]
        lacked = [name for name in suggested if name not in held]
        suggested = [name for name in suggested if name in held] or usable
        reason += f", but for {listing(lacked, 4)}, which the population lacks" * bool(lacked)
    named = book_of(study).listed(suggested, 8) or "none"
    draft.guess("adjust", suggested, f"The predictors are {named}. {reason}.", [])
    for name, doubt in found["doubt"][found["doubt"] != ""].items():
        inside = name in suggested
        other = [one for one in suggested if one != name] if inside else [*suggested, name]
        place = "It is in the model" if inside else "It is left out"
        draft.guess("adjust", suggested, f"{quote(name)} {doubt}. {place}.", [other])


def _held_by(study: Choices, tables: Tables) -> list[str]:
    population = tables.other if is_over_big(study) else study.over
    shared = tables.remember(
        "held", [study.over], lambda: describe(tables.own, population)["shared"]
    )
    return list(shared.index[shared != ""])


def _count(draft: Draft[C]) -> None:
    study, used = draft.study, [*allowed_for(draft.study), draft.study.exposure or ""]
    has_table = study.over is not None and not is_over_big(study)
    if study.question != OVERALL or not has_table or not draft.is_open("count"):
        return
    table = draft.tables.remember(
        "population", [study.over], lambda: Table.of(study.over, "the population")
    )
    is_counted = any(look_up(name, table.cells, "") for name in roles_of(study))
    if not is_counted and (name := likely_count(table, study.response, used)):
        reason = f"Each row of the population counts for as many people as its {quote(name)}."
        draft.guess("count", name, reason, [""])


def _gaps(draft: Draft[C]) -> None:
    study, tables = draft.study, draft.tables
    names = allowed_for(study) + asked_about(study) * (study.question == SUBGROUPS)
    if not draft.is_open("gaps") or not names or (study.randomised and study.question == EFFECT):
        return
    if isinstance(tables.other, Contents):  # its own rows were settled when it was made
        return
    complete = min(
        math.prod(1 - column(name).get("gaps", 0) for name in names)
        for column in (tables.column, tables.in_big)
    )
    if complete < COMPLETE:
        reason = (
            "Rows with a gap are kept, since dropping them would cost over a tenth of a sample."
        )
        draft.guess("gaps", "keep", reason, ["drop"])


def _codebook(draft: Draft[C]) -> None:
    """It starts from what the files say of their own columns."""
    book, described = dict(draft.study.codebook), draft.tables.described
    for name in used_columns(draft.study):
        if own := described.get(look_up(name, described, "") or ""):
            said = {"label": own.label, "values": {value: value for value in own.values}}
            known = {key: value for key, value in said.items() if value}
            book[name] = known | dict(book_of(draft.study).entry(name))
    draft.set(codebook={name: entry for name, entry in book.items() if entry})


def _bands(draft: Draft[C]) -> None:
    """Their edges are kept, so that next month's subgroups are the same ones."""
    study, tables = draft.study, draft.tables

    def numbers(table: Table | Contents, name: str) -> Any:
        column = look_up(name, table.cells, "") if isinstance(table, Table) else None
        if not isinstance(table, Table) or not column:
            return np.empty(0)
        return table.readings[column].numbers(table.cells[column])

    bands, reasons = {name: own for name, own in study.bands.items() if name in study.by}, {}
    for name in study.by if study.question == SUBGROUPS else ():
        if (
            name in bands
            or tables.column(name)["kind"] != "number"
            or is_category(study, tables, name)
        ):
            continue
        table = draft.trusted
        own = numbers(table, name)[
            ~table.cells[look_up(study.response, table.cells, "") or ""].gaps()
        ]
        both = np.append(own, numbers(tables.other, name))
        if distinct(both) > FEW_VALUES:
            weights = np.ones(len(own))
            for role in (study.weights, study.frequency, study.trials):
                if role and len(sizes := numbers(table, role)) == len(own):
                    weights = weights * np.nan_to_num(sizes).clip(0)
            cut: Bands = usual_bands(own, weights, both, len(study.by), dates=False)
            bands[name] = list(cut.edges)
            reasons[name] = listing(map(cut.name, range(len(cut.edges) + 1)))
    draft.set(bands=bands)
    for name, named in reasons.items():
        reason = f"{draft.said(name)} is taken as a quantity, and cut into bands: {named}."
        entry = study.codebook.get(name, {})
        as_codes = draft.study.codebook | {name: entry | {"kind": "category"}}
        if "kind" in entry:
            draft.guess("bands", bands, reason, [])
        else:
            draft.guess("codebook", draft.study.codebook, reason, [as_codes])


def _rule(draft: Draft[C]) -> None:
    study = draft.study
    if regresses(study) and draft.is_open("rule") and study.lam is None:
        allowed, usual = rules_of(study)
        rule = "recalibrated" if "recalibrated" in allowed else usual
        reason = "This rule of borrowing did best on real pairs of samples."
        draft.guess("rule", rule, reason, [name for name in allowed if name != rule], matters=False)


def rules_of(study: Choices) -> tuple[list[str], str]:
    """The rules that its options allow, and the one that `fit` would take."""
    shaped, target = bool(study.free or study.pooled), study.target is not None
    return rules_for(
        study.penalty, family_of(study).name, shaped=shaped, target=target, tau=study.tau != 1
    )
