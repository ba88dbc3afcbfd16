"""The commands `fit`, `summarize` and `app`."""

import argparse
import json
import math
import os
import subprocess
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from .columns.schema import Request
from .columns.table import Table
from .columns.terms import Terms
from .errors import InputError, count, quote
from .files.source import Progress, Source, as_source
from .files.writing import beside, to_csv
from .fitting.regression import fit_prepared
from .fitting.result import row_intervals
from .fitting.samples import prepare
from .rules.catalog import data_rules
from .solvers.options import PENALTIES
from .summaries.stored import write_atomically
from .summaries.stream import summarize_request


def _tau(text: str) -> float | str:
    try:
        return float(text)
    except ValueError:
        return text


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="dataenrich", description="How much should a small sample borrow from a big one?"
    )
    commands = parser.add_subparsers(dest="command", required=True)
    fit, summarize = (
        commands.add_parser(name, help=text, description=text, allow_abbrev=False)
        for name, text in (
            ("fit", "Fit a small sample, borrowing from a big one."),
            ("summarize", "Reduce a big file to a summary that can stand in for it."),
        )
    )
    commands.add_parser("app", help="Start the dashboard. Takes Streamlit's flags.")
    fit.add_argument("small", help="the trusted sample")
    for command in (fit, summarize):
        add = command.add_argument
        add("big", help="the big sample" + ", or its summary" * (command is fit))
        add("--response", required=True, metavar="COLUMN")
        add("--predictors", nargs="*", metavar="COLUMN", help="default: all that are usable")
        add("--categories", nargs="+", default=(), metavar="COLUMN", help="numeric codes")
        add("--logs", nargs="+", default=(), metavar="COLUMN", help="use these columns' logs")
        add("--product", nargs=2, action="append", default=[], metavar="COLUMN", help="repeatable")
        add("--weights", metavar="COLUMN", help="survey weights")
        add("--decimal", metavar="MARK", help="“.” or “,”, for ambiguous numbers such as 1,234")
        add("--encoding", help="of text that is not Unicode, such as cp1250")
        add("--big-sheet" if command is fit else "--sheet", dest="sheet", metavar="NAME")
    summarize.add_argument("--output", required=True, metavar="FILE")
    add = fit.add_argument
    add("--small-sheet", metavar="NAME")
    add("--rule", metavar="NAME", help=", ".join(rule.name for rule in data_rules()))
    add("--lam", type=float, help="a fixed λ from 0 to inf, in place of a rule")
    add("--penalty", default="prediction_l2", metavar="NAME", help=", ".join(PENALTIES))
    add("--tau", type=_tau, default=1.0, help="the big sample's weight, or “estimate”")
    add("--verdict", action="store_true", help="also cross-validate whether borrowing helped")
    add("--predict", metavar="FILE", help="print these rows with their predictions, as CSV")
    add("--output", metavar="FILE", help="write the predictions here, and print the fit")
    add("--json", action="store_true", help="print one JSON object")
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


def _source(args: argparse.Namespace, path: str, sheet: str | None = None) -> Source:
    return as_source(path, quote(path), sheet=sheet, decimal=args.decimal, encoding=args.encoding)


def _terms(args: argparse.Namespace) -> Terms:
    return Terms.of(
        args.response, args.predictors, args.weights, args.categories, args.logs, args.product
    )


def _keep_inputs(output: str | None, *inputs: str | None) -> None:
    if output and Path(output).resolve() in [Path(path).resolve() for path in inputs if path]:
        raise InputError(f"The output {quote(output)} is also an input. Choose another name.")


def _summarize(args: argparse.Namespace) -> None:
    _keep_inputs(args.output, args.big)
    source = _source(args, args.big, args.sheet)
    with _progress_bar() as progress:
        request = Request(_terms(args), source.name, source.decimal)
        summary = summarize_request(source, request, progress)
    summary.save(args.output)
    print(f"Summarized {count(summary.N, 'row')} into {args.output}.", *summary.notes, sep="\n- ")


def _number(value: float | None) -> float | str | None:
    """JSON has no NaN or infinity."""
    return None if value is None or math.isnan(value) else "inf" if math.isinf(value) else value


def _fit(args: argparse.Namespace) -> None:
    if args.output and not args.predict:
        raise InputError("--output is where predictions go. Add --predict FILE, or drop it.")
    _keep_inputs(args.output, args.small, args.big, args.predict)
    small = Table.of(_source(args, args.small, args.small_sheet), "the small sample")
    with _progress_bar() as progress:
        samples = prepare(small, _source(args, args.big, args.sheet), _terms(args), True, progress)
    result = fit_prepared(samples, rule=args.rule, lam=args.lam, penalty=args.penalty, tau=args.tau)
    report = {
        "coef": result.coef.to_dict(),
        "gamma": result.gamma.to_dict(),
        **{name: getattr(result, name) for name in ("n", "N", "rule", "df", "tau", "notes")},
        "lam": _number(result.lam),
    }
    text, aside = result.summary() + "\n", list[str]()
    if args.verdict:
        verdict = result.verdict()
        report["verdict"] = {"outcome": verdict.outcome, "sentence": verdict.sentence}
        text = f"{verdict}\n\n{text}"
    if args.predict:
        rows = _source(args, args.predict)
        found, aside = row_intervals(result, Table.of(rows, "the table to predict"))
        report |= {
            "predictions": list(map(_number, found["estimate"])),
            "notes": result.notes + aside,
        }
        if args.output:
            write_atomically(args.output, to_csv(beside(rows, found)))
        elif not args.json:
            text, aside = to_csv(beside(rows, found)), [text, *aside]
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
    if hasattr(sys.stdout, "reconfigure"):  # a Windows pipe cannot hold λ, or users' own letters
        sys.stdout.reconfigure(encoding="utf-8")
    args = _parser().parse_args(argv)
    try:
        (_fit if args.command == "fit" else _summarize)(args)
    except InputError as error:
        print(error, file=sys.stderr)
        return 2
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except KeyboardInterrupt:
        return 130
    return 0
