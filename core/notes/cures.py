"""What to do about a note: as an argument in Python, a flag of a command, or a page's control.

A template names one as {cure:NAME}. Each is itself a template, filled from the same note.
"""

from typing import NamedTuple


class Cure(NamedTuple):
    python: str
    command: str
    page: str


_ROW = "“What a row stands for”, under Advanced"
CURES = {
    "keep_rows": Cure(
        'Leave those columns out, keep the rows with gaps="keep", or start from '
        "suggest_predictors.",
        "Leave those columns out, keep the rows with --gaps keep, or start from --suggest.",
        "Take those columns off the predictors, or keep rows with a gap, under Advanced.",
    ),
    "missing_code": Cure(
        ": missing=[{value:g}]", ": --missing {value:g}", " in the codebook, under No answer"
    ),
    "summary_code": Cure("missing=[{value:g}]", "--missing {value:g}", "that as a missing code"),
    "suggest": Cure("suggest_predictors picks", "--suggest picks", "the suggested ones make"),
    "keep_gaps": Cure('gaps="keep"', "--gaps keep", "the choice under Advanced"),
    "declare": Cure(
        "{argument}={bare_column:literal}",
        "--{argument} {bare_column:word}",
        _ROW,
    ),
    "declare_trials": Cure(
        'family="binary", trials={bare_column:literal}',
        "--family binary --trials {bare_column:word}",
        _ROW,
    ),
    "declare_summary": Cure(
        "{argument}={bare_column:literal}",
        "--{argument} {bare_column:word}",
        "--{argument} {bare_column:word}",
    ),
    "missing_codes": Cure(
        "missing={{{bare_column:literal}: {codes}}}",
        "{codes:missing_flags}",
        "the codebook, under No answer",
    ),
    "some_trials": Cure(" as trials", " with --trials", " in " + _ROW),
    "binary": Cure('family="binary"', "--family binary", "that model under Advanced"),
    "count": Cure('family="count"', "--family count", "Poisson under Advanced"),
    "out_of": Cure(
        'say out of how many: trials= with family="binary", or exposure= with family="count"',
        "say out of how many: --trials with --family binary, or --exposure with --family count",
        "say out of how many, under Out of",
    ),
    "count_by": Cure(
        "pass count={bare_column:literal}", "add --count {bare_column:word}", "choose it there"
    ),
    "stand_in": Cure("use fit_stand_in", "use fit-stand-in", "give it as the only big sample"),
    "with_family": Cure(
        '{option} goes with family="{family}"',
        "--{option} goes with --family {family}",
        "The {option} goes with another Model",
    ),
    "many_groups": Cure("use fit_groups", "use fit-groups", "open the page Many groups"),
    "family": Cure("family=", "--family", "one under Advanced"),
    "log": Cure("logs=[{bare_column:literal}]", "--logs {bare_column:word}", "press the button"),
    "ratios": Cure("ratios=True or ratios=False", "--ratios yes or --ratios no", "choose above"),
}
