"""What a published term's label says beside its name: “per decade”, or “no vs. yes”."""

import re
from typing import NamedTuple

_STEPS = {"decade": 10, "century": 100, "ten": 10, "hundred": 100, "thousand": 1000, "million": 1e6}
_STEP = "|".join(_STEPS)
_PER = re.compile(
    r"(?i)(?P<name>.+?)[,\s]+\(?(?:(?:\w+ )?per|for each|in(?= (?:thousand|million|hundred)))[ -]+"
    rf"(?:(?P<size>\d*\.?\d+)|one|an?|each)?[ -]*(?:(?P<step>{_STEP})s?)?(?P<unit>[^()]*)\)?"
)
_VERSUS = re.compile(r"(?i)(?P<first>.+?)\s+\(?(?:vs\.?|versus|v\.)\s+(?P<other>[^()]+)\)?")
_ASIDE = re.compile(r"(?P<name>.+?)(?: \((?P<words>[^()]*)\)|, (?P<after>\D*))")
_BASELINE = re.compile(r"(?i)(?:ref\w*|base\w*)\.? ?[:=]? ?(.+)")
_HARMLESS = re.compile(
    r"(?i)(in )?(y|yrs?|years?|months?|weeks?|days?|hours?|h|min(utes)?|[kcm]?[gml]|lbs?|miles|"
    r"mm ?hg|%|percent|points?|score|units?|usd|\$|€|£|dollars|continuous|linear|yes|true|y/n|"
    r"yes/no|1 ?= ?yes(, 0 ?= ?no)?|0/1|dummy|(log|ln)\w*|[a-zµμ]{1,4}/[a-z]{1,2}[2²]?)"
)


class Remark(NamedTuple):
    name: str  # the label without it
    per: float = 1.0  # the step that the coefficient is for; NaN for a standard deviation
    level: str = ""  # with `against`, the two categories that it compares
    against: str = ""
    unread: str = ""


def remark_in(label: str) -> Remark:
    if found := _PER.fullmatch(label):
        if re.search(r"(?i)\b(sd|s\.d|standard dev)", found["unit"]):
            return Remark(found["name"], float("nan"))
        unit = re.sub(
            r"(?i)\b(increase|increment|higher|more|older|additional)\b|-", "", found["unit"]
        )
        if unit.strip() and not _HARMLESS.fullmatch(unit.strip()):
            return Remark(found["name"], unread=label[len(found["name"]) :].strip(" ,()"))
        return Remark(
            found["name"], float(found["size"] or 1) * _STEPS.get((found["step"] or "").lower(), 1)
        )
    if found := _VERSUS.fullmatch(label):
        name, bracket, level = found["first"].rpartition(" (")
        name = name if bracket else ""  # the level then begins with its column, if it names one
        return Remark(name, level=level.rstrip(")"), against=found["other"].strip())
    if (found := _ASIDE.fullmatch(label)) and (words := found["words"] or found["after"]):
        if baseline := _BASELINE.fullmatch(words):
            return Remark("", level=found["name"], against=baseline[1])
        return Remark(found["name"], unread="" if _HARMLESS.fullmatch(words) else words)
    return Remark(label)
