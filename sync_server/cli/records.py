"""`firstwave export`, `import` and `forms`."""

import itertools
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, suppress
from functools import partial
from pathlib import Path
from typing import BinaryIO

import click

from paperwork.exports.archive import ARCHIVE_HOLDS, ARCHIVE_NAME, read_archive
from paperwork.exports.catalogue import REPORTS, all_documents, blank_source
from paperwork.pdf.paper import Paper
from paperwork.reports.model import Source
from paperwork.reports.typed_text import MESSAGE, NOTE, Carried, Omission, Printed, Typed, carried
from shared_models.errors import FirstwaveError
from shared_models.incident.opening import plan_of
from shared_models.plans.plan import NO_PLAN
from shared_models.text import plural, printable
from sync_server.administration.readings import EXPORT
from sync_server.cli.center_records import centers_around
from sync_server.cli.incidents import chosen_incident, incident_option
from sync_server.cli.options import FOLDER, data_options
from sync_server.cli.paper import paper_option, print_fonts, write_file
from sync_server.cli.pauses import without_collections
from sync_server.plans import DEFAULT_PLAN, load_plan
from sync_server.storage.log_set import StoredLogSet
from sync_server.storage.store import DataLocation
from sync_server.sync.archives import take_archive
from sync_server.sync.release import note_personal
from sync_server.system import local_time, make_private_folder, now_ms

_folder_option = click.option(
    "--out", type=FOLDER, required=True, metavar="FOLDER", help="Where to write the files."
)


@click.command()
@data_options
@incident_option
@_folder_option
@click.option(
    "--with-identities", is_flag=True, help="Include patients' names and other personal details."
)
@click.option(
    "--with-typed-text/--without-typed-text",
    default=None,
    help="Keep all typed text in the documents, or none. By default, messages and activity notes "
    "need --with-identities, and the rest is kept.",
)
@click.option("--without-archive", is_flag=True, help="Leave out the archive of the whole log.")
@click.option("--preview", is_flag=True, help="List the typed text, and write nothing.")
@paper_option
def export(
    location: DataLocation,
    incident: str | None,
    out: Path,
    with_identities: bool,
    with_typed_text: bool | None,
    without_archive: bool,
    preview: bool,
    paper: Paper,
) -> None:
    """Write the latest incident's forms, after-action report, tables and archive.

    The agency's forms and each hospital command's go in folders of their own. have.xml,
    nemsis.xml and fhir.json are for other systems.

    Text that people typed may name a patient. On a terminal it is listed first.
    """
    from paperwork.exchange.have import as_have
    from paperwork.exports.writing import NEMSIS_NAME, ReportWriter
    from paperwork.reports.centers import printing

    with closing(location.open(create=False)) as store:
        with store.database.snapshot():
            log, log_set = chosen_incident(store.logs.listings(), incident), StoredLogSet(store)
            fold = log_set.incident(log)
            held = {detail.id: detail for detail in log_set.details(log)}
            waiting = sum(map(store.logs.held_count, log_set.linked(log)))
            at = partial(local_time, zone_name=(plan_of(fold) or NO_PLAN).time_zone)
            centers = centers_around(store, log_set, fold, held, at)
        if with_identities and not preview:
            given = {
                detail.id: detail for center in centers.values() for detail in center.held.values()
            }
            for detail_log in {detail.contents.log for detail in given.values()}:
                of_log = (detail for detail in given.values() if detail.contents.log == detail_log)
                note_personal(store, detail_log, EXPORT, of_log)
    source = Source(
        fold=fold, local_time=at, now_ms=now_ms(), held=held, with_identities=with_identities
    )
    left_out = []

    def have(omission: Omission) -> bytes:
        return as_have(omission.center(centers["agency"]))

    def documents(omission: Omission) -> Iterator[Printed]:
        yield from all_documents(omission.source(source))
        for center in centers.values():
            yield printing(omission.center(center), with_identities=with_identities)
        with suppress(FirstwaveError):
            yield have(omission)

    def leaves_out(typed: Typed) -> bool:
        if with_typed_text is None:
            return typed.what in (MESSAGE, NOTE) and not with_identities
        return not with_typed_text

    found = carried(documents, None if without_archive else source)
    # What an unattended run prints may go to a log, where no name belongs.
    if preview or sys.stdout.isatty():
        _list_typed_text(found, leaves_out)
    if preview:
        return
    omission = Omission(leaves_out)
    writer = ReportWriter(omission.source(source), paper, print_fonts())
    beyond = (
        writer.pdfs_under(
            f"{folder}/", *printing(omission.center(center), with_identities=with_identities)
        )
        for folder, center in centers.items()
    )
    try:
        writer.files["have.xml"] = have(omission)
    except FirstwaveError as error:
        left_out.append(f"have.xml. {error.message}")
    steps = itertools.chain(writer.everything(with_archive=not without_archive), *beyond)
    _write_all(out, steps, writer.files)
    names = " They name patients: keep them safe." if with_identities else ""
    click.echo(f"Wrote {len(writer.files)} files of {printable(source.name)} to {out}.{names}")
    if kept := sum(not leaves_out(text) for text in found.texts):
        click.echo(
            f"The documents hold {plural(kept, 'typed text')}, which may name a patient. "
            "--preview lists typed text, and --without-typed-text leaves it out."
        )
    if not without_archive:
        click.echo(f"{ARCHIVE_HOLDS} --without-archive leaves it out.")
    if omitted := len(found.texts) - kept:
        left_out.append(f"{plural(omitted, 'typed text')}. --with-typed-text keeps all.")
    if NEMSIS_NAME not in writer.files:
        left_out.append(f"{NEMSIS_NAME}, since no tagged patient was transported.")
    if waiting:
        left_out.append(f"{plural(waiting, 'record')} that command has yet to accept.")
    for line in left_out:
        click.echo(f"Left out: {line}")


