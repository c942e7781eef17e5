"""The HTTP API, as another program would use it."""

import contextlib
import json

import httpx
from websockets.sync.client import connect

from shared_models.access.links import read_link
from sync_server.drills.http_client import HttpClient
from sync_server.system import new_id
from tests.support.scenarios import command
from tests.support.scene import Scene


def scene_on(server, name="Test crash"):
    return Scene(
        name=name, client=HttpClient(server.url), code=read_link(server.link("Open")).enrolment
    )


def ask(server, path, token=None, body=None, **options):
    headers = {"Content-Type": "application/json"}
    if token:
        headers["Authorization"] = f"Bearer {token}"
    method = "GET" if body is None and "content" not in options else "POST"
    return httpx.request(
        method, server.url + path, headers=headers, json=body, trust_env=False, **options
    )


def refusal(reply):
    return reply.status_code, reply.json()["error"]["code"]


@contextlib.contextmanager
def live(server, log, token):
    url = f"ws{server.url.removeprefix('http')}/api/v1/logs/{log}/live"
    with connect(url, proxy=None) as socket:
        socket.send(json.dumps({"token": token}))
        yield socket


def frame(socket):
    return json.loads(socket.recv(timeout=30))


def enrolment_link(server, kind, name):
    printed = command("credentials", "enrol", kind, name, "--data", server.data).stdout
    return read_link(printed.split()[1])


def enrolled(server, link):
    """A new token, which has opened this link."""
    token = new_id()
    assert ask(server, "/api/v1/enrolments", token, {"code": link.enrolment}).is_success
    return token
