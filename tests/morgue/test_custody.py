from shared_models.access.roles import Role
from shared_models.details.detail import Sort
from shared_models.morgue.custody import awaiting_morgue, receive
from tests.support.scene import in_step, some

FOUND = {"location": "Seat 14", "effects": "Watch, keys"}


def test_receiving_a_body_records_the_death_the_place_and_the_particulars(scene, crew):
    morgue = scene.join("Morgue", Role.MORGUE)
    crew.triage("X1", "deceased")
    in_step(crew, morgue)
    assert [each.label for each in awaiting_morgue(morgue.fold)] == ["X1"]
    for tag in ("X1", "NEW"):
        morgue.about(
            tag,
            lambda each: receive(
                morgue.fold, morgue.author, each, {}, particulars=FOUND, identity={}
            ),
        )
    in_step(morgue, crew)
    assert some(crew.sheet["tracked"]) == {"deceased": 2}
    assert some(crew.sheet["places"]) == {"morgue": 2}
    assert (morgue.reads("X1", Sort.MORGUE), crew.reads("X1", Sort.MORGUE)) == ([FOUND], [])
