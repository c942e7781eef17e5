"""Routes that speak other systems' formats. docs/other-systems.md describes them."""

from collections.abc import Callable
from typing import Any, TypeVar

from fastapi import APIRouter, Request, Response

from paperwork.reports.model import Source
from shared_models.errors import FirstwaveError
from sync_server.api.problems import REFUSALS
from sync_server.api.routes import Caller, Id
from sync_server.sync.exchange import Taken, hospital_status, incident_file, take_answers

T = TypeVar("T")

_XML, _FHIR = "application/xml", "application/fhir+json"
_REFUSED = {"4XX": {**REFUSALS["4XX"], "content": {"application/json": {}}}}

router = APIRouter(prefix="/api/v1", responses=REFUSALS, tags=["Other systems"])


def _gives(media_type: str) -> dict[str, Any]:
    return {
        "response_class": Response,
        "responses": {200: {"content": {media_type: {}}}, **_REFUSED},
    }


def _file(content: bytes, media_type: str) -> Response:
    return Response(content, headers={"Cache-Control": "no-store"}, media_type=media_type)


async def _written(caller: Caller, log: str, identities: bool, write: Callable[[Source], T]) -> T:
    return await caller.write_queue.ask(
        lambda hub: incident_file(hub, caller.device, log, identities, write), device=caller.device
    )


@router.get("/hospitals/have.xml", **_gives(_XML))
async def give_hospital_status(caller: Caller, drill: bool = False) -> Response:
    """Every hospital's status, load and latest bed poll answer, as EDXL-HAVE 1.0."""
    content = await caller.write_queue.ask(
        lambda hub: hospital_status(hub, caller.device, drill), device=caller.device
    )
    return _file(content, _XML)


@router.post(
    "/hospitals/have.xml",
    response_model=Taken,
    openapi_extra={
        "requestBody": {"required": True, "content": {_XML: {"schema": {"type": "string"}}}}
    },
)
async def take_hospital_status(caller: Caller, request: Request, drill: bool = False) -> Response:
    """Answer the latest bed poll with EDXL-HAVE 1.0."""
    return await caller.reply(take_answers, await request.body(), drill)


@router.get("/incidents/{incident}/nemsis.xml", **_gives(_XML))
async def nemsis(caller: Caller, incident: Id, identities: bool = False) -> Response:
    """Transported patients, as NEMSIS 3.5. Identities are those that the caller may read."""
    from paperwork.exchange.nemsis import as_nemsis

    if content := await _written(caller, incident, identities, as_nemsis):
        return _file(content, _XML)
    raise FirstwaveError(
        "No tagged patient has been transported, and NEMSIS needs one.", code="not_found"
    )


@router.get("/incidents/{incident}/fhir.json", **_gives(_FHIR))
async def fhir(caller: Caller, incident: Id, identities: bool = False) -> Response:
    """Patients and encounters, as a FHIR R4 bundle. Identities are as for NEMSIS."""
    from paperwork.exchange.fhir import as_fhir

    return _file(await _written(caller, incident, identities, as_fhir), _FHIR)
