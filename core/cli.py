"""What each command does. Their flags are in command_options.py."""

import argparse
import json
import math
import os
import subprocess
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import pandas as pd

from .command_options import parser
from .drawing.digits import printable
from .errors import InputError, count, quote
from .files.source import TableFile
from .files.writing import for_spreadsheet, to_csv, write_atomically
from .groups.fit import fit_groups
from .groups.result import GroupFit, model_of
from .groups.show.report import report as groups_report
from .groups.show.words import tables_as_text, title
from .lesson_command import lesson
from .notes import Refusal, Remarks
from .pair import result as pair
from .pair.finding.found import Found
from .pair.finding.question import find
from .pair.fit import fit
from .pair.model import Model
from .pair.published.model import Published
from .pair.result import Fit
from .pair.show import answer, finding, stand_in, subgroups
from .pair.show import report as pair_report
from .pair.stand_in.result import fit_stand_in, stand_in_model
from .pair.subgroups.result import breakdown_of, fit_subgroups
from .pair.suggest.describe import suggest_predictors
from .study.answer import files_of
from .study.study import Study, run, with_tables
from .summaries.passes import Progress
from .summaries.summary import summarize, summary_remarks

ROLES = ("weights", "exposure", "cluster", "frequency", "trials")  # columns that are no predictors
ON_PREDICTIONS = "On the whole fit, and its use for predictions:"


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


def _columns(args: argparse.Namespace) -> dict[str, Any]:
    missing: dict[str, list[str]] = {}
    for entry in args.missing:
        column, _, code = entry.rpartition("=")
        missing.setdefault(column, []).append(code)
    named = ("response", "categories", "logs", "gaps", "family", "event", *ROLES)
    return {name: getattr(args, name) for name in named if name in args} | {"missing": missing}


def _terms(args: argparse.Namespace) -> dict[str, Any]:
    if stray := [entry for entry in args.baseline if "=" not in entry]:
        raise InputError(f"Give a baseline as COLUMN=CATEGORY; got {quote(stray[0])}.")
    baseline = dict(entry.split("=", 1) for entry in args.baseline)
    terms = {"predictors": args.predictors, "products": args.product, "baseline": baseline}
    return _columns(args) | terms


def _keep_inputs(output: str | None, *inputs: str | None) -> None:
    if output and Path(output).resolve() in [Path(path).resolve() for path in inputs if path]:
        raise InputError(f"The output {quote(output)} is also an input. Choose another name.")


def _summarize(args: argparse.Namespace) -> None:
    _keep_inputs(args.output, args.big)
    with _progress_bar() as progress:
        summary = summarize(_file(args, args.big, args.sheet), **_terms(args), progress=progress)
    summary.save(args.output)
    notes = summary_remarks(summary, "command").each
    print(f"Summarized {count(summary.N, 'row')} into {args.output}.", *notes, sep="\n- ")


def _number(value: float | None) -> float | str | None:
    """JSON has no NaN or infinity."""
    return None if value is None or math.isnan(value) else "inf" if math.isinf(value) else value


def _check_outputs(args: argparse.Namespace, *inputs: str | None) -> None:
    if args.output and not args.predict:
        raise InputError("--output is where predictions go. Add --predict FILE, or drop it.")
    _keep_inputs(args.output, *inputs, args.predict)
    _keep_inputs(args.report, *inputs, args.predict, args.output)


def _big(args: argparse.Namespace) -> TableFile | list[TableFile] | Published:
    files = [_file(args, path, args.sheet) for path in args.big]
    if not args.published:
        if args.ratios or args.published_n is not None:
            raise InputError("--ratios and --published-n go with --published. Add it.")
        return files if len(files) > 1 else files[0]
    if args.suggest or len(files) > 1:
        raise InputError("--published takes one table, and no --suggest. Drop the rest.")
    ratios = args.ratios == "yes" if args.ratios else None
    return Published.read(files[0], ratios=ratios, N=args.published_n)


