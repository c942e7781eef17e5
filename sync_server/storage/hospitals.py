"""The names that hospitals have had. They outlast a plan, so one that returns is known again."""

import functools
from collections.abc import Iterable
from dataclasses import replace

from shared_models import codec
from shared_models.access.roles import CredentialKind
from shared_models.plans.plan import Hospital
from shared_models.text import name_key
from sync_server.storage.credentials import CredentialTables
from sync_server.storage.database import Database
from sync_server.storage.notifications import NotificationTables

_SETTING = "renamed_hospitals"


@functools.lru_cache(maxsize=4)
def _by_name(text: str) -> dict[str, Hospital]:
    hospitals = codec.loads(tuple[Hospital, ...], text)
    return {name_key(name): hospital for hospital in hospitals for name in hospital.names}


class HospitalNames:
    def __init__(self, db: Database) -> None:
        self._db = db

    def _stored(self) -> dict[str, Hospital]:
        text = self._db.one("SELECT value FROM settings WHERE key = ?", [_SETTING])
        return _by_name(text or "[]")

    def renamed(self) -> tuple[Hospital, ...]:
        return tuple({hospital.name: hospital for hospital in self._stored().values()}.values())

    def known_as(self, name: str) -> Hospital:
        """With nothing but its names."""
        return self._stored().get(name_key(name)) or Hospital(name=name)

    def save(self, renamed: Iterable[Hospital]) -> bool:
        """Credentials, open links and addresses take the present names. True if it was news."""
        named = tuple(Hospital(name=new.name, former_names=new.former_names) for new in renamed)
        if named == self.renamed():
            return False
        self._db.save("settings", "key", {"key": _SETTING, "value": codec.dumps(named)})
        stored = self._stored()

        def now_called(name: str) -> str:
            return stored[name_key(name)].name if name_key(name) in stored else name

        credentials, notifications = CredentialTables(self._db), NotificationTables(self._db)
        for enrolled in credentials.every():
            name = now_called(enrolled.name)
            if enrolled.kind is CredentialKind.HOSPITAL and name != enrolled.name:
                credentials.save(replace(enrolled, name=name))
        for code in credentials.codes():
            if code.kind is CredentialKind.HOSPITAL and now_called(code.name) != code.name:
                credentials.save_code(replace(code, name=now_called(code.name)))
        for address in notifications.addresses():
            if now_called(address.hospital) != address.hospital:
                notifications.save_address(replace(address, hospital=now_called(address.hospital)))
        return True
