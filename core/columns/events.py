"""A yes/no response: which of its two values is the event."""

from collections.abc import Sequence

from ..errors import InputError, listing, quote
from ..files.numbers import GAP_WORDS
from ..notes import Refusal, info, serious, warning
from .labels import Spelling, in_order
from .names import YES, answer_key, yes_or_no
from .reading import Reading
from .tally import Tally


def two_values(tallies: Sequence[Tally]) -> list[str] | None:
    """The values of a column over these tables, with all ways to say yes or no as one."""
    keys, signs = set[str](), _has_signs(tallies)
    for tally in tallies:
        if tally.keys is None:
            return None
        own = tally.keys - {"na"}
        keys |= {"1" if key == "+" else key for key in own} | (
            {"0"} if signs and tally.signs else set()
        )
    if len(answers := keys - GAP_WORDS) >= 2:  # otherwise “none” may be one of the two
        keys = answers if yes_or_no(answers) else answers | (keys & {"none"})
    if yes_or_no(keys):
        return sorted({"1" if key in YES else "0" for key in keys})
    return in_order(keys)


def as_events(name: str, tallies: list[Tally], event: str | None, where: str) -> Reading:
    """`tallies` has the big sample's first. Without an `event`, it is the later of the values."""
    values = two_values(tallies)
    if values is None or len(values) > 2:
        shown = f": {listing(values, 5)}" if values else ""
        each = [two_values([tally]) or [] for tally in tallies]
        if all(len(own) == 2 for own in each):
            raise InputError(
                f"The samples code {quote(name)} differently: {listing(each[1])} in the small one, "
                f"and {listing(each[0])} in the big one. Code both alike."
            )
        counts = all(tally.whole and tally.mostly_numbers for tally in tallies)
        kind = "many_counts" if counts else "many_answers"
        raise Refusal(serious(kind, name, where=where, shown=shown))
    if len(values) < 2:
        raise InputError(
            f"The response {quote(name)} has one value only in {where}, so there is nothing to "
            "fit. If a blank means no, fill it in."
        )
    answers = values == ["0", "1"]
    key = values[1] if event is None else answer_key(event)
    if answers and yes_or_no([key]):
        key = "1" if key in YES else "0"
    if key not in values:
        spelled = [_spelling(value, tallies, answers) for value in values]
        raise InputError(
            f"{quote(name)} has no value {quote(event)}. Choose from {listing(spelled)}."
        )
    (other,) = set(values) - {key}
    shown, rest = (_spelling(value, tallies, answers) for value in (key, other))
    tell = info if answers or event is not None else warning
    note = tell("event", name, event=shown, other=rest)
    spelling: Spelling = "signs" if _has_signs(tallies) else "loose"
    return Reading("number", words="event", event=(rest, shown), spelling=spelling, notes=(note,))


def _has_signs(tallies: Sequence[Tally]) -> bool:
    return any("+" in (tally.keys or ()) for tally in tallies)


def no_event_to_choose() -> InputError:
    return InputError("With trials, the response counts the events, so omit the event.")


def _spelling(value: str, tallies: list[Tally], answers: bool) -> str:
    for tally in tallies:
        for text in sorted(tally.texts or tally.keys or ()):
            key = answer_key(text)
            if key == value or (answers and yes_or_no([key]) and (key in YES) == (value == "1")):
                return text
    return value
