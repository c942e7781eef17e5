import pytest

from shared_models.access.roles import Role
from shared_models.errors import FirstwaveError
from shared_models.incident.linking import set_link
from tests.support.scene import PLAN, Responder


@pytest.fixture
def twin(scene):
    """The same crash, opened again by another agency tablet."""
    tablet = scene.enrol("agency", "Tablet 2")
    tablet.invitations = tablet.open("Same crash", PLAN)
    for device, tags in ((scene.command, ("A1", "A2")), (tablet, ("A2", "A3"))):
        for tag in tags:
            device.triage(tag, "minor")
        device.sync()
    return tablet


def name_link(device, other, *, linked=True):
    device.do(set_link(device.working_copy.replica.fold, other, linked=linked))
    device.sync()


def test_linked_incidents_fold_as_one_until_the_link_is_undone(scene, twin):
    name_link(scene.command, twin.working_copy.log)
    name_link(twin, scene.log)
    assert scene.sheet["total"] == 3
    assert scene.sheet["incident"]["name"] == "Test crash"
    name_link(twin, scene.log, linked=False)
    assert scene.sheet["total"] == 2


def test_naming_another_incident_from_one_side_opens_nothing(scene, twin):
    name_link(twin, scene.log)
    member = Responder(scene.client, "Member")
    member.scan(twin.working_copy.log, twin.invitations[Role.FIELD])
    member.sync()
    with pytest.raises(FirstwaveError, match="no valid invitation"):
        scene.client.worksheet(member.token, scene.log)
