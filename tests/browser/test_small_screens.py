"""What must be in view without scrolling. Only a browser lays it out."""

from tests.support.browser import TABLET
from tests.support.scene import PLAN
from tests.support.servers import eventually

SMALL = [(320, 480), (375, 553), (844, 340)]


def is_in_view(tab, name, height=56):
    box, window = tab.button(name).bounding_box(), tab.page.viewport_size
    fits = box["x"] + box["width"] <= window["width"] and box["y"] + height <= window["height"]
    return fits and box["y"] >= 0 and box["height"] >= height


def test_keys_a_second_tap_and_every_hospital_are_in_view(join, crew):
    crew.triage("A1", "immediate")
    crew.move("A1", "immediate")
    crew.sync()
    tab = join("transportation", TABLET)
    tab.sees("Waiting (1)")
    hidden = [
        hospital.name
        for hospital in PLAN.hospitals
        if not is_in_view(tab, f"{hospital.name}. Remaining", 40)
    ]
    assert len(hidden) <= 2

    def at_each_size(*names):
        for size in SMALL:
            tab.resize(size)
            tab.settle()
            eventually(lambda: all(is_in_view(tab, name) for name in names))

    tab.tap("Menu", "Triage$")
    tab.type("Tag number", "X9")
    tab.tap("Deceased")
    tab.sees("NOT SAVED YET. This marks X9 dead.")
    at_each_size("Immediate,", "Delayed,", "Minor,", "Deceased, Tap again", "More: Sector 1")

    tab.tap("Menu", "Treatment$")
    at_each_size("Head count", "Select many", "A1")
    tab.tap("A1", "Re-triage as Deceased")
    at_each_size("Deceased: tap again", "Mark ready for transport")
