"""Serves the figures' scripts from this server, so that no other host is ever asked."""

from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route

from . import assets


async def _script(request: Request) -> Response:
    name = request.path_params["name"] + ".js"
    if name not in assets.SCRIPTS:
        return Response(status_code=404)
    headers = {"Cache-Control": "max-age=600"}
    return Response(assets.text(name), media_type="text/javascript", headers=headers)


ROUTES = [Route("/{base:path}dataenrich-assets/{name}.js", _script)]
