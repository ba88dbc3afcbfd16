"""The wheel, outside the checkout, in an environment that holds only what it asks for."""

import json
import subprocess
import sys
import venv
import zipfile
from importlib import metadata

import pytest
from packaging.requirements import Requirement
from playwright.sync_api import expect

from benchmarks.serving import ROOT, serve
from core import Scenario, risk

from .actions import LAPTOP, coefficients, label_faults, query, table
from .tab import Tab
from .test_fitting import pick
from .test_teaching import PAGES

CHECK = (
    "import sys, dataenrich, dataenrich.core; from importlib import metadata, resources; "
    "assert dataenrich.fit is dataenrich.core.fit; "
    "assert dataenrich.__version__ == metadata.version('dataenrich'); "
    "assert (resources.files('dataenrich') / 'py.typed').is_file(); print(*sys.modules)"
)
FLAGS = "--response wage --rule recalibrated --json"
FIRST_LINK = "/weights?n=37&N=5000&d=3&bias=2.5&rules=bic&var_big=banana"


def lend(requirements, folder, extras=("",)):
    """Links these packages into `folder` from our own environment, and all that they require."""
    for needed in map(Requirement, requirements or ()):
        if needed.marker and not any(needed.marker.evaluate({"extra": one}) for one in extras):
            continue
        package = metadata.distribution(needed.name)
        assert package.version in needed.specifier
        for top in {file.parts[0] for file in package.files} - {"..", "__pycache__"}:
            if not (folder / top).exists():
                (folder / top).symlink_to(package.locate_file(top))
        lend(package.requires, folder, ("", *needed.extras))


def needed_files():
    files = [file for top in ("core", "pages", "examples") for file in (ROOT / top).rglob("*.*")]
    return {f"dataenrich/{file.relative_to(ROOT)}" for file in files if file.suffix != ".pyc"}


def check_first_link(page):
    """A link reopens its view, though the server has had no visitor yet."""
    expected = risk(Scenario(37, 5000, d=3), 2.5, ["bic"]).risk[0]
    assert table(page, "The rules at this bias")["BIC"]["Risk"] == f"{expected:.3f}"
    assert "var_big" not in query(page)
    expect(page.get_by_role("link", name="Start here")).to_be_visible()


def test_the_wheel_runs_anywhere(browser, tmp_path):
    def run(*command):
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done.stdout

    run(sys.executable, "-m", "build", "--no-isolation", "--outdir", ".", ROOT)
    (wheel,) = tmp_path.glob("*.whl")
    with zipfile.ZipFile(wheel) as packed:
        (about,) = (part for part in zipfile.Path(packed).iterdir() if part.suffix == ".dist-info")
        declared = metadata.PathDistribution(about).requires
        assert {name.split("/")[0].split("-")[0] for name in packed.namelist()} == {"dataenrich"}
        assert needed_files() <= set(packed.namelist())
    venv.create(tmp_path / "clean")
    python, command = (tmp_path / "clean" / "bin" / name for name in ("python", "dataenrich"))
    lend(declared, next((tmp_path / "clean" / "lib").glob("*/site-packages")))
    run(sys.executable, "-m", "pip", "--python", python, "install", "-q", "--no-deps", wheel)
    loaded = run(python, "-c", CHECK)
    assert not {"streamlit", "plotly", "core", "pages"} & set(loaded.split())
    files = (ROOT / "examples" / "wages" / name for name in ("wages_1985.csv", "wages_1978.csv"))
    printed = json.loads(run(command, "fit", *files, *FLAGS.split()))
    run(python, "-m", "doctest", "-o", "NORMALIZE_WHITESPACE", ROOT / "docs" / "tutorial.md")
    assert run(command, "run", "study.json").startswith("The mean hourly wage runs from")

    snippets = []
    with serve([command, "app"], tmp_path) as server:
        tab = Tab(browser, server.url)
        check_first_link(tab.open(FIRST_LINK, LAPTOP, "light", load=False))
        for path in ("/rule", "/groups", "/fit"):
            page = tab.open(path, LAPTOP, "dark", load=False)
            expect(page).to_have_title(f"{PAGES[path].title} · dataenrich")
            expect(page.get_by_test_id("stApp")).to_have_css("background-color", "rgb(17, 21, 28)")
            assert label_faults(page) == []
            snippets.append(page.locator("pre.code").first.text_content())
        pick(page, "Predictions")
        shown = list(coefficients(page).values())  # under the codebook's labels
        assert shown == pytest.approx(list(printed["coef"].values()), rel=1e-4)
        assert tab.leave() == []
        page.context.close()
    run(python, "-c", "import sys; [exec(code, {}) for code in sys.argv[1:]]", *snippets)
