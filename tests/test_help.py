"""`help()` on each public name is enough to use it, and its examples run."""

import doctest
import inspect
from pathlib import Path

import pytest

import core

WAGES = Path(__file__).parents[1] / "examples" / "wages"
PUBLIC = {name: getattr(core, name) for name in core.__all__}


@pytest.mark.parametrize("name", PUBLIC)
def test_the_examples_print_what_is_shown(name, tmp_path):
    given = {role: core.read_table(WAGES / f"{role}.csv") for role in ("small", "big")}
    names = {name: getattr(core, name) for name in core.__all__} | given | {"folder": tmp_path}
    names["schools"] = core.read_table(WAGES.parent / "groups" / "table.csv")
    runner = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE)
    for test in doctest.DocTestFinder().find(PUBLIC[name], name, globs=names):
        runner.run(test)
    assert runner.tries and not runner.failures


@pytest.mark.parametrize("name", [name for name in PUBLIC if inspect.isfunction(PUBLIC[name])])
def test_each_parameter_is_described(name):
    text = PUBLIC[name].__doc__.partition("Examples")[0]
    assert "Returns" in text
    assert [p for p in inspect.signature(PUBLIC[name]).parameters if p not in text] == []
