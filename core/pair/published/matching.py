"""What each published term is in the small sample's columns."""

import difflib
import re
from collections.abc import Collection, Iterator
from typing import NamedTuple

from ...columns.design import INTERCEPT
from ...columns.labels import GAP, Labels, in_order, label
from ...columns.names import NO, YES, category_key, column_key, matches, yes_or_no
from ...columns.table import Table
from ...files import printed_words
from ...files.printed import UNDER

ABSENT = " (absent)"  # ends the name of a term that the small sample is known to lack
MOST_CODES = 12  # values of a numeric column that may stand for categories
NEAR = 0.75
_WRAPPED = re.compile(r"(?:I|Q|C|factor|as\.factor|relevel)\(['\"]?(.*?)['\"]?(?:, .*)?\)")
_LOG = re.compile(r"(?i)(?:np\.)?(?:log|ln)(?: ?\((.+)\)|(?: of |[ _.])(.+))")
_SQUARE = re.compile(r"(?i)(.+?)(?: ?(?:\^|\*\*) ?2|²|[ ,_-]*(?:squared|sq))")
# A remark which says that the term is not the column as it stands.
_CHANGED = re.compile(
    r"(?i)[(,].*\b(log|ln\b|sq|sd\b|std|standard|cent(er|r)|z\b|thous|mill|hundr)"
)
_TIMES = re.compile(r" ?[×*#:] ?| [xX] ")
# A column and one of its categories, in a form that can mean nothing else.
_CATEGORY = (
    re.compile(r"(?P<column>.+?)\[(?:T\.)?(?P<level>.+)\]"),
    re.compile(r"(?P<column>(?:as\.)?factor\(.+?\))(?P<level>.+)"),
    re.compile(r"(?P<level>\d+)[bo]?\.(?P<column>\D.*)"),
    re.compile(r"(?P<column>.+?) ?==? ?(?P<level>.+)"),
)


class Part(NamedTuple):
    """A numeric column, its logarithm, or one of a column's categories."""

    column: str
    level: str | None = None
    log: bool = False
    guessed: bool = False  # that this is a category which the small sample lacks

    @property
    def name(self) -> str:
        if self.level is not None:
            return f"{self.column}[{self.level}]"
        return f"log({self.column})" if self.log else self.column


Match = tuple[Part, ...]  # their product; of none, the intercept


def name_of(match: Match) -> str:
    """As in `Fit.coef`."""
    names = [part.name for part in match] or [INTERCEPT]
    return f"{names[0]}²" if names[1:] == names[:1] else " × ".join(names)


