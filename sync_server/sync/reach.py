"""Whose devices have an event, and to whom its notification has gone."""

from shared_models.access.jobs import AGENCY
from shared_models.access.roles import Role
from shared_models.access.standing_logs import AGENCY_LOG
from shared_models.administration import Audience
from shared_models.agency.operations import officer
from shared_models.centers.duty_calls import PRIMARY, SECONDARY, call_about
from shared_models.hospitals.loads import name_in
from shared_models.log.event import Event
from shared_models.log.facts import Fact
from shared_models.log.fold import Fold
from shared_models.sync.reach import DutyCall, Holdings, Reached, Recipient, parties_of
from sync_server.access.credentials import standing_credentials
from sync_server.storage.log_set import StoredLogSet
from sync_server.sync.hub import Hub
from sync_server.sync.notifying import cause_of


def note_holdings(hub: Hub, device: str, log: str, holdings: Holdings) -> Recipient:
    """A device cannot vouch for events that are yet to come."""
    if not hub.rights(device, log).may_write:
        return Recipient()
    streams = hub.log_set.replica(log).streams
    through = {
        writer: min(number, streams[writer].highest)
        for writer, number in holdings.through.items()
        if writer in streams and number > 0
    }
    parties = parties_of(standing_credentials(hub.store, device), holdings.job)
    for party in parties:
        hub.store.members.note_holdings(log, party, through)
    return Recipient(parties=tuple(parties))


def reach_of(hub: Hub, device: str, log: str, event_id: str) -> Reached:
    """An event that has not come to this server has reached nobody through it."""
    hub.rights(device, log)
    fold = hub.log_set.incident(log)
    event = fold.events.get(event_id)
    return _reached(hub.log_set, fold, [event] if event else [])


def duty_call(hub: Hub, device: str, log: str) -> DutyCall:
    rights, log_set = hub.incident_rights(device, log), hub.log_set
    agency = log_set.replica(AGENCY_LOG).fold
    officers: tuple[str, ...] = ()
    if rights.has_any((Role.COMMAND, Role.COORDINATING)):
        officers = tuple(filter(None, (officer(agency, role) for role in (PRIMARY, SECONDARY))))
    call = next(filter(None, (call_about(agency, linked) for linked in log_set.linked(log))), None)
    if call is None:
        return DutyCall(officers=officers)
    return DutyCall(
        called_ms=call.first.time_ms,
        confirmed_ms=call.confirmed.time_ms if call.confirmed else None,
        reached=_reached(
            hub.log_set, agency, [event for event in (call.first, call.escalated) if event]
        ),
        officers=officers,
    )


def _reached(log_set: StoredLogSet, fold: Fold, events: list[Event[Fact]]) -> Reached:
    """By any of `events`."""
    devices, notified, copied, unsent = set[str](), set[str](), set[str](), set[str]()
    tables = log_set.store.notifications
    addresses = {address.id: address for address in tables.addresses()}
    for event in events:
        stream = log_set.replica(event.log).stream(event.writer)
        # A phone restored from a backup may use a number twice, which then proves nothing.
        if sum(held.number == event.number for held in stream.after(event.number - 1)[:2]) == 1:
            devices.update(log_set.store.members.holders(event.log, event.writer, event.number))
        for notification in tables.of_cause(cause_of(log_set, event)):
            address = addresses.get(notification.address)
            if notification.failure and not notification.sent_ms:
                unsent.add(notification.name)
            if not (notification.sent_ms or notification.reached):
                continue
            if address is None or address.audience is Audience.ALL:
                copied.add(notification.name)
            else:
                notified.add(address.hospital or AGENCY)

    def as_the_log_names(parties: set[str]) -> tuple[str, ...]:
        known = map(log_set.store.hospitals.known_as, parties)
        return tuple(
            sorted({name_in(fold, party) if party.former_names else party.name for party in known})
        )

    return Reached(
        devices=as_the_log_names(devices),
        notified=as_the_log_names(notified),
        copied=tuple(sorted(copied)),
        unsent=tuple(sorted(unsent)),
    )
