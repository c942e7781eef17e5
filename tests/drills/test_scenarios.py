import json
import subprocess

import pytest

from tests.support.reference import REFERENCE, needs_reference
from tests.support.scenarios import EVERY_ACTION, assert_expected, command, replayed
from tests.support.servers import FIRSTWAVE, ROOT, Server, eventually

REFERENCE_SCENARIOS = (
    "bus-crash",
    "diverted",
    "first-wave-advice",
    "next/area-count-falls",
    "next/count-of-those-left",
    "next/dead-and-a-bus",
    "next/death-in-hospital",
    "next/few-ambulances",
    "next/tag-and-count-aboard",
    "next/two-treatment-sites",
    "next/undo-after-anothers-triage",
    "next/withdraw-order",
    "poll-answers",
    "radioed-trip",
    "tally-then-tag",
    "two-phones-one-tag",
    "whole-scene-count",
    "wrong-clock",
)
each_scenario = pytest.mark.parametrize(
    "path",
    [
        *(pytest.param(path, id=path.stem) for path in sorted(EVERY_ACTION.parent.glob("*.csv"))),
        *(
            pytest.param(
                REFERENCE / f"scenarios/{scenario}.csv", id=scenario, marks=needs_reference
            )
            for scenario in REFERENCE_SCENARIOS
        ),
    ],
)


@each_scenario
def test_in_memory(path):
    assert_expected(replayed(path), path)


@each_scenario
def test_through_a_real_server(path, server):
    sheet = replayed(path, "--server", server.link("Open"))
    assert_expected(sheet, path)
    assert json.loads(command("worksheet", "--data", server.data, "--json").stdout) == sheet


def test_into_a_data_folder(tmp_path):
    replayed(EVERY_ACTION, "--data", tmp_path / "new")
    printed = command("worksheet", "--data", tmp_path / "new", "--json").stdout
    assert_expected(json.loads(printed), EVERY_ACTION)


def test_a_replay_waits_out_a_server_that_is_killed_under_it(tmp_path):
    rows = [f"Engine {number % 3},triage,T{number},minor" for number in range(400)]
    scenario, data = tmp_path / "long.csv", tmp_path / "data"
    scenario.write_text("\n".join(["device,action,tag,category", *rows]))

    def stored():
        result = command("worksheet", "--data", data, "--json")
        return result.exit_code == 0 and json.loads(result.stdout)["total"]

    with Server("serve", "--data", data) as first:
        options = ("--plan", "sonoma", "--json", "--server", first.link("Open"))
        replay = subprocess.Popen(
            [*FIRSTWAVE, "replay", scenario, *options],
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
            cwd=ROOT,
        )
        eventually(stored, 60)
        first.kill()
    with replay:
        assert "out of reach" in replay.stderr.readline()
        with Server("serve", "--data", data, port=first.port):
            assert json.loads(replay.stdout.read())["total"] == 400
