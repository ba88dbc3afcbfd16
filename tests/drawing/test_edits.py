"""An author's edits are checked, applied, and questioned once their figure has changed."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from core import DataWarning, InputError
from core.drawing import document
from core.drawing.edits import checked, edited
from core.drawing.figure import Figure, axis, beside, current, dots
from core.drawing.numbers import Numbers
from core.drawing.standalone import to_plotly


def wages(heights=(1, 2), y_title="lwage"):
    data = [
        dots([1, 2], heights, "Yours", "blue", showlegend=True),
        dots([1, 2], [2, 3], "Big", "orange", showlegend=True),
        dots([1, 2], [3, 3], "Census", "grey", showlegend=True),
        current(dots([1], [1], "Now", "green")),
    ]
    words = "wages", "Mean of lwage", "n = 2, at 1", "Two samples."
    axes = axis("educ", 0, 4), axis(y_title, 0, 4)
    labels = [current(beside(1, 1, "Now", "green"))]
    return Figure(*words, Numbers(pd.DataFrame(), ""), *axes, data, labels, marked=", at 1")


EDITS = {
    "title": "Pay doubles",
    "x_title": "",
    "y_title": "Wage",
    "legend": {"Big": "Register", "Census": ""},
    "markers": False,
    "width_mm": 127,
    "written_for": {"title": wages().stamp(), "y_title": "lwage"},
}


def test_a_plot_honours_each_edit():
    plot = to_plotly(edited(wages(), checked({"wages": EDITS, "other": {"subtitle": "No"}})))
    assert (plot.layout.title.text, plot.layout.title.subtitle.text) == ("Pay doubles", "n = 2")
    assert (plot.layout.xaxis.title.text, plot.layout.yaxis.title.text) == ("", "Wage")
    assert [trace.name for trace in plot.data if trace.showlegend] == ["Yours", "Register"]
    assert len(plot.data) == 3 and not plot.layout.annotations and plot.layout.width == 5 * 96
    bare = to_plotly(edited(wages(), {"wages": {"legend": False}}))
    assert not any(trace.showlegend for trace in bare.data)


@pytest.mark.parametrize("changed", [wages((1, 1.1)), replace(wages(), subtitle="n = 3")])
def test_a_title_is_kept_but_questioned_when_its_figure_changes(changed):
    figure = edited(changed, {"wages": EDITS})
    assert "<b>Check.</b> This figure has changed" in document.image(figure)
    with pytest.warns(DataWarning, match="since you wrote its title"):
        assert to_plotly(figure).layout.title.text == "Pay doubles"
    assert not edited(changed, {"wages": {"title": "Written by hand"}}).doubt


def test_rounding_error_is_no_change():
    rng = np.random.default_rng(0)
    for heights in [*rng.uniform(0, 4, (50, 2)), *rng.integers(0, 4000, (50, 2)) / 1000]:
        assert wages(heights).stamp() == wages(heights * (1 - 1e-13)).stamp()


def test_an_axis_title_does_not_rename_another_quantity():
    assert edited(wages(y_title="age"), {"wages": EDITS}).y["title"]["text"] == "age"


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("colour", "red"),
        ("title", None),
        ("width_mm", 59),
        ("width_mm", "85"),
        ("height_mm", float("nan")),
        ("legend", 0),
        ("legend", {"Big": 1}),
        ("markers", "no"),
        ("written_for", {"legend": "x"}),
    ],
)
def test_a_wrong_edit_is_named(key, value):
    with pytest.raises(InputError) as refusal:
        checked({"wages": {key: value}})
    assert f"“{key}”" in str(refusal.value) and "“wages”" in str(refusal.value)


@pytest.mark.parametrize("edits", [None, [], {"title": "Wages"}])
def test_edits_come_by_figure(edits):
    with pytest.raises(InputError, match="by figure"):
        checked(edits)


def test_a_notebook_shows_words_as_written():
    plot = to_plotly(replace(wages(), title="<b>$5 to $9"))
    assert plot.layout.title.text == "&lt;b&gt;&#36;5 to &#36;9"
