"""Who was given which personal details."""

import itertools
from contextlib import closing

from shared_models.access.standing_logs import AGENCY_LOG, hospital_log, is_center
from shared_models.administration import Reading
from shared_models.details.notes import naming_events
from shared_models.incident.devices import device_name
from shared_models.log.detail import Sort
from shared_models.log.fold import Fold
from shared_models.patients.patient import patient_of
from shared_models.sync.log_set import LogSet
from sync_server.storage.store import DataLocation, Store

EXPORT = "export"
"""Stands as the device for a reading from the command line."""

_SORTS = {Sort.MORGUE: "morgue particulars", Sort.FORM: "a form's personal fields"}


def latest_readings(location: DataLocation, limit: int) -> list[Reading]:
    """On a connection of its own, since it may have to read many old incidents."""
    with closing(location.open(create=False)) as store, store.database.snapshot():
        return readings(store, None, limit)


def readings(store: Store, log: str | None, limit: int = 2**31) -> list[Reading]:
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

    given = [
        (key, [row[2] for row in rows])
        for key, rows in itertools.groupby(
            store.logs.readings(log, limit), lambda row: (row[0], row[1], row[3])
        )
    ]
    found: dict[int, Reading] = {}
    # Log by log, so that only one is in memory at a time.
    by_log = sorted(enumerate(given), key=lambda numbered: numbered[1][0][0])
    for at, of_log in itertools.groupby(by_log, lambda numbered: numbered[1][0][0]):
        fold = LogSet(store.logs.events).incident(at)
        for order, ((_, device, time_ms), details) in of_log:
            what = tuple(sorted({_subject(fold, detail) for detail in details}))
            who = reader(fold, device)
            found[order] = Reading(
                time_ms=time_ms, log=at, where=where(at), device=device, reader=who, what=what
            )
    return [found[order] for order in sorted(found)]


def _subject(fold: Fold, detail: str) -> str:
    named = next((event.fact for event in naming_events(fold, detail)), None)
    if named is None:
        return "a detail"
    patient, sort = patient_of(fold, named.record), _SORTS.get(named.sort, named.sort.value)
    return f"{patient.label} {sort}" if patient else sort
