import json
import re
from contextlib import closing

from paperwork.reports.centers import forms_of
from shared_models import codec
from shared_models.centers.activations import activations
from shared_models.centers.entries import entries_of
from shared_models.centers.forms import Entries
from shared_models.details import slots
from shared_models.log.facts import KINDS
from shared_models.sync.log_set import LogSet
from sync_server.drills.http_client import HttpClient
from sync_server.storage.store import open_store
from tests.support.kept import KEPT, copy_of_data, due_before_a_release, each_kept, kept_json
from tests.support.scenarios import assert_expected, command
from tests.support.scene import Responder
from tests.support.servers import ROOT, Server
from tests.support.stored import every_event

KINDS_KEPT = 76
"""It never falls."""


@each_kept
def test_a_kept_data_folder_gives_the_worksheet_that_it_gave(kept, tmp_path):
    printed = command("worksheet", "--data", copy_of_data(kept, tmp_path), "--json").stdout
    assert_expected(json.loads(printed), kept / "worksheet.json")


@each_kept
def test_a_kept_credential_still_reads_a_kept_name(kept, tmp_path):
    with Server("serve", "--data", copy_of_data(kept, tmp_path)) as server:
        device = Responder(HttpClient(server.url), "Command")
        device.token = (kept / "command-token.txt").read_text().strip()
        device.scan(kept_json(kept, "worksheet")["incident"]["id"])
        device.sync()
        device.client.close()
    assert device.reads("A1", slots.NAME)[0]["name"] == "Ada Example"


def kept_events(kept, folder):
    with closing(open_store(copy_of_data(kept, folder / kept.name))) as store:
        return every_event(store)


def documented_kinds():
    rows = re.findall(r"^\| (`[a-z_]+\.[^|]*)\|", (ROOT / "docs/formats.md").read_text(), re.M)
    return set(re.findall(r"`(.*?)`", "".join(rows)))


def test_no_kind_of_event_that_was_kept_or_documented_is_lost_nor_any_field_of_it(tmp_path):
    events = [event for kept in KEPT for event in kept_events(kept, tmp_path)]
    assert {event.kind for event in events} <= documented_kinds() <= set(KINDS)
    assert len({event.kind for event in events}) >= KINDS_KEPT
    for event in events:
        assert codec.encode(event.fact) == json.loads(event.text)["body"], event.kind


def test_a_release_has_a_kept_sample_of_every_kind_of_event(tmp_path):
    """And so, by the test above, a row in the reference."""
    kinds = {event.kind for kept in KEPT for event in kept_events(kept, tmp_path)}
    due_before_a_release(set(KINDS) - kinds)


def test_kept_forms_read_as_they_did(tmp_path):
    (kept,) = (path for path in KEPT if path.name == "2")
    with closing(open_store(copy_of_data(kept, tmp_path))) as store:
        log_set, found = LogSet(store.logs.events), {}
        for log in store.logs.centers():
            held = {detail.id: detail for detail in store.logs.details(log)}
            for activation in activations(log_set.replica(log).fold):
                for section in {
                    getattr(event.fact, "section", "") for event in activation.fold.events.values()
                }:
                    for entry in entries_of(activation.fold, section, held):
                        found[f"{log} {section} {entry.id}"] = {
                            key: entry[key] for key in entry.versions
                        }
        assert [address.name for address in store.notifications.addresses()] == ["Duty desk"]
        assert [notification.title for notification in store.notifications.latest(5)] == [
            "TEST: Firstwave alert"
        ]
    assert found == kept_json(kept, "entries")


def test_every_kept_field_is_still_on_its_form(agency, memorial):
    """Renaming a key would leave what was entered under it off the form."""
    declared = {
        (part.section.key, field.key)
        for staff in (agency, memorial)
        for form in forms_of(staff.center).values()
        for part in form.parts(staff.center)
        if isinstance(part, Entries)
        for field in part.section.fields
    }
    (kept,) = (path for path in KEPT if path.name == "2")
    assert {tuple(kept_field) for kept_field in kept_json(kept, "fields")} <= declared


@each_kept
def test_a_kept_archive_opens_whole(kept, tmp_path):
    details = {"1": 2, "2": 14, "3": 3}[kept.name]
    imported = command("import", kept / "incident.firstwave", "--data", tmp_path)
    assert f" {details} detail" in imported.stdout
    printed = command("worksheet", "--data", tmp_path, "--json").stdout
    assert_expected(json.loads(printed), kept / "worksheet.json")
