"""A hospital through its changes of name, and a county's plan against older ones."""

import json
from contextlib import closing
from dataclasses import replace

import pytest

from shared_models import codec
from shared_models.access.roles import CredentialKind
from shared_models.access.standing_logs import hospital_log
from shared_models.administration import AddressRequest, Audience
from shared_models.details import slots
from shared_models.errors import FirstwaveError
from shared_models.hospitals.answers import open_poll
from shared_models.incident.opening import plan_of
from shared_models.plans.editing import adopted, with_hospital, with_table
from shared_models.plans.plan import Hospital, Level
from shared_models.plans.renaming import as_edited, with_renames
from shared_models.sync.messages import BriefRequest, JoinRequest
from sync_server.access.credentials import enrol, issue_code, standing_credentials
from sync_server.cli.center_records import centers_around
from sync_server.cli.plan import plan_at_start
from sync_server.notifications.addresses import add_address
from sync_server.plans import keep_plan, kept_plan
from sync_server.storage.store import PLAN_GIVEN, Store, open_store
from sync_server.sync.briefing import follow
from sync_server.sync.notifying import queue_notifications
from sync_server.sync.reach import reach_of
from sync_server.system import now_ms
from tests.support.centers import LOCAL_TIME
from tests.support.scenarios import command
from tests.support.scene import MEMORIAL, PLAN, SUTTER
from tests.support.stored import every_event

MERCY = "Mercy"
OURS = adopted(replace(PLAN, title="Ours"))
RENAMED = with_renames(OURS, {MEMORIAL: MERCY})
AS_RELEASED = with_hospital(OURS, OURS.known_as(MEMORIAL), Hospital(name=MERCY))
"""The first release's app drops former names."""


def use(scene, plan):
    scene.client.ask(lambda hub: hub.use_plan(plan))


def credential_of(store, device):
    (credential,) = standing_credentials(store, device)
    return credential


def test_the_first_name_stays_first_however_often_it_changes():
    plan = with_renames(with_renames(RENAMED, {MERCY: "Hope"}), {"Hope": MEMORIAL})
    hospital = plan.hospital_named("mercy")
    assert (hospital.name, hospital.names) == (MEMORIAL, (MEMORIAL, MERCY, "Hope"))
    assert with_renames(OURS, {MEMORIAL: MEMORIAL.upper()}).known_as(MEMORIAL).former_names == ()


def test_a_slip_in_a_draft_is_no_former_name():
    slip = as_edited(OURS.known_as(MEMORIAL), Hospital(name="Mrcy"), OURS)
    assert as_edited(slip, Hospital(name=MERCY), OURS).names == (MEMORIAL, MERCY)
    assert as_edited(slip, Hospital(name=MEMORIAL), OURS).former_names == ()


def test_no_other_hospital_can_take_a_former_name():
    with pytest.raises(FirstwaveError, match="is a former name of Mercy"):
        with_hospital(RENAMED, None, Hospital(name=MEMORIAL))


def test_a_table_under_either_name_updates_the_one_hospital():
    for name in (MEMORIAL, MERCY):
        table = replace(OURS, hospitals=(Hospital(name=name, phone="555"),))
        plan = with_table(RENAMED, table, adds=True)
        assert len(plan.hospitals) == len(OURS.hospitals)
        assert (plan.known_as(MERCY).phone, plan.known_as(MERCY).names[0]) == ("555", MEMORIAL)


@pytest.mark.parametrize("enrolled_as", [MEMORIAL, MERCY])
def test_in_a_running_incident_it_reads_its_patients_and_gets_its_polls(scene, crew, enrolled_as):
    def equip():
        request = AddressRequest(
            name="ED", url="json://x", audience=Audience.HOSPITAL, hospital=enrolled_as, drills=True
        )
        add_address(scene.store, request, "JSON")
        return scene.enrol("hospital", enrolled_as)

    door = equip() if enrolled_as == MEMORIAL else None
    use(scene, RENAMED)
    door = door or equip()
    for tag, hospital in (("A1", MEMORIAL), ("A2", SUTTER)):
        crew.triage(tag, "minor")
        crew.note(tag, slots.NAME, name=f"Name of {tag}")
        crew.arrive(tag, hospital)
    crew.do(open_poll(crew.fold, (MEMORIAL,)))
    crew.sync()
    door.join()
    door.sync()
    assert [door.reads(tag, slots.NAME) for tag in ("A1", "A2")] == [[{"name": "Name of A1"}], []]
    every = every_event(scene.store)
    scene.client.ask(lambda hub: queue_notifications(hub.log_set, every, now_ms()))
    (queued,) = scene.store.notifications.latest(9)
    scene.store.notifications.update(replace(queued, sent_ms=1))
    poll = next(event for event in crew.fold.events.values() if "poll" in event.kind)
    reached = scene.client.ask(lambda hub: reach_of(hub, crew.author.writer, scene.log, poll.id))
    assert reached.notified == (MEMORIAL,)
    assert scene.store.notifications.addresses()[0].hospital == MERCY


def test_it_keeps_its_log_through_a_released_app_a_sample_and_being_removed(scene, memorial):
    device, without = memorial.author.writer, with_hospital(OURS, OURS.known_as(MEMORIAL), None)
    for plan in (RENAMED, AS_RELEASED, PLAN, without, AS_RELEASED):
        use(scene, plan)
        credential = credential_of(scene.store, device)
        assert credential.name == (MEMORIAL if plan is PLAN or plan is without else MERCY)
        assert hospital_log(MEMORIAL) in credential.center_roles
    assert kept_plan(scene.store).known_as(MERCY).names == (MEMORIAL, MERCY)
    as_released_asks = hospital_log(MERCY)
    assert scene.client.ask(lambda hub: hub.join(device, as_released_asks, JoinRequest())).rights


