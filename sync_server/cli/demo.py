"""`firstwave demo`."""

import sqlite3
import tempfile
import threading
from contextlib import ExitStack, closing
from dataclasses import replace
from pathlib import Path

import click

from shared_models.access.jobs import Job
from shared_models.access.links import Link
from shared_models.access.roles import CredentialKind, Role
from shared_models.errors import FirstwaveError
from sync_server.access.credentials import issue_code
from sync_server.cli.listening import listen, run
from sync_server.cli.log_format import start_logging
from sync_server.cli.options import FOLDER, listening_options, tiles_option
from sync_server.cli.serve import COUNTY_CHORES, print_open_link
from sync_server.drills.crew import Crew
from sync_server.drills.player import enrolled_device, local_client
from sync_server.plans import load_plan
from sync_server.storage.store import BASE_URL, DataLocation, Store, open_store
from sync_server.sync.hub import Hub
from sync_server.web.bundle import require_assets
from sync_server.web.tiles import TileFile

_NAME = "Highway 101 bus crash"
_STEP_S = 1.5
_BOARD_LINK_HOURS = 12
_ENROLLED = {
    Job.COORDINATING: (CredentialKind.COORDINATING, "Coordinating facility"),
    Job.HOSPITAL: (CredentialKind.HOSPITAL, "SR Memorial"),
    Job.AGENCY: (CredentialKind.OPERATIONS, "EMS agency"),
    Job.HOSPITAL_COMMAND: (CredentialKind.HOSPITAL, "SR Memorial"),
}


@click.command()
@click.option(
    "--data",
    type=FOLDER,
    metavar="DIR",
    help="Keep the drill in this folder. By default it is gone when the demo stops.",
)
@listening_options
@click.option("--empty", is_flag=True, help="Open the drill with nobody in it.")
@tiles_option
def demo(
    data: Path | None,
    host: str,
    port: int,
    cert: Path | None,
    key: Path | None,
    public_url: str,
    empty: bool,
    tiles: TileFile | None,
) -> None:
    """Run the server with a live drill on the Sonoma plan.

    A simulated crew finds, treats and sends off patients. Each printed link lands on one job,
    where you can work alongside it.
    """
    require_assets()
    start_logging("warning", as_json=False)
    plan = load_plan("sonoma")
    with ExitStack() as stack:
        data = data or Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="firstwave-")))
        store = stack.enter_context(closing(open_store(data)))
        listening = listen(host, port, cert, key, public_url)
        store.remember(BASE_URL, listening.base_url)

        crews_store = stack.enter_context(closing(open_store(data)))
        organiser = enrolled_device(*local_client(crews_store, plan, "Demo"), "Demo")
        invitations = organiser.open(_NAME, plan, latitude=38.41, longitude=-122.71)
        organiser.sync()
        if not empty:
            _start_crew(Crew(organiser, invitations), stack)

        print_open_link(store, listening.base_url)
        click.echo("\nEach of these links joins the drill, and lands on its job.")
        for job in Job:
            link = _job_link(store, organiser.working_copy.log, job, invitations)
            click.echo(f"{job.label}: {link.url(listening.base_url)}")
        hub = Hub(store, plan, "Demo server")
        run(listening, hub, DataLocation(data), COUNTY_CHORES, tiles=tiles)


def _job_link(store: Store, incident: str, job: Job, invitations: dict[Role, str]) -> Link:
    link = (
        Link(job=job) if job.is_center else Link(incident=incident, name=_NAME, drill=True, job=job)
    )
    if job in _ENROLLED:
        code = issue_code(store, *_ENROLLED[job], hours=_BOARD_LINK_HOURS, uses=None)
        return replace(link, enrolment=code)
    return replace(link, role=job.role, invitation=invitations[job.role])


def _start_crew(crew: Crew, stack: ExitStack) -> None:
    crew.begin()
    stop = threading.Event()

    def work() -> None:
        while not stop.wait(_STEP_S):
            try:
                crew.step()
            except FirstwaveError:
                # A visitor has revoked one of the crew's devices. The others carry on.
                continue
            except sqlite3.Error as error:
                click.echo(f"The simulated crew has stopped: {error}.", err=True)
                return

    thread = threading.Thread(target=work, name="crew", daemon=True)
    thread.start()
    stack.callback(thread.join)
    stack.callback(stop.set)
