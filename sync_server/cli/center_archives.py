"""`firstwave archive-centers`."""

from contextlib import closing
from pathlib import Path

import click

from paperwork.exports.archive import ARCHIVE_HOLDS, as_archive
from shared_models.access.roles import CredentialKind
from shared_models.access.standing_logs import AGENCY_LOG, COUNTY_LOG, hospital_log
from shared_models.errors import FirstwaveError
from shared_models.log.fold import Fold
from shared_models.plans.plan import plan_name_for
from shared_models.text import plural
from sync_server.administration.readings import EXPORT
from sync_server.cli.options import FOLDER, data_options
from sync_server.cli.paper import write_file
from sync_server.storage.store import DataLocation, Store
from sync_server.sync.release import note_personal
from sync_server.system import make_private_folder


@click.command("archive-centers")
@data_options
@click.option("--out", type=FOLDER, required=True, metavar="FOLDER", help="Where to write them.")
@click.option("--with-identities", is_flag=True, help="Include the forms' personal fields.")
def archive_centers(location: DataLocation, out: Path, with_identities: bool) -> None:
    """Write the agency's log, the county's and each hospital's as archives, with every activation.

    `firstwave import` takes each in.
    """
    with closing(location.open(create=False)) as store:
        if not (logs := store.logs.centers()):
            raise FirstwaveError("Neither the agency nor any hospital has recorded anything here.")
        make_private_folder(out)
        for log, name in _file_names(store, logs).items():
            with store.database.snapshot():
                fold = Fold(log, store.logs.events(log))
                details = list(store.logs.details(log)) if with_identities else []
            note_personal(store, log, EXPORT, details)
            write_file(out / name, as_archive(fold, details))
            click.echo(f"{name}: {plural(len(fold.events), 'event')}")
    names = "They hold personal fields: keep them safe."
    click.echo(names if with_identities else "Personal fields need --with-identities.")
    click.echo(ARCHIVE_HOLDS)


def _file_names(store: Store, logs: list[str]) -> dict[str, str]:
    """A hospital's ends with part of its log's id, since two names may spell one file's."""
    every = store.credentials.every()
    named = (enrolled.name for enrolled in every if enrolled.kind is CredentialKind.HOSPITAL)
    hospitals = {
        hospital_log(name): f"{plan_name_for(hospital.name)[:60]}-"
        for hospital in map(store.hospitals.known_as, named)
        for name in hospital.names
    }
    stems = {log: f"hospital-{hospitals.get(log, '')}{log[-6:]}" for log in logs}
    stems |= {AGENCY_LOG: "agency", COUNTY_LOG: "county"}
    return {log: f"{stems[log]}.firstwave" for log in logs}
