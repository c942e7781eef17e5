"""Standing credentials: an administrator makes a link, and the device that opens it is enrolled."""

from collections.abc import Set
from dataclasses import replace

from shared_models.access.roles import CredentialKind
from shared_models.errors import FirstwaveError
from shared_models.sync.messages import Credential
from shared_models.text import clean_line, digest
from sync_server.storage.credentials import Code, Enrolled
from sync_server.storage.store import Store
from sync_server.system import logger, new_id, now_ms

_TOKEN_LENGTHS = range(32, 257)


def device_of(token: str | None) -> str:
    """A device's id is the hash of its token, so the server stores no token."""
    if token is None or len(token) not in _TOKEN_LENGTHS:
        raise FirstwaveError(
            "Send this device's token, of 32 to 256 characters, as a Bearer token.",
            code="no_credential",
        )
    return digest(token)


def issue_code(
    store: Store, kind: CredentialKind, name: str, *, hours: float, uses: int | None
) -> str:
    """The secret for an enrolment link."""
    name = clean_line(name, "The name")
    if not name:
        raise FirstwaveError("Give the credential a name, so that you can tell it from others.")
    secret, expires_ms = new_id(), now_ms() + round(hours * 3_600_000)
    store.credentials.save_code(
        Code(hash=digest(secret), kind=kind, name=name, expires_ms=expires_ms, uses_left=uses)
    )
    return secret


def credential_of(store: Store, kind: CredentialKind, name: str) -> Credential:
    if kind is not CredentialKind.HOSPITAL:
        return Credential(kind=kind, name=name)
    hospital = store.hospitals.known_as(name)
    return Credential(kind=kind, name=hospital.name, former_names=hospital.former_names)


def enrol(store: Store, device: str, secret: str) -> Credential:
    """Asking twice is harmless, since the first answer may have been lost."""
    code = store.credentials.code(digest(secret))
    if code is None:
        raise FirstwaveError("This server did not issue that enrolment link.", code="not_admitted")
    enrolled = store.credentials.of_device(device)
    if any(
        credential.code == code.hash and credential.revoked_ms is None for credential in enrolled
    ):
        return credential_of(store, code.kind, code.name)
    if not code.is_open(now_ms()):
        raise FirstwaveError(
            "That enrolment link has expired or been used. Ask the administrator for another.",
            code="not_admitted",
        )
    if code.uses_left is not None:
        store.credentials.save_code(replace(code, uses_left=code.uses_left - 1))
    short_id = new_id()[:8]
    logger.info("A device was enrolled.", extra={"credential": short_id, "kind": code.kind})
    store.credentials.save(Enrolled(short_id, code.kind, code.name, device, code.hash, now_ms()))
    return credential_of(store, code.kind, code.name)


def standing_credentials(store: Store, device: str) -> list[Credential]:
    """Empty if it was never enrolled. A device whose every credential is revoked is refused."""
    enrolled = store.credentials.of_device(device)
    valid = [credential for credential in enrolled if credential.revoked_ms is None]
    if enrolled and not valid:
        raise FirstwaveError("The administrator has revoked this device.", code="revoked")
    return list(
        dict.fromkeys(
            credential_of(store, credential.kind, credential.name) for credential in valid
        )
    )


def require(store: Store, device: str, kinds: Set[CredentialKind], who: str) -> list[Credential]:
    """Its credentials of these kinds. `who` names their holders in the refusal."""
    standing = standing_credentials(store, device)
    if fitting := [credential for credential in standing if credential.kind in kinds]:
        return fitting
    raise FirstwaveError(
        f"Only {who} may do that.", code="not_allowed" if standing else "not_admitted"
    )


def revoke(store: Store, short_id: str) -> Enrolled | Code:
    """Revoke a credential or cancel a link. A credential takes its link with it.

    Otherwise the device could open the same link again under a new token.
    """
    wanted = short_id.strip().lower()
    credential = {enrolled.id: enrolled for enrolled in store.credentials.every()}.get(wanted)
    links = {code.id: code for code in store.credentials.codes()}
    code = store.credentials.code(credential.code) if credential else links.get(wanted)
    if code:
        store.credentials.save_code(replace(code, uses_left=0))
    if credential:
        store.credentials.save(replace(credential, revoked_ms=credential.revoked_ms or now_ms()))
    if found := credential or code:
        logger.info("A credential or link was revoked.", extra={"credential": found.id})
        return found
    raise FirstwaveError(
        f'No credential has the id "{short_id[:40]}". `firstwave credentials list` shows the ids.'
    )
