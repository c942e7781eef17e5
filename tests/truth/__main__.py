"""Runs many seeds, and says what they met: `python -m tests.truth --seeds 10000`."""

from tests.support.seeds import seeds_command
from tests.truth.run import attempt

if __name__ == "__main__":
    seeds_command(attempt)()
