"""People at the agency and in hospitals' commands, on simulated devices."""

from functools import partial

from paperwork.reports.centers import forms_of
from shared_models.access.roles import CredentialKind
from shared_models.access.standing_logs import COUNTY_LOG
from shared_models.agency.requests import REQUEST, STEPS, requests_of
from shared_models.centers.activations import current, endings
from shared_models.centers.editing import Edit
from shared_models.centers.fields import Clock
from shared_models.centers.forms import Center, Entries
from sync_server.system import local_time, now_ms
from tests.support.scene import PLAN, Responder

LOCAL_TIME = partial(local_time, zone_name=PLAN.time_zone)


class Staff:
    """One device with its own log, the county's and the scene's."""

    def __init__(self, scene, kind, name):
        self.at_scene = scene.enrol(kind, name)
        self.hospital = name if kind == "hospital" else ""
        self.logs = {scene.log: self.at_scene}
        for log in CredentialKind(kind).center_roles(name):
            self.logs[log] = device = Responder(scene.client, name)
            device.token, device.author = self.at_scene.token, self.at_scene.author
            device.scan(log)
        self.county = self.logs[COUNTY_LOG]
        self.own = self.logs[next(iter(CredentialKind(kind).center_roles(name)))]
        self.author = self.at_scene.author
        self.sync()

    def sync(self):
        for log in self.logs.values():
            log.sync()

    @property
    def center(self):
        ended = endings(self.own.fold)
        return Center(
            own=current(self.own.fold),
            county=self.county.fold,
            incidents=(self.at_scene.fold,),
            plan=PLAN,
            clock=Clock(now_ms(), LOCAL_TIME),
            hospital=self.hospital,
            held=self.own.working_copy.details | self.at_scene.working_copy.details,
            device=self.author.writer,
            since_ms=ended[-1].time_ms if ended else 0,
        )

    def part(self, form, at=0):
        return forms_of(self.center)[form].parts(self.center)[at]

    def save(self, edit, **typed):
        """As the editor does: what it opened with, and what was typed over that."""
        center, device = self.center, self.logs[edit.part.log]
        opening = edit.opening(center.clock.at)
        assert typed.keys() <= opening.keys()
        fold = current(device.fold)
        return device.do(edit.save(fold, self.author, opening | typed, center.clock, center.held))

    def enter(self, form, row=None, at=0, **typed):
        """In a new entry, unless `row` names one."""
        part = self.part(form, at)
        row = "" if part.section.is_single else row or self.author.new_id()
        return self.save(Edit(part, row, dict(part.lines()).get(row)), **typed)

    def values(self, form, at=0):
        """Each entry as it reads, without the blanks."""
        part, clock = self.part(form, at), self.center.clock
        return [
            {
                field.key: said
                for field in part.section.fields
                if (said := part.value(*line, field, clock.at))
            }
            for line in part.lines()
        ]

    def request(self, log=COUNTY_LOG, **typed):
        start = {"agency": self.hospital, "stage": "requested", "drill": "yes"}
        return self.save(
            Edit(Entries(REQUEST, log, (), {"": start}), self.author.new_id()), **typed
        )

    @property
    def requests(self):
        return requests_of(self.center)

    def step(self, stage, **typed):
        """On its first request."""
        request = self.requests[0]
        entry, proposed = request.entry, {**request.start_for(stage, "Lee"), "stage": stage.value}
        edit = Edit(Entries(REQUEST, entry.log, [entry]), entry.id, entry, STEPS[stage], proposed)
        return self.save(edit, **typed)
