"""An exercise worked from alert to close, on one clock, with known mistakes in it."""

from shared_models.details import slots
from shared_models.exercises.cards import deal
from shared_models.exercises.scoring import set_exercise
from shared_models.history.activity import add_note
from shared_models.hospitals.answers import open_poll
from shared_models.hospitals.field_sites import FieldSite, set_field_site
from shared_models.hospitals.status import FieldSiteKind
from shared_models.incident.activation import Stage, declare
from shared_models.incident.closing import close
from shared_models.incident.devices import name_device
from shared_models.incident.opening import opening
from shared_models.litters.commands import deliver, go_for
from shared_models.morgue.commands import receive, remove
from shared_models.morgue.custody import body_of
from shared_models.orders.answers import report_out
from shared_models.orders.given import OrderKind, give_all_clear, give_order
from shared_models.orders.owed import withdrawals
from shared_models.organisation.chart import checklist_of, seat_named
from shared_models.organisation.checklist import tick
from shared_models.organisation.places import PlaceKind
from shared_models.organisation.positions import assign
from shared_models.organisation.site import add_place, place
from shared_models.overview.report_forms import METHANE
from shared_models.overview.reports import send_report
from shared_models.overview.roll_call import answer_by_radio, latest_records, roll_call
from shared_models.reunification.inquiries import confirm, inquire
from shared_models.transport.commands import depart
from shared_models.transport.listings import VehicleKind
from shared_models.transport.requests import request_vehicles
from shared_models.transport.staging import attach, call_up
from shared_models.transport.vehicles import vehicle_named
from shared_models.treatment.care import record_vitals
from shared_models.treatment.supplies import Movement, log_supply
from shared_models.treatment.tourniquets import Limb, set_tourniquet
from shared_models.triage.categories import Category
from tests.support.scene import MEMORIAL, PLAN, SUTTER, Responder, in_step

SEED = 7
NAMES = (
    "Zenobia Quarrington",
    "Nguyễn Thị Hương",
    "Дмитрий Шостак",
    "王秀英",
    "محمد عبد الله",
    '=HYPERLINK("http://x.test")',
    "Wolfeschlegelsteinhausenbergerdorffwelchevoralternwarengewissenhaft Hubert",
)
SEATS = {Category.IMMEDIATE: 1, Category.DELAYED: 2, Category.MINOR: 6}


