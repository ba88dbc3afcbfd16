import io
import json
import os
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

from core import fit
from core.cli import main
from core.drawing import origin

from .samples import csv, pair

ROOT = Path(__file__).parents[1]
SMALL, BIG = pair()
FIT = "fit small.csv big.csv --response y"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("small.csv").write_text(csv(SMALL))
    Path("big.csv").write_text(csv(BIG, sep=";", decimal=","))
    return lambda line: (main(line.split()), *capsys.readouterr())


@pytest.mark.parametrize(
    ("flags", "options"),
    [
        ("", {}),
        ("--rule aicc --predictors age region", {"rule": "aicc", "predictors": ["age", "region"]}),
        ("--predictors", {"predictors": []}),
        ("--lam inf --tau estimate", {"lam": float("inf"), "tau": "estimate"}),
        ("--penalty coefficient_l1", {"penalty": "coefficient_l1"}),
        ("--logs age --product age income", {"logs": ["age"], "products": [("age", "income")]}),
        ("--weights income", {"weights": "income"}),
    ],
)
def test_json_holds_what_fit_returns(run, flags, options):
    status, out, err = run(f"{FIT} --json {flags}")
    printed, expected = json.loads(out), fit(SMALL, BIG, "y", **options)
    assert (status, err) == (0, "")
    assert printed["coef"] == pytest.approx(expected.coef.to_dict())
    assert [printed[key] for key in ("n", "N", "rule")] == [40, 400, expected.rule]


@pytest.mark.usefixtures("rough_checks")
def test_the_text_opens_with_the_verdict(run):
    assert run(f"{FIT} --verdict")[1].startswith(fit(SMALL, BIG, "y").verdict().sentence)


def test_a_summary_stands_in_for_the_big_file(run):
    assert "400 rows" in run("summarize big.csv --response y --output big.json")[1]
    direct = json.loads(run(f"{FIT} --json")[1])
    saved = json.loads(run("fit small.csv big.json --response y --json")[1])
    assert saved["coef"] == pytest.approx(direct["coef"], rel=1e-10)


def test_predictions_keep_the_rows_their_order_and_their_cells(run):
    Path("new.csv").write_text(
        "code,age,income,region\n007,30,5e4,west\n=1+1,<5,5e4,east\n010,50,6e4,moon\n"
    )
    status, out, err = run(f"{FIT} --predict new.csv")
    table = pd.read_csv(io.StringIO(out), dtype={"code": str})
    first = fit(SMALL, BIG, "y").coef @ [1, 30, 5e4, 0, 1]
    assert status == 0 and table.code.tolist() == ["007", "'=1+1", "010"]
    assert table.prediction[0] == pytest.approx(first)
    assert table.prediction.isna().tolist() == [False, True, False]
    assert "“moon”" in err and "“<5”" in err
    run(f"{FIT} --predict new.csv --output out.csv")
    assert Path("out.csv").read_text() == out


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("fit small.csv absent.csv --response y", "absent.csv"),
        ("fit small.csv big.csv --response z", "no column “z”"),
        (f"{FIT} --rule oracle", "true bias"),
        (f"{FIT} --lam -1", "lam"),
        (f"{FIT} --output out.csv", "--predict"),
        ("summarize big.csv --response y --output big.csv", "also an input"),
        ("summarize big.csv --response y --output no/such/folder.json", "Cannot write"),
    ],
)
def test_bad_input_exits_2_with_one_line(run, line, message):
    status, out, err = run(line)
    assert (status, out) == (2, "") and message in err and err.count("\n") == 1


