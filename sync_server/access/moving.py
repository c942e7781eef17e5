"""Moving a device's enrolment to an installed app, whose storage and token are its own."""

from dataclasses import replace

from shared_models.errors import FirstwaveError
from shared_models.text import digest
from sync_server.storage.credentials import Code, Enrolled
from sync_server.storage.store import Store
from sync_server.system import logger, new_id, now_ms

_OPEN_FOR_MS = 3_600_000
_LINKS_MAX = 10
_ID_LENGTH = 8


def _hash_of(secret: str) -> str:
    """Both begin with the credential's id, and no ordinary link's secret gives such a hash."""
    return secret[:_ID_LENGTH] + digest(f"moving {secret}")[_ID_LENGTH:]


def _left_behind_id(credential: Enrolled) -> str:
    return digest(f"moved {credential.id}")[:_ID_LENGTH]


def _valid(store: Store, device: str) -> list[Enrolled]:
    return [held for held in store.credentials.of_device(device) if held.revoked_ms is None]


def offer_move(store: Store, device: str) -> str:
    """The secret for a link. Each credential moves once, so that none can outrun a removal."""
    if not (valid := _valid(store, device)):
        raise FirstwaveError("Only an enrolled device has anything to move.", code="not_admitted")
    if not all(store.credentials.code(credential.code) for credential in valid):
        raise FirstwaveError(
            "Only the server that enrolled this device can move it.", code="not_allowed"
        )
    first, known = valid[0], {credential.id for credential in store.credentials.every()}
    offered = sum(code.id == first.id for code in store.credentials.codes())
    if offered >= _LINKS_MAX or known & {*map(_left_behind_id, valid)}:
        raise FirstwaveError(
            "This enrolment cannot be moved again. Ask the administrator for a new link.",
            code="not_allowed",
        )
    secret = first.id + new_id()[_ID_LENGTH:]
    store.credentials.save_code(
        Code(
            hash=_hash_of(secret),
            kind=first.kind,
            name=first.name,
            expires_ms=now_ms() + _OPEN_FOR_MS,
            uses_left=1,
        )
    )
    return secret


def is_move(store: Store, secret: str) -> bool:
    return store.credentials.code(_hash_of(secret)) is not None


def take_move(store: Store, device: str, secret: str) -> Enrolled:
    """Each credential keeps its id. The old token keeps a revoked copy, so its records still wait.

    Asking twice is harmless, since the first answer may have been lost.
    """
    every = {credential.id: credential for credential in store.credentials.every()}
    code, first = store.credentials.code(_hash_of(secret)), every.get(secret[:_ID_LENGTH])
    if first and first.revoked_ms is None and first.device == device:
        return first
    is_open = code and code.is_open(now_ms())
    if not (is_open and first and first.revoked_ms is None) or _left_behind_id(first) in every:
        raise FirstwaveError(
            "That enrolment link has expired or been used. Ask the administrator for another.",
            code="not_admitted",
        )
    for credential in _valid(store, first.device):
        left_behind = replace(credential, id=_left_behind_id(credential), revoked_ms=now_ms())
        store.credentials.save(replace(credential, device=device))
        store.credentials.save(left_behind)
    for offered in store.credentials.codes():
        if offered.id == first.id:
            store.credentials.save_code(replace(offered, uses_left=0))
    logger.info("An enrolment moved to another device.", extra={"credential": first.id})
    return first
