import pytest
from PIL import ImageChops, ImageStat

from shared_models.access.jobs import INCIDENT_JOBS, Job
from shared_models.details import slots
from tests.support.browser import PHONE
from tests.support.scene import MEMORIAL
from tests.support.servers import eventually

# Each pair differs only in letters that a font might lack. Two boxes would look alike.
PAIRS = {
    "Spanish": ("Muñoz", "Muíoz"),
    "Vietnamese": ("Nguyễn", "Nguyện"),
    "Russian": ("Пётр", "Иван"),
    "Arabic": ("محمد", "سلمى"),
    "Chinese": ("张伟", "刘华"),
    "Traditional Chinese": ("陳偉", "劉華"),
    "no font": ("\U00013000", "\U00013001"),
}
OUT_OF_BOUNDS = """() => [...document.querySelectorAll("flt-semantics")]
  .filter((node) => !node.querySelector("flt-semantics") && node.textContent)
  .filter((node) => {
    const box = node.getBoundingClientRect();
    return box.left < -1 || box.right > innerWidth + 1;
  })
  .map((node) => node.textContent)"""


@pytest.mark.pixels
def test_names_are_drawn_in_each_script_with_no_signal(offline, crew):
    crew.triage("A1", "minor")
    crew.sync()
    phone = offline("triage")
    phone.page.reload()
    phone.started().tap("Find a patient", "A1")

    def drawn(name):
        phone.tap("Name")
        phone.type("Name", name)
        phone.tap("A document", "Save")
        shown = phone.page.get_by_text(f"{name} (a document")
        box = shown.bounding_box()
        return phone.picture().crop((0, box["y"], PHONE[0], box["y"] + 22))

    differ = {
        script: bool(ImageChops.difference(*map(drawn, pair)).getbbox())
        for script, pair in PAIRS.items()
    }
    assert differ == dict.fromkeys(PAIRS, True) | {"no font": False}


@pytest.mark.pixels
def test_every_screen_holds_at_twice_the_text_size_in_dark_and_light(device, server, scene, crew):
    for tag, category in (("A1", "immediate"), ("A2", "delayed"), ("X1", "deceased")):
        crew.triage(tag, category)
    crew.move("A1", "immediate")
    crew.note("A1", slots.NOTE, note="Open fracture of the left femur")
    crew.depart("Sonoma Life Support 112", MEMORIAL, minor=2)
    crew.sync()
    browser = device(PHONE, dark=True, flags=("--blink-settings=defaultFontSize=32",))
    phone = browser.open(scene.link(server.url, "transportation"))
    phone.sees("All sent")
    assert phone.page.get_by_role("heading", name="Waiting").bounding_box()["height"] > 36

    def holds():
        picture = phone.picture().convert("L")
        assert phone.page.evaluate(OUT_OF_BOUNDS) == []
        assert "cannot be shown" not in phone.words()
        return ImageStat.Stat(picture).median[0]

    for job in INCIDENT_JOBS:
        phone.tap("Menu", f"{job.label}$" if job is not Job.TRANSPORTATION else job.label)
        if job is Job.HOSPITAL:
            phone.tap(MEMORIAL)
        phone.sees(f"Test crash. {job.label}")
        holds()
    phone.tap("Menu", "Triage$")
    for key in ("Immediate,", "Delayed,", "Minor,", "Deceased,"):
        box = phone.button(key).bounding_box()
        assert box["height"] >= 56
        assert box["y"] + box["height"] <= PHONE[1]
    for name in ("Guided", "Cannot walk", "Over 30", "Record Immediate", "Head count", "Close"):
        phone.tap(name)
        holds()
    phone.tap("Find a patient", "A1")
    phone.sees("Open fracture")
    assert holds() < 128
    phone.page.emulate_media(color_scheme="light")
    eventually(lambda: holds() >= 128)
    eventually(lambda: scene.sheet["sectors"]["Sector 1"]["tallies"]["immediate"] == 1)
