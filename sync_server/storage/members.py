"""The devices that have joined each log, what admitted them, their contacts and holdings."""

from collections.abc import Mapping

from shared_models.access.roles import Role
from sync_server.storage.database import Database


class MemberTables:
    def __init__(self, db: Database) -> None:
        self._db = db

    def add(self, log: str, device: str, now_ms: int) -> None:
        row = {"log": log, "device": device, "joined_ms": now_ms}
        self._db.insert_new("members", "log, device", [row])

    def has(self, log: str, device: str) -> bool:
        query = "SELECT 1 FROM members WHERE log = ? AND device = ?"
        return bool(self._db.one(query, [log, device]))

    def devices(self, log: str) -> list[str]:
        return self._db.column("SELECT device FROM members WHERE log = ? ORDER BY rowid", [log])

    def admit(self, log: str, device: str, invitation: str, role: Role) -> None:
        row = {"log": log, "device": device, "invitation": invitation, "role": role.value}
        self._db.insert_new("admissions", "log, device, invitation", [row])

    def admissions(self, log: str, device: str) -> dict[str, Role]:
        """The role that each invitation gave, by the invitation's hash. The latest is last."""
        query = (
            "SELECT invitation, role FROM admissions WHERE log = ? AND device = ? ORDER BY rowid"
        )
        rows = self._db.rows(query, [log, device])
        return {invitation: Role(role) for invitation, role in rows}

    def latest_code(self, device: str) -> str:
        """The hash of the invitation that last admitted it anywhere. Blank if none has."""
        query = "SELECT invitation FROM admissions WHERE device = ? ORDER BY rowid DESC LIMIT 1"
        return self._db.one(query, [device]) or ""

    def admitted_by(self, log: str, invitation: str) -> int:
        query = "SELECT count(*) FROM admissions WHERE invitation = ? AND log = ?"
        return int(self._db.one(query, [invitation, log]))

    def is_among_first(self, device: str, invitation: str, count: int) -> bool:
        query = "SELECT device FROM admissions WHERE invitation = ? ORDER BY rowid LIMIT ?"
        return device in self._db.column(query, [invitation, count])

    def note_contacts(self, log: str, heard_ms: Mapping[str, int]) -> None:
        self._db.run_each(
            """
            INSERT INTO contacts (log, device, heard_ms) VALUES (?, ?, ?)
            ON CONFLICT (log, device) DO UPDATE SET heard_ms = excluded.heard_ms
            WHERE excluded.heard_ms > contacts.heard_ms
            """,
            [(log, *row) for row in heard_ms.items()],
        )

    def contacts(self, log: str) -> dict[str, int]:
        return dict(self._db.rows("SELECT device, heard_ms FROM contacts WHERE log = ?", [log]))

    def note_holdings(self, log: str, party: str, through: Mapping[str, int]) -> None:
        """The furthest that any of a party's devices has each stream."""
        self._db.run_each(
            """
            INSERT INTO holdings (log, party, writer, number) VALUES (?, ?, ?, ?)
            ON CONFLICT (log, writer, party) DO UPDATE SET number = excluded.number
            WHERE excluded.number > holdings.number
            """,
            [(log, party, *row) for row in through.items()],
        )

    def holders(self, log: str, writer: str, number: int) -> list[str]:
        query = "SELECT party FROM holdings WHERE log = ? AND writer = ? AND number >= ?"
        return self._db.column(query, [log, writer, number])
