"""The centers' logs beyond the county's server: in archives, and through a server that relays."""

from contextlib import closing

import pytest

from shared_models.access.standing_logs import AGENCY_LOG, COUNTY_LOG, hospital_log
from shared_models.text import digest
from sync_server.drills.http_client import HttpClient
from sync_server.storage.store import open_store
from tests.support.api import ask, enrolment_link, refusal, scene_on
from tests.support.centers import Staff
from tests.support.network import Signal
from tests.support.scenarios import command
from tests.support.scene import MEMORIAL, SUTTER, Responder
from tests.support.servers import Server, eventually

CENTERS = (("operations", "EMS agency"), ("hospital", MEMORIAL), ("hospital", SUTTER))
LOGS = (AGENCY_LOG, COUNTY_LOG, hospital_log(MEMORIAL), hospital_log(SUTTER))


@pytest.fixture
def county(tmp_path):
    with Server("serve", "--data", tmp_path / "county") as server:
        server.data = tmp_path / "county"
        yield server


@pytest.fixture
def staff(county):
    """The agency and two hospitals, each with a form filled in and a request."""
    with scene_on(county) as scene:

        def enrol(kind, name):
            device = Responder(scene.client, name)
            scene.client.enrol(device.token, enrolment_link(county, kind, name).enrolment)
            device.scan(scene.log)
            return device

        scene.enrol = enrol
        yield [at_work(Staff(scene, *center)) for center in CENTERS]


def at_work(staff):
    if staff.hospital:
        staff.enter("activity-log", problem="Ann Lee is missing")
    else:
        staff.enter("activation", level="Full", name="Fire")
        staff.enter("sign-in-and-action-sheet", at=2, action="Rang Ann Lee")
    staff.request(item="Cots", quantity="2")
    staff.sync()
    return staff


def kept(folder):
    """The ids of each center's events, and of its details."""
    with closing(open_store(folder)) as store:
        return [
            {log: {record.id for record in read(log)} for log in LOGS}
            for read in (store.logs.events, store.logs.details)
        ]


@pytest.mark.parametrize("flags", [(), ("--with-identities",)])
def test_every_center_is_archived_and_comes_back_whole(county, staff, tmp_path, flags):
    out, copy = tmp_path / "out", tmp_path / "copy"
    assert command("archive-centers", "--data", county.data, "--out", out, *flags).exit_code == 0
    files = sorted(out.iterdir())
    assert [file.stem[:20] for file in files] == [
        "agency",
        "county",
        "hospital-sr-memorial",
        "hospital-sutter-sant",
    ]
    for file in files * 2:
        assert "The center's log is in" in command("import", file, "--data", copy).output
    events, details = kept(county.data)
    assert all(events.values())
    assert details[AGENCY_LOG]
    assert kept(copy) == [events, details if flags else {log: set() for log in LOGS}]
    with closing(open_store(copy)) as store:
        assert store.logs.listings() == []


def test_a_server_with_no_centers_says_so(county, tmp_path):
    result = command("archive-centers", "--data", county.data, "--out", tmp_path / "out")
    assert "Neither the agency nor any hospital has recorded anything" in result.output
    assert not (tmp_path / "out").exists()


@pytest.fixture
def laptop(county, staff, tmp_path):
    """It relays the agency's log and one hospital's."""
    with closing(Signal(county.port)) as uplink:

        def link(*holder):
            printed = command("credentials", "enrol", *holder, "--data", county.data).stdout
            return f"http://127.0.0.1:{uplink.port}/#{printed.split('#')[1].split()[0]}"

        links = ["--upstream", link("peer", "Van")]
        links += [word for at in CENTERS[:2] for word in ("--upstream-center", link(*at))]
        with Server("serve", "--data", tmp_path / "van", *links) as server:
            server.uplink, server.data = uplink, tmp_path / "van"
            yield server


def asks(server, person, log):
    return ask(server, f"/api/v1/logs/{log}/sync", person.own.token, {"summary": True})


def test_centers_go_on_at_a_laptop_with_no_uplink_and_all_crosses_once_it_is_back(
    county, laptop, staff
):
    agency, memorial, sutter = staff
    relayed = LOGS[:3]

    def are_alike():
        pairs = zip(kept(county.data), kept(laptop.data), strict=True)
        return all(theirs[log] == ours[log] for theirs, ours in pairs for log in relayed)

    eventually(are_alike)
    laptop.uplink.cut()
    with closing(HttpClient(laptop.url)) as client:
        for person in (agency, memorial):
            for device in (person.own, person.county):
                device.client = client
        memorial.enter("activity-log", problem="Bo Diaz is missing")
        memorial.request(item="Oxygen", quantity="5")
        sutter.request(item="Blood", quantity="9")
        for person in (memorial, sutter, agency):
            person.sync()
        assert len(agency.requests) == 4
        laptop.uplink.restore()
        eventually(are_alike)
        agency.sync()
    assert len(agency.requests) == 5
    assert len(kept(county.data)[1][hospital_log(MEMORIAL)]) == 2
    assert [records[hospital_log(SUTTER)] for records in kept(laptop.data)] == [set(), set()]
    assert refusal(asks(laptop, sutter, hospital_log(SUTTER))) == (404, "unknown_incident")
    assert refusal(asks(laptop, sutter, hospital_log(MEMORIAL))) == (403, "not_admitted")


def test_revoking_a_device_or_the_laptops_own_credential_holds_at_the_laptop(county, laptop, staff):
    agency, memorial, _ = staff
    eventually(lambda: asks(laptop, agency, AGENCY_LOG).is_success)
    with closing(open_store(county.data)) as store:
        every = store.credentials.every()
    (van,) = (held.device for held in every if held.name == "Van")
    for held in every:
        if (held.device, held.kind) in (
            (digest(agency.own.token), "operations"),
            (van, "hospital"),
        ):
            assert command("credentials", "revoke", held.id, "--data", county.data).exit_code == 0
    eventually(lambda: asks(laptop, agency, AGENCY_LOG).status_code == 403)
    eventually(lambda: asks(laptop, memorial, hospital_log(MEMORIAL)).status_code == 404)
    assert asks(laptop, memorial, COUNTY_LOG).is_success


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        ((), "needs --upstream too"),
        (("--upstream", "http://127.0.0.1:1/#e=" + "a" * 32), "needs an enrolment link"),
    ],
)
def test_a_centers_link_that_cannot_work_is_refused(tmp_path, flags, said):
    link = f"http://127.0.0.1:1/#i={'a' * 32}&k={'b' * 32}"
    assert said in command("serve", "--data", tmp_path, *flags, "--upstream-center", link).output