class Matcher:
    def __init__(
        self, small: Table, reserved: Collection[str], categories: Collection[str] = ()
    ) -> None:
        self.levels: dict[str, list[str]] = {}  # of each column that has few enough
        self.numeric: list[str] = []
        for name, reading in small.readings.items():
            if name in reserved or reading.kind not in ("number", "category"):
                continue
            numeric = reading.kind == "number" and name not in categories
            self.numeric += [name] if numeric else []
            if not numeric or 0 < len(small.tallies[name].keys or ()) <= MOST_CODES:
                found = Labels.of(small.cells[name], reading.spelling).spellings()
                self.levels[name] = [label(found[key]) for key in in_order(found) if key != GAP]
        self.columns = [name for name in small.cells if name in self.numeric or name in self.levels]
        self.categorical = [name for name in self.columns if name not in self.numeric]

    def choices(self) -> list[Match]:
        """What a term is most often."""
        found: list[Match] = [()]
        for name in self.columns:
            if name in self.numeric:
                found += [(Part(name),), (Part(name), Part(name)), (Part(name, log=True),)]
            found += [(Part(name, level),) for level in self.levels.get(name, ())]
        return found

    def plain(self) -> list[Match]:
        """Each number as it stands, and each category."""
        single = [m for m in self.choices() if len(m) == 1 and not m[0].log]
        return [m for m in single if (m[0].level is None) == (m[0].column in self.numeric)]

    def match(self, term: str, *, whole: bool = False) -> Match | None:
        """A reading in known names comes before one that needs a new category.

        With `whole`, no remark may be left out, and no category be new.
        """
        if printed_words.INTERCEPT.fullmatch(term) and not self._column(term):
            return ()
        if term.endswith(ABSENT):
            return None
        texts, novelty = list(_readings(term, whole)), (False,) if whole else (False, True)
        found = (self._product(text, new) for new in novelty for text in texts)
        return next(filter(None, found), None)

    def compared(self, name: str, level: str, against: str) -> tuple[Part, Part | None] | None:
        """Two categories of one column. Of a column of 0 and 1, the second is None if the 1 comes
        first, and else the same part. With no `name`, the `level` may begin with one."""
        words = level.split()
        splits = [(" ".join(words[:at]), " ".join(words[at:])) for at in range(len(words))]
        for head, own in [(name, level)] if name else [*splits, (level, "yes")]:
            column = self._column(head.rpartition(UNDER)[2].rstrip(",:")) or self._column(
                head.rstrip(",:")
            )
            for one in [column] if column else [] if head else self.categorical:
                if (
                    one in self.numeric
                    and set(map(category_key, self.levels.get(one, ["?"]))) <= YES | NO
                ):
                    ones, zeros = YES | {category_key(one)}, NO
                    first, other = category_key(own), category_key(against)
                    if first in ones or other in zeros:
                        return (Part(one), None) if other not in ones else None
                    if first in zeros or other in ones:
                        return Part(one), Part(one)
                elif (mine := self._level(one, own)) and (theirs := self._level(one, against)):
                    return Part(one, mine), Part(one, theirs)
        return None

    def nearest(self, term: str, taken: Collection[Match]) -> tuple[list[str], bool]:
        """The names most like this term's, and whether one is so like it that it may be meant."""
        own = term.removesuffix(ABSENT).rpartition(UNDER)[2]
        words, key = set(re.findall(r"[^\W_]+", own.casefold())), column_key(own)

        def likeness(match: Match) -> float:
            part, names = match[0], [name_of(match), match[0].column, match[0].level or ""]
            keys = [column_key(name) for name in names]
            ratio = max(difflib.SequenceMatcher(None, key, other).ratio() for other in keys)
            shorter, longer = sorted([key, keys[1]], key=len)
            within = part.column.casefold() in words or (
                len(shorter) > 2 and longer.startswith(shorter)
            )
            return max(ratio, NEAR * within)

        plain = self.plain()
        free = sorted((m for m in plain if m not in taken), key=likeness, reverse=True)[:3]
        near = [m for m in free if likeness(m) >= NEAR]
        near = near or [m for m in plain if m[0].column.casefold() in words][:3]
        return [name_of(m) for m in near or free], bool(near) and not term.endswith(ABSENT)

    def _column(self, text: str) -> str | None:
        text = text.strip("` ")
        found = matches(text, self.columns, column_key)
        if not found and (inner := _WRAPPED.fullmatch(text)):
            return self._column(inner[1])
        if not found and "~" in text:  # Stata shortens a long name so
            start, _, end = text.partition("~")
            found = [name for name in self.columns if name.startswith(start) and name.endswith(end)]
        return found[0] if len(found) == 1 else None

    def _level(self, column: str, text: str) -> str | None:
        levels, key = self.levels.get(column, []), category_key(text)
        found = matches(text, levels, category_key) or matches(text, levels, column_key)
        if not found and key in YES | NO and yes_or_no(list(map(category_key, levels))):
            found = [own for own in levels if (category_key(own) in YES) == (key in YES)]
        return found[0] if found else None

    def _product(self, text: str, new: bool) -> Match | None:
        if part := self._part(text, new=False):
            return (part,)
        inner = re.fullmatch(r"I\((.*)\)", text)
        bare = inner[1] if inner else text
        square = _SQUARE.fullmatch(bare)
        if square and (part := self._part(square[1], new=False)) and part.level is None:
            return part, part
        for mark in _TIMES.finditer(bare) if UNDER not in text else ():
            left, right = (self._part(t, new) for t in (bare[: mark.start()], bare[mark.end() :]))
            if left and right and (left.column != right.column or left == right):
                return left, right
        part = self._part(text, new)
        if part is None or (part.guessed and _TIMES.search(text.replace(UNDER, " "))):
            return None  # a product with an unknown column is no new category
        return (part,)

    def _part(self, text: str, new: bool) -> Part | None:
        """With `new`, the category may be one that the small sample lacks."""
        if column := self._column(text) or self._column(re.sub(r"^[ci]\.", "", text)):
            if column in self.numeric:
                return Part(column)
            if not yes_or_no(list(map(category_key, self.levels[column]))):
                return None
            return Part(column, self._level(column, "yes") or "yes")
        if (log := _LOG.fullmatch(text)) and self._column(log[1] or log[2]) in self.numeric:
            return Part(str(self._column(log[1] or log[2])), log=True)
        for form in _CATEGORY:
            if (found := form.fullmatch(text)) and (column := self._column(found["column"])):
                level = self._level(column, found["level"])
                if level or (new and column in self.levels):
                    return Part(column, level or found["level"])
        return self._joined(text, new)

    def _joined(self, text: str, new: bool) -> Part | None:
        """A column's name and then its category, as in “regionWest”; or a category alone."""
        splits = [
            (column, text[at:].strip(" :_,").removeprefix("(").removesuffix(")") or text[at:], at)
            for at in range(len(text) - 1, 0, -1)
            if (column := self._column(text[:at].rstrip(":")))
        ]
        for column, rest, at in splits:
            # “age2” may be a square, but in “Stage 2” the number is a category.
            coded = column in self.categorical or " " in text or rest.casefold() == "true"
            if coded and (level := self._level(column, text[at:]) or self._level(column, rest)):
                return Part(column, level)
        alone = [(name, self._level(name, text)) for name in self.categorical]
        owners = [Part(name, level) for name, level in alone if level]
        if len(owners) == 1 and category_key(text) not in YES | NO and not text.isdigit():
            return owners[0]
        guesses = [Part(name, rest, guessed=True) for name, rest, _ in splits]
        return next((part for part in guesses if new and part.column in self.categorical), None)


def _readings(term: str, whole: bool) -> Iterator[str]:
    """The term as written, and then without its heading, its unit or its baseline."""
    heading, _, own = term.rpartition(UNDER)
    if "#" in heading:  # Stata heads a product with its columns, and lists their categories
        levels = iter(own.split("#"))
        parts = (
            p if p.startswith("c.") else f"{p}[{next(levels, '')}]" for p in heading.split("#")
        )
        yield "#".join(parts)
    for text in dict.fromkeys([term, own]):
        yield text
        yield re.sub(r"(?i)(.+) \((log|ln)\w*\)$", r"log(\1)", text)
        if not whole and not _CHANGED.search(text):
            yield re.sub(r"(?i)\s+\(?(vs\.?|versus) .*| \(\D*\)$|, \D*$", "", text)
