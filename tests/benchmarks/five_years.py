"""A county's database after five years, made in seconds by repeating one worked incident."""

import re
from contextlib import closing
from dataclasses import dataclass, replace

from shared_models.access.roles import CredentialKind
from shared_models.clock import HOUR_MS
from shared_models.details import slots
from shared_models.incident.activation import Stage, declare
from shared_models.incident.closing import close
from shared_models.plans.plan import Hospital
from shared_models.sync.messages import Listing
from shared_models.text import digest
from sync_server.access.credentials import enrol, issue_code
from sync_server.plans import keep_plan
from sync_server.storage.store import open_store
from sync_server.system import new_id, now_ms
from tests.support.scene import PLAN, Scene

SPAN_MS = 5 * 365 * 24 * HOUR_MS
COUNTY_PLAN = replace(
    PLAN,
    hospitals=(
        *PLAN.hospitals,
        *(Hospital(name=f"Hospital {number}") for number in range(len(PLAN.hospitals), 18)),
    ),
)

_PATIENTS = 30
_ID = re.compile(r"[0-9a-f]{32}")
_TIME = re.compile(r'"time":\d+')


@dataclass(frozen=True)
class Installation:
    logs: list[str]
    """Its incidents, oldest first. The last ended more than a day ago."""
    tokens: dict[tuple[str, str], list[str]]
    """Those of the enrolled devices, by their credential's kind and name."""


def five_years(folder, incidents=1000, devices=2000):
    """Fill a data folder. With no incidents and few devices, it is the county when new."""
    events, details = _worked_incident()
    with closing(open_store(folder)) as store, store.transaction():
        keep_plan(store, COUNTY_PLAN)
        start_ms = now_ms() - SPAN_MS - 24 * HOUR_MS
        logs = [
            _repeat(
                store, events, details, f"Crash {number}", start_ms + number * SPAN_MS // incidents
            )
            for number in range(incidents)
        ]
        return Installation(logs, _enrol(store, devices))


def _enrol(store, count):
    holders = [("operations", "EMS agency"), ("coordinating", "Base hospital")]
    holders += [("hospital", hospital.name) for hospital in COUNTY_PLAN.hospitals]
    holders += [("agency", f"Station {number}") for number in range(20)]
    tokens = {}
    for at, (kind, name) in enumerate(holders):
        code = issue_code(store, CredentialKind(kind), name, hours=1, uses=None)
        tokens[kind, name] = [new_id() for _ in range(at, count, len(holders))]
        for token in tokens[kind, name]:
            enrol(store, digest(token), code)
    return tokens


def _worked_incident():
    with Scene(plan=COUNTY_PLAN) as scene:
        command = scene.command
        command.do(declare(command.fold, Stage.ALERT))
        for number in range(_PATIENTS):
            tag, vehicle = f"T{number}", f"Medic {number}"
            command.triage(tag, "delayed")
            command.move(tag, "delayed")
            command.note(tag, slots.NAME, name=f"Patient {number}")
            command.load(tag, vehicle)
            command.depart(vehicle, PLAN.hospitals[number % len(PLAN.hospitals)].name)
        command.do(declare(command.fold, Stage.TERMINATED))
        command.do(close(command.fold))
        return list(command.fold.events.values()), dict(command.working_copy.details)


def _repeat(store, events, details, name, at_ms):
    """Each id is the hash of its text, so each is replaced wherever a later text names it."""
    ids, rows = {}, {"events": [], "details": []}

    def again(table, record):
        text = _ID.sub(lambda found: ids.get(found[0], found[0]), record.text)
        text = _TIME.sub(f'"time":{at_ms + len(ids) * 1000}', text).replace("Test crash", name)
        # A closing names each stream by the start of its log's id.
        text = text.replace(events[0].id[:8], ids.get(events[0].id, "")[:8])
        ids[record.id] = digest(text)
        row = {"id": ids[record.id], "log": ids[events[0].id], "text": text}
        rows[table].append(row | {"deliverer": events[0].writer, "at_ms": at_ms})

    for event in events:
        if detail := details.get(getattr(event.fact, "detail", None)):
            again("details", detail)
        again("events", event)
    log = ids[events[0].id]
    store.logs.adopt(Listing(id=log, name=name, drill=True, opened_ms=at_ms), events[0].writer)
    for table, made in rows.items():
        store.database.insert_new(table, "id", made)
    return log
