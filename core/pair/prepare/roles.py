"""Weights, frequency, trials and cluster: each applies in the samples that have its column."""

from ...columns.events import no_event_to_choose
from ...columns.names import look_up
from ...columns.rows import Rows
from ...columns.terms import ROLES, Terms
from ...errors import InputError, quote
from ...notes import Note, about, info
from ...summaries.contents import Contents


def check_roles(asked: Terms, small: Terms, big: Contents) -> None:
    for role, name in asked.roles.items():
        if role in big.terms.roles:
            continue
        if role not in small.roles:
            raise InputError(
                f"Neither sample has the {role} {quote(name)}. Check the column's name; "
                f"a summary must have been made with its {role}."
            )
        if role != "weights" and look_up(name, big.terms.modelled, big.source):
            raise InputError(
                f"The summary of {big.source} holds {quote(name)} as a predictor, and not as the "
                f"{role}. Summarize the data again with it."
            )
    if small.trials and big.terms.trials and asked.event is not None:
        raise no_event_to_choose()


def role_notes(small: Terms, rows: Rows, big: Contents) -> list[Note]:
    """Also refuses a sample that is all one cluster."""
    clusters = {
        "small": 0 if rows.clusters is None else len(set(rows.clusters.tolist())),
        "big": big.clusters.count if big.clusters else 0,
    }
    notes = []
    for sample, own, other, cases in (
        ("small", small.roles, big.terms.roles, rows.cases),
        ("big", big.terms.roles, small.roles, big.rows),
    ):
        if clusters[sample] == 1:
            raise InputError(
                f"The {sample} sample has one value only in the cluster {quote(own['cluster'])}, "
                "so its noise cannot be measured. Choose the column of a smaller unit, or omit it."
            )
        found = []
        for role in ROLES:
            if role == "weights":
                found += [info("weighted", own[role])] if role in own else []
            elif role in own:
                found.append(info(f"by_{role}", own[role], cases=cases, clusters=clusters[sample]))
            elif role in other:
                found.append(info(f"without_{role}", other[role]))
        notes += about(sample, found)
    return notes
