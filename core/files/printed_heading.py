"""What the text around a table of coefficients says of its model."""

import re
from typing import NamedTuple

# The first that is found decides: a call to glm names its link after its family.
_LINKS = {
    "probit": r"\bprobit\b",
    "other": r"c.?log.?log|cauchit|multinomial|mnlogit|ordered (logi|probit)|\bpolr\(|\btobit\b",
    "hazard": r"\bcox\b(?! (&|and) snell)|coxph|haz(ard|\.)? ratios?|(?-i:\b[aA]?HRs?\b)",
    "log": r"poisson|negative ?binomial|glm\.nb|link ?(=|function:?)\W*log\b|rate.ratios?|"
    r"risk ratios?|relative risks?|(?-i:\b[aA]?I?RRs?\b)",
    "logit": r"\blogit\b|logistic|family\W+(quasi)?binomial|odds|(?-i:\b[aA]?ORs?\b)",
    "identity": r"\b[ow]ls\b|(?<!\w)lm\(|(?<![-\w])linear regression|family\W+gaussian|root mse|"
    r"residual standard error|unstandardi[sz]ed coef",
}
_RESPONSE = (
    r"(?im)\bdep(?:\.|endent) variable:?[ \t]+(\[.*?\]|\S+(?: \S+)*?)\.?(?=\t|  |$)",
    r"formula = (.+?) ~",
    r"(?im)^\s*response variable\s+(\S+)",
)
_EVENT = (
    r"(?i)probability modeled is \w+ ?= ?'?([^'\n]+?)'?\.?\s*$",
    r"Variable:\s+\['.*?\[(.+?)\]',",  # statsmodels models the first of two categories
    r"formula = .*?== ?\W?(\w+)\W* ~",
)
_LEVEL = re.compile(
    r"(?i)(?P<level>\d\d(?:\.\d)?) ?% ?(?:wald )?(?:c\.?[il]\b|conf)|\[(?P<tail>0\.0\d+)\s|"
    r"(?<![\d.])(?P<percent>\d+(?:\.5)?) ?%\s+9\d(?:\.5)? ?%"
)
_STANDARDIZED = re.compile(
    r"(?i)\b(standardi[sz]ed|std\.?) \(?(regression )?(beta|β|coef|estim|slope)"
)
_PLAIN = re.compile(r"\bB\b")


class Heading(NamedTuple):
    """Empty where nothing is said."""

    link: str = ""  # a key of _LINKS
    response: str = ""
    event: str = ""
    level: float = 0.95  # of its intervals
    standardized: bool = False


def read_heading(around: str, header: str) -> Heading:
    link = next((name for name, words in _LINKS.items() if re.search(f"(?i){words}", around)), "")
    response = _first(_RESPONSE, around)
    if stata := re.match(r"\s*(\w+) ?\t *(Coefficient|Coef\.|Odds [Rr]atio|IRR) +Std\. ", header):
        response = stata[1]
    response = re.sub(r"^\['(.*?)\[.*", r"\1", response)
    level = 0.95
    if found := _LEVEL.search(header) or _LEVEL.search(around):
        tail = float(found["tail"] or 0) or float(found["percent"] or 0) / 100
        level = 1 - 2 * tail if tail else float(found["level"] or 95) / 100
    plain = bool(_PLAIN.search(header) or re.search(r"(?i)unstandardi", around))
    plain = plain or len(re.findall(r"(?i)estimate|coef", header)) > 1  # both kinds, side by side
    standardized = bool(_STANDARDIZED.search(around)) and not plain
    return Heading(
        link, response, _first(_EVENT, around), level if level > 0.5 else 0.95, standardized
    )


def _first(patterns: tuple[str, ...], text: str) -> str:
    found = (re.search(pattern, text, re.MULTILINE) for pattern in patterns)
    return next((one[1].strip() for one in found if one), "")


def effect_coded(around: str) -> dict[str, str]:
    """From SAS's table of design variables: for each column, the category whose row is all −1."""
    column, omitted = "", dict[str, str]()
    for line in around.partition("Design Variables")[2].split("\n"):
        if row := re.fullmatch(r"(\S*)\s+(\S+)((?:\s+-?[01])+)\s*", line):
            column = row[1] or column
            omitted |= {column: row[2]} if set(row[3].split()) == {"-1"} else {}
    return omitted
