"""Request bodies, on a server in this process."""

import asyncio
import json

import httpx
import pytest

from shared_models import codec
from shared_models.sync.messages import MESSAGE_BYTES_MAX
from sync_server.system import new_id
from tests.support.county import County
from tests.support.scene import PLAN

LONE = "\ud800"


@pytest.fixture(scope="module")
def county(tmp_path_factory):
    with County(tmp_path_factory.mktemp("county")) as opened:
        yield opened


async def post(county, path, token, content):
    headers = {"Content-Type": "application/json"}
    headers |= {"Authorization": f"Bearer {token}"} if token else {}
    async with httpx.AsyncClient(transport=httpx.ASGITransport(county.server)) as client:
        return await client.post(f"http://county.test{path}", content=content, headers=headers)


def sync_path(county):
    return f"/api/v1/logs/{county.scene.log}/sync"


@pytest.mark.parametrize("encoding", ["utf-16", "utf-16-le", "utf-16-be", "utf-32", "latin-1"])
def test_only_utf_8_is_taken(county, encoding):
    content = '{"want": ["é"]}'.encode(encoding)
    reply = county.run(post(county, sync_path(county), county.scene.command.token, content))
    assert (reply.status_code, "UTF-8" in reply.text) == (400, True)


def test_a_lone_surrogate_is_refused_plainly_on_every_route(county):
    token, log = county.scene.command.token, county.scene.log
    county.scene.client.enrol(token, county.code("administrator", "Office"))
    texts = dict.fromkeys(("code", "name", "url", "address", "sector", "reader", "opening"), LONE)
    lists = {key: [LONE] for key in ("want", "invitations", "ids", "records")}
    bodies = [codec.encode(PLAN) | texts, lists, {"fetch": {LONE: 0}}, {"through": {LONE: 1}}]
    paths = [path for path, ways in county.server.openapi()["paths"].items() if "post" in ways]
    assert len(paths) > 15
    for path in paths:
        filled = path.format(log=log, incident=log, deliverer=log, id="c" * 8)
        for body in bodies:
            reply = county.run(post(county, filled, token, json.dumps(body)))
            assert reply.status_code in (400, 403), path
            assert "Unicode" in reply.text or path.endswith(".xml")


def test_a_pair_of_surrogates_is_a_letter(county):
    content = json.dumps({"want": ["\N{AMBULANCE}"]})
    assert county.run(
        post(county, sync_path(county), county.scene.command.token, content)
    ).is_success


def test_a_body_with_no_token_is_never_read(county):
    read = []

    async def brackets():
        read.append(True)
        yield b"]" * MESSAGE_BYTES_MAX

    assert county.run(post(county, sync_path(county), None, brackets())).status_code == 401
    assert county.run(post(county, "/health", new_id(), brackets())).status_code == 405
    assert not read


@pytest.mark.parametrize("sender", ["nobody", "stranger", "member"])
def test_unfinished_bodies_do_not_block_a_photo(county, sender):
    crew, other = county.scene.join("Engine 1"), county.scene.join("Engine 2")

    async def unfinished():
        for _ in range(31):
            yield b" " * 2**17
        await asyncio.Future()

    async def send_photo():
        for device in (crew, other):
            await post(county, sync_path(county), device.token, "{}")
        tokens = {"nobody": lambda: None, "stranger": new_id, "member": lambda: other.token}
        sending = (
            post(county, sync_path(county), tokens[sender](), unfinished()) for _ in range(12)
        )
        tasks = list(map(asyncio.create_task, sending))
        await asyncio.sleep(1)
        photo = json.dumps({"details": ["A" * 250_000]})
        reply = await post(county, sync_path(county), crew.token, photo)
        for task in tasks:
            task.cancel()
        return reply

    assert county.run(send_photo()).is_success
