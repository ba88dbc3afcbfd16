"""Data flows one way, no product leans on another, and the surface changes only on purpose."""

import ast
import graphlib
from functools import cache
from pathlib import Path

import pytest

import core
from core.families import FAMILIES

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
    "study": [*READING, *SOLVING, "drawing", "pair", "groups"],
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


def folder_of(module):
    return [*module.split("."), ""][1]


@pytest.mark.parametrize("folder", ALLOWED)
def test_a_folder_uses_only_those_below_it_and_so_no_product_another(folder):
    used = {folder_of(name) for module in within(f"core.{folder}") for name in used_modules(module)}
    assert used and used & {*ALLOWED, "cli", "curves"} <= {folder, *ALLOWED[folder]}


def test_every_folder_has_its_place_and_its_tests():
    folders = {path.parent.name for path in (ROOT / "core").glob("*/__init__.py")}
    assert folders == {*ALLOWED, "notes"}
    assert all(any((ROOT / "tests" / folder).glob("test_*.py")) for folder in folders)


def is_private(name):
    return name.startswith("_") and not name.endswith("__")


@cache
def private_names_defined(module):
    found = set()
    for node in nodes(module):
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            found.add(node.name)
        elif isinstance(getattr(node, "ctx", None), ast.Store):
            found.add(getattr(node, "id", "") or getattr(node, "attr", ""))
    return set(filter(is_private, found))


def private_names_read(module):
    read = {node.attr for node in nodes(module) if isinstance(node, ast.Attribute)}
    return set(filter(is_private, read - {"_replace", "_asdict", "_fields"}))  # a NamedTuple's


def test_no_module_reads_anothers_private_names():
    """Within a folder an object's private parts may be read; a module's never."""
    for module, path in MODULES.items():
        assert not [name for name in imported(module) if is_private(name.rpartition(".")[2])]
        beside = [other for other in MODULES if MODULES[other].parent == path.parent]
        own = set().union(*map(private_names_defined, beside))
        if module != "pages.widgets.internals":
            assert private_names_read(module) <= own, module


def test_the_pages_use_only_public_names_the_kit_and_what_each_product_shows():
    taken = {name for module in within("pages") for name in imported(module)}
    taken = {name.removeprefix("core.") for name in taken if name.startswith("core.")}
    shown = [
        f"{product}.{part}." for product in PRODUCTS for part in ("show", "model", "result")
    ] + ["study."]
    inner = [
        name
        for name in taken
        if not name.startswith(("drawing.", "notes.", "errors.", "examples.", *shown))
    ]
    assert "Study" in inner and set(inner) <= set(core.__all__)


def test_only_the_notes_folder_words_a_note():
    outside = [module for module in MODULES if folder_of(module) != "notes"]
    used = {name for module in outside for name in used_modules(module)}
    assert [name for name in used if folder_of(name) == "notes"] == ["core.notes"]


def test_no_module_tests_which_family_it_has():
    """A family's name, or the default family, may be passed on; it is never compared."""

    def names_a_family(node):
        named = isinstance(node, ast.Constant) and node.value in FAMILIES
        return named or (
            isinstance(node, ast.Name) and node.id.lower() in FAMILIES and node.id.isupper()
        )

    for module in MODULES.keys() - {"core.families"}:
        for node in nodes(module):
            if isinstance(node, ast.Compare):
                assert not any(map(names_a_family, [node.left, *node.comparators])), module
            assert not (isinstance(node, ast.Attribute) and node.attr in ("linear", "binary")), (
                module
            )


def test_streamlits_private_parts_are_used_in_one_module():
    users = [m for m in MODULES if any(n.startswith("streamlit.runtime") for n in imported(m))]
    assert users == ["pages.widgets.internals"]


def test_no_public_name_hides_a_package():
    assert not {f"core.{name}" for name in core.__all__ if name != "curves"} & MODULES.keys()


def test_the_public_names():
    names = (
        "Answer Cost DataWarning Finding Fit Gain GroupFit Guess InputError Published Scenario "
        "StandInFit Study SubgroupFit Summary TableFile Verdict curves describe example fit "
        "fit_groups fit_stand_in fit_subgroups read_table risk suggest_predictors summarize"
    )
    assert sorted(core.__all__) == names.split()