class Drill:
    """Each tenth Delayed is over-triaged. Each tenth Immediate is under-triaged, then put right."""

    def __init__(self, scene, size):
        self.scene, self.cards = scene, deal(SEED, size, PLAN)
        self.start_ms = self.now_ms = opening(scene.command.fold).time_ms
        self.chief = self._on_the_clock(scene.command, "Group Supervisor", "Battalion 3")
        self.crews = [self._joined("Triage", f"Engine {number}") for number in (1, 2)]
        self.medic = self._joined("Treatment", "Медик 李")
        self.tablet = self._joined("Transportation", "Medic 9", "command")
        self.morgue = self._joined("Morgue", "Deputy", "morgue")
        self.desk = self._joined("Reunification", "Red tent", "reunification")
        self.devices = (self.chief, *self.crews, self.medic, self.tablet, self.morgue, self.desk)
        self.over, self.under = (self.of(category)[9::10] for category in ("delayed", "immediate"))

    def of(self, category):
        return [card for card in self.cards if card.category == category]

    def at(self, minute):
        in_step(*self.devices)
        self.now_ms = self.start_ms + minute * 60_000

    def play(self):
        for stage in (
            self.organise,
            self.triage,
            self.treat,
            self.withdraw,
            self.transport,
            self.finish,
        ):
            stage()
        return self

    def organise(self):
        chief = self.chief
        chief.do(set_exercise(chief.fold, SEED, self.cards) + declare(chief.fold, Stage.ALERT))
        chief.do(declare(chief.fold, Stage.ACTIVATED, "MCI"))
        for key, holder, device in (
            ("Medical Group / Branch", "Battalion 3", chief),
            ("Patient Transportation", "Medic 9", self.tablet),
            ("Treatment Unit Leader", "Медик 李", self.medic),
        ):
            chief.do(assign(chief.fold, key, holder, device.author.writer))
        for item in list(
            checklist_of(chief.fold, seat_named(chief.fold, "Medical Group / Branch"))
        )[:4]:
            chief.do(tick(chief.fold, item))
        chief.do(place(chief.fold, "helispot", "Ball field, north of the school"))
        chief.do(
            add_place(chief.fold, PlaceKind.TREATMENT_SITE, "Platform", "By the ticket office")
        )
        hall = FieldSite(
            name="Church hall",
            kind=FieldSiteKind.SHELTER,
            room={Category.MINOR: 40},
            where="Elm Street",
        )
        chief.do(set_field_site(chief.fold, hall, is_new=True))
        for movement, count in zip(Movement, (40, 25, 18), strict=True):
            chief.do(log_supply("@Tourniquets", movement, count, "Mr Thistlewood"))

    def triage(self):
        self.at(2)
        wrong = {card.tag: "immediate" for card in self.over} | {
            card.tag: "delayed" for card in self.under
        }
        for at, card in enumerate(self.cards):
            self.crews[at % 2].triage(card.tag, wrong.get(card.tag, card.category), f"Car {at % 2}")
            self.now_ms += 1_200_000 // len(self.cards)

    def treat(self):
        self.at(25)
        medic, living = self.medic, [card for card in self.cards if card.category in SEATS]
        for card in self.under:
            medic.triage(card.tag, "immediate", None)
        key, writer = medic.patient(living[-1].tag).id, medic.author.writer
        medic.do(go_for(medic.fold, writer, key))
        medic.do(deliver(medic.fold, writer, key, "Platform"))
        for card in living[:-1]:
            medic.move(card.tag, medic.patient(card.tag).category)
        for card, name in zip(living, NAMES, strict=False):
            medic.note(card.tag, slots.NAME, name=name, source="patient")
        first = living[0].tag
        medic.note(first, slots.NOTE, note=f"Asks for her son. Wallet says {NAMES[0]}")
        medic.about(
            first,
            lambda patient: record_vitals(medic.fold, medic.author, patient, {"pulse": "118"}),
        )
        medic.about(first, lambda patient: set_tourniquet(patient, Limb.LEFT_LEG, self.now_ms))
        self.chief.do(
            add_note(
                self.chief.fold,
                self.chief.author,
                "Medical Group / Branch",
                "Mrs QUARRINGTON's son is at the gate",
            )
        )
        for card in self.of("deceased"):
            self.morgue.about(card.tag, receive)
        self.morgue.note(self.of("deceased")[0].tag, slots.NAME, name="Ambrose Thistlewood")
        asked = {"name": "Zenobia Quarington", "asked_by": "Her son"}
        self.desk.do(inquire(self.desk.fold, self.desk.author, "1" * 32, asked))
        self.desk.do(confirm(self.desk.fold, "1" * 32, medic.patient(first).id))

    def withdraw(self):
        self.at(27)
        chief = self.chief
        chief.do(send_report(chief.fold, METHANE, {"type": "Bus on its side"}))
        chief.do(give_order(chief.fold, OrderKind.WITHDRAW, "Fuel leak. Go to the school"))
        self.at(28)
        (order,) = withdrawals(chief.fold)
        for device in (*self.crews, self.medic, self.tablet):
            device.do(report_out(device.fold, device.author.writer, order))
        self.at(29)
        (silent,) = roll_call(chief.fold, order, latest_records(chief.fold)).unreached
        chief.do(answer_by_radio(order, silent))
        chief.do(give_all_clear(chief.fold, order))

    def transport(self):
        self.at(30)
        tablet, runs = self.tablet, 0
        tablet.do(open_poll(tablet.fold))
        tablet.do(request_vehicles(tablet.fold, VehicleKind.ALS, 3, self.now_ms + 600_000))
        tablet.answer(MEMORIAL, immediate=(0, 12), delayed=(0, 10))
        tablet.answer(SUTTER, immediate=(0, 4), minor=(0, 30))
        for category, seats in SEATS.items():
            tags = [
                card.tag for card in self.cards if tablet.patient(card.tag).category is category
            ]
            for start in range(0, len(tags), seats):
                vehicle, hospital = f"Medic {runs % 12}", PLAN.hospitals[runs % 9].name
                tablet.do(attach(tablet.fold, vehicle, VehicleKind.ALS))
                tablet.do(
                    call_up(tablet.fold, vehicle_named(tablet.fold, vehicle), "Loading area 1")
                )
                for tag in tags[start : start + seats]:
                    tablet.load(tag, vehicle)
                tablet.do(depart(tablet.fold, tablet.author, vehicle, hospital, advised=MEMORIAL))
                self.last_left_ms = self.now_ms
                if category is Category.IMMEDIATE:
                    self.last_immediate_ms = self.now_ms
                self.now_ms += 6_000_000 // len(self.cards)
                tablet.vehicle_arrives(vehicle, hospital)
                runs += 1

    def finish(self):
        self.at(100)
        morgue = self.morgue
        for card in self.of("deceased")[1:]:
            body = body_of(morgue.fold, morgue.patient(card.tag))
            morgue.do(remove(morgue.fold, morgue.author, body, {"coroner": "Deputy 4"}))
        self.at(110)
        self.medic.do(
            add_note(
                self.medic.fold,
                self.medic.author,
                "Treatment Unit Leader",
                "Two litters are missing",
            )
        )
        self.chief.do(close(self.chief.fold))
        self.at(111)

    def _joined(self, position, name, role="field"):
        return self._on_the_clock(self.scene.join(position, role), position, name)

    def _on_the_clock(self, device, position, name):
        def record(action, _=None):
            self.now_ms += 1
            Responder.record(device, action, self.now_ms)

        device.position, device.record = position, record
        device.do(name_device(device.fold, device.author.writer, name))
        return device
