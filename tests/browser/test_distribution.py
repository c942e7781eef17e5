"""The tablet, the board and a hospital, each in its own browser."""

from shared_models.incident.activation import Stage, declaration, declare
from tests.support.api import ask, enrolment_link, scene_on
from tests.support.browser import DESKTOP, TABLET
from tests.support.scene import MEMORIAL, SUTTER
from tests.support.servers import Server, eventually, firstwave

COUNT_TONES = """window.tones = 0;
const start = OscillatorNode.prototype.start;
OscillatorNode.prototype.start = function (...when) { window.tones++; start.apply(this, when); };"""


def load_paper_tag(tablet, vehicle, tag):
    tablet.type("Ambulance name", vehicle)
    tablet.tap("Attach", f"Load {vehicle}")
    tablet.type("Tag number", tag)
    tablet.tap("Immediate", "Load this patient")


def test_a_first_wave_and_two_polls(device):
    with Server("demo", "--empty") as server:
        tablet = device(TABLET).open(server.link("Transportation"))
        board = device(DESKTOP).open(server.link("Coordinating facility"))
        hospital = device(TABLET).open(server.link("Hospital"))
        hospital.page.evaluate(f"() => {{ {COUNT_TONES} }}")
        hospital.tap("Open")

        board.tap("Activation", "Activate", "Close")
        hospital.sees("Activated")
        eventually(lambda: hospital.page.evaluate("window.tones"))
        hospital.tap("Acknowledge")
        board.sees("1 of 18 hospitals have acknowledged")
        tablet.tap("Acknowledge")

        # The first wave gives Memorial two Immediates. From the queue, a departure is three taps.
        load_paper_tag(tablet, "Medic 1", "A1")
        tablet.tap("Unload", "A1", "Load Medic 1", f"Send Medic 1 to {MEMORIAL}")
        tablet.sees(f"Medic 1 is en route to {MEMORIAL} with 1 Immediate.")
        hospital.sees("Medic 1, 1 Immediate. Expected")
        load_paper_tag(tablet, "Medic 2", "A2")
        tablet.tap(f"Send Medic 2 to {MEMORIAL}")
        board.sees("Sent 2 Immediate. Remaining 0 Immediate, 3 Delayed")
        load_paper_tag(tablet, "Medic 3", "A3")
        tablet.sees("Send Medic 3 to Queen of the Valley")

        board.tap("Start a poll")
        board.sees("18 of 18 have not answered")
        hospital.sees("You were polled")
        hospital.tap("One more Immediate", "One more Delayed", "One more Minor", "Send answer")
        board.sees("17 of 18 have not answered")
        tablet.tap(f"Send Medic 3 to {MEMORIAL}")
        hospital.sees("Inbound (3)")
        hospital.tap("Medic 1 has arrived")
        board.sees(f"Medic 1 to {MEMORIAL}, 1 Immediate. Arrived")

        board.tap("Start a poll")
        hospital.sees("You were polled")
        hospital.type("Immediate", "0")
        hospital.tap("Send answer")
        board.tap("Who is silent", "Petaluma Valley")
        board.type("Immediate", "4")
        board.tap("Send answer", "Close")
        board.sees("16 of 18 have not answered")

        load_paper_tag(tablet, "Medic 4", "A4")
        board.tap("Assign Medic 4")
        board.tap("Petaluma Valley")
        board.sees("Assigned to Petaluma Valley, not yet acknowledged")
        tablet.tap("Acknowledge")
        board.sees("Assigned to Petaluma Valley, scene acknowledged")
        tablet.tap("Send Medic 4 to Petaluma Valley", "Capacity form")
        tablet.sees("Poll 2")
        board.sees("Petaluma Valley. Available 4 Immediate, 2 Delayed, unknown Minor. Sent 1 Imm")

        hospital.type("Tag", "W1")
        hospital.tap("Arrived, at the door", "Triage as Delayed", "Transfer onward")
        hospital.tap("Sutter Santa Rosa")
        board.sees("to Sutter Santa Rosa, 1 Delayed")


def test_the_wall_shows_overloaded_and_unused_hospitals_together(join, crew):
    wall = join("wall", DESKTOP)
    crew.depart("Medic 1", MEMORIAL, immediate=3)
    crew.sync()
    wall.sees(f"{MEMORIAL}: 1 Immediate over")
    wall.sees("Unused: Sutter Santa Rosa, Kaiser Santa Rosa")
    wall.sees("In transit: 3")


def test_activation_says_who_was_reached_by_a_device_or_a_webhook(device, webhook, tmp_path):
    with Server("serve", "--data", tmp_path, "--plan", "sonoma") as server:
        server.data = tmp_path
        address = ("--url", webhook.url("pager"), "--hospital", SUTTER, "--drills")
        firstwave("notify", "add", "Pager", *address, "--data", tmp_path)
        with scene_on(server) as scene:
            scene.command.do(declare(scene.command.fold, Stage.ALERT))
            scene.command.sync()
            reach = f"/api/v1/logs/{scene.log}/events/{declaration(scene.command.fold).id}/reach"
            desk = device(TABLET)
            hospital = desk.open(enrolment_link(server, "hospital", MEMORIAL).url(server.url))
            hospital.sees("Test crash")
            hospital.sees("Acknowledge")
            eventually(lambda: "devices" in ask(server, reach, scene.command.token).json())
            desk.close()

            tablet = device(TABLET).open(scene.link(server.url, "transportation"))
            tablet.tap("Activation")
            tablet.sees(f"{MEMORIAL}, Its device has it")
            tablet.sees(f"{SUTTER}, A notification was sent")
            tablet.sees("Reached 2 of 18 hospitals")
            webhook.status = 503
            tablet.tap("Activate")
            tablet.sees("The notification has failed for Pager")
            tablet.sees("Reached 0 of 18 hospitals")
            tablet.sees(f"{MEMORIAL}, Not reached. Call")
    assert [post["title"] for post in webhook.posts] == ["DRILL: MCI alert: Test crash"]
