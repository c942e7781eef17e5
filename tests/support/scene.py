"""A scene worked by simulated devices, through the real server core and real SQLite.

Nothing moves between devices until a test calls `sync`, so whatever two devices do before then
is concurrent.
"""

from shared_models.access.jobs import Job
from shared_models.access.links import Link
from shared_models.access.roles import CredentialKind, Role
from shared_models.corrections.undo import recorded_earlier, take_back
from shared_models.counting.commands import tally, triage
from shared_models.counting.head_counts import Scope, count_heads
from shared_models.details.notes import note, readable_values
from shared_models.hospitals.answers import Offer, answer
from shared_models.overview.conflicts import questions
from shared_models.overview.worksheet import worksheet_of
from shared_models.patients.commands import for_tag, move
from shared_models.patients.facts import Area
from shared_models.patients.patient import patient_tagged
from shared_models.transport import commands as transport
from shared_models.triage.categories import Category, Counts
from sync_server.access.credentials import issue_code
from sync_server.drills.device import HeadlessDevice
from sync_server.drills.player import local_client
from sync_server.plans import load_plan
from sync_server.storage.store import Store
from sync_server.system import now_ms

PLAN = load_plan("sonoma")
MEMORIAL, SUTTER = "SR Memorial", "Sutter Santa Rosa"


class Responder(HeadlessDevice):
    """Each method records one thing, and returns what it recorded so that it can be undone."""

    _last_ms = 0

    def do(self, action):
        # No two taps share a millisecond, as in the app.
        Responder._last_ms = max(Responder._last_ms + 1, now_ms())
        return self.record(action, Responder._last_ms)

    def undo(self, recorded):
        return self.do(take_back(self.fold, recorded))

    def take_back(self, *events):
        """As from a list or a history."""
        return self.undo(recorded_earlier(self.fold, events))

    def detail_of(self, recorded):
        (named,) = {event.fact.detail for event in recorded.events if hasattr(event.fact, "detail")}
        return self.working_copy.details[named]

    def tally(self, category, times=1, sector="Sector 1"):
        for _ in range(times):
            self.do(tally(self.fold, sector, Category(category)))

    def triage(self, tag, category, sector="Sector 1"):
        return self.do(triage(self.fold, self.author, tag, Category(category), sector))

    def count(self, sector=None, **counts):
        scope = Scope.SECTOR if sector else Scope.SCENE
        return self.do(count_heads(self.fold, scope, sector or "", Counts(**counts)))

    def about(self, tag, command):
        return self.do(for_tag(self.fold, self.author, tag, command))

    def move(self, tag, area):
        return self.about(tag, lambda patient: move(patient, Area(area)))

    def load(self, tag, vehicle):
        return self.about(tag, lambda patient: transport.load(self.fold, patient, vehicle))

    def depart(self, vehicle, hospital, **counts):
        counted = Counts(**counts)
        return self.do(transport.depart(self.fold, self.author, vehicle, hospital, counted))

    def vehicle_arrives(self, vehicle, hospital):
        trip = transport.arriving_trip(self.fold, vehicle)
        return self.do(transport.trip_arrives(self.fold, trip, vehicle, hospital))

    def arrive(self, tag, hospital):
        return self.about(tag, lambda patient: transport.patient_arrives(patient, hospital))

    def answer(self, hospital, **already_and_more):
        offers = {
            Category(category): Offer(already=already, more=more)
            for category, (already, more) in already_and_more.items()
        }
        return self.do(answer(self.fold, hospital, offers))

    def note(self, tag, slot, **values):
        held = self.working_copy.details
        return self.about(
            tag, lambda patient: note(self.fold, self.author, patient, slot, values, held)
        )

    def settle(self, label):
        (choice,) = (
            c for question in questions(self.fold) for c in question.choices if c.label == label
        )
        return self.do(choice.settle(self.author))

    def reads(self, tag, slot):
        return readable_values(self.patient(tag), slot, self.working_copy.details)

    def patient(self, tag):
        return patient_tagged(self.fold, tag)

    @property
    def sheet(self):
        return worksheet_of(self.fold)


class Scene:
    def __init__(self, store=None, *, client=None, code=None, name="Test crash", plan=PLAN):
        """In memory, unless it is given a store, or a client of a server and an enrolment code."""
        self.store = None if client else store or Store()
        if client is None:
            client, code = local_client(self.store, PLAN, "County")
        self.client = client
        self.command = Responder(client, "Command")
        client.enrol(self.command.token, code)
        self.invitations = self.command.open(name, plan)
        self.log = self.command.working_copy.log
        self.command.sync()

    def __enter__(self):
        return self

    def __exit__(self, *error):
        (self.store or self.client).close()

    def join(self, position, role=Role.FIELD):
        device = Responder(self.client, position)
        device.scan(self.log, self.invitations[role])
        device.sync()
        return device

    def enrol(self, kind, name):
        device = Responder(self.client, name)
        code = self.client.ask(
            lambda hub: issue_code(self.store, CredentialKind(kind), name, hours=1, uses=1)
        )
        self.client.enrol(device.token, code)
        device.scan(self.log)
        device.sync()
        return device

    def link(self, base, job):
        job = Job(job)
        secret = self.invitations[job.role]
        return Link(incident=self.log, role=job.role, invitation=secret, job=job).url(base)

    @property
    def sheet(self):
        """The server's worksheet."""
        return self.client.worksheet(self.command.token, self.log)


def in_step(*devices):
    for device in (*devices, *devices):
        device.sync()


def some(figures):
    """Figures by category, without the zeros."""
    return {key: number for key, number in figures.items() if number}
