"""`firstwave replay`."""

from contextlib import closing
from pathlib import Path
from typing import Any

import click

from shared_models.access.links import read_link
from shared_models.errors import FirstwaveError
from shared_models.plans.plan import Plan
from sync_server.cli.options import FOLDER, json_option
from sync_server.cli.worksheet import print_worksheet
from sync_server.drills.player import local_client, play
from sync_server.drills.scenario import Scenario, read_scenario
from sync_server.plans import load_plan, plan_names
from sync_server.storage.store import Store, open_store


@click.command()
@click.argument("file", type=click.Path(path_type=Path))
@click.option(
    "--plan",
    "plan_name",
    required=True,
    metavar="NAME",
    help=f"The plan whose hospitals the scenario names: {', '.join(plan_names())}, or a file.",
)
@json_option
@click.option("--data", type=FOLDER, metavar="DIR", help="Play it into this data folder.")
@click.option("--server", metavar="LINK", help="Play it against the server with this Open: link.")
def replay(
    file: Path, plan_name: str, as_json: bool, data: Path | None, server: str | None
) -> None:
    """Play a scenario as a new drill, and print its worksheet.

    FILE is a CSV or XLSX table with a row for each thing that happened, in the columns minute,
    device, action and those that the action needs. It is played in memory unless --data or
    --server is given. Against a server, replay waits out any outage.
    """
    if data and server:
        raise click.UsageError("Give --data or --server, not both.")
    plan, scenario = load_plan(plan_name), read_scenario(file)
    for column in scenario.unread_columns:
        click.echo(f'Warning: the column "{column}" means nothing here, and is not read.', err=True)
    # In memory first, so that a mistake on the last line leaves no half-played drill behind.
    sheet = _play_into(Store(), scenario, plan)
    if data:
        sheet = _play_into(open_store(data), scenario, plan)
    elif server is not None:
        sheet = _play_against(server.strip().removeprefix("Open:").strip(), scenario, plan)
    print_worksheet(sheet, as_json=as_json)


def _play_into(store: Store, scenario: Scenario, plan: Plan) -> dict[str, Any]:
    with closing(store):
        return play(scenario, plan, *local_client(store, plan, "Replay"))


def _play_against(link: str, scenario: Scenario, plan: Plan) -> dict[str, Any]:
    from sync_server.drills.http_client import HttpClient

    code = read_link(link).enrolment
    if not code:
        raise FirstwaveError("That is a joining link. Give the server's Open: link.")

    def on_outage() -> None:
        click.echo("The server is out of reach. Waiting for it; Ctrl+C gives up.", err=True)

    with closing(HttpClient(link.partition("#")[0], on_outage)) as client:
        return play(scenario, plan, client, code)
