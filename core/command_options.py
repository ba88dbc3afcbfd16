"""The flags of each command."""

import argparse
from collections.abc import Callable, Collection
from typing import Any

from .rules.catalog import data_rules
from .solvers.options import PENALTIES

Add = Callable[..., Any]  # a command's `add_argument`


def _tau(text: str) -> float | str:
    try:
        return float(text)
    except ValueError:
        return text


def _add_term_flags(add: Add) -> None:
    add("--predictors", nargs="*", metavar="COLUMN", help="default: all that are usable")
    add("--product", nargs=2, action="append", default=[], metavar="COLUMN", help="repeatable")
    add("--baseline", nargs="+", default=(), metavar="COLUMN=CATEGORY", help="reference categories")


def _add_column_flags(add: Add) -> None:
    add("--response", required=True, metavar="COLUMN")
    add("--categories", nargs="+", default=(), metavar="COLUMN", help="numeric codes")
    add("--logs", nargs="+", default=(), metavar="COLUMN", help="use these columns' logs")
    add("--weights", metavar="COLUMN", help="survey weights")
    add("--gaps", default="drop", metavar="drop|keep", help="rows with a gap in a predictor")
    add("--missing", nargs="+", default=(), metavar="[COLUMN=]CODE", help="codes for a gap")
    add("--decimal", metavar="MARK", help="“.” or “,”, for ambiguous numbers such as 1,234")
    add("--encoding", help="of text that is not Unicode, such as cp1250")


def _add_family_flags(add: Add) -> None:
    add(
        "--family",
        default="linear",
        metavar="NAME",
        help="linear, binary or (with no stand-in) count",
    )
    add("--event", metavar="VALUE", help="the value of a binary response that is modelled")
    add("--frequency", metavar="COLUMN", help="how many identical rows each row stands for")
    add("--trials", metavar="COLUMN", help="what a binary response counts events out of")
    add("--exposure", metavar="COLUMN", help="what a count is in proportion to")


def _add_cluster_flag(add: Add) -> None:
    add("--cluster", metavar="COLUMN", help="says which rows are one person, household or school")


def _add_sample_flags(add: Add) -> None:
    add("small", help="the trusted sample")
    add("big", nargs="+", help="the big sample or its summary, or several")
    add("--sources", metavar="COLUMN", help="splits one big file into several samples")
    add("--small-sheet", metavar="NAME")
    add("--big-sheet", dest="sheet", metavar="NAME")


def _add_report_flags(add: Add) -> None:
    add("--report", metavar="FILE", help="also write the HTML report here")
    add("--json", action="store_true", help="print one JSON object")


def _add_output_flags(add: Add) -> None:
    add("--predict", metavar="FILE", help="print these rows with their predictions, as CSV")
    add("--output", metavar="FILE", help="write the predictions here, and print the fit")
    _add_report_flags(add)


def parser() -> argparse.ArgumentParser:
    whole = argparse.ArgumentParser(
        prog="dataenrich", description="How much should a small sample borrow from a big one?"
    )
    commands = whole.add_subparsers(dest="command", required=True)

    def command(
        name: str, text: str, *shared: Callable[[Add], None], unlisted: Collection[str] = ()
    ) -> Any:
        """The `unlisted` flags are taken only so that they can be refused with a reason."""
        own = commands.add_parser(name, help=text, description=text, allow_abbrev=False)

        def add_flag(flag: str, **more: Any) -> Any:
            if flag.removeprefix("--") in unlisted:
                more["help"] = argparse.SUPPRESS
            return own.add_argument(flag, **more)

        _add_column_flags(add_flag)
        for add_flags in shared:
            add_flags(add_flag)
        return add_flag

    add = command(
        "fit",
        "Fit a small sample, borrowing from a big one.",
        _add_term_flags,
        _add_sample_flags,
        _add_family_flags,
        _add_cluster_flag,
        _add_output_flags,
    )
    add("--published", action="store_true", help="big is a published table of coefficients")
    add("--ratios", choices=("yes", "no"), help="whether that table holds odds or rate ratios")
    add("--published-n", type=int, metavar="N", help="the rows that its model was fitted to")
    add("--suggest", action="store_true", help="use a suggested first set of predictors")
    add("--finding", metavar="TERM", help="open with this term's effect, in place of the mean")
    add("--over", metavar="FILE", help="average the mean or rate over this table's rows")
    add("--count", metavar="COLUMN", help="of that table: how many people a row stands for")
    add("--own-level", action="store_true", help="in JSON too, the mean as the text gives it")
    add("--rule", metavar="NAME", help=", ".join(rule.name for rule in data_rules()))
    add("--lam", type=float, help="a fixed λ from 0 to inf, in place of a rule")
    add("--penalty", default="prediction_l2", metavar="NAME", help=", ".join(PENALTIES))
    add("--tau", type=_tau, default=1.0, help="the big sample's weight, or “estimate”")
    add("--verdict", action="store_true", help="also cross-validate whether borrowing helped")

    add = command(
        "fit-subgroups",
        "Estimate the mean or rate in each subgroup, borrowing from a big sample.",
        _add_sample_flags,
        _add_family_flags,
        _add_cluster_flag,
        _add_report_flags,
    )
    add("--by", required=True, nargs="+", metavar="COLUMN", help="one to three columns")
    add("--output", metavar="FILE", help="also write the table here, as CSV")

    add = command(
        "fit-stand-in",
        "Estimate a response from a few checked rows, and many that have a stand-in for it.",
        _add_term_flags,
        _add_family_flags,
        _add_cluster_flag,
        _add_report_flags,
        unlisted=("weights", "product", "frequency", "trials", "exposure", "cluster"),
    )
    add("small", help="the checked rows; or all the rows, with the response blank in the rest")
    add("big", nargs="?", help="the other rows, or their summary")
    add("--stand-in", required=True, metavar="COLUMN", help="a number, a score or a label")
    add("--finding", metavar="TERM", help="give this term's effect, in place of the mean")
    add("--small-sheet", metavar="NAME")
    add("--big-sheet", dest="sheet", metavar="NAME")
    commands.choices["fit-stand-in"].set_defaults(family=None)

    add = command(
        "fit-groups",
        "Fit every group, each borrowing from the rest.",
        _add_term_flags,
        _add_family_flags,
        _add_output_flags,
    )
    add("table", nargs="?")  # after --group, it is read as that flag's last word
    add("--group", required=True, nargs="+", metavar="COLUMN", help="one column, or several")
    add("--sheet", metavar="NAME")

    add = command(
        "summarize",
        "Reduce a big file to a summary that can stand in for it.",
        _add_term_flags,
        _add_family_flags,
        _add_cluster_flag,
    )
    add("big", help="the big sample")
    add("--sheet", metavar="NAME")
    add("--output", required=True, metavar="FILE")

    text = "Run a saved study, on its own files or on others like them."
    own = commands.add_parser("run", help=text, description=text, allow_abbrev=False)
    own.add_argument("study", help="as saved from the page, or by Study.save")
    own.add_argument("small", nargs="?", help="in place of its small sample, or its one table")
    own.add_argument("big", nargs="*", help="in place of its big sample")
    own.add_argument("--predict", metavar="FILE", help="in place of its rows to predict")
    own.add_argument("--over", metavar="FILE", help="in place of its table of the population")
    own.add_argument("--output", metavar="FILE", help="also write the answer's table here, as CSV")
    _add_report_flags(own.add_argument)
    commands.add_parser("lesson", help="Write the whole lesson as one HTML file.")
    commands.add_parser("app", help="Start the dashboard. Takes Streamlit's flags.")
    return whole