def _fit(args: argparse.Namespace) -> None:
    _check_outputs(args, args.small, *args.big, args.over)
    small, big = _file(args, args.small, args.small_sheet), _big(args)
    terms = _terms(args)
    if args.suggest:
        if args.predictors is not None:
            raise InputError("Give --predictors or --suggest, not both.")
        asked = [args.finding.partition("[")[0]] if args.finding else []
        known = {name: terms[name] for name in ("missing", "frequency", "trials")}
        suggested = suggest_predictors(small, big, args.response, keep=asked, **known)
        reserved = [getattr(args, role) for role in (*ROLES, "sources")]
        terms["predictors"] = [name for name in suggested if name not in reserved]
    options = {name: getattr(args, name) for name in ("rule", "lam", "penalty", "tau", "sources")}
    with _progress_bar() as progress:
        result = fit(small, big, **terms, **options, progress=progress)
    model = pair.model_of(result, "command")
    report = {
        "coef": result.coef.to_dict(),
        "gamma": result.gamma.to_dict(),
        **{name: getattr(result, name) for name in ("n", "N", "rule", "df", "tau")},
        "notes": model.remarks.sentences,
        "lam": _number(result.lam),
    }
    over = args.over and _file(args, args.over)
    found = find(model, args.finding, over, args.count, own_level=True)
    if args.over:
        found = replace(found, over_code=repr(Path(args.over).name))
    if args.finding or args.over or args.own_level:
        given = find(model, args.finding, over, args.count, args.own_level)
        ends = {name: _number(getattr(given, name)) for name in ("estimate", "low", "high")}
        report["finding"] = ends | {"sentence": _opening(model, given)}
    parts = [_opening(model, found)]
    if args.verdict:
        verdict = result.verdict()
        report["verdict"] = {"outcome": verdict.outcome, "sentence": verdict.sentence}
        report["answer"] = answer.as_text(model)
        parts = [verdict.sentence, *parts, f"{ON_PREDICTIONS}\n{report['answer']}"]
    elif not args.json:  # the answer can take seconds
        parts.append(f"{ON_PREDICTIONS}\n{answer.as_text(model, cost=False)}")
    if args.report:
        write_atomically(args.report, pair_report.report(model, found))
    _print(args, result, report, "\n\n".join([*parts, pair_report.as_text(model)]) + "\n")


def _opening(model: Model, found: Found) -> str:
    warnings = Remarks(found.notes, "command").warnings
    return " ".join([finding.finding(model, found).sentence, *warnings])


def _fit_subgroups(args: argparse.Namespace) -> None:
    _keep_inputs(args.output, args.small, *args.big)
    _keep_inputs(args.report, args.small, *args.big, args.output)
    files = [_file(args, path, args.sheet) for path in args.big]
    small, big = _file(args, args.small, args.small_sheet), files if files[1:] else files[0]
    with _progress_bar() as progress:
        options: dict[str, Any] = _columns(args) | {"sources": args.sources, "progress": progress}
        found = breakdown_of(fit_subgroups(small, big, by=args.by, **options), "command")
    if args.report:
        write_atomically(args.report, subgroups.report(found))
    if args.output:
        write_atomically(args.output, for_spreadsheet(found.table))
    if not args.json:
        print(subgroups.as_text(found))
        return
    rows = _records(found.table)
    sentence = printable(" ".join(subgroups.sentences(found)))
    print(json.dumps({"table": rows, "sentence": sentence, "notes": found.remarks.sentences}))


def _fit_stand_in(args: argparse.Namespace) -> None:
    _keep_inputs(args.report, args.small, args.big)
    small = _file(args, args.small, args.small_sheet)
    big, terms = args.big and _file(args, args.big, args.sheet), _terms(args)
    terms["products"] = terms["products"] or None
    if args.finding and args.predictors is None:
        terms["predictors"] = [args.finding.partition("[")[0]]
    with _progress_bar() as progress:
        result = fit_stand_in(small, big, stand_in=args.stand_in, **terms, progress=progress)
    study = stand_in_model(result, "command")
    answer = study.answer(args.finding)
    if args.report:
        write_atomically(args.report, stand_in.report(study, answer))
    if not args.json:
        print(stand_in.as_text(study, answer))
        return
    found = stand_in.finding(study, answer)
    told = {name: getattr(found, name) for name in ("estimate", "low", "high", "sentence")}
    sizes = {"rows": answer.rows, "n": result.n, "N": result.N}
    print(json.dumps({"finding": told, **sizes, "notes": study.remarks.sentences}))


