"""The commands `fit`, `fit-groups`, `summarize` and `app`."""

import argparse
import json
import math
import os
import subprocess
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from .errors import InputError, count, quote
from .files.source import TableFile
from .files.writing import for_spreadsheet, to_csv, write_atomically
from .groups.fit import fit_groups
from .groups.result import GroupFit, analysis_of
from .groups.show.words import tables_as_text, title
from .notes import Refusal
from .pair import result as pair
from .pair.fit import fit
from .pair.result import Fit
from .pair.show.report import as_text
from .pair.suggest.describe import suggest_predictors
from .rules.catalog import data_rules
from .solvers.options import PENALTIES
from .summaries.stream import Progress
from .summaries.summary import summarize


def _tau(text: str) -> float | str:
    try:
        return float(text)
    except ValueError:
        return text


def _add_model_flags(command: argparse.ArgumentParser) -> None:
    add = command.add_argument
    add("--response", required=True, metavar="COLUMN")
    add("--predictors", nargs="*", metavar="COLUMN", help="default: all that are usable")
    add("--categories", nargs="+", default=(), metavar="COLUMN", help="numeric codes")
    add("--logs", nargs="+", default=(), metavar="COLUMN", help="use these columns' logs")
    add("--product", nargs=2, action="append", default=[], metavar="COLUMN", help="repeatable")
    add("--weights", metavar="COLUMN", help="survey weights")
    add("--gaps", default="drop", metavar="drop|keep", help="rows with a gap in a predictor")
    add("--missing", nargs="+", default=(), metavar="[COLUMN=]CODE", help="codes for a gap")
    add("--baseline", nargs="+", default=(), metavar="COLUMN=CATEGORY", help="reference categories")
    add("--decimal", metavar="MARK", help="“.” or “,”, for ambiguous numbers such as 1,234")
    add("--encoding", help="of text that is not Unicode, such as cp1250")


def _add_family_flags(command: argparse.ArgumentParser) -> None:
    add = command.add_argument
    add("--family", default="linear", metavar="NAME", help="linear, binary or count")
    add("--event", metavar="VALUE", help="the value of a binary response that is modelled")
    add("--exposure", metavar="COLUMN", help="what a count is in proportion to")


def _add_output_flags(command: argparse.ArgumentParser) -> None:
    add = command.add_argument
    add("--predict", metavar="FILE", help="print these rows with their predictions, as CSV")
    add("--output", metavar="FILE", help="write the predictions here, and print the fit")
    add("--report", metavar="FILE", help="also write the HTML report here")
    add("--json", action="store_true", help="print one JSON object")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="dataenrich", description="How much should a small sample borrow from a big one?"
    )
    commands = parser.add_subparsers(dest="command", required=True)

    def command(name: str, text: str, run: object, *shared: Callable[[Any], None]) -> Any:
        own = commands.add_parser(name, help=text, description=text, allow_abbrev=False)
        own.set_defaults(run=run)
        _add_model_flags(own)
        for add_flags in shared:
            add_flags(own)
        return own.add_argument

    add = command(
        "fit",
        "Fit a small sample, borrowing from a big one.",
        _fit,
        _add_family_flags,
        _add_output_flags,
    )
    add("small", help="the trusted sample")
    add("big", help="the big sample, or its summary")
    add("--small-sheet", metavar="NAME")
    add("--big-sheet", dest="sheet", metavar="NAME")
    add("--suggest", action="store_true", help="use a suggested first set of predictors")
    add("--rule", metavar="NAME", help=", ".join(rule.name for rule in data_rules()))
    add("--lam", type=float, help="a fixed λ from 0 to inf, in place of a rule")
    add("--penalty", default="prediction_l2", metavar="NAME", help=", ".join(PENALTIES))
    add("--tau", type=_tau, default=1.0, help="the big sample's weight, or “estimate”")
    add("--verdict", action="store_true", help="also cross-validate whether borrowing helped")

    add = command(
        "fit-groups",
        "Fit every group, each borrowing from the rest.",
        _fit_groups,
        _add_output_flags,
    )
    add("table")
    add("--group", required=True, metavar="COLUMN")
    add("--sheet", metavar="NAME")

    add = command(
        "summarize",
        "Reduce a big file to a summary that can stand in for it.",
        _summarize,
        _add_family_flags,
    )
    add("big", help="the big sample")
    add("--sheet", metavar="NAME")
    add("--output", required=True, metavar="FILE")

    commands.add_parser("app", help="Start the dashboard. Takes Streamlit's flags.")
    return parser


@contextmanager
def _progress_bar() -> Iterator[Progress | None]:
    def draw(done: float) -> None:
        print(f"\r[{'#' * round(30 * done):<30}] {done:4.0%}", end="", file=sys.stderr, flush=True)

    try:
        yield draw if sys.stderr.isatty() else None
    finally:
        if sys.stderr.isatty():
            print(f"\r{'':40}\r", end="", file=sys.stderr)


def _file(args: argparse.Namespace, path: str, sheet: str | None = None) -> TableFile:
    return TableFile(path, sheet=sheet, decimal=args.decimal, encoding=args.encoding)


