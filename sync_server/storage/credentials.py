"""Standing credentials, and the codes that enrol them. Only a code's hash is stored."""

from dataclasses import asdict, dataclass
from typing import Any

from sqlite_utils import Database

from shared_models.access.roles import CredentialKind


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


@dataclass(frozen=True, kw_only=True)
class Enrolled:
    id: str
    kind: CredentialKind
    name: str
    device: str
    code: str
    enrolled_ms: int
    revoked_ms: int | None = None


def _typed(row: dict[str, Any]) -> dict[str, Any]:
    return {**row, "kind": CredentialKind(row["kind"])}


class CredentialTables:
    def __init__(self, db: Database) -> None:
        self._db = db

    def save_code(self, code: Code) -> None:
        self._db.table("enrolment_codes").upsert(asdict(code), pk="hash")

    def code(self, hashed: str) -> Code | None:
        rows = self._db.table("enrolment_codes").rows_where("hash = ?", [hashed])
        return next((Code(**_typed(row)) for row in rows), None)

    def codes(self) -> list[Code]:
        rows = self._db.table("enrolment_codes").rows_where(order_by="rowid")
        return [Code(**_typed(row)) for row in rows]

    def save(self, credential: Enrolled) -> None:
        self._db.table("credentials").upsert(asdict(credential), pk="id")

    def of_device(self, device: str) -> list[Enrolled]:
        rows = self._db.query("SELECT * FROM credentials WHERE device = ?", [device])
        return [Enrolled(**_typed(row)) for row in rows]

    def every(self) -> list[Enrolled]:
        rows = self._db.table("credentials").rows_where(order_by="rowid")
        return [Enrolled(**_typed(row)) for row in rows]
