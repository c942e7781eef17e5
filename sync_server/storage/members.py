"""The devices that have joined each log, and the invitations that admitted them."""

from sqlite_utils import Database

from shared_models.access.roles import Role


class MemberTables:
    def __init__(self, db: Database) -> None:
        self._db = db

    def add(self, log: str, device: str, now_ms: int) -> None:
        self._db.execute(
            """
            INSERT INTO members (log, device, joined_ms) VALUES (?, ?, ?)
            ON CONFLICT (log, device) DO NOTHING
            """,
            [log, device, now_ms],
        )

    def has(self, log: str, device: str) -> bool:
        return self._db.table("members").count_where("log = ? AND device = ?", [log, device]) > 0

    def devices(self, log: str) -> list[str]:
        rows = self._db.table("members").rows_where("log = ?", [log], order_by="rowid")
        return [row["device"] for row in rows]

    def admit(self, log: str, device: str, invitation: str, role: Role) -> None:
        self._db.execute(
            """
            INSERT INTO admissions (log, device, invitation, role) VALUES (?, ?, ?, ?)
            ON CONFLICT (log, device, invitation) DO NOTHING
            """,
            [log, device, invitation, role.value],
        )

    def admissions(self, log: str, device: str) -> dict[str, Role]:
        """The role that each invitation gave, by the invitation's hash."""
        rows = self._db.execute(
            "SELECT invitation, role FROM admissions WHERE log = ? AND device = ?", [log, device]
        )
        return {invitation: Role(role) for invitation, role in rows}
