"""`firstwave drill`."""

from contextlib import closing
from pathlib import Path

import click

from paperwork.pdf.paper import Paper
from shared_models.access.jobs import Job
from shared_models.access.links import Link
from shared_models.errors import FirstwaveError
from shared_models.exercises.cards import CARDS_MAX, Card, deal
from shared_models.exercises.scoring import set_exercise
from shared_models.plans.plan import Plan
from shared_models.text import plural
from sync_server.cli.options import FOLDER, public_url_option
from sync_server.cli.paper import out_option, paper_option, print_fonts, write_file
from sync_server.drills.device import HeadlessDevice
from sync_server.drills.player import local_client
from sync_server.plans import DEFAULT_PLAN, kept_plan, load_plan
from sync_server.storage.store import BASE_URL, DataLocation


@click.command()
@click.option(
    "--size",
    type=click.IntRange(1, CARDS_MAX),
    required=True,
    metavar="N",
    help="How many casualties.",
)
@click.option(
    "--seed",
    type=click.IntRange(0, 99_999),
    default=1,
    show_default=True,
    metavar="N",
    help="One seed always gives the same casualties.",
)
@out_option
@click.option(
    "--plan",
    "plan_name",
    metavar="NAME",
    help=f"Whose protocols give the key. Default: the data folder's, or {DEFAULT_PLAN}.",
)
@click.option(
    "--data",
    type=FOLDER,
    metavar="DIR",
    help="Also open the drill in this server's folder, and print its joining links.",
)
@click.option(
    "--database", default="", metavar="URL", help="As --data, for a server on PostgreSQL."
)
@public_url_option
@paper_option
def drill(
    size: int,
    seed: int,
    out: Path,
    plan_name: str | None,
    data: Path | None,
    database: str,
    public_url: str,
    paper: Paper,
) -> None:
    """Make an exercise's casualty cards, with the instructor's key at the end.

    Without --data, open a drill in the app and give the same size and seed under Menu, Exercise.
    """
    from paperwork.handouts.cards import CardPages

    plan, base = load_plan(plan_name or DEFAULT_PLAN), public_url
    location = DataLocation(data or Path(), database) if data or database else None
    if location:
        with closing(location.open(create=bool(base))) as store:
            plan, base = (
                plan if plan_name else kept_plan(store),
                base or store.setting(BASE_URL) or "",
            )
        if not base:
            raise FirstwaveError("The server has not run here yet, so give its --public-url.")
    cards = deal(seed, size, plan)
    pages = CardPages(cards, seed, paper, print_fonts())
    list(pages.draw())
    write_file(out, pages.finished())
    click.echo(f"Wrote {plural(size, 'card')} to {out}. Keep back the key on its last pages.")
    if location:
        for link in _open_drill(location, plan, seed, cards):
            click.echo(f"{link.job.label if link.job else ''}: {link.url(base)}")


def _open_drill(location: DataLocation, plan: Plan, seed: int, cards: list[Card]) -> list[Link]:
    name = f"Exercise {seed}"
    with closing(location.open()) as store:
        client, code = local_client(store, plan, name)
        instructor = HeadlessDevice(client, "Instructor")
        client.enrol(instructor.token, code)
        secrets = instructor.open(name, plan)
        instructor.record(set_exercise(instructor.fold, seed, cards))
        instructor.sync()
    log = instructor.working_copy.log
    return [
        Link(
            incident=log,
            name=name,
            drill=True,
            job=job,
            role=job.role,
            invitation=secrets[job.role],
        )
        for job in Job
        if job.role in secrets and job is not Job.COORDINATING
    ]
