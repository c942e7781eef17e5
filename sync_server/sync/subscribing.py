"""What a device says and asks about its alerts, and what others are told of the hospitals'."""

import base64
from collections import defaultdict
from dataclasses import replace

from shared_models.access.roles import CredentialKind
from shared_models.errors import FirstwaveError
from shared_models.hospitals.loads import name_in
from shared_models.incident.invitations import is_revoked
from shared_models.sync.alerts import (
    Ability,
    AlertsReport,
    DeviceAlerts,
    Failure,
    HospitalAlerts,
    OwnAlerts,
    likeliest,
)
from shared_models.text import digest
from sync_server.access.credentials import standing_credentials
from sync_server.storage.alerts import Push, Rank, Subscriber
from sync_server.storage.store import PUSH_KEY, PUSH_PUBLIC_KEY
from sync_server.sync.hub import Hub
from sync_server.sync.later import Later
from sync_server.system import new_id, now_ms

_TEST = "test"
_TEST_GAP_MS = 10_000
_TESTS_A_MINUTE = 60
"""For all the members of one incident together."""
_REPORT_GAP_MS = 10 * 60_000
"""A device that only says the same again costs no write until then."""


def take_report(hub: Hub, device: str, report: AlertsReport) -> OwnAlerts | Later[OwnAlerts]:
    tables, at_ms = hub.store.alerts, now_ms()
    before = tables.subscriber(device)
    said = before or Subscriber(device=device)
    if station := report.station:
        said = replace(
            said, log=station.log, job=station.job.value, sector=station.sector, site=station.site
        )
    try:
        _admitting_log(hub, said)
        said = _as_reported(hub, said, report)
    except FirstwaveError:
        # What it said before is no longer so.
        if before:
            tables.remove(device)
        raise
    if said != before or at_ms - said.reported_ms > _REPORT_GAP_MS:
        tables.save(replace(said, reported_ms=at_ms))
    return _own_alerts(hub, device)


def queue_test(hub: Hub, device: str) -> OwnAlerts | Later[OwnAlerts]:
    """A device with no subscription is sent nothing, and the answer shows that."""
    tables, at_ms = hub.store.alerts, now_ms()
    said = tables.subscriber(device) or Subscriber(device=device)
    log = _admitting_log(hub, said)
    if said.endpoint:
        last = tables.push(device, _TEST)
        is_crowded = log and tables.count_since(_TEST, log, at_ms - 60_000) >= _TESTS_A_MINUTE
        if is_crowded or (last and 0 <= at_ms - last.made_ms < _TEST_GAP_MS):
            raise FirstwaveError("A test has just been sent. Wait a moment.", code="too_many")
        test = Push(
            device=device,
            series=_TEST,
            cause=new_id(),
            log=log,
            rank=Rank.TEST,
            title="Firstwave test",
            body="Alerts reach this device. Nothing has happened.",
            made_ms=at_ms,
            next_ms=at_ms,
        )
        tables.add_pushes([test])
    return _own_alerts(hub, device)


def hospital_alerts(hub: Hub, device: str, log: str) -> HospitalAlerts:
    """By the names that this incident uses."""
    hub.incident_rights(device, log)
    fold, found = hub.log_set.incident(log), defaultdict[str, list[DeviceAlerts]](list)
    for said in hub.store.alerts.enrolled_as(CredentialKind.HOSPITAL):
        for credential in standing_credentials(hub.store, said.device):
            if credential.hospital and not is_revoked(fold, said.device):
                found[name_in(fold, credential.hospital)].append(said.alerts)
    return HospitalAlerts(hospitals={name: likeliest(said) for name, said in found.items()})


def require_admitted(hub: Hub, device: str, log: str) -> None:
    """To record in that log or, with none, by a standing credential."""
    if not (hub.rights(device, log).may_write if log else standing_credentials(hub.store, device)):
        raise FirstwaveError(
            "Alerts are for enrolled devices, and those that record in an incident.",
            code="not_allowed" if log else "not_admitted",
        )


def _admitting_log(hub: Hub, said: Subscriber) -> str:
    """Blank for an enrolled device."""
    log = "" if standing_credentials(hub.store, said.device) else said.log
    require_admitted(hub, said.device, log)
    return log


def _as_reported(hub: Hub, said: Subscriber, report: AlertsReport) -> Subscriber:
    blank = replace(
        said, ability=report.ability, endpoint="", p256dh="", auth="", service="", failure=""
    )
    if not (given := report.subscription):
        return replace(blank, mark="", taken_ms=None)
    service, mark = hub.push_services.admit(given), digest(given.endpoint)
    if mark == said.mark and said.failure == Failure.GONE:
        return said
    is_same = mark == said.mark and said.ability is Ability.ON
    return replace(
        blank,
        endpoint=given.endpoint,
        p256dh=given.p256dh,
        auth=given.auth,
        service=service,
        mark=mark,
        taken_ms=said.taken_ms if is_same else None,
        failure=said.failure if is_same else "",
    )


def _own_alerts(hub: Hub, device: str) -> OwnAlerts | Later[OwnAlerts]:
    store = hub.store

    def keep(keys: tuple[str, str]) -> OwnAlerts | Later[OwnAlerts]:
        # Another request, or another process, may have been quicker.
        if not store.setting(PUSH_PUBLIC_KEY):
            store.remember(PUSH_KEY, keys[0])
            store.remember(PUSH_PUBLIC_KEY, keys[1])
        return _own_alerts(hub, device)

    if not (key := store.setting(PUSH_PUBLIC_KEY)):
        return Later(_new_keys, keep)
    said, test = store.alerts.subscriber(device), store.alerts.push(device, _TEST)
    return OwnAlerts(
        key=key,
        device=said.alerts if said else DeviceAlerts(),
        is_testing=test is not None and test.next_ms is not None,
    )


def _new_keys() -> tuple[str, str]:
    """VAPID's private and public key (RFC 8292), as pywebpush and a browser read them."""
    from cryptography.hazmat.primitives.asymmetric import ec
    from cryptography.hazmat.primitives.serialization import Encoding, PublicFormat

    def written(raw: bytes) -> str:
        return base64.urlsafe_b64encode(raw).decode().rstrip("=")

    key = ec.generate_private_key(ec.SECP256R1())
    public = key.public_key().public_bytes(Encoding.X962, PublicFormat.UncompressedPoint)
    return written(key.private_numbers().private_value.to_bytes(32)), written(public)
