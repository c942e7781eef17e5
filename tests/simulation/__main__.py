"""Runs many seeds, and says what they met: `python -m tests.simulation --seeds 10000`."""

from tests.simulation.run import attempt
from tests.support.seeds import seeds_command

if __name__ == "__main__":
    seeds_command(attempt)()
