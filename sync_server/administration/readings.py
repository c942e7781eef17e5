"""Who was given which personal details."""

import itertools

from shared_models.access.standing_logs import AGENCY_LOG, hospital_log, is_center
from shared_models.administration import Reading
from shared_models.details.notes import naming_events
from shared_models.incident.devices import device_name
from shared_models.log.detail import Sort
from shared_models.log.fold import Fold
from shared_models.patients.patient import patient_of
from shared_models.sync.log_set import LogSet
from sync_server.storage.store import Store

EXPORT = "export"
"""Stands as the device for a reading from the command line."""

_SORTS = {Sort.MORGUE: "morgue particulars", Sort.FORM: "a form's personal fields"}


def readings(store: Store, log_set: LogSet, log: str | None, limit: int = 2**31) -> list[Reading]:
    """Latest first. `limit` counts details."""
    names = {listing.id: listing.name for listing in store.logs.listings()}
    standing = store.credentials.every()

    def reader(fold: Fold, device: str) -> str:
        if device == EXPORT:
            return "An export on the server"
        enrolled = [
            f"{credential.name} ({credential.kind})"
            for credential in standing
            if credential.device == device
        ]
        roles = sorted(set(store.members.admissions(fold.log, device).values()))
        joined = [f"joined as {' and '.join(roles)}"] if roles else []
        known = filter(None, (device_name(fold, device), *enrolled, *joined))
        return ", ".join(known) or "A device"

    def where(log: str) -> str:
        if not is_center(log):
            return names.get(log, "An incident")
        known = (store.hospitals.known_as(credential.name) for credential in standing)
        keepers = (keeper.name for keeper in known if log in map(hospital_log, keeper.names))
        hospital = next(keepers, "")
        return "EMS agency" if log == AGENCY_LOG else hospital

    found = []
    for (at, device, time_ms), rows in itertools.groupby(
        store.logs.readings(log, limit), lambda row: (row[0], row[1], row[3])
    ):
        fold = log_set.incident(at)
        what = tuple(sorted({_subject(fold, row[2]) for row in rows}))
        who = reader(fold, device)
        found.append(
            Reading(time_ms=time_ms, log=at, where=where(at), device=device, reader=who, what=what)
        )
    return found


def _subject(fold: Fold, detail: str) -> str:
    named = next((event.fact for event in naming_events(fold, detail)), None)
    if named is None:
        return "a detail"
    patient, sort = patient_of(fold, named.record), _SORTS.get(named.sort, named.sort.value)
    return f"{patient.label} {sort}" if patient else sort
