"""Checked answers that come in a file of their own, with only an identifier to match them by."""

from collections.abc import Generator
from dataclasses import dataclass, field

import pyarrow as pa

from ...columns.labels import GAP, Labels
from ...columns.names import require
from ...columns.table import Table
from ...errors import InputError, quote
from ...files.cells import Cells, Chunk
from ...files.reading_state import ReadingState
from ...files.source import Source
from ...notes import Note, info, warning


def identifiers(cells: Cells) -> list[str]:
    labels = Labels.of(cells, "codes")
    return [labels.keys[code] for code in labels.codes.tolist()]


@dataclass(frozen=True, eq=False)
class Joined(Source):
    """A table with one more column: the response, filled in for the rows that were checked."""

    key: str = ""
    response: str = ""
    answers: dict[str, str] = field(default_factory=dict)  # by identifier

    def chunks(self, state: ReadingState, *, whole: bool = False) -> Generator[Chunk, None, None]:
        choose = state.choose

        def with_key(names: list[str]) -> list[str]:
            wanted = {*choose(list(dict.fromkeys([*names, self.response])))}
            return [name for name in names if name in wanted or name == key_in(names)]

        def key_in(names: Chunk | list[str]) -> str:
            return require(self.key, names, self.name)

        state.choose = with_key
        for chunk in super().chunks(state, whole=whole):
            answers = list(map(self.answers.get, identifiers(chunk[key_in(chunk)])))
            yield chunk | {self.response: Cells(pa.array(answers, pa.string()))}


def joined(checked: Table, big: object, key: str, response: str) -> tuple[Joined, list[Note]]:
    if not isinstance(big, Source):
        raise InputError("Checked rows can be joined only to one table with rows. Give that.")
    key, response = (require(name, checked.cells, checked.name) for name in (key, response))
    answers: dict[str, str] = {}
    for name, answer in zip(identifiers(checked.cells[key]), checked.cells[response].texts()):
        if name != GAP and answer.strip() and answers.setdefault(name, answer) != answer:
            raise InputError(
                f"In {checked.name}, {quote(key)} {quote(name)} has two answers: "
                f"{quote(answers[name])} and {quote(answer)}. Keep one."
            )
    found = []
    for chunk in big.chunks(ReadingState(lambda names: [require(key, names, big.name)])):
        names = identifiers(chunk[require(key, chunk, big.name)])
        found += [name for name in names if name in answers]
    if not found or len(set(found)) < len(found):
        fault = "names more than one row" if found else f"matches no row of {checked.name}"
        raise InputError(f"In {big.name}, {quote(key)} {fault}. Give both files one identifier.")
    notes = [info("joined", key, size=len(found))]
    if lost := sorted(answers.keys() - set(found)):
        notes.append(warning("not_joined", key, size=len(lost), names=lost[:3]))
    return Joined(**vars(big), key=key, response=response, answers=answers), notes
