"""`firstwave drill`."""

from contextlib import closing
from dataclasses import replace
from pathlib import Path

import click

from paperwork.pdf.paper import Paper
from shared_models.access.jobs import Job
from shared_models.access.links import Link
from shared_models.exercises.cards import CARDS_MAX, Card, deal
from shared_models.exercises.scoring import set_exercise
from shared_models.plans.plan import Plan
from shared_models.text import plural
from sync_server.administration.enrolling import public_address
from sync_server.cli.options import FOLDER, out_option, public_url_option
from sync_server.cli.paper import paper_option, print_fonts, write_file
from sync_server.drills.player import enrolled_device, local_client
from sync_server.plans import DEFAULT_PLAN, kept_plan, load_plan
from sync_server.storage.store import DataLocation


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
@out_option("FILE.pdf")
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
            plan, base = plan if plan_name else kept_plan(store), public_address(store, base)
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
        instructor = enrolled_device(*local_client(store, plan, name), "Instructor")
        secrets = instructor.open(name, plan)
        instructor.record(set_exercise(instructor.fold, seed, cards))
        instructor.sync()
    incident = Link(incident=instructor.working_copy.log, name=name, drill=True)
    jobs = (job for job in Job if job.role in secrets and job is not Job.COORDINATING)
    return [replace(incident, job=job, role=job.role, invitation=secrets[job.role]) for job in jobs]
