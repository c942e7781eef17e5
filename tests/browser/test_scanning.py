from shared_models.patients.tags import is_ours
from tests.support.browser import PHONE
from tests.support.camera import label, pages_of, printed_tags
from tests.support.scene import some

COUNT_BEEPS_AND_GIVE_A_TORCH = """() => {
  window.beeps = 0;
  const start = OscillatorNode.prototype.start;
  OscillatorNode.prototype.start = function () { beeps++; start.call(this); };
  MediaStreamTrack.prototype.getCapabilities = () => ({ torch: true });
  MediaStreamTrack.prototype.applyConstraints = async (to) => (window.lit = to.advanced[0].torch);
}"""
LICENSE = "@\n\nANSI 636000090001DL00310088DLDAQX1\nDCSEXAMPLE\nDAG1 EXAMPLE STREET\n"
LOSE_THE_TAPS_PRIVILEGE = (
    "() => { HTMLInputElement.prototype.showPicker = () => { throw Error(); }; }"
)


def test_scan_plus_one_tap_records_a_triage_and_the_scanner_is_ready_for_the_next(
    offline, scene, camera, tags
):
    phone = offline("triage", flags=camera.flags)
    phone.page.evaluate(COUNT_BEEPS_AND_GIVE_A_TORCH)
    phone.tap("Scan", "Torch")
    phone.page.wait_for_function("() => window.lit")
    vendors = [
        (f"V-{format_name.upper()}", format_name)
        for format_name in ("Code128", "Code39", "DataMatrix", "PDF417")
    ]
    # A decoder that guesses at Code 39's variants reads this one as an Italian medicine's number.
    vendors[1] = ("412461", "Code39")
    seen = [*tags[:2], *((text, label(text, symbology)) for text, symbology in vendors)]
    for tag, view in seen:
        camera.show(view)
        phone.sees(f"Saved: {tag}, new")
        phone.tap("Delayed")
        phone.sees(f"Saved: {tag} is Delayed")

    # The last tag is still in view, and must not be taken for the next patient's.
    phone.page.wait_for_timeout(3500)
    phone.tap("Minor, 0 by me")
    camera.show(tags[0][1])
    phone.sees(f"{tags[0][0]} is Delayed: Sector 1")
    phone.tap(f"{tags[0][0]}, Delayed")
    phone.page.get_by_role("heading", name=tags[0][0]).wait_for()
    phone.tap("Close", "Minor", "Undo")
    phone.sees("Undone")
    phone.tap("Immediate")
    phone.sees("(was Delayed)")
    assert phone.page.evaluate("beeps") == 7

    phone.tap("Stop scanning")
    phone.page.wait_for_function("() => !document.querySelector('video').srcObject")
    phone.send()
    sector = scene.sheet["sectors"]["Sector 1"]
    assert (some(sector["records"]), some(sector["tallies"])) == (
        {"immediate": 1, "delayed": 5},
        {"minor": 1},
    )


def test_a_refused_camera_says_how_to_go_on_and_each_other_way_works(
    offline, scene, tags, tmp_path
):
    phone = offline(
        "triage",
        flags=("--use-fake-device-for-media-stream", "--use-fake-ui-for-media-stream=deny"),
    )
    (photographed, view), (typed, _) = tags[:2]
    view.save(tmp_path / "tag.jpg")
    phone.tap("Scan")
    phone.page.get_by_text("The camera is not allowed").wait_for()
    phone.choose_file("Take a photo", tmp_path / "tag.jpg")
    phone.sees(f"Saved: {photographed}, new")
    phone.tap("Immediate", "Stop scanning", "Minor")

    # A keyboard-style scanner's Enter must not also press the button that was last tapped.
    phone.page.keyboard.type("kb 0042\n")
    phone.sees("Saved: KB 0042, new")
    phone.tap("Delayed")

    phone.type("Tag number", "")
    phone.page.keyboard.type(LICENSE)
    phone.sees("That is a driver's license")
    assert phone.field("Tag number").input_value() == ""

    phone.type("Tag number", typed)
    phone.tap("Minor")
    slip = typed[:7] + ("2" if typed[7] != "2" else "3")
    phone.type("Tag number", slip)
    phone.tap("Delayed")
    phone.sees("looks like a Firstwave id with a mistake")
    phone.tap(typed)
    phone.sees(f"Saved: {typed} is Delayed (was Minor)")
    phone.type("Tag number", slip)
    phone.tap("Minor", "Keep it as another vendor's tag")
    phone.sees(f"Saved: {slip} is Minor")

    phone.tap("New id")
    phone.sees("on tape")
    issued = phone.page.get_by_role("button", name="awaiting a category").inner_text()[:8]
    phone.tap("Immediate", issued)
    phone.page.evaluate(LOSE_THE_TAPS_PRIVILEGE)
    phone.tap("Photo")
    phone.choose_file("Take a photo", tmp_path / "tag.jpg")
    phone.sees("Saved: photo")
    phone.tap("Close")
    phone.send()
    assert is_ours(issued)
    assert "EXAMPLE" not in phone.stored()
    assert some(scene.sheet["tracked"]) == {"immediate": 2, "delayed": 2, "minor": 1}
    assert some(scene.sheet["sectors"]["Sector 1"]["tallies"]) == {"minor": 1}


def test_tags_and_a_poster_are_printed_with_no_signal_and_the_poster_joins(
    offline, device, scene, server, camera
):
    phone = offline("triage")
    phone.tap("Menu", "Print tags")
    phone.type("How many", "4")
    phone.tap("A4")
    assert [is_ours(tag) for tag in printed_tags(phone.download("Make the PDF"))] == [True] * 4
    phone.tap("Close", "Invite", "Print a poster")
    (page,) = pages_of(phone.download("Make the PDF"), 110)

    newcomer = device(PHONE, flags=camera.flags).open(server.url)
    camera.show(page.crop((-173, 280, 1107, 1000)))
    newcomer.tap("Scan")
    newcomer.sees("This code is from a server that this device has not used")
    newcomer.tap("Use this server too")
    newcomer.sees("Drill: Test crash. Triage")
