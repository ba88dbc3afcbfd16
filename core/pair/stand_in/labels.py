"""A stand-in that is a label, such as “positive”, as a number."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from ...arrays import Array
from ...columns.labels import GAP, Labels, Spelling
from ...columns.missing import MissingCodes, without_codes
from ...columns.names import NO, YES, answer_key, look_up, require
from ...columns.reading import Reading
from ...errors import InputError, listing, quote
from ...files.cells import Cells, Chunk
from ...files.numbers import GAP_WORDS
from ...files.reading_state import ReadingState
from ...files.source import Source
from ...limits import CATEGORIES

_MEANINGS = dict.fromkeys(YES | {"positive", "pos", "present", "detected"}, "1")
_MEANINGS |= dict.fromkeys(NO | {"negative", "neg", "absent", "not detected"}, "0")
_MEANINGS |= dict.fromkeys(GAP_WORDS - {"none"}, GAP)
ROWS_A_LABEL = 5


def _meaning(text: str) -> str:
    return _MEANINGS.get(answer_key(text), answer_key(text))


@dataclass(frozen=True)
class Scores:
    column: str
    spelling: Spelling
    missing: MissingCodes
    of_label: dict[str, float]
    texts: dict[str, str]  # each label as it is written
    unchecked: Counter[str]  # the other rows, under the labels that no checked row has

    def texts_of(self, cells: Cells) -> list[str]:
        """Each row's label, in one spelling. A gap is empty."""
        labels = _read(cells, self.spelling)
        return [self.texts.get(labels.keys[code], "") for code in labels.codes]

    def put_in(self, chunk: Chunk) -> Chunk:
        name = look_up(self.column, chunk, "")
        if name is None:
            return chunk
        labels = _read(without_codes({name: chunk[name]}, self.missing)[name], self.spelling)
        numbers = np.array([self.of_label.get(key, np.nan) for key in labels.keys])
        return chunk | {name: Cells(numbers[labels.codes])}


@dataclass(frozen=True)
class Blanks:
    """A stand-in with no number is a value like any other: a model often fails on the hard cases,
    so dropping them would bias the answer. Any fixed `value` in their place keeps it valid."""

    column: str
    reading: Reading
    missing: MissingCodes
    value: float = 0.0

    def numbers(self, chunk: Chunk) -> Array:
        name = require(self.column, chunk, "the big sample")
        return self.reading.numbers(without_codes({name: chunk[name]}, self.missing)[name])

    def put_in(self, chunk: Chunk) -> Chunk:
        name = look_up(self.column, chunk, "")
        if name is None:
            return chunk
        return chunk | {name: Cells(np.nan_to_num(self.numbers(chunk), nan=self.value))}

    def counted(self, rest: Source) -> int:
        state = ReadingState(lambda names: [require(self.column, names, rest.name)])
        return sum(int(np.isnan(self.numbers(chunk)).sum()) for chunk in rest.chunks(state))


def _read(cells: Cells, spelling: Spelling) -> Labels:
    labels = Labels.of(cells, spelling)
    keys = [key if key == GAP else _meaning(key) for key in labels.keys]
    return Labels(labels.codes, labels.texts, keys)


def _counted(
    rest: Source, column: str, spelling: Spelling, missing: MissingCodes, texts: dict[str, str]
) -> Counter[str]:
    """The rows under each label, until there are too many labels. It adds them to `texts`."""
    counts = Counter[str]()
    for chunk in rest.chunks(ReadingState(lambda names: [require(column, names, rest.name)])):
        cells = without_codes(chunk, missing)[require(column, chunk, rest.name)]
        for key, spelled in _read(cells, spelling).spellings().items():
            if key != GAP:
                counts[key] += spelled.total()
                texts.setdefault(key, next(iter(spelled)))
        if len(counts) > CATEGORIES:
            break
    return counts


def scores_for(
    cells: Cells,
    column: str,
    rest: Source,
    missing: MissingCodes,
    y: Array,
    event: tuple[str, ...],
) -> Scores | None:
    """None for a stand-in that is a number already. `cells` and `y` are of the checked rows.

    Two labels become 0 and 1: as their words say, or else as the response runs. Each of several
    becomes the response's mean under it.
    """
    spelling: Spelling = "signs" if "+" in Labels.of(cells).keys else "loose"
    labels, numeric = _read(cells, spelling), np.isfinite(cells.numbers(unit=None)).mean() > 0.5
    texts = {key: next(iter(own)) for key, own in labels.spellings().items() if key != GAP}
    if numeric and not (event and len(texts) <= 2):
        return None
    means = {key: float(y[labels.among({key})].mean()) for key in texts}
    counts = _counted(rest, column, spelling, missing, texts)
    if numeric and len(texts) > 2:
        return None
    if not means.keys() & counts.keys():
        raise InputError(
            f"{quote(column)} has no label in common: the checked rows have "
            f"{listing((texts[key] for key in means), 3) or 'none'}, and the others "
            f"{listing((texts[key] for key in counts), 3) or 'none'}. Spell it alike in both."
        )
    if len(texts) > 2 and len(means) > max(len(y) / ROWS_A_LABEL, 3):
        raise InputError(
            f"{quote(column)} has {len(means)} labels in {len(y)} checked rows, too many to learn "
            "what each stands for. Merge some, give it as a score, or choose another stand-in."
        )
    answers = [_meaning(value) for value in event]
    of_label = dict.fromkeys(texts, float(y.mean())) | means
    if texts.keys() <= set(answers):
        of_label = {key: float(answers.index(key)) for key in texts}
    elif len(texts) == 2:
        rising = sorted(texts, key=lambda key: (of_label[key], key))
        of_label = dict(zip(rising, (0.0, 1.0)))
    unchecked = Counter({key: size for key, size in counts.items() if key not in means})
    return Scores(column, spelling, missing, of_label, texts, unchecked)
