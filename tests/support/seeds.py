"""The command line of a seeded simulation."""

import multiprocessing
import sys
from collections import Counter

import click


def seeds_command(attempt):
    """`attempt` takes a seed, and returns counts of what it met and any failure."""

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

    return main
