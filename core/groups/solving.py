"""From one table to its groups' estimates, and the notes on how it was read."""

from dataclasses import replace

import numpy as np

from ..columns.design import Design
from ..columns.labels import in_order, label
from ..columns.rows import Dropped, check_enough
from ..columns.schema import Request
from ..columns.terms import Terms
from ..drawing.origin import Origin
from ..errors import InputError, quote
from ..families import family_taking, likely_family
from ..files.source import Source
from ..notes import Note, Refusal, gravest_first, info, serious, warning
from ..summaries.contents import Contents
from ..summaries.designing import candidate_features, choose_design
from ..summaries.partial_summary import Collectors
from ..summaries.passes import Progress
from ..summaries.row_sample import RowSample
from ..summaries.stream import Streamed, stream
from ..summaries.suspects import outliers_in_one_table
from .estimates import GroupEstimates
from .means import fit_means
from .model import GroupModel
from .rates.fit import FEWEST_SPARE, fit_rates
from .rates.passes import Census, GroupLayout, Passes
from .sums import GroupSums, check_size

MOST_NAMED = 10  # far groups


def solve_table(
    table: object, terms: Terms, progress: Progress | None, origin: Origin
) -> GroupModel:
    named = list(terms.group_columns) if len(terms.group_columns) > 1 else terms.group
    arguments = {"group": named} | terms.arguments()
    streamed, design, notes = _read(table, terms, progress)
    contents = streamed.contents
    used = {name for feature in design.features for name, _ in feature}
    if idle := [n for n in contents.terms.modelled[1:] if n in contents.costly and n not in used]:
        kept = [name for name in contents.terms.modelled[1:] if name not in idle]
        said = [*notes, *(note for note in contents.notes if note.kind == "left_out")]
        streamed, design, notes = _read(table, contents.terms.limited_to(kept), progress)
        contents, notes = streamed.contents, [*said, *notes]
    terms, groups = contents.terms, contents.sums.levels[contents.terms.group or ""]
    keys = in_order(groups)
    names = [label(groups[key]) for key in keys]
    estimates, own = (_rates if terms.family.reweighted else _means)(streamed, design, keys)
    notes = [*contents.notes, *outliers_in_one_table(contents), *notes, *own]
    notes += [warning("far_group", name=names[at]) for at in estimates.far()[:MOST_NAMED]]
    if terms.weights:
        notes.append(info("group_weights", terms.weights))
    if terms.response in terms.logs:
        notes.append(info("logged"))
    if progress:
        progress(1.0)
    sizes = np.array([groups[key].total() for key in keys])
    notes = gravest_first(replace(note, sample="table") for note in notes)
    known = contents.readings, contents.sums.levels, contents.sums.moments
    return GroupModel(design, *known, keys, names, sizes, estimates, notes, origin, arguments)


def _means(
    streamed: Streamed, design: Design, keys: list[str]
) -> tuple[GroupEstimates, list[Note]]:
    contents, terms = streamed.contents, design.terms
    moments = contents.sums.moments
    features = candidate_features(terms, design.levels, moments)
    means = fit_means(streamed.collected["groups"], keys, design, features, moments)
    if terms.response in terms.logs:
        return means, []
    values = np.asarray(streamed.collected["sample"].values[terms.response])
    whole = values if (values == np.round(values)).all() else values[:0]
    likely = likely_family(len(contents.sums.extremes[terms.response].found) == 2, whole)
    if not likely.discrete and len(whole) and whole.min() >= 0 > means.overview()["low"].min():
        likely = family_taking("exposure")  # however large the counts, the fit goes below 0
    return means, [warning(f"{likely.name}_in_groups", terms.response)] if likely.discrete else []


def _rates(
    streamed: Streamed, design: Design, keys: list[str]
) -> tuple[GroupEstimates, list[Note]]:
    contents, terms = streamed.contents, design.terms
    thinned = terms.family.takes("exposure") and contents.rows - len(keys) < FEWEST_SPARE
    layout = GroupLayout(design, {key: at for at, key in enumerate(keys)}, thinned)
    passes = Passes(layout, streamed.collected["groups"], streamed.revisit)
    rates = fit_rates(passes, contents.sums.moments.select([terms.outcome]).mean.item())
    notes = [] if rates.last.settled else [warning("groups_unsettled")]
    if thinned:
        notes.append(info("poisson_groups", terms.response))
    elif rates.last.dispersion > 1.05:
        notes.append(info("dispersed_groups", terms.response, dispersion=rates.last.dispersion))
    return rates, notes


def _read(
    table: object, terms: Terms, progress: Progress | None
) -> tuple[Streamed, Design, list[Note]]:
    request = Request(terms, "the table", None)
    if isinstance(table, Source):
        request = Request(terms, table.name, table.decimal)
    collectors: Collectors = {"groups": GroupSums.collect, "sample": RowSample.collect}
    if terms.family.reweighted:
        collectors = {"groups": Census.collect}
    streamed = stream(table, request, collectors, progress, maximised=False)
    contents = streamed.contents
    terms, moments = contents.terms, contents.sums.moments
    check_enough(contents.rows, request.where, Dropped())
    _check_groups(contents)
    levels = {name: keys for name, keys in contents.sums.levels.items() if name in terms.modelled}
    candidates = moments.select(candidate_features(terms, levels, moments))
    design, notes = choose_design(terms, levels, [contents.readings], candidates)
    if contents.rows < design.d + 2:
        raise InputError(
            f"{contents.rows} rows are too few for {design.d} coefficients. Choose fewer "
            "predictors."
        )
    return streamed, design, notes


def _check_groups(contents: Contents) -> None:
    terms, column = contents.terms, contents.terms.group or ""
    groups = len(contents.sums.levels[column])
    check_size(column, groups, len(contents.sums.moments.features))
    if both := [name for name in terms.group_columns if name in terms.modelled]:
        raise InputError(
            f"{quote(both[0])} is the group, so it cannot also be a predictor. Remove it there."
        )
    if groups == 1:
        raise InputError(
            f"{quote(column)} has one value only, so there is no other group to borrow from. "
            "Choose another column."
        )
    if groups == contents.rows and not terms.exposure:
        raise Refusal(serious("one_row_each", column))
    low, high = contents.sums.moments.range_of(terms.response)
    if low == high and not (terms.exposure and low > 0):
        raise InputError(
            f"The response {quote(terms.response)} is constant in {contents.source}, so there is "
            "nothing to fit. Choose another response."
        )
