"""The one command that starts the dashboard, and the one that tests it."""

import re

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
    monkeypatch.setattr(run.os, "execv", lambda *_: None)
    monkeypatch.chdir(tmp_path)
    return commands


def test_it_installs_only_when_the_requirements_are_new(called):
    for requirements in ("numpy", "numpy", "scipy"):
        (run.ROOT / "requirements.txt").write_text(requirements)
        run.main(["--server.port", "9000"])
    assert [words.split()[1] for words in called] == (
        ["venv", "pip", "streamlit", "streamlit", "venv", "pip", "streamlit"]
    )
    assert called[-1].endswith("run app.py --server.port 9000")


def test_a_failed_installation_is_tried_again(called, monkeypatch):
    with monkeypatch.context() as offline, pytest.raises(SystemExit, match="Check the network"):
        offline.setattr(run, "succeeds", lambda *words: "pip" not in words)
        run.main(["test"])
    run.main(["test", "-x"])
    assert called[-2:] == ["-m pip install --quiet -r requirements-dev.txt", "-m pytest -n auto -x"]


def test_ci_runs_the_readmes_test_command():
    (command,) = re.findall(
        r"^python3 run.py test$", (run.ROOT / "README.md").read_text("utf-8"), re.M
    )
    assert (run.ROOT / ".ci" / "run").read_text("utf-8").splitlines()[-1] == command
