"""Data flows one way, no product leans on another, and the surface changes only on purpose."""

import ast
import graphlib
from functools import cache
from pathlib import Path

import pytest

import core

ROOT = Path(__file__).parents[1]
MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for folder in ("core", "pages")
    for path in (ROOT / folder).rglob("*.py")
}
READING, SOLVING = ["files", "columns", "summaries"], ["rules", "solvers"]
PRODUCTS = ["teaching", "pair", "groups"]
# The other folders of `core` that each may use. All may use `notes` and the modules beside it.
ALLOWED = {
    "files": [],
    "columns": ["files"],
    "summaries": ["files", "columns"],
    "rules": [],
    "solvers": ["rules"],
    "drawing": ["files", "rules"],
    "teaching": ["rules", "drawing"],
    "pair": [*READING, *SOLVING, "drawing"],
    "groups": [*READING, *SOLVING, "drawing"],
}


@cache
def nodes(module):
    return list(ast.walk(ast.parse(MODULES[module].read_text("utf-8"))))


def imported(module):
    """Full names of modules, or of what is taken from them, wherever in the file that happens."""
    path, found = MODULES[module], set()
    package = module.split(".") if path.name == "__init__.py" else module.split(".")[:-1]
    for node in nodes(module):
        if isinstance(node, ast.Import):
            found |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            start = package[: len(package) - node.level + 1] if node.level else []
            base = ".".join([*start, *filter(None, [node.module])])
            found |= {f"{base}.{alias.name}" for alias in node.names}
    return found


def used_modules(module):
    names = {name if name in MODULES else name.rpartition(".")[0] for name in imported(module)}
    return names & MODULES.keys() - {module}


def within(folder):
    return [module for module in MODULES if f"{module}.".startswith(f"{folder}.")]


@pytest.mark.parametrize(
    ("folder", "barred"),
    [
        ("core", {"streamlit", "pages", "statsmodels"}),
        ("core.solvers", {"pandas", "pyarrow"}),
        ("pages", {"scipy", "statsmodels", "numpy"}),
        ("pages.words", {"streamlit"}),
    ],
)
def test_a_layer_keeps_to_its_job(folder, barred):
    found = {name.split(".")[0] for module in within(folder) for name in imported(module)}
    assert found and not found & barred


def test_no_modules_import_each_other():
    graph = {module: used_modules(module) for module in MODULES}
    assert len(list(graphlib.TopologicalSorter(graph).static_order())) == len(MODULES)


def test_streamlits_private_parts_are_used_in_one_module():
    users = [m for m in MODULES if any(n.startswith("streamlit.runtime") for n in imported(m))]
    assert users == ["pages.widgets.internals"]


def test_no_public_name_hides_a_package():
    assert not {f"core.{name}" for name in core.__all__ if name != "curves"} & MODULES.keys()


def test_the_public_names():
    names = (
        "DataWarning Fit GroupFit InputError Scenario Summary TableFile curves describe fit "
        "fit_groups read_table risk suggest_predictors summarize"
    )
    assert sorted(core.__all__) == names.split()
