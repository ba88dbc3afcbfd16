"""The examples on the page of many groups."""

import pytest

from .checks import check, check_code


@pytest.mark.parametrize("example", ["schools", "batting"])
@pytest.mark.parametrize("reveal", [0, 1])
def test_an_examples_figures_are_sound_and_their_code_repeats_them(visit, example, reveal):
    seen = visit("groups", example=example, reveal=reveal)
    check(seen)
    check_code(seen.figures)
    assert "MathAch" not in seen.text and "SES" not in seen.text
    assert all(figure.title.endswith("?") != reveal for figure in seen.figures.values())
