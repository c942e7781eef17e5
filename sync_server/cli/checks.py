"""Trying a file or a barcode before an incident, with the app's own code. Nothing is stored."""

import json
from collections.abc import Sequence
from contextlib import closing
from pathlib import Path

import click

from paperwork.exchange.have_answers import read_have
from paperwork.readers.patient_table import PatientTable, read_patients
from paperwork.tables.columns import Choices
from paperwork.tables.files import TableFile
from shared_models.clock import time_on_paper
from shared_models.details import slots
from shared_models.details.notes import readable_values
from shared_models.errors import FirstwaveError
from shared_models.importing.patients import prepare_import
from shared_models.patients import patient as records
from shared_models.patients.patient import Patient, patient_of
from shared_models.patients.scans import Scans
from shared_models.plans.plan import NO_PLAN, Plan
from shared_models.sync.messages import SearchRequest
from shared_models.text import natural_order, plural, printable
from shared_models.triage.categories import category_word, urgency
from sync_server.cli.options import json_option
from sync_server.cli.printing import own_time, print_warnings, table
from sync_server.cli.table_options import print_columns, table_options
from sync_server.drills.device import HeadlessDevice
from sync_server.drills.player import local_client
from sync_server.plans import load_plan
from sync_server.storage.store import Store
from sync_server.sync.searching import search_held
from sync_server.system import file_content, now_ms

_FILE = click.Path(path_type=Path)
_plan_option = click.option(
    "--plan",
    metavar="NAME",
    callback=lambda context, option, name: load_plan(name) if name else NO_PLAN,
    help="A sample or a file, with whose hospitals the names are compared.",
)


@click.group()
def patients() -> None:
    """Try a patient list or a roster."""


@patients.command("check")
@click.argument("files", nargs=-1, required=True, type=_FILE, metavar="FILE...")
@click.option("--find", multiple=True, metavar="NAME", help="Search as reunification would.")
@_plan_option
@table_options
@json_option
def check_patients(
    files: Sequence[Path], find: Sequence[str], plan: Plan, choices: Choices, as_json: bool
) -> None:
    """Import the files in turn into one empty incident, and show who is then in it.

    The warnings, and the options that say how a table is read, are the last file's.
    """
    with closing(Store()) as store:
        device = HeadlessDevice(local_client(store, plan, "Check")[0], "Check")
        device.open("Check", plan)
    for path in files[:-1]:
        _take_in(device, path, Choices())
    read, warnings = _take_in(device, files[-1], choices)
    fold, held = device.fold, device.working_copy.details

    def name_of(patient: Patient | None) -> str | None:
        names = readable_values(patient, slots.NAME, held) if patient else []
        return names[0].get("name") if names else None

    def place(one: Patient) -> tuple[object, ...]:
        tag = natural_order("".join(one.tags[:1]))
        return not one.tags, tag, name_of(one) or "", urgency(one.category), one.hospital or ""

    listed = sorted(records.patients(fold), key=place)
    suggested = {name: search_held(fold, held, SearchRequest(name=name)) for name in find}
    found = {
        name: [(name_of(patient_of(fold, one.record)), one.why) for one in some]
        for name, some in suggested.items()
    }
    if as_json:
        people = [
            {
                "tag": next(iter(patient.tags), None),
                "name": name_of(patient),
                "category": patient.category,
                "hospital": patient.hospital,
            }
            for patient in listed
        ]
        names = {name: [known for known, _ in some] for name, some in found.items()}
        click.echo(json.dumps({"patients": people, "warnings": warnings, "found": names}, indent=2))
        return
    print_columns(read.table, read.table.rows)
    rows = [
        (", ".join(one.tags), name_of(one) or "", category_word(one.category), one.hospital or "")
        for one in listed
    ]
    counted = sum(line.counts.total for line in read.lines if line.counts)
    by_count = f", and {counted} who left by head count" if counted else ""
    click.echo(f"{plural(len(listed), 'patient')}{by_count}.")
    click.echo(f"\n{table(('Tag', 'Name', 'Category', 'Hospital'), rows)}\n")
    for name, some in found.items():
        said = "; ".join(f"{known} ({why})" for known, why in some)
        click.echo(printable(f"{name} may be: {said}." if some else f"Nobody is like {name}."))
    print_warnings(warnings)


def _take_in(
    device: HeadlessDevice, path: Path, choices: Choices
) -> tuple[PatientTable, list[str]]:
    at_ms, file = now_ms(), TableFile(path.name, file_content(path))
    read = read_patients(
        file, choices, lambda time: time_on_paper(time, at_ms, own_time(at_ms)[-5:])
    )
    if read.refusal:
        raise read.refusal
    taken = prepare_import(device.fold, device.author, read.lines, device.working_copy.details)
    if taken.action.facts:
        device.record(taken.action)
    remarks = (f"Line {one.line.number}: {said}." for one in taken.lines for said in one.remarks)
    return read, [*read.table.warnings, *remarks]


@click.group()
def have() -> None:
    """Try a file of hospitals' status."""


@have.command("check")
@click.argument("file", type=_FILE)
@_plan_option
@json_option
def check_have(file: Path, plan: Plan, as_json: bool) -> None:
    """Show what an EDXL-HAVE 1.0 file would answer to a bed poll."""
    read = read_have(file_content(file), plan, plan.bed_types)
    drill = ["The file is marked as a drill or a test, so no real poll takes it."] * read.drill
    if as_json:
        whole = {"answers": read.answers, "warnings": [*read.warnings, *drill]}
        click.echo(json.dumps(whole, indent=2))
        return
    rows = [
        (hospital, key.replace("_", " ").capitalize().replace("icu", "ICU"), value)
        for hospital, answer in read.answers.items()
        for key, value in answer.items()
    ]
    click.echo(table(("Hospital", "Asked", "Answer"), rows))
    print_warnings((*read.warnings, *drill))


@click.command()
@click.argument("texts", nargs=-1, required=True, metavar="-- TEXT...")
@json_option
def scan(texts: Sequence[str], as_json: bool) -> None:
    """Take each text as a scan, with no pause between, and show which are tags."""
    scans, tags, said = Scans(), [], []
    for text in texts:
        try:
            tag = scans.tag_in(text, 0)
        except FirstwaveError as refusal:
            said.append(f"Refused. {refusal.message}")
        else:
            tags += [tag] if tag else []
            said.append(f"Tag {tag}" if tag else "Blank.")
    click.echo(json.dumps({"tags": tags}) if as_json else "\n".join(map(printable, said)))
