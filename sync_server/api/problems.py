"""Every error leaves in one shape: `{"error": {"code": ..., "message": ...}}`."""

from typing import Any

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException

from shared_models import codec
from shared_models.errors import FirstwaveError
from shared_models.sync.messages import Problem, Refusal

_STATUS = {
    "bad_input": 400,
    "no_credential": 401,
    "not_admitted": 403,
    "not_allowed": 403,
    "revoked": 403,
    "invitation_replaced": 403,
    "unknown_incident": 404,
    "not_found": 404,
    "wrong_method": 405,
    "plan_changed": 409,
    "too_large": 413,
    "too_many": 429,
    "server_fault": 500,
    "busy": 503,
    "storage_failed": 503,
}
_HTTP_ERRORS = {
    404: FirstwaveError("There is nothing at this address.", code="not_found"),
    405: FirstwaveError("This address does not take that method.", code="wrong_method"),
}


REFUSALS: dict[int | str, dict[str, Any]] = {
    "4XX": {"model": Refusal, "description": "Refused. The message names the cause."}
}


def json_reply(message: object, status: int = 200) -> Response:
    return written_reply(codec.dumps(message), status)


def written_reply(json: str, status: int = 200) -> Response:
    headers = {"Cache-Control": "no-store"}
    if status == 401:
        headers["WWW-Authenticate"] = "Bearer"
    if status in (429, 503):
        headers["Retry-After"] = "5"
    return Response(json, status, headers, media_type="application/json")


def refusal_reply(error: FirstwaveError) -> Response:
    return json_reply(Refusal(error=Problem.of(error)), _STATUS[error.code])


def answer_errors(app: FastAPI) -> None:
    @app.exception_handler(FirstwaveError)
    async def refused(request: Request, error: FirstwaveError) -> Response:
        return refusal_reply(error)

    @app.exception_handler(RequestValidationError)
    async def malformed(request: Request, error: RequestValidationError) -> Response:
        """Names the field and never repeats its value, which may be a secret or a name."""
        first = error.errors()[0]
        if first["type"] == "json_invalid":
            return refusal_reply(FirstwaveError("The body is not valid JSON."))
        if tuple(first["loc"]) == ("body",):
            expected = "The body must be a JSON object, sent as application/json."
            return refusal_reply(FirstwaveError(expected))
        where = ".".join(ascii(part).strip("'")[:40] for part in first["loc"][1:])
        return refusal_reply(FirstwaveError(f"{where}: {first['msg']}."))

    @app.exception_handler(HTTPException)
    async def unrouted(request: Request, error: HTTPException) -> Response:
        unreadable = FirstwaveError("The body could not be read as JSON.")
        reply = refusal_reply(_HTTP_ERRORS.get(error.status_code, unreadable))
        reply.headers.update(error.headers or {})
        return reply
