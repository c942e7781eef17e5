"""Runs many seeds, and says what they met: `python -m tests.simulation --seeds 10000`."""

import multiprocessing
import sys
from collections import Counter

import click

from tests.simulation.run import attempt


@click.command()
@click.option("--seeds", default=200, show_default=True)
@click.option("--first", default=0, show_default=True)
@click.option("--processes", type=int, help="Default: one for each core.")
def main(seeds, first, processes):
    seen, failed = Counter(), 0
    with multiprocessing.Pool(processes) as pool:
        for counts, failure in pool.imap_unordered(attempt, range(first, first + seeds), 10):
            seen += counts
            if failure:
                failed += 1
                click.echo(failure)
    for name, count in sorted(seen.items()):
        click.echo(f"{count:>10,}  {name}")
    click.echo(f"{seeds - failed:,} of {seeds:,} seeds passed.")
    sys.exit(bool(failed))


if __name__ == "__main__":
    main()
