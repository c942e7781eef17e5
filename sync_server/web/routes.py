"""Serves the app, and the API's documentation with no help from the internet."""

import re
from collections.abc import Callable
from pathlib import Path

from fastapi import APIRouter, HTTPException, Request, Response
from fastapi.responses import StreamingResponse

from shared_models.plans.plan import Plan
from sync_server.web.bundle import Bundle
from sync_server.web.files import VENDOR, File
from sync_server.web.policy import content_policy

_OFFSET = re.compile(r"[0-9]{1,12}")
_PIECE_BYTES = 128 * 1024
"""Compressed, about seven seconds at 50 kbit/s."""
_HERE = Path(__file__).parent
_DOCS = {
    "docs": File("docs.html", _HERE / "docs.html"),
    "docs/start.js": File("docs.js", _HERE / "docs.js"),
    "docs/viewer.js": File("viewer.js", VENDOR / "swagger/swagger-ui-bundle.js"),
    "docs/viewer.css": File("viewer.css", VENDOR / "swagger/swagger-ui.css"),
}


def web_router(bundle: Bundle, plan: Callable[[], Plan]) -> APIRouter:
    router = APIRouter(include_in_schema=False)

    def changing() -> dict[str, File]:
        return bundle.changing(plan()) | _DOCS

    # Not async, so that compressing a large file runs on a thread and delays no sync.
    def send_file(request: Request) -> Response:
        path = request.scope["path"].removeprefix("/")
        file = bundle.lasting.get(path) or changing().get(path)
        if file is None:
            raise HTTPException(404)
        if _OFFSET.fullmatch(start := request.query_params.get("from", "")):
            file = File(file.name, file.read(int(start), _PIECE_BYTES))
        chunks, length, encoding = file.encoded(request.headers.get("accept-encoding", ""))
        kept = "public, max-age=31536000, immutable" if path in bundle.lasting else "no-cache"
        headers = {"Cache-Control": kept, "Vary": "Accept-Encoding"}
        if encoding:
            headers["Content-Encoding"] = encoding
        if file.name.endswith(".html"):
            headers["Content-Security-Policy"] = content_policy(file.read())
        headers["ETag"] = f'"{file.hash}-{encoding}"'
        if request.headers.get("if-none-match") == headers["ETag"]:
            return Response(None, 304, headers)
        headers["Content-Length"] = str(length)
        return StreamingResponse(chunks, 200, headers, file.media_type)

    @router.get("/tiles/{tile_set}/{zoom:int}/{x:int}/{y:int}")
    def send_tile(tile_set: str, zoom: int, x: int, y: int) -> Response:
        if bundle.tiles is None or tile_set != bundle.tiles.tile_set.id:
            raise HTTPException(404)
        picture, media_type = bundle.tiles.tile(zoom, x, y)
        return Response(picture, 200, {"Cache-Control": "public, max-age=3600"}, media_type)

    for route in (*changing(), "app/{name:path}", "runtime/{name:path}"):
        router.add_api_route(f"/{route}", send_file, methods=["GET", "HEAD"])
    return router