def _fit_groups(args: argparse.Namespace) -> None:
    *group, path = [*args.group, args.table] if args.table else args.group
    if not group:
        raise InputError("Name the table: fit-groups TABLE --group COLUMN --response COLUMN.")
    _check_outputs(args, path)
    with _progress_bar() as progress:
        table = _file(args, path, args.sheet)
        result = fit_groups(table, group, **_terms(args), progress=progress)
    model = model_of(result, "command")
    report = {
        "coef": result.coef.to_dict("index"),
        "common": result.common.to_dict(),
        "groups": result.groups.to_dict("index"),
        "notes": model.remarks.sentences,
        "answer": result.answer(),
    }
    if args.report:
        write_atomically(args.report, groups_report(model))
    text = f"{report['answer']}\n\n{title(model)}\n\n{tables_as_text(model)}\n"
    _print(args, result, report, text)


def _run(args: argparse.Namespace) -> None:
    big = args.big if len(args.big) > 1 else next(iter(args.big), None)
    given = {"small": args.small, "big": big, "rows": args.predict, "over": args.over}
    study = with_tables(Study.load(args.study), **given)
    inputs = [args.study, *(str(file.source) for file in files_of(study))]
    inputs += [args.small, *args.big, args.predict, args.over]
    _keep_inputs(args.output, *inputs)
    _keep_inputs(args.report, *inputs, args.output)
    with _progress_bar() as progress:
        found = run(study, "command", progress)
    result = found.result
    if args.report:
        write_atomically(args.report, found.report())
    if args.output and not found.is_withheld:
        write_atomically(args.output, for_spreadsheet((result.saved or result.table.copy)()))
    if not args.json:
        print(found.as_text())
        return
    told = {
        "sentence": found.sentence,
        "withheld": found.is_withheld,
        "table": [] if found.is_withheld else _records(result.table),
        "samples": _records(result.samples),
        "warnings": found.remarks.warnings,
        "notes": found.remarks.sentences,
        "guesses": [asdict(guess) for guess in found.study.guesses],
        "dismissed": found.worded(found.dismissed).sentences,
    }
    print(json.dumps(told, allow_nan=False))


def _records(table: pd.DataFrame) -> list[dict[Any, Any]]:
    return [
        {name: _number(x) if isinstance(x, float) else x for name, x in row.items()}
        for row in table.to_dict("records")
    ]


def _print(
    args: argparse.Namespace, result: Fit | GroupFit, report: dict[str, Any], text: str
) -> None:
    """`report` is for --json, and `text` for people."""
    aside: list[str] = []
    if args.predict:
        found = result.predictions(_file(args, args.predict), warn=False)
        aside = found.attrs["warnings"]
        estimates = found.select_dtypes(float).filter(regex="prediction$").iloc[:, 0]
        report |= {"predictions": list(map(_number, estimates)), "notes": report["notes"] + aside}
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


COMMANDS = {
    "fit": _fit,
    "fit-subgroups": _fit_subgroups,
    "fit-stand-in": _fit_stand_in,
    "fit-groups": _fit_groups,
    "summarize": _summarize,
    "run": _run,
}


def main(argv: Sequence[str] | None = None) -> int:
    argv = sys.argv[1:] if argv is None else argv
    if argv and argv[0] == "app":
        return _app(argv[1:])
    if argv and argv[0] == "lesson":
        return lesson(argv[1:])
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):  # a Windows pipe cannot hold users' own letters
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    args = parser().parse_args(argv)
    try:
        COMMANDS[args.command](args)
    except InputError as error:
        print(error.worded("command") if isinstance(error, Refusal) else error, file=sys.stderr)
        return 2
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except KeyboardInterrupt:
        return 130
    return 0
