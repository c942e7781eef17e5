"""What a server tells those that relay to it, and what they do with it."""

from dataclasses import replace

from shared_models import codec
from shared_models.access.links import base_of
from shared_models.access.roles import CredentialKind
from shared_models.plans.plan import Plan
from shared_models.sync.messages import Briefing, Standing
from sync_server.access.admission import center_logs
from sync_server.access.credentials import require, standing_credentials
from sync_server.storage.credentials import Enrolled
from sync_server.storage.store import Store
from sync_server.sync.neighbours import running_listings
from sync_server.sync.relayed_copy import UPSTREAM
from sync_server.system import now_ms

_RELAYED_CENTERS = "relayed_centers"


def brief(store: Store, device: str, address: str, server: str, plan: Plan) -> Briefing:
    """An agency's credential can relay too. Only a peer is trusted with others' devices."""
    kinds = {CredentialKind.PEER, CredentialKind.AGENCY}
    standing = require(store, device, kinds, "a peer or an agency device")
    is_peer = any(credential.kind is CredentialKind.PEER for credential in standing)
    known = _relays(store)
    if is_peer and address and known.get(device) != base_of(address):
        store.remember("relays", codec.dumps(known | {device: base_of(address)}))
    enrolled = store.credentials.every() if is_peer else []
    centers = center_logs(standing_credentials(store, device)) if is_peer else []
    # An operations device is of use only where its log is, and must be heard of if it is revoked.
    untold = {CredentialKind.OPERATIONS, CredentialKind.ADMINISTRATOR}
    if any(own.kind is CredentialKind.OPERATIONS for own in store.credentials.of_device(device)):
        untold.remove(CredentialKind.OPERATIONS)
    return Briefing(
        server=server,
        plan=plan,
        renamed=store.hospitals.renamed(),
        running=tuple(running_listings(store)),
        enrolled=tuple(
            Standing(
                id=credential.id,
                device=credential.device,
                kind=credential.kind,
                name=credential.name,
                revoked=credential.revoked_ms is not None,
            )
            for credential in enrolled
            if credential.kind not in untold
        ),
        centers=tuple(sorted({log for log, _ in centers})),
    )


def relayed_centers(store: Store) -> list[str]:
    """The standing logs that this server relays, as its upstream last said."""
    return (store.setting(_RELAYED_CENTERS) or "").split()


def relay_addresses(store: Store) -> list[str]:
    """Of the peers that are still enrolled."""
    return [
        address
        for device, address in _relays(store).items()
        if any(enrolled.revoked_ms is None for enrolled in store.credentials.of_device(device))
    ]


def _relays(store: Store) -> dict[str, str]:
    return codec.loads(dict[str, str], store.setting("relays") or "{}")


def follow(store: Store, briefing: Briefing) -> bool:
    """Take on its running incidents and its devices. Returns whether any rights changed.

    A device that was revoked on either server stays revoked here.
    """
    for listing in reversed(briefing.running):
        if not store.logs.is_adopted(listing.id):
            store.logs.adopt(listing, UPSTREAM)
    has_changed = store.hospitals.save(briefing.renamed)
    if relayed_centers(store) != list(briefing.centers):
        store.remember(_RELAYED_CENTERS, " ".join(briefing.centers))
        has_changed = True
    copied = {
        credential.id: credential
        for credential in store.credentials.every()
        if credential.code == UPSTREAM
    }
    for told in briefing.enrolled:
        fresh = Enrolled(told.id, told.kind, told.name, told.device, UPSTREAM, now_ms())
        # An enrolment that has moved keeps its id.
        credential = replace(copied.get(told.id, fresh), device=told.device)
        if told.revoked and credential.revoked_ms is None:
            credential = replace(credential, revoked_ms=now_ms())
        if credential != copied.get(told.id):
            has_changed = True
            store.credentials.save(credential)
    return has_changed
