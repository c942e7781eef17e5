from shared_models.counting.commands import triage
from shared_models.details import slots
from shared_models.triage.categories import Category
from sync_server.system import now_ms
from tests.support.browser import TABLET
from tests.support.camera import label
from tests.support.scene import MEMORIAL, some
from tests.support.servers import eventually


def test_an_area_from_receiving_to_release(offline, scene, crew, camera, tags):
    (ours, view), long_ago_ms = tags[0], now_ms() - 40 * 60_000
    crew.record(triage(crew.fold, crew.author, ours, Category.MINOR, "Bus"), long_ago_ms)
    for tag in ("M2", "M3", "GONE"):
        crew.triage(tag, "minor")
    crew.load("GONE", "Medic 1")
    crew.depart("Medic 1", MEMORIAL)
    crew.sync()
    phone = offline("treatment", flags=camera.flags)
    phone.tap("Minor area")
    eventually(lambda: '"area":"minor"' in phone.stored())
    phone.page.reload()
    phone.started().tap("Scan")
    camera.show(view)
    phone.sees(f"Saved: {ours} is in the Minor area")
    phone.sees("Re-check due, 1")
    camera.show(label("GONE", "Code128"))
    phone.sees("On Medic 1 to SR Memorial")
    phone.tap("Close", "Stop scanning", ours, "Vital signs")
    phone.type("Pulse", "132")
    phone.tap(
        "Save", "Treatment$", "Chest seal", "Tourniquet", "Right arm", "Re-triage as Immediate"
    )
    phone.tap("Move to the Immediate area", "Close", "Immediate area")
    phone.sees(" min, Tourniquet, right arm")
    phone.sees("No re-check is due")

    phone.tap(
        "Minor area", "Select many", "All: Still to be brought", "Move or mark 2", "Minor area"
    )
    phone.sees("Minor area, 2 here")
    phone.tap("M2", "Refused care", "Close", "Head count")
    phone.type("Minor", "5")
    phone.tap("Save head count")
    phone.sees("Minor area, 5 here")
    phone.send()
    scene.command.sync()
    assert some(scene.sheet["places"]) == {"on_scene": 2, "in_transit": 1, "released": 1}
    assert scene.command.reads(ours, slots.VITALS) == [{"pulse": "132"}]
    assert scene.command.reads(ours, slots.TREATMENT) == [{"given": "Chest seal"}]


def test_the_dispatch_managers_order_is_the_tablets(offline, join, scene, crew):
    for tag, category in (
        ("D1", "delayed"),
        ("D2", "delayed"),
        ("I1", "immediate"),
        ("I2", "immediate"),
    ):
        crew.triage(tag, category)
    crew.sync()
    phone = offline("dispatch")
    phone.tap("Ready D1", "Ready D2")
    phone.page.keyboard.type("I1\n")
    phone.sees("Ready, in order (3)")
    phone.tap("Next D2")
    phone.send()

    tablet = join("transportation", TABLET)
    tablet.sees("1 Immediate not yet ready")
    tops = {tag: tablet.button(f"{tag},").bounding_box()["y"] for tag in ("D1", "D2", "I1", "I2")}
    assert sorted(tops, key=tops.get) == ["D2", "I1", "D1", "I2"]
