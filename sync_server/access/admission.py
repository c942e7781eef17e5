"""Admission to a log: by standing credential, by invitation, or through a linked log."""

from shared_models.access.roles import CredentialKind, Rights, Role
from shared_models.access.standing_logs import is_center
from shared_models.errors import FirstwaveError
from shared_models.incident.invitations import invitations, is_revoked
from shared_models.incident.opening import opening
from shared_models.log.event import read_event
from shared_models.log.fold import Fold
from shared_models.sync.messages import Credential, JoinRequest, Listing, Member
from shared_models.text import clean_line, digest
from sync_server.access.credentials import standing_credentials
from sync_server.access.shares import DEVICES_A_CODE, seat_latecomer
from sync_server.storage.log_set import SERVER, StoredLogSet
from sync_server.storage.logs import Delivery, listing_of
from sync_server.system import now_ms


def _unknown_incident() -> FirstwaveError:
    return FirstwaveError(
        "The server does not know this incident yet. An enrolled device must scan its code.",
        code="unknown_incident",
    )


def rights_in(log_set: StoredLogSet, log: str, device: str) -> Rights:
    """What a device may do in a log. Refuses one that may do nothing."""
    store = log_set.store
    standing = standing_credentials(store, device)
    if is_center(log):
        roles = _center_roles(standing, log)
    elif store.logs.is_adopted(log):
        roles = {credential.kind.role for credential in standing}
    else:
        raise _unknown_incident()
    for linked in log_set.linked(log):
        roles.update(store.members.admissions(linked, device).values())
    _refuse_if_revoked(log_set, log, device)
    if not roles:
        raise FirstwaveError(
            "This device has no valid invitation to this incident. Scan its code again.",
            code="not_admitted",
        )
    own = filter(None, (credential.hospital for credential in standing))
    hospitals = tuple(name for hospital in own for name in (hospital.name, *hospital.other_names))
    return Rights(writer=device, roles=tuple(sorted(roles)), hospitals=hospitals)


def join(log_set: StoredLogSet, log: str, device: str, request: JoinRequest) -> Rights:
    store = log_set.store
    if is_center(log):
        rights = rights_in(log_set, log, device)
        store.members.add(log, device, now_ms())
        return rights
    standing = standing_credentials(store, device)
    adopted = store.logs.is_adopted(log)
    if not (adopted or (standing and (request.opening or request.name.strip()))):
        raise _unknown_incident()
    fold = log_set.replica(log).fold
    brought = _brought_opening(log, request.opening) if opening(fold) is None else None
    offered = invitations(brought or fold)
    presented = {
        hashed: offered[hashed] for hashed in map(digest, request.invitations) if hashed in offered
    }
    _refuse_if_revoked(log_set, log, device)

    if brought and (opened := opening(brought)) and (standing or presented):
        store.logs.adopt(listing_of(opened), device)
        log_set.append(Delivery(log, device, now_ms()), [opened])
    elif not adopted:
        name = clean_line(request.name, "The incident's name")
        listing = Listing(id=log, name=name, drill=request.drill, opened_ms=now_ms())
        store.logs.adopt(listing, device)
    elif not standing and opening(fold) is None and len(log_set.linked(log)) == 1:
        raise _unknown_incident()

    for hashed, invitation in presented.items():
        if not invitation.replaced and store.members.admitted_by(log, hashed) < DEVICES_A_CODE:
            store.members.admit(log, device, hashed, invitation.role)
    try:
        rights = rights_in(log_set, log, device)
    except FirstwaveError:
        if not presented:
            raise
        # It may have scanned the code, and gone to work, before the code was replaced.
        hashed = min(presented)
        if not store.members.has(log, device) and seat_latecomer(store, log, hashed):
            store.members.add(log, device, now_ms())
        raise FirstwaveError(
            "That code has been replaced. Ask a supervisor for the new one."
            if presented[hashed].replaced
            else f"That code has admitted {DEVICES_A_CODE:,} devices. Ask for another code.",
            code="invitation_replaced",
        ) from None
    store.members.add(log, device, now_ms())
    return rights


def unknown_among(log_set: StoredLogSet, log: str, secrets: tuple[str, ...]) -> list[str]:
    """Nothing can be guessed of an incident that this server does not have."""
    offered = invitations(log_set.replica(log).fold) if log_set.store.logs.is_adopted(log) else {}
    return [secret for secret in secrets if offered and digest(secret) not in offered]


def members_of(log_set: StoredLogSet, log: str) -> list[Member]:
    store, incident = log_set.store, log_set.incident(log)
    members = []
    for device in store.members.devices(log):
        admissions = store.members.admissions(log, device)
        enrolled = store.credentials.of_device(device)
        standing = {
            credential.kind.role for credential in enrolled if credential.revoked_ms is None
        }
        waiting, set_aside = store.logs.held_counts(log, device)
        members.append(
            Member(
                device=device,
                roles=tuple(sorted({*admissions.values(), *standing})),
                invitations=tuple(admissions),
                revoked=is_revoked(incident, device) or bool(enrolled and not standing),
                waiting=waiting,
                set_aside=set_aside,
                enrolled_as=tuple(dict.fromkeys(credential.name for credential in enrolled)),
            )
        )
    replica, here = log_set.replica(log), {member.device for member in members}
    return members + [
        Member(
            device=writer,
            roles=(),
            invitations=tuple(invitations(replica.fold)),
            revoked=is_revoked(incident, writer),
            waiting=0,
            elsewhere=True,
        )
        for writer, stream in replica.streams.items()
        if writer not in here and stream.events[-1].position != SERVER
    ]


def center_logs(standing: list[Credential]) -> list[tuple[str, Role]]:
    """The standing logs that these credentials open, and as what."""
    return [
        opened
        for credential in standing
        # The first release works out a hospital's log from its present name.
        for name in (*credential.former_names, credential.name)
        for opened in credential.kind.center_roles(name).items()
    ]


def _center_roles(standing: list[Credential], log: str) -> set[Role]:
    """A standing log opens to its own credential, and never to an invitation or a mere peer."""
    roles = {role for opened, role in center_logs(standing) if opened == log}
    if not roles:
        raise FirstwaveError("This device is not enrolled for that log.", code="not_admitted")
    is_peer = any(credential.kind is CredentialKind.PEER for credential in standing)
    return roles | {Role.PEER} if is_peer else roles


def _refuse_if_revoked(log_set: StoredLogSet, log: str, device: str) -> None:
    if is_revoked(log_set.incident(log), device):
        raise FirstwaveError(
            "A supervisor has removed this device from the incident.", code="revoked"
        )


def _brought_opening(log: str, text: str | None) -> Fold | None:
    """A fold of the opening event alone. Its hash is the log's id, so anyone may bring it."""
    if text is None:
        return None
    fold = Fold(log, [read_event(text)])
    if opening(fold) is None:
        raise FirstwaveError("opening is not the event that opens this incident.")
    return fold
