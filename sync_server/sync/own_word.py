"""Details that only the reader's own records open to it: a few are given, and the rest wait.

A side is all the devices of one hospital or facility, or all those with a morgue code, so that one
cannot vouch for another.
"""

import functools
from dataclasses import replace

from shared_models.access.roles import CredentialKind, Rights, Role
from shared_models.access.standing_logs import is_center
from shared_models.details.own_word import as_others_tell
from shared_models.details.release import may_be_given
from shared_models.log.detail import Detail
from shared_models.sync.messages import PAGE_ITEMS
from shared_models.sync.waiting import Reader, Readers, Ruling
from sync_server.storage.log_set import StoredLogSet
from sync_server.storage.releases import Release, State
from sync_server.storage.store import Store

RECORDS_ON_OWN_WORD = 10

_MORGUE = "The morgue"
_SIDES = (CredentialKind.HOSPITAL, CredentialKind.COORDINATING)
_ROLES = (Role.MORGUE, Role.HOSPITAL, Role.COORDINATING)


class OwnWord:
    """For one request of one reader."""

    def __init__(self, log_set: StoredLogSet, log: str, rights: Rights) -> None:
        self._log_set, self._log, self._rights = log_set, log, rights
        self._releases = log_set.store.releases
        self._applies = rights.has_any(_ROLES) and not (rights.in_command or is_center(log))
        self._sides_of = functools.cache(self._find_sides)
        self._told = functools.cache(
            lambda record: as_others_tell(log_set.incident(log), record, self._is_own)
        )
        self.given: set[str] = set()
        """The details that it has let through on the reader's word alone."""

    def lets_through(self, detail: Detail) -> bool:
        """Of a detail that the reader's role allows. It notes what is given, and what must wait."""
        if not self._applies or self._is_own(detail.contents.writer):
            return True
        record = detail.contents.record
        known = self._releases.find(self._log, self._name, record)
        if self._is_borne_out(detail):
            if known and known.detail == detail.id and known.state is not State.BORNE_OUT:
                self._releases.save(replace(known, state=State.BORNE_OUT))
            return True
        if known is None or known.state is State.BORNE_OUT:
            state = State.GIVEN if self._room > 0 else State.WAITING
            self._room -= 1
            self._releases.save(known := Release(self._log, self._name, record, detail.id, state))
        if known.state in (State.GIVEN, State.ALLOWED):
            self.given.add(detail.id)
        return detail.id in self.given

    def waiting_count(self) -> int:
        return self._releases.waiting_count(self._log, self._name) if self._applies else 0

    @functools.cached_property
    def _name(self) -> str:
        return min(self._sides_of(self._rights.writer), default=_MORGUE)

    @functools.cached_property
    def _room(self) -> int:
        """A hospital often sees a patient before the scene's record of the trip has come."""
        used = 0
        for release in self._releases.in_state(self._log, State.GIVEN):
            if release.reader == self._name:
                detail = self._log_set.store.logs.detail(self._log, release.detail)
                if detail and self._is_borne_out(detail):
                    self._releases.save(replace(release, state=State.BORNE_OUT))
                else:
                    used += 1
        return RECORDS_ON_OWN_WORD - used

    def _is_borne_out(self, detail: Detail) -> bool:
        return may_be_given(self._told(detail.contents.record), self._rights, detail)

    def _is_own(self, writer: str) -> bool:
        reader = self._rights.writer
        return writer == reader or bool(self._sides_of(writer) & self._sides_of(reader))

    def _find_sides(self, device: str) -> set[str]:
        """Command's word is nobody's own."""
        store = self._log_set.store
        enrolled = store.credentials.of_device(device)
        roles = {credential.kind.role for credential in enrolled}
        for linked in self._log_set.linked(self._log):
            roles.update(store.members.admissions(linked, device).values())
        names = (credential.name for credential in enrolled if credential.kind in _SIDES)
        sides = {store.hospitals.known_as(name).name for name in names}
        sides.update([_MORGUE] if Role.MORGUE in roles else ())
        return set() if Role.COMMAND in roles and device != self._rights.writer else sides


def readers_of(store: Store, log: str) -> Readers:
    records: dict[str, dict[State, list[str]]] = {}
    for state in (State.WAITING, State.REFUSED, State.GIVEN, State.ALLOWED):
        for release in store.releases.in_state(log, state):
            listed_as = State.GIVEN if state is State.ALLOWED else state
            records.setdefault(release.reader, {}).setdefault(listed_as, []).append(release.record)
    return Readers(
        readers=tuple(
            Reader(
                name=name,
                given=tuple(by_state.get(State.GIVEN, [])[:PAGE_ITEMS]),
                waiting=tuple(by_state.get(State.WAITING, [])[:PAGE_ITEMS]),
                refused=tuple(by_state.get(State.REFUSED, [])[:PAGE_ITEMS]),
                unlisted=sum(len(some[PAGE_ITEMS:]) for some in by_state.values()),
            )
            for name, by_state in records.items()
        )
    )


def rule(store: Store, log: str, ruling: Ruling) -> None:
    """What has been given cannot be refused afterwards."""
    for record in ruling.records:
        release = store.releases.find(log, ruling.reader, record)
        if release and release.state in (State.WAITING, State.REFUSED):
            state = State.ALLOWED if ruling.release else State.REFUSED
            store.releases.save(replace(release, state=state))
