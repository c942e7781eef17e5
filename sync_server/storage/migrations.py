"""The schema. A released migration never changes: add another below it."""

from sqlite_utils import Database, Migrations

migrations = Migrations("firstwave")


@migrations()
def m001_logs_and_admission(db: Database) -> None:
    def create(name: str, columns: dict[str, type], key: str, nullable: str = "") -> None:
        parts = tuple(key.split())
        db.table(name).create(
            columns,
            pk=parts if len(parts) > 1 else key,
            not_null=set(columns) - set(nullable.split()),
        )

    delivery: dict[str, type] = {"id": str, "log": str, "text": str, "deliverer": str, "at_ms": int}
    create("settings", {"key": str, "value": str}, "key")
    create(
        "logs",
        {"place": int, "id": str, "name": str, "drill": int, "opened_ms": int, "adopter": str},
        "place",
    )
    create("events", {"place": int, **delivery}, "place")
    create("details", delivery, "id")
    create("held", {**delivery, "is_detail": int}, "log deliverer id")
    create("members", {"log": str, "device": str, "joined_ms": int}, "log device")
    create(
        "admissions",
        {"log": str, "device": str, "invitation": str, "role": str},
        "log device invitation",
    )
    create(
        "enrolment_codes",
        {"hash": str, "kind": str, "name": str, "expires_ms": int, "uses_left": int},
        "hash",
        nullable="uses_left",
    )
    create(
        "credentials",
        {
            "id": str,
            "kind": str,
            "name": str,
            "device": str,
            "code": str,
            "enrolled_ms": int,
            "revoked_ms": int,
        },
        "id",
        nullable="revoked_ms",
    )
    create(
        "detail_reads",
        {"place": int, "log": str, "device": str, "detail": str, "at_ms": int},
        "place",
    )
    db.table("logs").create_index(["id"], unique=True)
    db.table("events").create_index(["id"], unique=True)
    db.table("events").create_index(["log"])
    db.table("details").create_index(["log"])
    db.table("held").create_index(["id"])
    db.table("credentials").create_index(["device"])