def test_the_names_of_one_that_has_left_the_plan_can_go_to_two(scene):
    both = with_hospital(OURS, None, Hospital(name=MERCY))
    use(scene, RENAMED)
    with pytest.raises(FirstwaveError, match="former name"):
        use(scene, both)
    use(scene, with_hospital(RENAMED, RENAMED.known_as(MERCY), None))
    use(scene, both)
    assert scene.store.hospitals.renamed() == ()


def test_a_name_from_long_ago_does_not_part_it_from_its_log(scene, memorial):
    use(scene, with_renames(OURS, {"County Infirmary": MEMORIAL}))
    credential = credential_of(scene.store, memorial.author.writer)
    assert hospital_log(MEMORIAL) in credential.center_roles


def test_an_export_of_an_earlier_incident_has_its_log_once(scene, memorial):
    memorial.enter("action-plan", goals="Clear the east wing")
    memorial.sync()
    use(scene, RENAMED)
    found = scene.client.ask(
        lambda hub: centers_around(hub.store, hub.log_set, scene.command.fold, {}, LOCAL_TIME)
    )
    assert list(found) == ["agency", "hospitals/sr-memorial"]
    assert found["hospitals/sr-memorial"].own_hospital.is_called(MERCY)
    assert plan_of(scene.command.fold).hospital_named(MERCY) is None


def test_a_laptop_learns_of_a_rename(scene, memorial):
    van = scene.enrol("peer", "Van").author.writer
    with closing(Store()) as laptop:
        for plan in (OURS, RENAMED):
            use(scene, plan)
            follow(laptop, scene.client.ask(lambda hub: hub.brief(van, BriefRequest())).briefing)
        assert credential_of(laptop, memorial.author.writer).hospital.names == (MEMORIAL, MERCY)


@pytest.fixture
def store(tmp_path):
    """A county with its own plan, and one hospital's device."""
    with closing(open_store(tmp_path / "data")) as opened:
        keep_plan(opened, replace(OURS, levels=(Level(name="Our level"),)))
        enrol(opened, "ed", issue_code(opened, CredentialKind.HOSPITAL, MEMORIAL, hours=1, uses=1))
        yield opened


@pytest.fixture
def run(store, tmp_path):
    return lambda *arguments: command(*arguments, "--data", tmp_path / "data")


def test_a_table_renames_by_a_column_and_keeps_the_plans_settings(store, run, tmp_path):
    (tmp_path / "ours.csv").write_text(f"Hospital,Formerly\n{MERCY},{MEMORIAL}\n{SUTTER},-\n")
    assert "Warning" not in run("plan", "use", tmp_path / "ours.csv").stderr
    assert credential_of(store, "ed").name == MERCY
    assert [level.name for level in kept_plan(store).levels] == ["Our level"]


def test_a_table_that_leaves_a_device_behind_says_so_and_can_be_put_right(store, run, tmp_path):
    (tmp_path / "ours.csv").write_text(f"Hospital\n{MERCY}\n")
    assert f'"{MEMORIAL}" has a device' in run("plan", "use", tmp_path / "ours.csv").stderr
    assert f"but with a device or an address: {MEMORIAL}." in run("setup").stdout
    assert "Neither" in run("plan", "rename", "North", "South").stderr
    assert f"{MERCY}, formerly {MEMORIAL}" in run("plan", "rename", MEMORIAL, MERCY).stdout
    assert hospital_log(MEMORIAL) in credential_of(store, "ed").center_roles
    assert json.loads(run("credentials", "list", "--json").stdout)[0]["name"] == MERCY


def test_an_earlier_file_or_a_saved_sample_replaces_the_plan_only_when_meant(store, run, tmp_path):
    earlier, sample = tmp_path / "earlier.json", tmp_path / "sample.json"
    earlier.write_text(run("plan", "show").stdout)
    sample.write_text(codec.dumps(replace(PLAN, note="As an older release shipped it")))
    run("plan", "rename", MEMORIAL, MERCY)
    newer = kept_plan(store)
    assert "earlier version" in run("plan", "use", earlier).stderr
    assert "is a sample" in run("plan", "use", sample).stderr
    assert kept_plan(store) == plan_at_start(store, str(earlier))[0] == newer
    assert run("plan", "use", earlier, "--replace").exit_code == 0
    assert credential_of(store, "ed").name == MEMORIAL


def test_a_service_that_names_a_plan_at_every_start_does_not_undo_later_changes(store):
    plan, given = plan_at_start(store, "napa")
    assert keep_plan(store, plan).name == "napa"
    store.remember(PLAN_GIVEN, given)
    keep_plan(store, RENAMED)
    assert plan_at_start(store, "napa")[0] == RENAMED
    assert plan_at_start(store, "marin")[0].name == "marin"


def test_a_restore_brings_back_no_older_plan(store, run, tmp_path):
    run("backup", "--out", tmp_path / "backup.db")
    run("plan", "rename", MEMORIAL, MERCY)
    run("restore", tmp_path / "backup.db")
    assert kept_plan(store).known_as(MEMORIAL).name == MERCY
    assert credential_of(store, "ed").hospital.names == (MEMORIAL, MERCY)
