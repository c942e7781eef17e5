"""Through a real server process and Apprise, to a mail server and a webhook on loopback."""

import asyncio
import json
from contextlib import closing

import pytest

from shared_models.details import slots
from shared_models.incident.activation import Stage, declare
from sync_server.notifications.addresses import outcomes, queue_test
from sync_server.notifications.sending import attempt, claim
from sync_server.storage.store import open_store
from sync_server.system import now_ms
from sync_server.trust.authority import authority_in
from tests.support.api import ask, scene_on
from tests.support.receivers import Mailbox
from tests.support.scenarios import command
from tests.support.servers import Server, eventually


@pytest.fixture
def notify(tmp_path):
    open_store(tmp_path).close()
    return lambda *arguments: command("notify", *arguments, "--data", tmp_path)


def test_an_alert_reaches_mail_and_after_a_restart_a_webhook_that_was_down(
    notify, webhook, tmp_path
):
    def states():
        return {
            load["to"]: load["state"]
            for load in json.loads(notify("log", "--json").stdout)
            if "MCI" in load["title"]
        }

    webhook.status = 503
    with closing(Mailbox()) as mailbox:
        notify("add", "Mail", "--url", mailbox.url("duty@example.org"), "--drills")
        notify("add", "Hook", "--url", webhook.url("desk"), "--drills")
        with Server("serve", "--data", tmp_path, "--log-format", "json") as first:
            with scene_on(first, "Crash <b>&</b>") as scene:
                scene.command.note("A1", slots.NAME, name="Ada Example")
                scene.command.do(declare(scene.command.fold, Stage.ACTIVATED, "MCI"))
                scene.command.sync()
            eventually(lambda: states() == {"Mail": "sent", "Hook": "waiting"})
            eventually(lambda: "being tried again. JSON refused it" in notify("log").stdout)
            shown = ask(first, f"/api/v1/logs/{scene.log}/notifications", scene.command.token)
            assert [outcome["state"] for outcome in shown.json()["outcomes"]] == ["waiting", "sent"]
            first.kill()
        webhook.status = 200
        with Server("serve", "--data", tmp_path) as second:
            eventually(lambda: states() == {"Mail": "sent", "Hook": "sent"}, 60)
    ((mail,), (post,)) = mailbox.messages, webhook.posts
    assert mail["Subject"] == post["title"] == "DRILL: MCI activated: Crash <b>&</b>"
    assert mail["To"] == "duty@example.org"
    assert post["message"].startswith("This is a drill. ")
    assert post["message"].endswith(f"Level: MCI. See Firstwave. {first.url}")
    everything = "".join((*first.lines, *second.lines, shown.text, notify("list").stdout))
    assert "Ada" not in f"{mail}{post}{everything}"
    assert webhook.SECRET not in everything


def test_a_test_alert_says_how_each_address_went(notify, webhook):
    assert "no address to test" in notify("test").stderr
    notify("add", "Desk", "--url", webhook.url("desk"), "--duty", "primary")
    assert (notify("test").exit_code, webhook.posts[0]["title"]) == (0, "TEST: Firstwave alert")
    webhook.status = 500
    failed = notify("test")
    assert (failed.exit_code, "Not sent. JSON refused it" in failed.stdout) == (1, True)
    (listed,) = json.loads(notify("list", "--json").stdout)
    assert "Removed Desk" in notify("remove", listed["id"]).stdout
    assert json.loads(notify("list", "--json").stdout) == []


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("Desk", "--url", "duty@example.org"), "not an address that Apprise knows"),
        (("Desk", "--url", "pigeon://secret@loft"), "not an address that Apprise knows"),
        ((" ", "--url", "json://127.0.0.1"), "Give the address a name"),
        (("Desk", "--url", "json://127.0.0.1", "--hospital", "Nowhere"), "SR Memorial"),
    ],
)
def test_a_wrong_address_is_refused_and_not_repeated(notify, arguments, cause):
    refused = notify("add", *arguments)
    assert (refused.exit_code, cause in refused.stderr, "secret" in refused.output) == (
        1,
        True,
        False,
    )


def test_a_plain_web_address_is_a_webhook_and_keeps_its_query(notify, webhook):
    notify("add", "Desk", "--url", webhook.url("desk?key=7").replace("json:", "http:"))
    notify("test")
    assert [post["to"] for post in webhook.posts] == ["desk?key=7"]


def test_a_redirect_to_a_sign_in_page_is_not_sent_whatever_the_address_says(notify, webhook):
    webhook.status = 302
    notify("add", "Plain", "--url", webhook.url("desk").replace("json:", "http:"))
    notify("add", "Lenient", "--url", webhook.url("desk?redirect=yes&optional=yes"))
    assert "2 of 2 could not be sent" in notify("test").stderr


def test_a_refused_recipient_has_nobody_else_paged_again(notify, tmp_path):
    with closing(Mailbox()) as mailbox, closing(open_store(tmp_path)) as store:

        async def try_again():
            at_ms = now_ms() + 3_600_000
            async for tried in attempt(claim(store, store.notifications.due(at_ms, 9), at_ms)):
                store.notifications.note_attempt(tried)
            return outcomes(store, 1)[0].words

        mailbox.refuses = {"b@example.org"}
        url = mailbox.url("a@example.org,b@example.org") + "&cc=c@example.org"
        notify("add", "Pagers", "--url", url)
        queue_test(store)
        words = [asyncio.run(try_again()) for _ in range(2)]
        assert sorted(mailbox.delivered_to) == ["a@example.org", "c@example.org"]
        assert words[1].startswith("Partly sent, and being tried again. 1 of 3 recipients")
        mailbox.refuses = set()
        assert asyncio.run(try_again()) == "Sent"
        assert mailbox.delivered_to[2:] == ["b@example.org"]


@pytest.mark.filterwarnings("ignore:Session.login_data")
def test_mail_goes_only_to_a_trusted_server_and_with_the_right_password(
    notify, tmp_path, monkeypatch
):
    authority = authority_in(tmp_path, "127.0.0.1")
    with closing(Mailbox(authority.issue("127.0.0.1", ()))) as mailbox:
        notify("add", "Right", "--url", mailbox.url("right@example.org", mailbox.PASSWORD))
        notify("add", "Wrong", "--url", mailbox.url("wrong@example.org", "mistyped"))
        assert "2 of 2 could not be sent" in notify("test").stderr
        monkeypatch.setenv("SSL_CERT_FILE", str(authority.folder / "root.pem"))
        tested = notify("test")
    assert mailbox.delivered_to == ["right@example.org"]
    assert "1 of 2 could not be sent" in tested.stderr
    assert mailbox.PASSWORD not in tested.output
