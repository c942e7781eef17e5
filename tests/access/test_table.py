"""The whole table of role against route and detail, asked of a real server."""

import pytest

from shared_models import codec
from shared_models.access.links import read_link
from shared_models.access.roles import INVITED_ROLES, Role
from shared_models.details.notes import add_entry
from shared_models.details.slots import Slot
from shared_models.incident.invitations import revoke
from shared_models.log.detail import Sort
from shared_models.text import digest
from tests.support.api import ask, frame, live, scene_on
from tests.support.scenarios import command
from tests.support.scene import MEMORIAL, PLAN, SUTTER, Responder

# Details: identity, description, care, photo, morgue, inquiry (q), activity note, form.
# The patients went to the first hospital.
TABLE = """
who            join read write alerts leave devices list plan relay search admin living  dead
field          yes  yes  yes   yes    yes   -       -    -    -     -      -     ca      a
command        yes  yes  yes   yes    yes   yes     -    -    -     -      -     idcpma  a
morgue         yes  yes  yes   yes    yes   -       -    -    -     -      -     a       idcpma
reunification  yes  yes  yes   yes    yes   -       -    -    -     yes    -     idq     idq
watch          yes  yes  -     -      yes   -       -    -    -     -      -     -       -
agency         yes  yes  yes   yes    yes   yes     yes  yes  yes   -      -     idcpma  a
coordinating   yes  yes  yes   yes    yes   -       yes  yes  -     -      -     idcpma  a
hospital       yes  yes  yes   yes    yes   -       yes  -    -     -      -     idcpm   idcpm
other_hospital yes  yes  yes   yes    yes   -       yes  -    -     -      -     -       -
peer           yes  yes  yes   yes    yes   yes     yes  -    yes   -      -     idcpmqaf idcpmqaf
operations     yes  yes  yes   yes    yes   -       yes  yes  -     -      -     -       -
administrator  yes  yes  -     yes    yes   -       yes  yes  -     -      yes   -       -
revoked        -    -    -     -      yes   -       -    -    -     -      -     -       -
stranger       -    -    -     -      -     -       -    -    -     -      -     -       -
"""
ROUTES = {
    "join": ["logs/{log}/join"],
    "read": [
        "logs/{log}/sync",
        "logs/{log}/contacts",
        "logs/{log}/holdings",
        "logs/{log}/events/{event}/reach",
        "incidents/{incident}/duty-call",
        "incidents/{incident}/orders",
        "incidents/{incident}/scene-devices",
        "logs/{log}/notifications",
        "incidents/{incident}/alerts",
        "incidents/{incident}/worksheet",
        "incidents/{incident}/others",
        "incidents/{incident}/nemsis.xml",
        "incidents/{incident}/fhir.json",
    ],
    "alerts": ["alerts", "alerts/test"],
    "leave": ["logs/{log}/held"],
    "devices": [
        "logs/{log}/devices",
        *(
            f"logs/{{log}}/devices/{{deliverer}}/{step}"
            for step in ("waiting", "accept", "set-aside")
        ),
        *("logs/{log}/releases", "logs/{log}/releases/rule"),
    ],
    "list": ["incidents", "enrolments/move"],
    "plan": ["plan"],
    "search": ["incidents/{incident}/search"],
    "relay": ["briefing"],
    "admin": [
        *(
            "admin",
            "admin/links",
            "admin/plan",
            "admin/retention",
            "admin/readings",
            "admin/backup",
        ),
        *("admin/credentials/{id}/revoke", "admin/addresses"),
        *("admin/addresses/{id}/remove", "admin/addresses/{id}/test"),
    ],
}
BODIES = {
    "admin/links": {"kind": "peer", "name": "Laptop"},
    "admin/plan": {"name": "none"},
    "admin/retention": {"days": 0},
    "admin/addresses": {"name": "Desk", "url": "none"},
}
OPEN_TO_ALL = {"health", "enrolments"}
TESTED_APART = {"hospitals/have.xml"}
HEADINGS, *ROWS = (line.split() for line in TABLE.strip().splitlines())


@pytest.fixture(scope="module")
def scene(server):
    with scene_on(server) as opened:
        crew, opened.details = opened.join("Writer"), {}
        for tag, category in (("LIVING", "immediate"), ("DEAD", "deceased")):
            crew.triage(tag, "immediate")
            crew.load(tag, "Medic 1")
            opened.details[tag.lower()] = {
                crew.detail_of(
                    crew.about(
                        tag,
                        lambda p, s=sort: add_entry(crew.fold, crew.author, p, Slot(s), {"a": "b"}),
                    )
                ).text: letter
                for sort, letter in zip(Sort, "idcpmqaf", strict=True)
            }
            crew.depart("Medic 1", MEMORIAL)
            crew.triage(tag, category)
        crew.sync()
        yield opened


def device_of(who, server, scene):
    device = Responder(scene.client, who)
    device.scan(scene.log)
    if who in INVITED_ROLES:
        return scene.join(who, Role(who))
    if who == "revoked":
        device = scene.join(who, Role.COMMAND)
        scene.command.do(revoke(scene.command.fold, device.author.writer, ()))
        scene.command.sync()
    elif who != "stranger":
        kind, name = who.removeprefix("other_"), SUTTER if "other" in who else MEMORIAL
        printed = command("credentials", "enrol", kind, name, "--data", server.data).stdout
        scene.client.enrol(
            device.token, read_link("#" + printed.split("#")[1].split()[0]).enrolment
        )
        device.sync()
    return device


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row[0])
def test_each_role_gets_what_the_table_gives_it_and_no_more(server, scene, row):
    described = ask(server, "/openapi.json").json()["paths"]
    listed = OPEN_TO_ALL.union(TESTED_APART, *ROUTES.values())
    assert {path.removeprefix("/api/v1").strip("/") for path in described} == listed
    device = device_of(row[0], server, scene)

    def reply(route, body=None):
        path = f"/api/v1/{route}"
        if body is None and "post" in described[path]:
            body = codec.encode(PLAN) if route == "plan" else BODIES.get(route, {})
        if route == "alerts":
            body = {"station": {"log": scene.log, "job": "triage"}}
        unknown = {"deliverer": "c" * 32, "event": "c" * 32, "id": "c" * 8}
        filled = path.format(log=scene.log, incident=scene.log, **unknown)
        return ask(server, filled, device.token, body)

    def verdict(*replies):
        # An id or a name that the server does not have is looked up only for one who may ask.
        unknown = ("No credential has", "No address has", "has no plan", "that Apprise knows")
        (status,) = {
            200 if any(word in reply.text for word in unknown) else reply.status_code
            for reply in replies
        }
        return {200: "yes", 403: "-"}[status]

    found = {heading: verdict(*map(reply, routes)) for heading, routes in ROUTES.items()}
    with live(server, scene.log, device.token) as socket:
        if found["read"] == "yes":
            socket.send("{}")
        assert ("reply" in frame(socket)) == (found["read"] == "yes")
    device.tally("minor")
    written = [device.fold.events[event_id].text for event_id in device.working_copy.unsent]
    found["write"] = verdict(reply("logs/{log}/sync", {"events": written}))
    for state, details in scene.details.items():
        given = reply("logs/{log}/sync", {"want": list(map(digest, details))}).json()
        letters = (
            letter for detail_id, letter in details.items() if detail_id in given.get("details", ())
        )
        found[state] = "".join(letters) or "-"
    assert found == dict(zip(HEADINGS[1:], row[1:], strict=True))
