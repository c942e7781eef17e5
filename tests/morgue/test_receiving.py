"""Receiving a body, and finding what is in the morgue's custody."""

import pytest

from shared_models.details import slots
from shared_models.details.notes import is_withheld
from shared_models.errors import FirstwaveError
from shared_models.morgue import commands, custody
from shared_models.morgue.chain import ItemKind


def test_a_body_is_moved_unasked_once_anything_says_where_it_lay(crew):
    def asks(**typed):
        held = crew.working_copy.details
        return bool(commands.receiving_caution(crew.fold, crew.patient("D1"), typed, held).cautions)

    crew.triage("D1", "deceased")
    assert (asks(how="Trapped", grid=" "), asks(grid="B4"), asks(jpeg="AA")) == (True, False, False)
    crew.note("D1", slots.PARTICULARS, location="Car 2")
    assert not asks()
    assert is_withheld(crew.fold, crew.patient("D1"), {}, slots.PARTICULARS)
    assert not is_withheld(crew.fold, crew.patient("D1"), crew.working_copy.details)


def test_a_bag_is_found_by_its_own_tag_and_listed_with_its_body_or_apart(crew):
    crew.triage("D1", "deceased")
    body, watch = custody.body_of(crew.fold, crew.patient("D1")), {"description": "Watch"}
    for tag, record in (("D1", body.record), ("E2", None)):
        crew.do(commands.list_item(crew.fold, crew.author, ItemKind.EFFECT, tag, record, watch))
    (kept,), (loose,) = custody.kept_with(crew.fold, body), custody.apart_from_bodies(crew.fold)
    assert [custody.item_tagged(crew.fold, bag.label) for bag in (kept, loose)] == [None, loose]
    for holder in ("Ortiz", "Lee"):
        crew.do(commands.hand_over(crew.fold, crew.author, loose, {"to": holder}))
    assert (
        custody.last_holder(custody.item_of(crew.fold, loose.id), crew.working_copy.details)
        == "Lee"
    )


def test_a_name_says_how_it_is_known():
    assert slots.name_values(" ", "", confirmed=True) == {}
    assert slots.name_values("Ana", "document", confirmed=False)["confirmed"] == "no"
    with pytest.raises(FirstwaveError, match="how the name is known"):
        slots.name_values("Ana", "", confirmed=False)


def test_a_bags_tag_is_questioned_everywhere_but_in_the_morgue(crew):
    crew.do(
        commands.list_item(
            crew.fold, crew.author, ItemKind.PART, "E2", None, {"description": "Arm"}
        )
    )
    doubts = (
        custody.doubt_before_using(
            crew.fold, "E2", typed=False, narrows_list=True, takes_bags=takes
        )
        for takes in (True, False)
    )
    assert [doubt is None for doubt in doubts] == [True, False]
