"""`help()` on each public name follows numpydoc, is complete, and has examples that run."""

import ast
import doctest
import inspect
import re

import pytest

import core
from core.caching import cached
from core.pair.show.plots import PLOTS, TERM_PLOTS
from core.pair.tables.catalog import TABLES
from core.rules.catalog import data_rules

SECTIONS = ["Parameters", "Attributes", "Returns", "Raises", "Warns", "See Also", "Notes"]
SECTIONS += ["Examples"]
PUBLIC = {name: getattr(core, name) for name in core.__all__}
CLASSES = {name: own for name, own in PUBLIC.items() if inspect.isclass(own)}
MEMBERS = {
    f"{name}.{member}": value
    for name, own in CLASSES.items()
    for member, value in inspect.getmembers(own)
    if not member.startswith("_")
    and (
        inspect.isfunction(value) or isinstance(value, property | cached) or inspect.ismethod(value)
    )
}
CURVES = {f"curves.{name}": getattr(core.curves, name) for name in core.curves.__all__}
EVERY = PUBLIC | MEMBERS | CURVES
# The user calls these, whereas a function or a method makes each of the other classes.
CALLED = ["Published", "Scenario", "TableFile"]
CALLED += [name for name, own in EVERY.items() if inspect.isroutine(own) and callable(own)]


def text_of(name):
    return inspect.cleandoc(EVERY[name].__doc__ or "")


def sections_of(name):
    parts = re.split(r"\n\n(.+)\n-{3,}\n", text_of(name))
    return dict(zip(parts[1::2], parts[2::2]))


def entries_of(name, section):
    """Each line that starts at the margin, with the indented description below it."""
    return re.findall(r"^(\S.*)((?:\n+ .*)*)", sections_of(name).get(section, ""), re.MULTILINE)


def types_of(name, section):
    """Each name that the section lists, with its type. One entry may hold several names."""
    heads = [head.partition(" : ") for head, _ in entries_of(name, section)]
    return [(one, kind) for names, _, kind in heads for one in names.split(", ")]


@pytest.mark.parametrize("name", EVERY)
def test_it_is_laid_out_as_numpydoc(name):
    text, sections = text_of(name), sections_of(name)
    assert re.fullmatch(r"[A-Z].*\.", text.partition("\n\n")[0]), "Open with a one-line summary."
    assert list(sections) == [title for title in SECTIONS if title in sections]
    assert re.findall(r"^-{3,}$", text, re.MULTILINE) == ["-" * len(title) for title in sections]
    assert ">>>" not in text.partition("\nExamples\n")[0]
    for section in ("Parameters", "Attributes", "Returns", "Raises", "Warns"):
        for head, description in entries_of(name, section):
            assert description.endswith("."), f"Describe {head} on the lines below it."
    for one, kind in types_of(name, "Parameters") + types_of(name, "Attributes"):
        assert kind or one.startswith("**"), f"Give {one} a type."


@pytest.mark.parametrize("name", CALLED)
def test_the_parameters_and_the_result_are_those_of_the_signature(name):
    signature, listed = inspect.signature(EVERY[name]), types_of(name, "Parameters")
    defaults = {
        "**" * (one.kind is one.VAR_KEYWORD) + one.name: one.default
        for one in signature.parameters.values()
        if one.name != "self"
    }
    assert sorted(one for one, _ in listed) == sorted(defaults)
    for one, kind in listed:
        if defaults[one] is inspect.Parameter.empty:
            assert not re.search("optional|default", kind), one
        elif not kind.endswith("optional"):  # of a set of choices, the default comes first
            stated = re.search(r"(?:, default |^\{)([^,}]+)", kind)
            assert stated and ast.literal_eval(stated[1]) == defaults[one], one
    if defaults and name not in CLASSES:
        assert bool(entries_of(name, "Returns")) == (signature.return_annotation is not None)


@pytest.mark.parametrize(
    "name", [name for name in EVERY if name in PUBLIC or ">>>" in text_of(name)]
)
def test_the_example_runs_with_only_the_public_names(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    example = doctest.DocTestParser().get_doctest(text_of(name), PUBLIC, name, None, 0)
    failed, tried = doctest.DocTestRunner(verbose=False).run(example)
    assert tried and not failed


def test_each_class_lists_its_attributes():
    small, big = core.example("wages")
    study = core.Study.propose(small, big, response="union")
    instances = [
        study,
        study.guesses[0],
        study.run(),
        fitted := core.fit(small, big, "wage", []),
        *(fitted.finding(), fitted.gain(), fitted.cost(), fitted.verdict()),
        core.fit_groups(big, "educ", "wage", []),
        core.fit_subgroups(small, big, "wage", "union"),
        core.fit_stand_in(small, big, "wage", "educ"),
        core.summarize(big, "wage", []),
        core.Published({"educ": 0.5}),
        core.Scenario(),
        core.TableFile(small),
    ]
    names = [type(one).__name__ for one in instances]
    assert set(names) == CLASSES.keys() - {"InputError", "DataWarning"}
    for name, instance in zip(names, instances):
        listed = dict(types_of(name, "Attributes") or types_of(name, "Parameters"))
        assert [one for one in vars(instance) if one[0] != "_" and one not in listed] == [], name
        assert [one for one in listed if not hasattr(instance, one)] == [], name


@pytest.mark.parametrize(
    ("name", "section", "choices"),
    [
        ("fit", "Notes", [rule.name for rule in data_rules()]),
        ("Fit.table", "Parameters", [*TABLES, "data"]),
        ("Fit.plot", "Parameters", [*PLOTS, *TERM_PLOTS]),
    ],
)
def test_each_choice_is_named(name, section, choices):
    assert set(re.findall(r'"(\w+)"', sections_of(name)[section])) == set(choices)
