import json

import pytest

from shared_models.access.links import read_link
from shared_models.access.roles import CredentialKind
from sync_server.system import new_id, now_ms
from tests.support.api import ask, refusal
from tests.support.scenarios import command


def issue(server, kind, name, *options):
    printed = command("credentials", "enrol", kind, name, "--data", server.data, *options).stdout
    return {"code": read_link(printed.splitlines()[0]).enrolment}


def listed(server, name):
    every = json.loads(command("credentials", "list", "--data", server.data, "--json").stdout)
    return [credential for credential in every if credential["name"] == name]


@pytest.mark.parametrize("kind", CredentialKind)
def test_each_kind_is_enrolled_listed_and_revoked_while_the_server_runs(server, kind):
    token, name = new_id(), f"Some {kind}"
    code = issue(server, kind, name)
    assert [credential["state"] for credential in listed(server, name)] == ["link open"]
    assert ask(server, "/api/v1/enrolments", token, code).json() == {"kind": kind, "name": name}
    assert ask(server, "/api/v1/enrolments", token, code).is_success
    assert refusal(ask(server, "/api/v1/enrolments", new_id(), code)) == (403, "not_admitted")
    assert ask(server, "/api/v1/incidents", token).is_success

    (entry,) = listed(server, name)
    assert "Revoked" in command("credentials", "revoke", entry["id"], "--data", server.data).stdout
    assert refusal(ask(server, "/api/v1/incidents", token)) == (403, "revoked")
    assert refusal(ask(server, "/api/v1/enrolments", token, code)) == (403, "not_admitted")
    assert "revoked on" in command("credentials", "list", "--data", server.data).stdout


def test_a_link_expires(server, monkeypatch):
    two_hours_ago = now_ms() - 2 * 3_600_000
    monkeypatch.setattr("sync_server.access.credentials.now_ms", lambda: two_hours_ago)
    reply = ask(
        server, "/api/v1/enrolments", new_id(), issue(server, "agency", "Late", "--hours", 1)
    )
    assert "expired" in reply.json()["error"]["message"]


def test_a_hospital_is_enrolled_as_the_plan_spells_it(server):
    issue(server, "hospital", "sr  memorial")
    assert len(listed(server, "SR Memorial")) == 1


def test_revoking_an_unknown_id_says_where_to_find_one(server):
    result = command("credentials", "revoke", "nope", "--data", server.data)
    assert (result.exit_code, "credentials list" in result.stderr) == (1, True)
