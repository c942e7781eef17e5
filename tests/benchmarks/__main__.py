"""`python -m tests.benchmarks [--json]`. It needs Linux, Chromium and an idle machine."""

import json
import re

import click
from tabulate import tabulate

from tests.benchmarks.catching_up import growth, weak_link
from tests.benchmarks.crowd import crowd, region
from tests.benchmarks.names import names
from tests.benchmarks.paper import export
from tests.benchmarks.phone import first_join, idle_phone, slow_phone, starts_and_taps
from tests.benchmarks.redraw import redraw
from tests.benchmarks.stall import stall
from tests.benchmarks.years import years

PARTS = {
    benchmark.__name__: benchmark
    for benchmark in (
        starts_and_taps,
        crowd,
        growth,
        first_join,
        weak_link,
        export,
        stall,
        years,
        region,
        redraw,
        slow_phone,
        idle_phone,
        names,
    )
}
AT_MOST = {
    "first_tap_ratio": 0.15,
    "start_ratio": 0.45,
    "loaded_ratio": 0.8,
    "tap_ratio": 1.15,
    "sync_ratio_200": 0.2,
    "sync_ratio_500": 0.05,
    "sync_500_missing": 0,
    "growth_ratio": 12,
    "server_mb": 220,
    "stall_ratio": 50,
    "years_ratio": 2,
    "region_ratio": 5,
    "region_missing": 0,
    "redraw_ratio": 2,
    "first_load_mb": 12.5,
}


@click.command()
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
@click.option("--only", multiple=True, type=click.Choice(list(PARTS)), help="Run just this part.")
def main(as_json, only):
    figures = {}
    for name in only or PARTS:
        click.echo(f"Measuring {name}", err=True)
        figures |= {key: round(value, 3) for key, value in PARTS[name]().items()}
    if peaks := [figure for key, figure in figures.items() if re.fullmatch("server_.*_mb", key)]:
        figures["server_mb"] = max(peaks)
    rows = [
        (key, figure, AT_MOST.get(key), "missed" if figure > AT_MOST.get(key, figure) else "")
        for key, figure in figures.items()
    ]
    click.echo(
        json.dumps(figures, indent=2) if as_json else tabulate(rows, ("", "Found", "At most", ""))
    )


if __name__ == "__main__":
    main()