def _model(args: argparse.Namespace) -> dict[str, Any]:
    missing: dict[str, list[str]] = {}
    for entry in args.missing:
        column, _, code = entry.rpartition("=")
        missing.setdefault(column, []).append(code)
    if stray := [entry for entry in args.baseline if "=" not in entry]:
        raise InputError(f"Give a baseline as COLUMN=CATEGORY; got {quote(stray[0])}.")
    return {
        "response": args.response,
        "predictors": args.predictors,
        "weights": args.weights,
        "categories": args.categories,
        "logs": args.logs,
        "products": args.product,
        "gaps": args.gaps,
        "missing": missing,
        "baseline": dict(entry.split("=", 1) for entry in args.baseline),
    } | {name: getattr(args, name) for name in ("family", "event", "exposure") if name in args}


def _keep_inputs(output: str | None, *inputs: str | None) -> None:
    if output and Path(output).resolve() in [Path(path).resolve() for path in inputs if path]:
        raise InputError(f"The output {quote(output)} is also an input. Choose another name.")


def _summarize(args: argparse.Namespace) -> None:
    _keep_inputs(args.output, args.big)
    with _progress_bar() as progress:
        summary = summarize(_file(args, args.big, args.sheet), **_model(args), progress=progress)
    summary.save(args.output)
    print(f"Summarized {count(summary.N, 'row')} into {args.output}.", *summary.notes, sep="\n- ")


def _number(value: float | None) -> float | str | None:
    """JSON has no NaN or infinity."""
    return None if value is None or math.isnan(value) else "inf" if math.isinf(value) else value


def _check_outputs(args: argparse.Namespace, *inputs: str) -> None:
    if args.output and not args.predict:
        raise InputError("--output is where predictions go. Add --predict FILE, or drop it.")
    _keep_inputs(args.output, *inputs, args.predict)
    _keep_inputs(args.report, *inputs, args.predict, args.output)


def _fit(args: argparse.Namespace) -> None:
    _check_outputs(args, args.small, args.big)
    small, big = _file(args, args.small, args.small_sheet), _file(args, args.big, args.sheet)
    model = _model(args)
    if args.suggest:
        if args.predictors is not None:
            raise InputError("Give --predictors or --suggest, not both.")
        suggested = suggest_predictors(small, big, args.response, missing=model["missing"])
        model["predictors"] = [
            name for name in suggested if name not in (args.weights, args.exposure)
        ]
    options = {name: getattr(args, name) for name in ("rule", "lam", "penalty", "tau")}
    with _progress_bar() as progress:
        result = fit(small, big, **model, **options, progress=progress)
    report = {
        "coef": result.coef.to_dict(),
        "gamma": result.gamma.to_dict(),
        **{name: getattr(result, name) for name in ("n", "N", "rule", "df", "tau", "notes")},
        "lam": _number(result.lam),
    }
    text = as_text(pair.analysis_of(result, "command")) + "\n"
    if args.verdict:
        verdict = result.verdict()
        report["verdict"] = {"outcome": verdict.outcome, "sentence": verdict.sentence}
    _print(args, result, report, text)


def _fit_groups(args: argparse.Namespace) -> None:
    _check_outputs(args, args.table)
    with _progress_bar() as progress:
        table = _file(args, args.table, args.sheet)
        result = fit_groups(table, args.group, **_model(args), progress=progress)
    report = {
        "coef": result.coef.to_dict("index"),
        "common": result.common.to_dict(),
        "groups": result.groups.to_dict("index"),
        "notes": result.notes,
    }
    analysis = analysis_of(result, "command")
    _print(args, result, report, f"{title(analysis)}\n\n{tables_as_text(analysis)}\n")


def _print(
    args: argparse.Namespace, result: Fit | GroupFit, report: dict[str, Any], text: str
) -> None:
    """`report` is for --json, and `text` for people."""
    if args.report:
        result.report(args.report)
    aside: list[str] = []
    if not args.json or "verdict" in report or isinstance(result, GroupFit):
        report["answer"] = result.answer()  # which can take seconds
        text = f"{report['answer']}\n\n{text}"
    if "verdict" in report:
        text = f"{report['verdict']['sentence']}\n\n{text}"
    if args.predict:
        found = result.predictions(_file(args, args.predict), warn=False)
        aside = found.attrs["warnings"]
        estimates = found.select_dtypes(float).iloc[:, 0]
        report |= {"predictions": list(map(_number, estimates)), "notes": result.notes + aside}
        if args.output:
            write_atomically(args.output, for_spreadsheet(found))
        elif not args.json:
            text, aside = to_csv(found), [text, *aside]
    if args.json:
        print(json.dumps(report, allow_nan=False))
        return
    print(text, end="")
    for line in aside:
        print(line, file=sys.stderr)


def _app(flags: Sequence[str]) -> int:
    """Streamlit runs in a process of its own, so that `core` never imports it."""
    script = Path(__file__).parents[1] / "app.py"
    command = [sys.executable, "-m", "streamlit", "run", str(script), *flags]
    if os.name == "posix":
        os.execv(sys.executable, command)
    return subprocess.call(command)


def main(argv: Sequence[str] | None = None) -> int:
    argv = sys.argv[1:] if argv is None else argv
    if argv and argv[0] == "app":
        return _app(argv[1:])
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):  # a Windows pipe cannot hold users' own letters
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    args = _parser().parse_args(argv)
    try:
        args.run(args)
    except InputError as error:
        print(error.worded("command") if isinstance(error, Refusal) else error, file=sys.stderr)
        return 2
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except KeyboardInterrupt:
        return 130
    return 0
