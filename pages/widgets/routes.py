"""The server's own routes: the figures' scripts, and the pictures that follow a held slider."""

import asyncio
import time
from collections.abc import AsyncIterator, Mapping

from starlette.requests import Request
from starlette.responses import Response, StreamingResponse
from starlette.routing import Route

from pages import catalog, scenes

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


async def _exported(page: str, query: Mapping[str, str], steps: list[float]) -> AsyncIterator[str]:
    film, end, size = pictures.Film(), time.monotonic() + EXPORT_SECONDS, 0
    values = settings.parsed(page, query)
    async with _films:
        for place, step in enumerate(steps):
            change = settings.address(scenes.moved(page, values, query["slider"], step))
            text = await _picture(page, {**query, **change})
            if '"figures"' in text:  # some steps make no scenario
                yield (lines := film.lines(step, text))
                size += len(lines) + lines.count('"')  # the page escapes each quote
            if size > EXPORT_BYTES or (time.monotonic() > end and place > pictures.FIRST_COUNTS):
                return


async def _film(request: Request) -> Response:
    """Every step of one slider: of the slots in view, or of one figure for an export."""
    page, query = request.path_params["page"], dict(request.query_params)
    values, name = settings.parsed(page, query), query.get("slider", "")
    if page not in scenes.SCENES or name not in catalog.PAGES[page].sliders_at(values):
        return Response(status_code=404)
    if _films.locked():
        return Response(status_code=503)
    steps = catalog.PAGES[page].sliders_at(values)[name].steps
    if "figure" in query:
        lines = _exported(page, query, pictures.coarse_first(steps, values[name]))
    else:
        lines = _grabbed(page, query, pictures.nearest_first(steps, values[name]))
    return StreamingResponse(lines, media_type="text/plain", headers=HEADERS)


ROUTES = [
    Route("/{base:path}dataenrich-assets/{name}.js", _script),
    Route("/{base:path}dataenrich-live/{page}", _live),
    Route("/{base:path}dataenrich-film/{page}", _film),
]
