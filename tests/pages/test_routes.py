"""The routes that send a slider's whole range, and the process that helps with a crowd."""

import asyncio
import json
import re

import pytest
from starlette.requests import Request

from pages import catalog
from pages.widgets import painter, pictures, routes


def get_film(page, query):
    async def get():
        scope = {"type": "http", "query_string": query.encode(), "path_params": {"page": page}}
        response = await routes.ROUTES[-1].endpoint(Request(scope))
        if response.status_code != 200:
            return response.status_code
        if "figure" in query:
            return json.loads(response.body)
        return "".join([part async for part in response.body_iterator])

    return asyncio.run(get())


def read(film):
    lines = [line.split("\t") for line in film.splitlines()]
    arrays = [text for step, text in lines if step == "#"]
    return {
        step: json.loads(re.sub(r'"bdata":(\d+)', lambda m: f'"bdata":"{arrays[int(m[1])]}"', text))
        for step, text in lines
        if step != "#"
    }


def exported(page, query):
    """Its frames, in the order of its slider."""
    reel = get_film(page, query)
    (slider,), frames = reel["controls"].values(), read(reel["film"])
    assert len(frames) == len(slider["steps"])
    return {step: frames[step] for step, _ in slider["steps"]}


def test_a_range_holds_every_step_and_is_shared(monkeypatch):
    query = "step=4&weight=0.5&slider=weight&slots=reading,main"
    film = get_film("story", query)
    steps = read(film)
    assert list(steps)[:3] == ["0.5", "0.45", "0.55"] and len(steps) == 21
    asked = {"step": "4", "weight": "0.2", "slots": "reading,main"}
    assert steps["0.2"] == json.loads(pictures.as_json("story", asked))
    assert len(film) < 0.8 * len(json.dumps(steps, separators=(",", ":")))
    monkeypatch.delattr(pictures, "as_json")
    assert read(get_film("story", query.replace("0.5", "1"))) == steps


def test_an_export_cut_short_still_spans_the_range(monkeypatch):
    monkeypatch.setattr(routes, "EXPORT_BYTES", 100_000)
    steps = exported("tradeoff", "bias=1.23&slider=bias&slots=main&figure=1")
    assert {"0", "1.23", "8"} < steps.keys() and len(steps) < 40
    assert [one["name"] for one in steps["8"]["main"]["figures"]] == ["repeated-samples"]


def test_an_export_that_runs_out_of_time_keeps_the_first_few_d(monkeypatch):
    monkeypatch.setattr(routes, "EXPORT_SECONDS", 0)
    steps = exported("stein", "d=9&slider=d&slots=main&figure=0")
    assert list(map(int, steps)) == [1, 2, 3, 4, 5, 9, 50]


def test_an_export_leaves_out_steps_that_make_no_scenario():
    steps = exported("tradeoff", "n=5&slider=d&slots=reading,main&figure=0")
    assert sorted(steps) == ["1", "2", "3", "4"]


def test_an_exported_sentence_has_the_figures_that_it_speaks_of():
    fans = exported("story", "step=3&slider=weight&slots=reading,main&figure=1")["0.5"]
    assert "the fan" in fans["reading"]["sentence"] and len(fans["main"]["figures"]) == 2
    for figure, slots in ((0, ["reading", "main"]), (1, ["main"])):
        frames = exported("stein", f"n=4&d=2&slider=d&slots=reading,main&figure={figure}")
        assert list(frames["2"]) == slots and len(frames["2"]["main"]["figures"]) == 1


def test_an_exported_slider_runs_the_way_that_the_pages_does():
    steps = list(exported("flexibility", "method=lasso&slider=threshold&slots=paths&figure=0"))
    assert (steps[0], steps[-1]) == ("6", "0")


@pytest.mark.parametrize(("page", "slider"), [("fit", "n"), ("weights", "seed"), ("story", "n")])
def test_only_a_pages_own_sliders_have_a_range(page, slider):
    assert get_film(page, f"slider={slider}&slots=main") == 404


def test_both_orders_reach_every_step():
    steps = catalog.SCENARIO["N"].steps
    for order in (pictures.nearest_first, pictures.coarse_first):
        found = order(steps, 77)
        assert found[0] == 77 and sorted(found) == sorted([*steps, 77])


def test_a_crowd_gets_a_second_process_and_outlives_it(monkeypatch, caplog):
    queries = [{"n": str(n), "slots": "reading,main"} for n in range(20, 26)]
    expected = [pictures.as_json("stein", query) for query in queries]

    async def lesson():
        own = painter.Painter()

        def crowd():
            return asyncio.gather(*(own.paint("stein", query) for query in queries))

        assert await crowd() == expected
        while not own._requests:
            assert not own._process.done()
            await asyncio.sleep(0.05)
        with monkeypatch.context() as patch:
            patch.delattr(pictures, "as_json")
            assert await crowd() == expected
        own._requests.close()  # which ends the process
        assert await crowd() == expected
        await own._process

    asyncio.run(lesson())
    assert "second process" in caplog.text
