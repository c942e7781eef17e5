"""Standing credentials, and the codes that enrol them. Only a code's hash is stored."""

from dataclasses import dataclass

from shared_models.access.roles import CredentialKind
from sync_server.storage.database import Database
from sync_server.storage.records import as_row, select


@dataclass(frozen=True, kw_only=True)
class Code:
    hash: str
    kind: CredentialKind
    name: str
    expires_ms: int
    uses_left: int | None
    """None admits any number of devices until the code expires."""

    @property
    def id(self) -> str:
        return self.hash[:8]

    def is_open(self, now_ms: int) -> bool:
        return now_ms < self.expires_ms and self.uses_left != 0


@dataclass(frozen=True)
class Enrolled:
    id: str
    kind: CredentialKind
    name: str
    device: str
    code: str
    enrolled_ms: int
    revoked_ms: int | None = None


class CredentialTables:
    def __init__(self, db: Database) -> None:
        self._db = db

    def save_code(self, code: Code) -> None:
        self._db.save("enrolment_codes", "hash", as_row(code))

    def code(self, hashed: str) -> Code | None:
        return next(iter(select(self._db, Code, "enrolment_codes WHERE hash = ?", [hashed])), None)

    def codes(self) -> list[Code]:
        return select(self._db, Code, "enrolment_codes ORDER BY rowid")

    def links(self) -> list[Code]:
        """Those that an administrator made. One that moves a credential has that one's id."""
        enrolled = {credential.id for credential in self.every()}
        return [code for code in self.codes() if code.id not in enrolled]

    def save(self, credential: Enrolled) -> None:
        self._db.save("credentials", "id", as_row(credential))

    def of_device(self, device: str) -> list[Enrolled]:
        return select(self._db, Enrolled, "credentials WHERE device = ? ORDER BY rowid", [device])

    def every(self) -> list[Enrolled]:
        return select(self._db, Enrolled, "credentials ORDER BY rowid")

    def names_of(self, kind: CredentialKind) -> list[str]:
        """One for each device that is enrolled as that kind."""
        valid = (enrolled for enrolled in self.every() if enrolled.revoked_ms is None)
        return [enrolled.name for enrolled in valid if enrolled.kind is kind]

    def changes(self) -> int:
        """A number that grows with each enrolment and each revocation."""
        return int(self._db.one("SELECT count(*) + count(revoked_ms) FROM credentials"))
