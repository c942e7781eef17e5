"""Which faults one run has, how often, and how many came."""

import random
from collections import Counter

LIKELIHOODS = {
    "loss": 0.15,
    "repeat": 0.15,
    "reordering": 0.1,
    "failed write": 0.05,
    "phone crash before a write": 0.04,
    "phone crash after a write": 0.04,
    "server crash before a commit": 0.1,
    "server crash after a commit": 0.1,
}


class Weather:
    def __init__(self, seed, only_crash=None):
        """With `only_crash`, the one fault of these sorts is a crash at the step of that number."""
        self._seed = seed
        self._steps_to_crash = only_crash
        chance = self.chance_for("weather")
        # A run with only some faults gets further into each than a run with all.
        self._likelihoods = {
            fault: (chance.random() * most if chance.random() < 0.7 else 0)
            for fault, most in LIKELIHOODS.items()
        }
        self.is_calm = True
        self.seen = Counter()

    def chance_for(self, name):
        return random.Random(f"{self._seed} {name}")

    def brings(self, fault, chance):
        if self.is_calm:
            return False
        if self._steps_to_crash is None:
            has_come = chance.random() < self._likelihoods[fault]
        else:
            has_come = "crash" in fault and self._steps_to_crash == 0
            self._steps_to_crash -= "crash" in fault
        if has_come:
            self.note(fault)
        return has_come

    def note(self, fault):
        self.seen[fault] += 1
