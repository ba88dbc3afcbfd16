"""The one command that starts the dashboard, and the one that tests it."""

import hashlib
import os
import re
import subprocess

import pytest

import run


@pytest.fixture
def called(tmp_path, monkeypatch):
    """The commands that would be run, in a clone of its own."""
    commands, python = [], tmp_path / ".venv" / "python"

    def call(words, **_):
        commands.append(" ".join(words[1:]))
        python.parent.mkdir(exist_ok=True)
        python.touch()
        return 0

    (tmp_path / "requirements.txt").write_text("numpy")
    for name, value in (("ROOT", tmp_path), ("VENV", python.parent), ("PYTHON", python)):
        monkeypatch.setattr(run, name, value)
    monkeypatch.setattr(run.subprocess, "call", call)
    monkeypatch.setattr(run, "venv_works", python.exists)
    monkeypatch.setattr(run.os, "execv", lambda *_: None)
    monkeypatch.chdir(tmp_path)
    return commands


def test_it_installs_only_when_the_requirements_are_new(called):
    for requirements in ("numpy", "numpy", "scipy"):
        (run.ROOT / "requirements.txt").write_text(requirements)
        run.main(["--server.port", "9000"])
    assert [words.split()[1] for words in called] == (
        ["venv", "pip", "streamlit", "streamlit", "pip", "streamlit"]
    )
    assert called[-1].endswith("run app.py --server.port 9000")


def test_a_failed_installation_is_tried_again(called, monkeypatch):
    with monkeypatch.context() as offline, pytest.raises(SystemExit, match="Check the network"):
        offline.setattr(run, "succeeds", lambda *words: "pip" not in words)
        run.main(["test"])
    run.main(["test", "-x"])
    assert called[-2:] == ["-m pip install --quiet -r requirements-dev.txt", "-m pytest -n auto -x"]


@pytest.mark.skipif(os.name == "nt", reason="There, .venv holds no links.")
@pytest.mark.parametrize("python", ["gone", "broken"])
def test_a_venv_whose_python_no_longer_works_is_made_afresh(python, tmp_path, monkeypatch):
    """Its stamp says that all is installed. The real `venv` runs, without its slow pip."""
    (link := tmp_path / ".venv/bin/python").parent.mkdir(parents=True)
    link.symlink_to(tmp_path / python)
    (tmp_path / "broken").write_text("#!/bin/sh\nexit 1\n")
    (tmp_path / "broken").chmod(0o700)
    (tmp_path / ".venv/requirements.txt.sha256").write_text(hashlib.sha256().hexdigest())
    for name, value in (("ROOT", tmp_path), ("VENV", link.parents[1]), ("PYTHON", link)):
        monkeypatch.setattr(run, name, value)
    really = run.succeeds
    monkeypatch.setattr(run, "succeeds", lambda *w: "pip" in w or really(*w, "--without-pip"))
    run.install("requirements.txt")
    assert subprocess.call([link, "-c", ""]) == 0


def test_ci_runs_the_readmes_test_command():
    (command,) = re.findall(
        r"^python3 run.py test$", (run.ROOT / "README.md").read_text("utf-8"), re.M
    )
    assert (run.ROOT / ".ci" / "run").read_text("utf-8").splitlines()[-1] == command
