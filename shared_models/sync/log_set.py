"""The logs that one peer holds, and the incidents that they fold to."""

from collections.abc import Callable, Iterable

from shared_models.incident.linking import mixes_drill, named_links
from shared_models.log.event import Event
from shared_models.log.facts import Fact
from shared_models.log.fold import Fold
from shared_models.sync.replica import Replica


class LogSet:
    def __init__(self, load: Callable[[str], Iterable[Event[Fact]]] = lambda log: ()) -> None:
        """`load` gives a log's stored events when it is first asked for."""
        self._load = load
        self.replicas: dict[str, Replica] = {}
        self._joined: dict[str, tuple[frozenset[str], Fold]] = {}

    def replica(self, log: str) -> Replica:
        if log not in self.replicas:
            replica = Replica(log)
            replica.add(self._load(log))
            self.replicas[log] = replica
        return self.replicas[log]

    def add(self, log: str, events: Iterable[Event[Fact]]) -> list[Event[Fact]]:
        """Returns those that were new."""
        new = self.replica(log).add(events)
        for logs, fold in self._joined.values():
            if log in logs:
                for event in new:
                    fold.add(event)
        return new

    def forget(self, log: str) -> None:
        self.replicas.pop(log, None)
        self._joined = {key: cached for key, cached in self._joined.items() if log not in cached[0]}

    def put(self, replica: Replica) -> None:
        """In place of what is held of its log."""
        self.forget(replica.log)
        self.replicas[replica.log] = replica

    def linked(self, log: str) -> list[str]:
        """This log, then every log that a chain of mutual links reaches."""
        reached = [log]
        for member in reached:
            reached += [
                other
                for other in named_links(self.replica(member).fold)
                if other not in reached
                and member in named_links(self.replica(other).fold)
                and not mixes_drill(self.replica(member).fold, self.replica(other).fold)
            ]
        return reached

    def incident(self, log: str) -> Fold:
        """The fold of a log together with those linked to it."""
        logs = frozenset(self.linked(log))
        if len(logs) == 1:
            self._joined.pop(log, None)
            return self.replica(log).fold
        if log not in self._joined or self._joined[log][0] != logs:
            folds = (self.replica(linked).fold for linked in logs)
            events = (event for fold in folds for event in fold.events.values())
            self._joined[log] = (logs, Fold(log, events))
        return self._joined[log][1]
