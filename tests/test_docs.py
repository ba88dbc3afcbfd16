"""The manual's examples run, and its links and lists match the product."""

import doctest
import inspect
import re
import shlex
import shutil
import sys
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

import pytest

import core
from core import Fit, GroupFit, StandInFit, Study, curves
from core.cli import main
from core.rules.catalog import RULES
from core.study.choices import FIELDS
from pages.parameters import SETTINGS
from pages.widgets.settings import setting

ROOT = Path(__file__).parents[1]
DOCS = {path.name: path for path in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]}


def text(name):
    return DOCS[name].read_text("utf-8")


@pytest.mark.parametrize("name", [name for name in DOCS if "```py" in text(name)])
def test_examples_run_and_print_what_is_shown(name, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setitem(sys.modules, "dataenrich", core)  # as the wheel names it
    names = {}
    for kind, code in re.findall(r"```(python|pycon)\n(.*?)```", text(name), re.S):
        if kind == "python":
            exec(code, names)
        else:
            examples = doctest.DocTestParser().get_doctest(code, names, name, name, 0)
            runner = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE)
            assert runner.run(examples, clear_globs=False) == (0, code.count(">>>"))
            names = examples.globs
    for line in re.findall(r"^dataenrich ([a-z-]+ (?:examples/|study.json).*)", text(name), re.M):
        assert main(shlex.split(line)) == 0


def test_the_study_that_is_written_out_runs(tmp_path):
    for file in core.example("wages"):
        shutil.copy(file, tmp_path)
    (written,) = re.findall(r"```json\n(.*?)```", text("studies.md"), re.S)
    (tmp_path / "study.json").write_text(written)
    assert "allowing for “educ” and “exper”" in Study.load(tmp_path / "study.json").run().sentence


def headings(path):
    titles = re.findall(r"^#+ (.*)", path.read_text("utf-8"), re.M)
    return {re.sub(r"[^\w -]", "", title).lower().replace(" ", "-") for title in titles}


@pytest.mark.parametrize("name", DOCS)
def test_links_lead_somewhere(name):
    for link in map(urlsplit, re.findall(r"\]\((\S+?)\)", text(name))):
        if link.hostname == "localhost":
            assert (ROOT / "pages" / f"{link.path[1:] or 'tradeoff'}.py").exists()
            for key, value in parse_qsl(link.query):
                setting(link.path[1:] or "tradeoff", key).parse(value)
        elif not link.scheme:
            target = DOCS[name].parent / (link.path or name)
            assert target.exists()
            assert not link.fragment or link.fragment in headings(target)


def test_every_rule_name_field_and_setting_is_documented():
    fields = set(FIELDS) - set(inspect.signature(Study.propose).parameters)
    listed = [*core.__all__, *curves.__all__, *fields, *SETTINGS]
    for name, words in (("method.md", RULES), ("reference.md", listed)):
        assert [word for word in words if not re.search(f"`{word}[`(]", text(name))] == []


@pytest.mark.parametrize(
    ("owner", "heading"),
    [(Study, "Study."), (Fit, "fit("), (GroupFit, "fit_groups("), (StandInFit, "fit_stand_in(")],
)
def test_the_reference_gives_each_methods_own_parameters(owner, heading):
    section = text("reference.md").split(f"## `{heading}")[1].split("\n## ")[0]
    first_cells = " ".join(re.findall(r"^\| (.*?) \|", section, re.M))
    methods = re.findall(r"`(\w+)\(([^…`]*)\)`", first_cells)
    assert methods
    for name, written in methods:
        own = inspect.signature(getattr(owner, name)).parameters.values()
        own = inspect.Signature([one.replace(annotation=one.empty) for one in own][1:])
        assert f"({written})" == str(own).replace("'", '"')
