"""The server's own routes: the figures' scripts, and the pictures that follow a held slider."""

import asyncio
import time
from collections.abc import AsyncIterator, Mapping, Sequence

from starlette.requests import Request
from starlette.responses import JSONResponse, Response, StreamingResponse
from starlette.routing import Route

from core.drawing.figure import Part
from pages import catalog, scenes
from pages.lesson import document, reels
from pages.words.story import GAME

from . import assets, pictures, settings
from .painter import Painter

MOST_WAITING = 40
MOST_FILMS = 80
EXPORT_SECONDS, EXPORT_BYTES = 3.0, 2_400_000  # an exported page stops adding steps at either
# Compressing a picture would take longer than sending it. On a connection that stays open, the body
# can wait 40 ms for the header's delayed acknowledgement.
HEADERS = {"Content-Encoding": "identity", "Connection": "close"}
CROWDED_SECONDS = 0.05  # a range waits this long before it looks again for a free moment
_painter = Painter()
_films = asyncio.Semaphore(MOST_FILMS)


async def _script(request: Request) -> Response:
    """From this server, so that no other host is ever asked."""
    name = request.path_params["name"] + ".js"
    if name not in assets.SCRIPTS:
        return Response(status_code=404)
    headers = {"Cache-Control": "max-age=600"}
    return Response(assets.text(name), media_type="text/javascript", headers=headers)


async def _picture(page: str, query: Mapping[str, str], *, urgent: bool = True) -> str:
    key = pictures.key_of(page, query)
    while (text := pictures.recall(key)) is None and not urgent and _painter.crowded():
        await asyncio.sleep(CROWDED_SECONDS)
    if text is None:
        text = await _painter.paint(page, query)
        if page not in scenes.SIMULATED:
            pictures.keep(key, text)
    return text


async def _live(request: Request) -> Response:
    page = request.path_params["page"]
    if page not in scenes.SCENES:
        return Response(status_code=404)
    if _painter.owed >= MOST_WAITING:
        return Response(status_code=503)
    text = await _picture(page, dict(request.query_params))
    return Response(text, media_type="application/json", headers=HEADERS)


async def _grabbed(page: str, query: Mapping[str, str], steps: list[float]) -> AsyncIterator[str]:
    """What is known goes at once. The rest is worked out unless a crowd is waiting."""
    film, name = pictures.Film(), query["slider"]
    queries = {step: {**query, name: str(step)} for step in steps}
    async with _films:
        known = {step: pictures.recall(pictures.key_of(page, own)) for step, own in queries.items()}
        yield "".join(film.lines(step, text) for step, text in known.items() if text)
        for step in (step for step in steps if not known[step]):
            yield film.lines(step, await _picture(page, queries[step], urgent=False))


async def _exported(page: str, query: Mapping[str, str], steps: Sequence[float]) -> Part:
    """As many steps as time and room allow, spread over the range."""
    film, end = pictures.Film(), time.monotonic() + EXPORT_SECONDS
    name, lines, kept, size = query["slider"], "", [], 0
    now = settings.parsed(page, query)[name]
    for place, step in enumerate(pictures.coarse_first(steps, now)):
        text = await _picture(page, {**query, name: str(step)})
        if '"figures"' in text:  # some steps make no scenario
            lines += (more := film.lines(step, text))
            size += len(more) + more.count('"')  # the page escapes each quote
            kept.append(step)
        if size > EXPORT_BYTES or (time.monotonic() > end and place > pictures.FIRST_COUNTS):
            break
    kept = sorted({*kept, now}, reverse=steps[0] > steps[-1])
    return {"controls": {name: reels.own_control(page, name, now, kept)}, "film": lines}


async def _range(request: Request) -> Response:
    """Every step of one slider: a film of the slots in view, or a reel of one figure to export."""
    page, query = request.path_params["page"], dict(request.query_params)
    if page not in scenes.SCENES:
        return Response(status_code=404)
    values, name = settings.parsed(page, query), query.get("slider", "")
    if not (slider := catalog.PAGES[page].sliders_at(values).get(name)):
        return Response(status_code=404)
    if _films.locked():
        return Response(status_code=503)
    if "figure" not in query:
        lines = _grabbed(page, query, pictures.nearest_first(slider.steps, values[name]))
        return StreamingResponse(lines, media_type="text/plain", headers=HEADERS)
    async with _films:
        if page == "story" and values["step"] == GAME:  # one case alone could not be played
            return JSONResponse(await asyncio.to_thread(reels.game, values["seed"]))
        return JSONResponse(await _exported(page, query, slider.steps))


async def _shell(_: Request) -> Response:
    return Response(document.one_figure(), media_type="text/plain")


ROUTES = [
    Route("/{base:path}dataenrich-assets/{name}.js", _script),
    Route("/{base:path}dataenrich-live/{page}", _live),
    Route("/{base:path}dataenrich-shell", _shell),
    Route("/{base:path}dataenrich-film/{page}", _range),
]
