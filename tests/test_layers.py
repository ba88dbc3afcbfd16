"""Data flows one way, and the public surface changes only on purpose."""

import ast
from pathlib import Path

import pytest

import core

ROOT = Path(__file__).parents[1]


def imports(folder):
    nodes = [
        node
        for path in (ROOT / folder).rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text("utf-8")))
    ]
    names = [alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names]
    names += [node.module for node in nodes if isinstance(node, ast.ImportFrom) and not node.level]
    return {name.split(".")[0] for name in names}


@pytest.mark.parametrize(
    ("folder", "barred"),
    [
        ("core", {"streamlit", "plotly", "pages", "core"}),  # installed, it needs relative imports
        ("pages", {"scipy", "statsmodels"}),
        ("pages/figures", {"streamlit"}),
        ("pages/words", {"streamlit"}),
    ],
)
def test_a_layer_keeps_to_its_job(folder, barred):
    found = imports(folder)
    assert "numpy" in found and not found & barred


def test_the_public_names():
    names = "Fit InputError Scenario Summary curves fit read_table risk summarize"
    assert sorted(core.__all__) == names.split()
