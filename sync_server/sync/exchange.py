"""What other systems are given, and the bed poll answers that they bring."""

import functools
import itertools
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeVar

from paperwork.reports.model import Source
from shared_models.access.roles import CredentialKind
from shared_models.access.standing_logs import AGENCY_LOG, COUNTY_LOG
from shared_models.agency.beds import latest_poll
from shared_models.centers.fields import Clock
from shared_models.centers.forms import Center
from shared_models.details.notes import is_erased
from shared_models.details.release import may_be_given, unasked
from shared_models.errors import FirstwaveError
from shared_models.incident.activation import is_over
from shared_models.incident.opening import plan_of
from shared_models.log.action import Author
from shared_models.log.detail import Detail
from shared_models.log.fold import Fold
from shared_models.text import name_key
from sync_server.access.credentials import require
from sync_server.sync.hub import Hub
from sync_server.sync.later import Later, fold_copy, in_slices
from sync_server.sync.neighbours import running_logs
from sync_server.sync.own_word import OwnWord
from sync_server.sync.release import note_personal
from sync_server.system import local_time, new_id, now_ms

T = TypeVar("T")

_RELEASED_AT_ONCE = 40
_ANSWERING = {CredentialKind.OPERATIONS, CredentialKind.HOSPITAL}
_READING = _ANSWERING | {CredentialKind.COORDINATING}


@dataclass(frozen=True, kw_only=True)
class Taken:
    answered: tuple[str, ...]
    warnings: tuple[str, ...] = ()


def hospital_status(hub: Hub, device: str, drill: bool) -> Later[bytes]:
    from paperwork.exchange.have import as_have

    require(hub.store, device, _READING, "a hospital, a duty officer or the coordinating facility")
    log_set = hub.log_set
    running = {min(log_set.linked(log)) for log in running_logs(hub.store)}
    incidents = (log_set.incident(log) for log in sorted(running))
    live = [fold_copy(fold) for fold in incidents if not is_over(fold)]
    county, plan = fold_copy(log_set.replica(COUNTY_LOG).fold), hub.plan

    def write() -> bytes:
        center = Center(
            own=Fold(AGENCY_LOG),
            county=county(),
            incidents=tuple(fold() for fold in live),
            plan=plan,
            clock=Clock(now_ms(), functools.partial(local_time, zone_name=plan.time_zone)),
            drill=drill,
        )
        return as_have(center)

    return Later(write)


def take_answers(hub: Hub, device: str, data: bytes, drill: bool) -> Taken:
    """All of the file or none. A hospital may answer only for itself."""
    from paperwork.exchange.have_answers import read_have, record_answers

    standing = require(hub.store, device, _ANSWERING, "a hospital or a duty officer")
    county = hub.log_set.replica(COUNTY_LOG).fold
    if hub.upstream or (poll := latest_poll(county, drill=drill)) is None:
        raise FirstwaveError(f"No {'drill' if drill else 'real'} bed poll has been started here.")
    file = read_have(data, hub.plan, poll.bed_types)
    own = {name_key(credential.name) for credential in standing}
    is_hospital = all(credential.kind is CredentialKind.HOSPITAL for credential in standing)
    if is_hospital and not own.issuperset(map(name_key, file.answers)):
        raise FirstwaveError(
            f"This credential answers only for {standing[0].name}.", code="not_allowed"
        )
    file = file.fit_for(county, poll, hub.plan)
    action = record_answers(county, Author(device, new_id), poll, hub.plan, file.answers)
    hub.log_set.write_own(COUNTY_LOG, action.facts, now_ms())
    return Taken(answered=tuple(file.answers), warnings=file.warnings)


def incident_file(
    hub: Hub, device: str, log: str, with_identities: bool, write: Callable[[Source], T]
) -> Later[T]:
    hub.incident_rights(device, log)
    log_set, held = hub.log_set, dict[str, Detail]()
    linked, on_own_word = log_set.linked(log), set[str]()
    stored = [(of, detail) for of in linked for detail in sorted(hub.store.logs.detail_ids(of))]

    def release(some: Sequence[tuple[str, str]]) -> None:
        rights, incident = unasked(hub.rights(device, log)), log_set.incident(log)
        own_word = OwnWord(log_set, log, rights)
        given = [
            detail
            for detail in filter(None, itertools.starmap(hub.store.logs.detail, some))
            if not is_erased(incident, detail.id)
            and may_be_given(incident, rights, detail)
            and own_word.lets_through(detail)
        ]
        on_own_word.update(own_word.given)
        held.update({detail.id: detail for detail in given})

    def finish() -> Later[T]:
        incident = log_set.incident(log)
        if with_identities:
            note_personal(hub.store, log, device, held.values(), on_own_word)
        events, zone = list(incident.events.values()), (plan_of(incident) or hub.plan).time_zone

        def written() -> T:
            fold = Fold(log, events)
            source = Source(
                fold=fold,
                local_time=functools.partial(local_time, zone_name=zone),
                now_ms=now_ms(),
                held={key: detail for key, detail in held.items() if not is_erased(fold, key)},
                with_identities=with_identities,
            )
            return write(source)

        return Later(written, is_long=True)

    return in_slices(stored, _RELEASED_AT_ONCE, release, finish)