def _list_typed_text(found: Carried, leaves_out: Callable[[Typed], bool]) -> None:
    lists = {
        "Typed text in the documents": [text for text in found.texts if not leaves_out(text)],
        "Typed text that is left out of the documents": list(filter(leaves_out, found.texts)),
        "Typed text in no document, but in the archive": found.others,
    }
    for title, texts in lists.items():
        if texts:
            click.echo(f"{title}:")
        for typed in texts:
            click.echo(printable(f"  {typed.what}: {typed.text}"))
    if not found.texts:
        click.echo("The documents hold no typed text, apart from any names below.")
    if found.names:
        click.echo("Typed names that always stay:")
    for what, names in found.names.items():
        click.echo(printable(f"  {what}: {', '.join(names)}"))


@click.command("import")
@click.argument("file", type=click.File("rb"))
@data_options
def import_(file: BinaryIO, location: DataLocation) -> None:
    """Take in an incident's archive or a center's, also while the server runs.

    Twice is harmless, so if it is interrupted, run it again.
    """
    archive = read_archive(file)
    with closing(location.open()) as store, without_collections():
        listing = take_archive(store, archive)
    counts = f"{plural(len(archive.events), 'event')} and {plural(len(archive.details), 'detail')}"
    what = f"{printable(listing.name)} ({listing.id})" if listing else "The center's log"
    click.echo(f"{what} is in {location}, with {counts}.")


@click.command()
@_folder_option
@click.option(
    "--plan",
    default=DEFAULT_PLAN,
    show_default=True,
    metavar="NAME",
    help="A sample's name, or a file.",
)
@paper_option
def forms(out: Path, plan: str, paper: Paper) -> None:
    """Print every form blank, with the plan's hospitals and checklists."""
    from paperwork.exports.writing import ReportWriter

    writer = ReportWriter(blank_source(load_plan(plan)), paper, print_fonts())
    _write_all(out, writer.blanks(), writer.files)
    click.echo(f"Wrote {len(writer.files)} blank forms to {out}.")


def _write_all(folder: Path, steps: Iterable[str], files: dict[str, bytes]) -> None:
    from shared_models.hospital_command.catalogue import FORMS as HOSPITAL_FORMS

    make_private_folder(folder)
    is_terminal = sys.stderr.isatty()
    for step in steps:
        if is_terminal or ", page " not in step:
            click.echo(f"\r{step:60}" if is_terminal else step, err=True, nl=not is_terminal)
    if is_terminal:
        click.echo(f"\r{'':60}\r", err=True, nl=False)
    # Which tables there are varies, and one of an earlier export must not pass for this one's.
    patterns = (
        "have.xml",
        "nemsis.xml",
        ARCHIVE_NAME,
        *(f"tables/{name}*.csv" for name in REPORTS),
        *(f"hospitals/*/{name}.pdf" for name in HOSPITAL_FORMS),
    )
    for pattern in patterns if "tables.xlsx" in files else ():
        for stale in folder.glob(pattern):
            stale.unlink()
    for name, content in files.items():
        write_file(folder / name, content)
