from shared_models.details import slots
from tests.support.browser import TABLET
from tests.support.scene import some
from tests.support.servers import eventually


def test_a_body_from_where_it_was_found_to_its_removal(
    offline, scene, crew, camera, tags, tmp_path
):
    tag, view = tags[0]
    view.save(tmp_path / "scene.png")
    for crew_tag in (tag, "X2"):
        crew.triage(crew_tag, "deceased", "Bus")
    crew.sync()
    phone = offline("morgue", flags=camera.flags)
    camera.show(view)
    phone.tap("Scan", "Receive into the morgue")
    phone.sees("No original location is given.")
    phone.type("Where found", "Seat 14 <b>&")
    phone.choose_file("Photo", tmp_path / "scene.png")
    phone.type("Name", "Ada Example")
    phone.tap("Tap again to record it")
    phone.settle()
    assert (
        phone.button("A document").bounding_box()["y"]
        < phone.button("Tap again").bounding_box()["y"]
    )
    phone.tap("A document", "Tap again", "Stop scanning")
    phone.sees("not pronounced · from Seat 14 <b>&")

    phone.tap(tag, "Pronounce")
    phone.type("Pronounced by", "Dr Example")
    phone.tap("Save", "Add an effect")
    phone.type("What it is", "Watch")
    phone.tap("Save", "Hand over")
    phone.type("To", "Officer Example")
    phone.tap("Save", "Remove from the scene", "Record the removal", "Tap again")
    phone.sees("Removed without the coroner's authorisation.")
    phone.sees("Left with")
    phone.tap("Close", "Add: Body part")
    phone.type("What it is", "Left hand")
    phone.tap("Save", "X2", "Not dead: Immediate", "Immediate: tap again", "Close")
    phone.send()
    assert some(scene.sheet["morgue"]) == {"removed": 1, "pronounced": 1, "unauthorised": [tag]}
    assert some(scene.sheet["tracked"]) == {"immediate": 1, "deceased": 1}

    phone.tap(tag, "Add the authorisation")
    phone.type("Coroner", "Deputy Example")
    phone.tap("Save")
    eventually(lambda: scene.sheet["conflicts"] == [])
    relief = scene.join("Relief", "morgue")
    assert relief.reads(tag, slots.PARTICULARS) == [{"location": "Seat 14 <b>&"}]
    assert relief.reads(tag, slots.NAME)[0]["name"] == "Ada Example"
    assert relief.reads(tag, slots.PHOTO)[0]["jpeg"].startswith("/9j/")


def test_a_name_leaves_the_tablets_screen_and_storage_when_the_patient_dies(join, crew):
    crew.triage("A1", "immediate")
    crew.note("A1", slots.NAME, name="Ysolde Pemberwick", source="patient")
    crew.sync()
    tablet = join("transportation", TABLET)
    tablet.tap("A1", "Open A1")
    tablet.sees("Ysolde Pemberwick")
    tablet.tap("Name")
    assert "Ysolde" in tablet.stored()
    crew.triage("A1", "deceased")
    crew.sync()
    tablet.sees("may no longer read this name")
    tablet.tap("Close")
    tablet.sees("Morgue record")
    tablet.lacks("Ysolde")
    assert "Ysolde" not in tablet.stored()
