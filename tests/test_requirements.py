"""What is imported is declared, and the tested versions meet what is declared."""

import sys
from importlib import metadata

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from .test_layers import MODULES, ROOT, imported


def listed(*files):
    lines = [line for file in files for line in (ROOT / file).read_text("utf-8").splitlines()]
    found = [Requirement(line) for line in lines if line and line[0] not in "#-"]
    return {canonicalize_name(one.name): one.specifier for one in found}


def test_every_imported_library_is_declared():
    declared = listed("requirements.txt", "requirements-dask.txt").keys()
    names = {name.split(".")[0] for module in MODULES for name in imported(module)}
    libraries = names - sys.stdlib_module_names - {"core", "pages"}
    owners = metadata.packages_distributions()
    assert "numpy" in libraries
    for library in libraries:
        assert declared & set(map(canonicalize_name, owners.get(library, [library]))), library


def test_every_requirement_has_a_tested_version_that_meets_it():
    tested = listed("constraints.txt")
    for name, allowed in listed(*ROOT.glob("requirements*.txt")).items():
        (pin,) = tested[name]
        assert pin.operator == "==" and pin.version in allowed, name
