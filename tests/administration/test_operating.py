"""Settings from the environment, the log, metrics and stopping."""

import json
import logging

import httpx
import pytest
from prometheus_client.parser import text_string_to_metric_families
from websockets.exceptions import ConnectionClosed

from shared_models.access.links import read_link
from shared_models.details import slots
from sync_server.cli.log_format import JsonLines
from sync_server.system import new_id
from tests.support.api import ask, frame, live, scene_on
from tests.support.servers import Server


def samples(reply):
    families = text_string_to_metric_families(reply.text)
    return {
        (sample.name, *sample.labels.values()): sample.value
        for family in families
        for sample in family.samples
    }


def test_a_server_set_by_its_environment_logs_json_and_stops_cleanly(tmp_path, monkeypatch):
    settings = {
        "DATA": tmp_path,
        "PLAN": "marin",
        "LOG_FORMAT": "json",
        "LOG_LEVEL": "debug",
        "PORT": "1",
    }
    for name, value in (settings | {"METRICS_TOKEN": "scraper"}).items():
        monkeypatch.setenv(f"FIRSTWAVE_{name}", str(value))
    with Server("serve") as server, scene_on(server) as scene:
        scene.command.note("A1", slots.NAME, name="Ada Example")
        scene.command.sync()
        ask(server, "/Ada-Example?token=Ada")
        assert ask(server, "/site.json").json()["plan"]["name"] == "marin"
        assert ask(server, "/metrics").status_code == 403
        with live(server, scene.log, scene.command.token) as socket:
            socket.send("{}")
            frame(socket)
            scraped = ask(server, "/metrics", "scraper")
            assert server.stop() == 0
            with pytest.raises(ConnectionClosed, match="1012"):
                frame(socket)
    figures = samples(scraped)
    assert figures["firstwave_events_stored_total",] == len(scene.command.fold.events)
    assert (figures["firstwave_live_devices",], figures["firstwave_database_up",]) == (1, 1)
    assert figures["firstwave_requests_total", "POST", "/api/v1/logs/{log}/join", "200"] == 1
    logged = [json.loads(line) for line in server.lines if line.startswith("{")]
    assert [
        entry["message"] for entry in logged if entry["level"] == "info" and "route" not in entry
    ] == [*("Started.", "A device was enrolled.", "Stopped.")]
    assert {"level": "info", "route": "other", "status": 404}.items() <= next(
        entry for entry in logged if entry.get("status") == 404
    ).items()
    for private in ("Ada", scene.command.token, "scraper", "Test crash"):
        assert private not in json.dumps(logged) + scraped.text
    assert [path.name for path in tmp_path.iterdir()] == ["firstwave.db"], "it was left open"


def test_without_a_token_only_this_computer_gets_metrics_and_not_through_a_proxy(server):
    def status(**headers):
        return httpx.get(f"{server.url}/metrics", headers=headers, trust_env=False).status_code

    assert (status(), status(Host="mci.example.org"), status(Forwarded="for=x")) == (200, 403, 403)


def test_a_fault_is_logged_by_its_kind_and_place_and_not_its_words():
    try:
        int("Ada Example")
    except ValueError as error:
        record = logging.makeLogRecord(
            {"name": "firstwave", "msg": "Fault", "exc_info": (None, error, None)}
        )
    line = JsonLines().format(record)
    assert ("Ada" in line, json.loads(line)["fault"]) == (False, "ValueError")
    assert json.loads(line)["where"][0].startswith("test_operating.py:")


def test_only_the_latest_setup_link_works(tmp_path):
    with (
        Server("serve", "--data", tmp_path) as first,
        Server("serve", "--data", tmp_path) as second,
    ):
        codes = (
            {"code": read_link(process.link("Set up")).enrolment} for process in (first, second)
        )
        assert [
            ask(second, "/api/v1/enrolments", new_id(), code).status_code for code in codes
        ] == [
            403,
            200,
        ]
