"""The centers' logs after five years: a daily bed poll that all answer, and 330 activations."""

import itertools
from collections import defaultdict
from contextlib import closing

from shared_models.access.standing_logs import AGENCY_LOG, COUNTY_LOG, hospital_log
from shared_models.agency.beds import ANSWERS, free_key, staffed_key
from shared_models.agency.requests import REQUEST
from shared_models.centers.activations import Ended
from shared_models.centers.entries import Filled
from shared_models.centers.state import ACTIVATION, BED_POLLS
from shared_models.clock import HOUR_MS
from shared_models.log.event import Stamp, seal
from shared_models.text import digest, name_key
from sync_server.storage.logs import Delivery
from sync_server.storage.store import open_store
from sync_server.system import new_id, now_ms
from tests.benchmarks.five_years import COUNTY_PLAN, SPAN_MS
from tests.support.scene import MEMORIAL

_DAY_MS = 24 * HOUR_MS
_ENTRIES = 20
"""Of each activation, in the agency's log and in the hospital's."""


def centers_years(folder, days=SPAN_MS // _DAY_MS, activations=330):
    """Add them to a data folder. The last of each was three days ago."""
    numbers, logs = defaultdict(lambda: itertools.count(1)), defaultdict(list)

    def write(log, who, at_ms, said):
        stamp = Stamp(writer=digest(who), position=who, time_ms=at_ms)
        logs[log].append(seal(log, next(numbers[log, who]), stamp, said))
        return logs[log][-1]

    start_ms = now_ms() - (days + 2) * _DAY_MS
    for day in range(days):
        _poll(write, day, start_ms + day * _DAY_MS)
    for number in range(activations):
        at_ms = start_ms + (number + 1) * days * _DAY_MS // activations - _DAY_MS
        _activation(write, AGENCY_LOG, "Agency", at_ms)
        _activation(write, hospital_log(MEMORIAL), MEMORIAL, at_ms)
        asked = {"agency": MEMORIAL, "item": "Cots", "quantity": "2", "stage": "cancelled"}
        write(
            COUNTY_LOG, MEMORIAL, at_ms, Filled(section=REQUEST.key, entry=new_id(), values=asked)
        )
    with closing(open_store(folder)) as store, store.transaction():
        for log, events in logs.items():
            store.logs.add_events(Delivery(log, digest("Agency"), start_ms), events)


def _poll(write, day, at_ms):
    poll, kinds = new_id(), COUNTY_PLAN.bed_types
    values = {"bed_types": "\n".join(kinds), "drill": "", "after_id": str(day)}
    write(COUNTY_LOG, "Agency", at_ms, Filled(section=BED_POLLS, entry=poll, values=values))
    beds = {key(kind): "12" for kind in kinds for key in (staffed_key, free_key)}
    for name in (hospital.name for hospital in COUNTY_PLAN.hospitals):
        entry, values = f"{poll} {name_key(name)}", {"hospital": name, **beds}
        write(COUNTY_LOG, name, at_ms + 60_000, Filled(section=ANSWERS, entry=entry, values=values))


def _activation(write, log, who, at_ms):
    write(log, who, at_ms, Filled(section=ACTIVATION, entry="", values={"name": "Fire"}))
    for _ in range(_ENTRIES):
        entry = Filled(section="activity", entry=new_id(), values={"action": "Rang the county"})
        last = write(log, who, at_ms + 60_000, entry)
    write(log, who, at_ms + HOUR_MS, Ended(seen={last.writer: last.number}, plan=COUNTY_PLAN))