def test_a_terminal_gets_a_progress_bar(run, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    assert "#] 100%" in run("summarize big.csv --response y --output big.json")[2]


def test_core_runs_a_fit_without_loading_streamlit_or_plotly(run):
    command = [sys.executable, "-X", "importtime", "-m", "core", *FIT.split(), "--verdict"]
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    done = subprocess.run(command, env=environment, capture_output=True, text=True, check=True)
    loaded = {line.split("|")[-1].strip().split(".")[0] for line in done.stderr.splitlines()}
    assert "pandas" in loaded and not loaded & {"streamlit", "plotly", "pages", "dask"}


@pytest.mark.usefixtures("rough_checks")
def test_the_text_opens_with_the_finding_and_takes_the_options_on_columns(run, tmp_path):
    flags = (
        "--gaps keep --missing age=-9 --baseline region=west --rule recalibrated --report r.html"
    )
    options = {"gaps": "keep", "missing": {"age": -9}, "baseline": {"region": "west"}}
    expected = fit(SMALL, BIG, "y", rule="recalibrated", **options)
    answer = expected.answer().replace(", in sensitivity()", "")
    opening, on_predictions, rest = run(f"{FIT} {flags}")[1].split("\n\n", 2)
    assert opening == expected.finding(own_level=True).sentence
    assert on_predictions.splitlines()[1:] == [answer.splitlines()[at] for at in (0, 1, 3)]
    assert rest == f"{expected.summary()}\n"
    assert "region[east]" in (tmp_path / "r.html").read_text("utf-8")


def test_a_written_csv_tells_excel_that_it_is_unicode(run):
    Path("new.csv").write_text(csv(SMALL[:2].assign(name=["Zoë", "Łukasz"])), "utf-8")
    run(f"{FIT} --predict new.csv --output out.csv --json")
    assert Path("out.csv").read_bytes().startswith(b"\xef\xbb\xbfy,age")
    assert pd.read_csv("out.csv").name.tolist() == ["Zoë", "Łukasz"]


def test_a_windows_code_page_costs_no_letter(run, monkeypatch):
    streams = {name: io.TextIOWrapper(io.BytesIO(), "cp1252") for name in ("stdout", "stderr")}
    for name, stream in streams.items():
        monkeypatch.setattr(sys, name, stream)
    Path("new.csv").write_text(csv(SMALL[:1].assign(region="Łódź")), "utf-8")
    assert run(f"{FIT} --lam 2 --predict new.csv")[0] == 0
    for stream in streams.values():
        stream.seek(0)
        assert "Łódź".encode() in stream.buffer.read()


@pytest.mark.parametrize("options", [{"lam": float("inf")}, {"rule": "aicc"}, {}])
@pytest.mark.usefixtures("rough_checks")
def test_what_a_program_prints_fits_a_windows_code_page(options):
    tiny = [frame.assign(y=-1e-9 * frame.y) for frame in (SMALL, BIG)]
    result = fit(*tiny, "y", **options)
    text = f"{result}\n{result.answer()}\n{result.verdict()}"
    assert text.encode("cp1252").decode("cp1252") == text and "e-10" in result.answer()


def test_a_command_names_its_flags_as_the_cure(run):
    Path("small.csv").write_text(csv(SMALL.assign(age=SMALL.age.mask(SMALL.index > 1))))
    assert "--gaps keep" in run(f"{FIT} --predictors age")[2]


def test_the_finding_that_is_asked_for(run):
    result = fit(SMALL, BIG, "y")
    found = json.loads(run(f"{FIT} --json --finding age --suggest")[1])["finding"]
    assert found["low"] == pytest.approx(result.finding("age").low)
    text = run(f"{FIT} --over big.csv --report r.html")[1]
    assert text.startswith("Over the 400 rows of “big.csv”")
    assert "<b>Over the 400 rows" in Path("r.html").read_text("utf-8")


@pytest.mark.parametrize("flags", ["--event 1", "--exposure age", "--trials age"])
def test_an_option_of_another_family_is_cured_with_a_flag(run, flags):
    status, _, said = run(f"{FIT} {flags}")
    assert status == 2 and f"{flags.split()[0]} goes with --family" in said


@pytest.mark.parametrize(
    "command",
    [
        f"{FIT} --json",
        f"{FIT} --json --predict small.csv",
        "fit-groups big.csv --group region --response y --json",
        "summarize big.csv --response y --output big.json",
    ],
)
def test_no_note_of_a_command_speaks_python(run, command):
    for name, table in (("small", SMALL), ("big", BIG)):
        gappy = table.assign(y=1 * (table.y > table.y.median()), age=table.age[::2])
        Path(f"{name}.csv").write_text(csv(gappy))
    printed = run(command)[1]
    assert "--gaps keep" in printed and "gaps=" not in printed and "family=" not in printed


def test_the_help_of_a_stand_in_lists_no_flag_that_it_refuses(capsys):
    with pytest.raises(SystemExit):
        main(["fit-stand-in", "--help"])
    listed = capsys.readouterr().out
    refused = ["--weights", "--product", "--exposure", "--trials", "--frequency", "--cluster"]
    assert "--stand-in" in listed and [flag for flag in refused if flag in listed] == []


def test_code_from_a_page_runs_in_the_folder_where_that_was_started(tmp_path, monkeypatch):
    monkeypatch.setattr(origin, "STARTED", str(tmp_path))
    code = origin.runnable("from core import example\nprint(example('wages')[0].name)")
    ran = subprocess.run([sys.executable, "-E", "-c", code], cwd=tmp_path, capture_output=True)
    assert ran.stdout.strip() == b"wages_1985.csv", ran.stderr
