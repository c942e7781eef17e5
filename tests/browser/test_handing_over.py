import pytest
from PIL import Image

from shared_models.incident.devices import device_label
from tests.support.browser import TABLET
from tests.support.servers import eventually


@pytest.mark.pixels
def test_records_cross_by_camera_and_by_file_and_command_then_removes_the_phone(
    device, server, scene, offline, camera
):
    phone = offline("triage")
    for tag in ("A1", "A2", "A3"):
        phone.type("Tag number", tag)
        phone.tap("Immediate")
    phone.tap("Menu", "Sync with no signal")
    file = phone.download("Save as a file")
    phone.tap("Show as codes")

    tablet = device(TABLET, flags=camera.flags).open(scene.link(server.url, "transportation"))
    tablet.tap("Menu", "Sync with no signal", "Scan their codes")

    def has_read_all():
        view = Image.new("L", (1280, 720), 90)
        view.paste(
            phone.picture().convert("L").resize((540, 1110)).crop((0, 330, 540, 1050)), (370, 0)
        )
        camera.show(view)
        return "Saved: 3 new entries" in tablet.words()

    eventually(has_read_all, 90)
    eventually(lambda: scene.sheet["total"] == 3)
    tablet.tap("Done", "Menu", "Sync with no signal")
    tablet.choose_file("Open their file", file)
    tablet.sees("Saved already")
    phone.tap("Close", "Close", "Close")
    phone.send()
    assert scene.sheet["total"] == 3

    scene.command.sync()
    name = device_label(scene.command.fold, scene.command.patient("A1").triages[0].writer)
    tablet.tap("Close", "Devices", f"Remove {name}")
    tablet.sees(f"{name} is removed")
    phone.sees("A supervisor has removed this device")
