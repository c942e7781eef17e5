import json
import re

from shared_models.details import slots
from shared_models.log.facts import KINDS
from sync_server.drills.wires import HttpWire
from tests.support.kept import copy_of_data, each_kept, kept_json
from tests.support.scenarios import assert_expected, command
from tests.support.scene import Responder
from tests.support.servers import ROOT, Server


@each_kept
def test_a_kept_data_folder_gives_the_worksheet_that_it_gave(kept, tmp_path):
    printed = command("worksheet", "--data", copy_of_data(kept, tmp_path), "--json").stdout
    assert_expected(json.loads(printed), kept / "worksheet.json")


@each_kept
def test_a_kept_credential_still_reads_a_kept_name(kept, tmp_path):
    with Server("serve", "--data", copy_of_data(kept, tmp_path)) as server:
        device = Responder(HttpWire(server.url), "Command")
        device.token = (kept / "command-token.txt").read_text().strip()
        device.scan(kept_json(kept, "worksheet")["incident"]["id"])
        device.sync()
        device.wire.close()
    assert device.reads("A1", slots.NAME)[0]["name"] == "Ada Example"


def test_every_kind_of_event_is_documented():
    documented = re.findall(r"`([a-z_]+\.[a-z_]+)`", (ROOT / "docs/formats.md").read_text())
    assert set(KINDS) - set(documented) == set()


@each_kept
def test_a_kept_archive_opens_whole(kept, tmp_path):
    assert " 2 detail" in command("import", kept / "incident.firstwave", "--data", tmp_path).stdout
    printed = command("worksheet", "--data", tmp_path, "--json").stdout
    assert_expected(json.loads(printed), kept / "worksheet.json")
