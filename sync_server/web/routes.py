"""Serves the app, and the API's documentation with no help from the internet."""

import re
from collections.abc import Callable
from pathlib import Path

from fastapi import APIRouter, HTTPException, Request, Response

from shared_models.plans.plan import Plan
from sync_server.web.bundle import Bundle
from sync_server.web.files import VENDOR, File
from sync_server.web.policy import content_policy

_RANGE = re.compile(r"bytes=([0-9]{1,12})-([0-9]{0,12})")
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
        body, encoding = file.encoded(request.headers.get("accept-encoding", ""))
        kept = "public, max-age=31536000, immutable" if path in bundle.lasting else "no-cache"
        headers = {"Cache-Control": kept, "Vary": "Accept-Encoding"}
        if encoding:
            headers["Content-Encoding"] = encoding
        if file.name.endswith(".html"):
            headers["Content-Security-Policy"] = content_policy(file.read())
        headers |= {"ETag": f'"{file.hash}-{encoding}-{len(body)}"', "Accept-Ranges": "bytes"}
        if request.headers.get("if-none-match") == headers["ETag"]:
            return Response(None, 304, headers)
        if part := _part_asked(request, headers["ETag"], len(body)):
            headers["Content-Range"] = f"bytes {part.start}-{part.stop - 1}/{len(body)}"
        return Response(
            body[part] if part else body, 206 if part else 200, headers, file.media_type
        )

    for route in (*changing(), "app/{name:path}", "runtime/{name:path}"):
        router.add_api_route(f"/{route}", send_file, methods=["GET", "HEAD"])
    return router


def _part_asked(request: Request, tag: str, length: int) -> slice | None:
    """A browser asks for the rest of a file when a weak signal has cut it short."""
    asked = _RANGE.fullmatch(request.headers.get("range", ""))
    if asked is None or request.headers.get("if-range", tag) != tag:
        return None
    start, stop = int(asked[1]), min(int(asked[2] or length) + 1, length)
    return slice(start, stop) if start < stop else None
