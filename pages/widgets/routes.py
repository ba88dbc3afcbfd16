"""The server's own routes: the figures' scripts, and the pictures that follow a held slider."""

import asyncio
import json
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route

from core import InputError
from pages.scenes import SCENES

from . import assets, scheduler, settings
from .frame import sentence_html

MOST_WAITING = 40
_worker = ThreadPoolExecutor(1, "live")
_waiting = asyncio.Semaphore(MOST_WAITING)


async def _script(request: Request) -> Response:
    """From this server, so that no other host is ever asked."""
    name = request.path_params["name"] + ".js"
    if name not in assets.SCRIPTS:
        return Response(status_code=404)
    headers = {"Cache-Control": "max-age=600"}
    return Response(assets.text(name), media_type="text/javascript", headers=headers)


def live_slots(page: str, query: Mapping[str, str]) -> dict[str, Any]:
    """The slots that `query` names, at its settings. Those are checked as a link's are."""
    values, asked = settings.parsed(page, query), query.get("slots", "").split(",")
    found: dict[str, Any] = {}
    for name in (name for name in SCENES[page] if name in asked):
        try:
            content = SCENES[page][name](values)
        except InputError as error:
            return {"reading": {"sentence": sentence_html(str(error))}}
        if isinstance(content, str):
            found[name] = {"sentence": sentence_html(content)}
        else:
            found[name] = {"figures": [figure.picture() for figure in content]}
    return found


def _answer(page: str, query: Mapping[str, str]) -> str:
    with scheduler.in_turn():
        return json.dumps(live_slots(page, query), allow_nan=False)


async def _live(request: Request) -> Response:
    """One worker answers, in turn with the pages. It sees no session, and so no upload."""
    page = request.path_params["page"]
    if page not in SCENES:
        return Response(status_code=404)
    if _waiting.locked():
        return Response(status_code=503)
    async with _waiting:
        text = await asyncio.wrap_future(_worker.submit(_answer, page, dict(request.query_params)))
    # Compressing it would take longer than sending it. On a connection that stays open, the body
    # can wait 40 ms for the header's delayed acknowledgement.
    headers = {"Content-Encoding": "identity", "Connection": "close"}
    return Response(text, media_type="application/json", headers=headers)


ROUTES = [
    Route("/{base:path}dataenrich-assets/{name}.js", _script),
    Route("/{base:path}dataenrich-live/{page}", _live),
]
