"""Serves the figures' scripts from this server, so that no other host is ever asked."""

from starlette.requests import Request
from starlette.responses import FileResponse, Response
from starlette.routing import Route

from pages.figures.assets import ASSETS


async def _script(request: Request) -> Response:
    path = ASSETS.get(request.path_params["name"] + ".js")
    if path is None:
        return Response(status_code=404)
    return FileResponse(
        path, media_type="text/javascript", headers={"Cache-Control": "max-age=600"}
    )


ROUTES = [Route("/{base:path}dataenrich-assets/{name}.js", _script)]
