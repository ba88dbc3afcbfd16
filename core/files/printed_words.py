"""The words that papers and programs print around a table of coefficients."""

import re

_RATIO = (
    r"(?:odds|rate|risk|hazard|haz\.|incidence.rate)[ _.]*ratios?|relative risks?|"
    r"exp ?\((?:b|β|coef\w*|est\w*)\.?\)|exponentiated|(?-i:\b[aA]?(?:OR|IRR|RR|HR)s?\b)"
)
_LOGGED = r"(?:log|ln)[ (-]*(?:odds(?:[ -]ratios?)?|(?-i:OR|IRR|RR))\)?"
_RATIOS = re.compile(rf"(?i){_LOGGED}|(?P<ratio>{_RATIO})")
_ROLES = {
    "se": r"\bstd?[._ ]*err\w*|(?:standard[ _])?\berrors?\b|standard_errors?|"
    r"\bs\.?e\b\.?(?: ?\(coef\)| B\b)?",
    "other": r"\bdf\b|pr ?> ?chi.?sq\w*|\bvif\b",
    "wald": r"wald(?! ?9)(?: chi.?sq\w*)?|chi.?sq\w*",
    "p": r"\bp(?:[-._ ]?val\w*)?\b|\bsig\b",
    "low": r"lower|conf\.low|\[0\.0\d+|(?<![\d.])(?:[02]\.5|5|10) ?%|\bl[cl]l?\b",
    "high": r"upper|conf\.high|0\.9\d+\]|9[79]\.5 ?%|9[05] %\s*$|\bu[cl]l?\b",
    "interval": r"\bc\.?i\b|conf\w*\.? int\w*",
    "stat": r"\b[tz](?:[-._ ]?(?:value|stat\w*|ratio))?\b|\bstatistic\b",
    "ratio": rf"(?!{_LOGGED})(?:{_RATIO})",
    "estimate": rf"{_LOGGED}|\bestimates?\b|\best\b|\bcoef\w*|\bb\b",
    "beta": r"\bbeta\b|β",
}
_ROLE = re.compile("(?i)" + "|".join(f"(?P<{role}>{words})" for role, words in _ROLES.items()))
IN_BRACKETS = re.compile(
    r"(?i)(?:(?P<stat>\b[tz].?(?:stat|value|ratio))|(?P<p>\bp.?value)|(?P<se>standard error))"
    r"[^.;\n]{0,40}? in (?:parenthes|bracket)"
)
REFERENCE = re.compile(
    r"(?i)(?<=\s)(?:[(\[](?:ref\w*\.?|base\w*|omitted)[)\]]|ref(?:erence|erent)?\.?(?=[-\s]*$)|"
    r"-(?:\s+-)*\s*$)"
)
SEVERAL = re.compile(r"(?im)^[^\d\n]*\(1\)\s+\(2\)|model ?(1|I)\b.*model ?(2|II)\b")
INTERCEPT = re.compile(r"(?i)(.*: )?\(?(intercept|constant|const|_cons)\)?( term)?")
# What a table may say that it holds, in place of one model's coefficients.
OTHER_THINGS = {
    "marginal effects": r"(?i)(?:marginal|partial) effect\w*|\b(?:d[yf]|ey)/[de]x\b|\bAME +SE\b",
    "predictions": r"(?i)predictive margins|adjusted predictions|marginal means|\bemmean\b",
    "a model in two parts": r"(?im)zero.?inflat(?:ed|ion)|hurdle (?:model|regr)|zero hurdle|"
    r"two.part model|\b(?:zeroinfl|hurdle)\(|^\s*inflate(?:_|\s*$)|heckman (?:sel|two)|tobit 2",
    "a model for each term": r"(?is)\A(?!.*(?:multivaria|\badjusted|of variance)).*?(univaria\w+)",
}
_SIZE = r"(?:no\.? |num\.? ?|number of )?(?:observations|obs\b\.?)|sample size|\bn\b"
FOOTER = re.compile(
    rf"(?i)\s*(?:(?:{_SIZE})[\s=:]*\d[\d.]*(?:[ ']\d{{3}})*\s*(?:$|[,;\s]\D)|"
    r"(?:multiple |adj\w*\.? |pseudo[ -])?r[-\s^]*(?:2|²|sq\w*)\b|signif\. codes|notes?:|\*+ ?p|"
    r"residual (?:standard|std|deviance)|null deviance|\(dispersion|[ab]ic\b|log.?lik|omnibus:|"
    r"[a-c]\. |f[- ]stat|/?lnalpha\b|sigma_u|.* in (?:parenthes|bracket))"
)


def roles_in(header: str) -> list[str]:
    """What each number below is. Beside an estimate, a beta is a standardised one."""
    roles = [str(found.lastgroup) for found in _ROLE.finditer(header)]
    if "estimate" not in roles:
        first = "beta" if "beta" in roles else "ratio"
        roles = ["estimate" if role == first else role for role in roles]
    ends = [] if "low" in roles else ["low", "high"]
    return [part for role in roles for part in (ends if role == "interval" else [role])]


def ratios_in(text: str) -> bool | None:
    """Whether it speaks of ratios, or of their logarithms; None if of neither."""
    said = _RATIOS.search(text)
    return bool(said["ratio"]) if said else None


def size_in(text: str, coefficients: int) -> int | None:
    """How many rows the model was fitted to. R gives only degrees of freedom."""
    for pattern, more in (
        (rf"(?im)(?:{_SIZE})[ \t=:]+(\d+(?:[. ']\d{{3}})*)(?![\d.]\d)", 0),
        (r"Null deviance:.* on (\d+) +degrees", 1),
        (r"Residual standard error:.* on (\d+) degrees", coefficients),
    ):
        if found := re.search(pattern, text):
            return int(re.sub(r"\D", "", found[1])) + more
    return None
