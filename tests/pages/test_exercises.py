"""The homework's key, against plain formulas; and the command's refusals."""

import re

import pytest

from core import lesson_command
from core.cli import main
from pages.lesson import document
from pages.lesson.exercises import exercises


def numbers(text):
    return [float(one) for one in re.findall(r"\d+(?:\.\d+)?", text)]


def results(exercise):
    return numbers(" ".join(re.findall(r"\*\*(.+?)\*\*", exercise.answer)))


def test_a_seed_decides_the_numbers_of_every_exercise():
    sets = [exercises(seed) for seed in range(8)]
    assert sets[3] == exercises(3) and len(set(map(tuple, sets))) == 8
    assert [len(set(same)) > 1 for same in zip(*sets)] == [True] * 10


@pytest.mark.parametrize("seed", range(6))
def test_the_key_agrees_with_formulas(seed):
    blend, *_, break_even, worth, _, claim, _ = exercises(seed)
    weight, times = numbers(blend.prompt)
    error = weight**2 + (1 - weight) ** 2 * (1 / 20 + (1.5 * times) ** 2)
    assert results(blend) == [pytest.approx(error, abs=0.0051)]
    assert ("**yes**" in blend.answer) == (error < 1)
    weight = numbers(break_even.prompt)[0]
    bias = ((1 + weight) / (1 - weight) - 0.1) ** 0.5
    assert results(break_even) == [pytest.approx(bias, abs=0.051)] and bias < 4
    assert results(worth) == [round(100 / (numbers(worth.prompt)[0] ** 2 + 0.1))]
    assert re.search(r"\*\*cuts.*\*\*raises", claim.answer)


def test_the_key_as_text_has_no_markup():
    text = document.plain_key(4)
    assert "seed 4" in text and "\n10. " in text and not re.search(r"[*<]", text)


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        ("--output a.html --answers ./a.html", "students' own file"),
        ("--output a.html --seed -1", "--seed must be a whole number"),
        ("--output missing/a.html", "Cannot write"),
    ],
)
def test_the_command_refuses_plainly(flags, said, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(lesson_command, "made", lambda _: {"lesson": ""})
    assert main(["lesson", *flags.split()]) == 2
    assert said in capsys.readouterr().err and not list(tmp_path.iterdir())
