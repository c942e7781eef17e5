"""Retakes the pictures in docs/images. Run it as `python -m tests.pictures`."""

import tempfile
from contextlib import ExitStack, closing
from dataclasses import replace
from pathlib import Path

import pypdfium2
from PIL import Image
from playwright.sync_api import sync_playwright

from shared_models.access.jobs import Job
from shared_models.counting.search import expect, mark_searched
from shared_models.details import slots
from shared_models.incident.activation import Stage, declare, levels
from shared_models.incident.devices import name_device
from shared_models.incident.location import Position, locate_scene
from shared_models.morgue.commands import receive
from shared_models.orders.given import OrderKind, give_order
from shared_models.organisation.positions import assign
from shared_models.overview.report_forms import METHANE
from shared_models.overview.reports import send_report
from shared_models.transport.listings import VehicleKind
from shared_models.transport.requests import request_vehicles
from shared_models.transport.staging import attach
from shared_models.treatment.dispatch import mark_ready
from shared_models.treatment.tourniquets import Limb, set_tourniquet
from sync_server.storage.store import open_store
from sync_server.system import now_ms
from tests.support.api import enrolment_link, scene_on
from tests.support.browser import DESKTOP, PHONE, TABLET, Browser, Tab
from tests.support.camera import Camera, printed_tags
from tests.support.drill import Drill
from tests.support.scene import MEMORIAL, SUTTER, Responder, Scene
from tests.support.servers import ROOT, Server, firstwave

IMAGES = ROOT / "docs/images"
GAP = 20


