"""What one record from another device costs each screen, in a large incident and a small one."""

import contextlib
import gc
import itertools
import statistics
import tempfile
import time
from dataclasses import replace
from pathlib import Path
from unittest import mock

from field_app.jobs.transportation.worksheet import WorksheetSheet
from field_app.parts.transport.departure import DepartSheet
from shared_models.access.jobs import INCIDENT_JOBS, Job
from shared_models.transport.crew_steps import check_in_as
from tests.benchmarks.busy_incident import FIELD_SITE, KINDS, BusyIncident
from tests.support.county import County
from tests.support.screen import DESKTOP, PHONE, TABLET

SMALL, LARGE = 200, 6000

_RUNS = 5
_AFTER_S = 1
"""The screen is drawn in this time, and all that listens once a second has its turn."""
_SHEETS = {"depart": (DepartSheet, None), "worksheet": (WorksheetSheet,)}
_SIZES = {
    **dict.fromkeys((Job.TRIAGE, Job.LITTER, Job.CREW), PHONE),
    **dict.fromkeys((Job.COORDINATING, Job.HOSPITAL, Job.WALL), DESKTOP),
}


def redraw():
    # The records that are timed would soon double a small incident, so each job has its own.
    small = {name: cost for job in INCIDENT_JOBS for name, cost in costs(SMALL, [job]).items()}
    large = costs(LARGE, INCIDENT_JOBS)
    figures, ratios = {}, {}
    for name in small:
        for late in (False, True):
            few, many = (statistics.mean(ms[name][late].values()) for ms in (small, large))
            key = f"redraw_{name}{'_late' if late else ''}"
            figures |= {f"{key}_{SMALL}_ms": few, f"{key}_{LARGE}_ms": many}
            ratios[key] = many / few
    worst_kind = max(
        large[name][late][kind] / small[name][late][kind]
        for name, late, kind in itertools.product(small, (False, True), KINDS)
    )
    return {"redraw_ratio": max(ratios.values()), "redraw_worst_kind_ratio": worst_kind} | figures


def costs(patients, jobs):
    """In milliseconds of CPU: by screen, then by whether the record is late, then by its kind."""
    return {name: _costs_on(*shown) for name, *shown in screens(patients, jobs)}


def screens(patients, jobs):
    """Each in turn, with its name and its incident. Jobs with the same rights share a device."""
    with tempfile.TemporaryDirectory() as folder, County(Path(folder)) as county:
        incident = BusyIncident(county, patients)
        by_role = sorted(jobs, key=lambda job: job.role)
        for _, (first, *others) in itertools.groupby(by_role, lambda job: job.role):
            screen = county.open(first)
            while not screen.app.status.is_current:
                county.wait(1)
            for job in (first, *others):
                _settle_in(screen, job)
                yield job.value, screen, incident
                for name, sheet in _SHEETS.items() if job is Job.TRANSPORTATION else ():
                    screen._context.run(screen.app.open, *sheet)
                    county.wait()
                    yield name, screen, incident
                    screen.back()
            screen.close()


def _settle_in(screen, job):
    app = screen.app
    screen.go(app.log, job)
    screen.resize(_SIZES.get(job, TABLET))
    if job is Job.FIELD_SITE:
        screen._run(app.remember(lambda membership: replace(membership, field_site=FIELD_SITE)))
    if job is Job.CREW:
        writer = app.author.writer
        screen._run(app.note(lambda fold: check_in_as(fold, writer, "Staged 0", None, None)))
    screen.county.wait(2)
    assert app.job is job


def _costs_on(screen, incident):
    taken = {late: {kind: [] for kind in KINDS} for late in (False, True)}
    with _without_collections():
        for _, late, kind in itertools.product(range(_RUNS), taken, KINDS):
            with pushed(screen, incident, kind, late) as take:
                before_s = time.process_time()
                take()
                taken[late][kind].append(1000 * (time.process_time() - before_s))
    return {
        late: {kind: statistics.median(runs) for kind, runs in by_kind.items()}
        for late, by_kind in taken.items()
    }


@contextlib.contextmanager
def pushed(screen, incident, kind, late):
    """The server does its part first, and the device hears of it only when this is called."""
    held = {socket: [] for socket in screen._network._sockets}

    async def release():
        for socket, texts in held.items():
            for text in texts:
                socket._hear(text)

    def take():
        screen._run(release())
        screen.county.wait(_AFTER_S)

    count = len(screen.fold.events)
    with contextlib.ExitStack() as stack:
        for socket, texts in held.items():
            stack.enter_context(mock.patch.object(socket, "_hear", texts.append))
        incident.record(kind, late=late)
        screen.county.wait(0.3)
    assert len(screen.fold.events) == count
    drawn = screen.app.screen.count
    yield take
    assert len(screen.fold.events) > count
    assert screen.app.screen.count > drawn


@contextlib.contextmanager
def _without_collections():
    """Here a collection would also walk the server's heap, and every crew's."""
    gc.collect()
    gc.disable()
    try:
        yield
    finally:
        gc.enable()
