"""A device with no screen. It uses the same commands and sync protocol as the app."""

from shared_models.access.roles import Rights, Role
from shared_models.corrections.undo import Recorded, just_recorded
from shared_models.incident.opening import open_incident, opening
from shared_models.log.action import Action, Author
from shared_models.log.event import Stamp
from shared_models.log.fold import Fold
from shared_models.plans.plan import Plan
from shared_models.sync.conversation import Conversation
from shared_models.sync.log_set import LogSet
from shared_models.sync.messages import JoinRequest
from shared_models.sync.working_copy import WorkingCopy
from shared_models.text import digest
from sync_server.drills.clients import Client
from sync_server.system import new_id, now_ms


class HeadlessDevice:
    working_copy: WorkingCopy

    def __init__(self, client: Client, position: str) -> None:
        self.client = client
        self.position = position
        self.token = new_id()
        self.author = Author(digest(self.token), new_id)
        self._invitations: tuple[str, ...] = ()
        self._joined = False

    @property
    def fold(self) -> Fold:
        return self.working_copy.log_set.incident(self.working_copy.log)

    def open(
        self,
        name: str,
        plan: Plan,
        *,
        drill: bool = True,
        time_ms: int | None = None,
        latitude: float | None = None,
        longitude: float | None = None,
    ) -> dict[Role, str]:
        """Open an incident, with no server. Returns each role's invitation."""
        event, secrets = open_incident(
            self._stamp(time_ms),
            new_id,
            name=name,
            drill=drill,
            plan=plan,
            latitude=latitude,
            longitude=longitude,
        )
        self.scan(event.id, secrets[Role.COMMAND])
        self.working_copy.keep_own([event])
        return secrets

    def scan(self, log: str, *invitations: str) -> None:
        self.working_copy = WorkingCopy(LogSet(), log, Rights(writer=self.author.writer))
        self._invitations, self._joined = invitations, False

    def record(self, action: Action, time_ms: int | None = None) -> Recorded:
        events = self.working_copy.seal(action, self._stamp(time_ms))
        self.working_copy.keep_own(events, action.details)
        return just_recorded(self.fold, events)

    def join(self) -> None:
        opened = opening(self.working_copy.replica.fold)
        request = JoinRequest(
            invitations=self._invitations, opening=opened.text if opened else None
        )
        self.working_copy.rights = self.client.join(
            self.token, self.working_copy.log, request
        ).rights
        self._joined = True

    def sync(self) -> None:
        """Talk until this device and the server are in step."""
        if not self._joined:
            self.join()
        conversation = Conversation(self.working_copy)
        while request := conversation.request():
            conversation.hear(self.client.sync(self.token, self.working_copy.log, request))

    def _stamp(self, time_ms: int | None) -> Stamp:
        time_ms = now_ms() if time_ms is None else time_ms
        return Stamp(writer=self.author.writer, position=self.position, time_ms=time_ms)