def save(name, *pictures):
    height = min(picture.height for picture in pictures)
    fitted = [
        picture.resize((picture.width * height // picture.height, height)) for picture in pictures
    ]
    strip = Image.new("RGB", (sum(image.width + GAP for image in fitted) - GAP, height), "white")
    left = 0
    for image in fitted:
        strip.paste(image, (left, 0))
        left += image.width + GAP
    strip.quantize(128, Image.Quantize.FASTOCTREE).save(IMAGES / f"{name}.png", optimize=True)


def after(tab, *taps):
    tab.tap(*taps)
    tab.page.mouse.move(0, 0)
    tab.page.wait_for_timeout(900)
    return tab.picture()


def stage(scene):
    """A scene some twenty minutes old."""
    crew = scene.join("Triage")

    def minutes_ago(minutes):
        crew.record = lambda action, _: Responder.record(crew, action, now_ms() - minutes * 60_000)

    minutes_ago(22)
    crew.do(name_device(crew.fold, crew.author.writer, "Engine 7"))
    crew.count("Sector 1", immediate=4, delayed=6, minor=9, deceased=1)
    crew.count("Bus", immediate=2, delayed=4, minor=11, deceased=2)
    crew.do(locate_scene(crew.fold, Position(38.41, -122.71)))
    crew.do(declare(crew.fold, Stage.ACTIVATED, levels(crew.fold)[0].name))
    crew.do(expect(crew.fold, 42) + mark_searched(crew.fold, "Bus", done=True))
    crew.do(assign(crew.fold, "Triage Unit Leader", "Engine 7"))
    categories = ["immediate"] * 4 + ["delayed"] * 6 + ["minor"] * 3 + ["deceased"] * 3
    for number, category in enumerate(categories, 101):
        minutes_ago(20 - number % 9)
        crew.triage(f"A{number}", category, "Bus" if number % 2 else "Sector 1")
        minutes_ago(9)
        if number < 113:
            crew.move(f"A{number}", category)
        if number < 110:
            crew.about(f"A{number}", lambda patient: mark_ready(patient, ready=True))
    crew.about(
        "A108", lambda patient: set_tourniquet(patient, Limb.LEFT_LEG, now_ms() - 18 * 60_000)
    )
    crew.note("A101", slots.NAME, name="José Núñez", source="patient")
    crew.about("A114", receive)
    crew.note("A114", slots.PARTICULARS, location="Seat 14", effects="Watch, keys")
    for number in range(1, 6):
        crew.do(attach(crew.fold, f"Medic {number}", VehicleKind.ALS))
    for minutes, vehicle, hospital, tags in (
        (7, "Medic 1", MEMORIAL, ["A101"]),
        (4, "Medic 2", SUTTER, ["A105", "A106"]),
    ):
        minutes_ago(minutes)
        for tag in tags:
            crew.load(tag, vehicle)
        crew.depart(vehicle, hospital)
    crew.load("A102", "Medic 3")
    crew.do(request_vehicles(crew.fold, VehicleKind.ALS, 4))
    crew.do(send_report(crew.fold, METHANE, {"type": "A bus on its side"}))
    crew.sync()


def phones(tab, go, camera, tag):
    go("triage", PHONE)
    ready = after(tab, "Minor", "Minor")
    camera.show(tag[1])
    tab.tap("Scan")
    tab.sees(f"Saved: {tag[0]}")
    scanned, asked = after(tab), after(tab, "Guided", "Cannot walk")
    save("triage", ready, scanned, asked, after(tab, "Up to 30", "Pulse", "Follows"))
    tab.tap("Record", "Stop scanning", "Find a patient")
    tab.type("Any part", "10")
    save("patient", after(tab), after(tab, "A108"), after(tab, "History"))

    go("treatment", PHONE)
    area, worse = after(tab, "Delayed area"), after(tab, "A109", "Re-triage as Immediate")
    save("treatment", area, worse, after(tab, "Undo", "Close", "Select many", "All", "Move or"))

    go("morgue", PHONE)
    lists, location = after(tab), after(tab, "Receive A115")
    save("morgue", lists, location, after(tab, "Close", "A114"))
    return scanned


def units_and_orders(tab, go, scene):
    staging, litter = go("staging", PHONE), go("litter", PHONE)
    go("crew", PHONE)
    tab.type("Call sign", "Medic 6")
    save("units", staging, after(tab, "Check in"), litter)

    chief = scene.join("Battalion 3")
    chief.do(name_device(chief.fold, chief.author.writer, "Battalion 3"))
    chief.do(give_order(chief.fold, OrderKind.WITHDRAW, "Gas leak. Go to the north gate."))
    chief.sync()
    tab.button("Acknowledge").wait_for()
    alarm, roll_call = after(tab), after(tab, "Acknowledge", "I am out", "Roll call")
    save("orders", alarm, roll_call, after(tab, "Close$", "Menu", "Send a report"))


def centers(playwright, folder, server):
    def enrolled(kind, name, job=None):
        link = replace(enrolment_link(server, kind, name), job=job)
        browser = stack.enter_context(closing(Browser(playwright, folder / kind, (1280, 720))))
        return browser.open(link.url(server.url))

    with ExitStack() as stack:
        agency = enrolled("operations", "Duty officer", Job.AGENCY)
        agency.tap("Confirm", "Activate", "Partial", "Level II,", "Save", "Start a drill poll")
        hospital = enrolled("hospital", MEMORIAL, Job.HOSPITAL_COMMAND)
        hospital.tap("Answer$")
        hospital.type("Adult ICU: free", "3")
        hospital.tap("Save", "Night-shift start")
        hospital.type("Emergency Incident Commander", "Night supervisor")
        hospital.type("Labor Pool", "Night supervisor")
        hospital.tap("Save", "New request")
        hospital.type("Item", "Ventilators")
        hospital.type("Quantity", "4")
        hospital.tap("Send the request", "New message", "Labor Pool Unit Leader$")
        hospital.type("Message", "Call in two more nurses")
        save("hospital-command", after(hospital, "Send, now"))
        agency.sees("To approve")
        save("agency", after(agency))
        admin = enrolled("administrator", "Administrator")
        admin.resize((420, 860))
        admin.sees("Setting up")
        steps, listed = after(admin), after(admin, "3. Hospitals")
        save("setting-up", steps, listed, after(admin, "Enrol a device", SUTTER))


def maps(playwright, folder):
    with Server("demo") as demo, closing(Browser(playwright, folder / "map", TABLET)) as browser:
        tab = browser.open(demo.link(Job.SUPERVISOR.label))
        after(tab, "Acknowledge", "Acknowledge", "Menu")
        scene = after(tab, "Map of the scene")
        save("map", scene, after(tab, "Close", "Map of the region"))


def papers(folder):
    def first_page(name, scale=1):
        with pypdfium2.PdfDocument(folder / f"{name}.pdf") as document:
            return document[0].render(scale=scale).to_pil().convert("RGB")

    with Scene(open_store(folder / "drill"), name="Exercise 7") as scene:
        Drill(scene, 200).play()
    firstwave("export", "--data", folder / "drill", "--out", folder)
    firstwave("drill", "--size", 6, "--out", folder / "cards.pdf")
    save("records", *map(first_page, ("worksheet", "after-action-report", "cards")))
    save("tags", first_page("tags", 1.25))


def main(folder):
    firstwave("tags", "--count", 3, "--out", folder / "tags.pdf")
    camera = Camera(folder / "camera.y4m")
    with (
        Server("serve", "--data", folder, "--name", "County EMS") as server,
        scene_on(server, "Highway 101 bus crash") as scene,
        sync_playwright() as playwright,
        closing(Browser(playwright, folder / "profile", PHONE, flags=camera.flags)) as browser,
    ):
        server.data = folder
        stage(scene)
        tab = Tab(browser.context.new_page(), browser.faults)
        tab.page.goto(scene.link(server.url, "triage"))
        tab.tap("Minor")
        tab.page.fill("#pad-tag", "A117")
        joining = after(tab)
        tab.page.fill("#pad-tag", "")
        giving = after(tab.started(), "Menu", "Sync with no signal")
        save("no-network", joining, giving, after(tab, "Also all", "Show as codes"))

        def go(job, size):
            tab.resize(size)
            tab.page.goto(scene.link(server.url, job))
            return after(tab)

        scanned = phones(tab, go, camera, next(iter(printed_tags(folder / "tags.pdf").items())))
        save("triage-unit-leader", go("triage_leader", TABLET))
        save("treatment-dispatch", go("dispatch", TABLET))
        go("transportation", TABLET)
        save("transportation", after(tab, "Acknowledge"))
        board = go("coordinating", DESKTOP)
        save("coordinating-facility", board.resize((1280, 720)))
        save("wall", go("wall", DESKTOP).resize((1280, 720)))
        go("transportation", TABLET)
        save("hospital", after(tab, "Menu", "Hospital$", MEMORIAL))
        save("overview", scanned, board)
        save("supervisor", go("supervisor", TABLET))
        go("reunification", PHONE)
        tab.tap("New inquiry")
        tab.type("Name of", "Jose Nunes")
        asked = after(tab, "Save")
        tab.tap("Close", "Menu", "Medical supply", "Receive", "Litters")
        tab.type("How many", "12")
        stock = after(tab, "Save")
        seat = after(tab, "Menu", "Positions", "Medical Supply Co", "Take this", "Got it", "Get a")
        save("reunification", asked, stock, seat)
        units_and_orders(tab, go, scene)
        tab.page.close()
        centers(playwright, folder, server)
        maps(playwright, folder)
    papers(folder)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
