"""From a study's choices to a model's terms, of only the columns that its question reads."""

from typing import Any

from ..columns.codebook import Codebook
from ..columns.missing import EVERY_COLUMN
from ..columns.names import NO, answer_key, category_key, look_up, yes_or_no
from ..columns.terms import ROLES, Terms
from ..errors import InputError, quote
from ..families import FAMILIES, LINEAR, Family, family_taking
from ..files.cells import cell_text
from .choices import (
    EFFECT,
    SUBGROUPS,
    Choices,
    book_of,
    codes_for_gaps,
    is_over_big,
    used_columns,
)
from .tables import Tables


def family_of(study: Choices) -> Family:
    if study.family is None and (study.trials or study.exposure):
        return family_taking("event" if study.trials else "exposure")
    return FAMILIES[study.family or LINEAR.name]


def given_roles(study: Choices) -> dict[str, Any]:
    """An empty name says that no column has that role."""
    columns = {role: getattr(study, role) or None for role in (*ROLES, "exposure")}
    return columns | {"event": study.event}


def population_of(study: Choices, tables: Tables) -> Any:
    if not is_over_big(study):
        return study.over
    if not tables.has_big_rows:
        raise InputError("Only one big sample with rows can serve as the population.")
    return tables.big


def is_flag(values: list[str]) -> bool:
    return yes_or_no([answer_key(value) for value in values])


def is_category(study: Choices, tables: Tables, name: str) -> bool:
    """Numbers are, if the study says so, or gives each of them a label. 0 and 1 need not be."""
    entry = book_of(study).entry(name)
    if tables.column(name)["kind"] == "category":
        return True
    if name in study.categories or "kind" in entry:
        return name in study.categories or entry["kind"] == "category"
    labelled = {category_key(code) for code in entry.get("values", ())}
    values = tables.values(name) if labelled else []
    return bool(values) and not is_flag(values) and set(map(category_key, values)) <= labelled


def _first(book: Codebook, name: str, values: list[str]) -> str | None:
    """The value that the codebook puts first, if it lists any."""
    first = min(values, key=lambda value: book.place(name, value), default=None)
    return first if book.place(name, first) < len(book.entry(name).get("values", ())) else None


def terms_for(study: Choices, tables: Tables, predictors: list[str]) -> Terms:
    book, categories, baseline = book_of(study), [], {}
    for name in predictors:
        values, is_number = tables.values(name), tables.column(name)["kind"] == "number"
        if book.entry(name).get("kind") == "number" and tables.column(name)["kind"] == "category":
            raise InputError(
                f"The codebook calls {quote(name)} a number, but it holds labels, such as "
                f"{quote(values[0])}. Make it a category, or give it in numbers."
            )
        control = study.control if study.question == EFFECT and name == study.effect else None
        if is_flag(values) and is_number and answer_key(cell_text(control)) in NO:
            control = None  # a flag is compared with its 0 as it is
        if control is not None or is_category(study, tables, name):
            categories += [name] if is_number else []
            firsts = (control, study.baseline.get(name), _first(book, name, values))
            baseline[name] = next((one for one in firsts if one is not None), None)
    tabulated, used = study.question == SUBGROUPS, [EVERY_COLUMN, *used_columns(study)]
    logged = [study.response] if tabulated else [study.response, *predictors]
    return Terms.of(
        study.response,
        predictors,
        categories=categories,
        logs=[name for name in study.logs if look_up(name, logged, "")],
        products=[
            pair for pair in study.products if set(pair) <= set(predictors) and not tabulated
        ],
        missing={
            name: codes
            for name, codes in codes_for_gaps(study)
            if not name or look_up(name, used[1:], "")
        },
        baseline={name: one for name, one in baseline.items() if one is not None and not tabulated},
        intercept=study.intercept or not predictors or tabulated,
        family=family_of(study).name,
        gaps=study.gaps,
        **given_roles(study),
    )
