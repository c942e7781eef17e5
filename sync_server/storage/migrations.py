"""The schema. A released migration never changes: add another below it.

PostgreSQL gains whatever tables, columns and indexes these give SQLite. A migration that rewrites
rows would need a step of its own there.
"""

import functools

from sqlite_utils import Database, Migrations
from sqlite_utils.db import Table

migrations = Migrations("firstwave")


def _create(
    db: Database, name: str, columns: dict[str, type], key: str, nullable: str = ""
) -> None:
    parts = tuple(key.split())
    db.table(name).create(
        columns,
        pk=parts if len(parts) > 1 else key,
        not_null=set(columns) - set(nullable.split()),
    )


@migrations()
def m001_logs_and_admission(db: Database) -> None:
    create = functools.partial(_create, db)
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


@migrations()
def m002_notifications_and_contacts(db: Database) -> None:
    texts = dict.fromkeys(("id", "name", "url", "service", "audience", "hospital"), str)
    _create(db, "addresses", {**texts, "drills": int}, "id")
    texts = dict.fromkeys(("cause", "address", "name", "log", "title", "body", "failure"), str)
    numbers = dict.fromkeys(("made_ms", "attempts", "next_ms", "sent_ms"), int)
    _create(db, "notifications", {**texts, **numbers}, "cause address", "next_ms sent_ms")
    _create(db, "contacts", {"log": str, "device": str, "heard_ms": int}, "log device")
    db.table("notifications").create_index(["next_ms"])
    db.table("notifications").create_index(["log"])


@migrations()
def m003_holdings(db: Database) -> None:
    columns = {"log": str, "writer": str, "party": str, "number": int}
    _create(db, "holdings", columns, "log writer party")


@migrations()
def m004_recipients_reached(db: Database) -> None:
    db.table("notifications").add_column("reached", str)


@migrations()
def m005_shares_and_releases(db: Database) -> None:
    texts = dict.fromkeys(("log", "holder", "share"), str)
    _create(db, "shares", {**texts, "used": int, "reserve_used": int}, "log holder share")
    texts = dict.fromkeys(("log", "reader", "record", "detail", "state"), str)
    _create(db, "releases", {**texts}, "log reader record")
    db.table("releases").create_index(["log", "state"])
    db.table("held").add_column("set_aside_ms", int)
    db.table("held").create_index(["log", "set_aside_ms", "deliverer"])
    db.table("admissions").create_index(["invitation"])
    db.table("admissions").create_index(["device"])


@migrations()
def m006_web_push(db: Database) -> None:
    texts = dict.fromkeys(("device", "ability", "endpoint", "p256dh", "auth", "service"), str)
    texts |= dict.fromkeys(("mark", "log", "job", "sector", "site", "failure"), str)
    _create(db, "subscribers", {**texts, "reported_ms": int, "taken_ms": int}, "device", "taken_ms")
    numbers = dict.fromkeys(("rank", "at_ms", "waits"), int)
    _create(db, "news", {"event": str, "log": str, **numbers}, "event")
    texts = dict.fromkeys(("device", "series", "cause", "log", "title", "body"), str)
    numbers = dict.fromkeys(("rank", "made_ms", "next_ms", "attempts"), int)
    _create(db, "pushes", {**texts, **numbers}, "device series", "next_ms")
    db.table("subscribers").create_index(["mark"])
    db.table("subscribers").create_index(["log"])
    db.table("news").create_index(["waits", "rank", "log"])
    db.table("pushes").create_index(["next_ms"])
    db.table("pushes").create_index(["series", "log"])


@functools.cache
def migration_names() -> list[str]:
    return [migration.name for migration in migrations.pending(Database(memory=True))]


def schema() -> list[Table]:
    """The tables as the last migration leaves them."""
    db = Database(memory=True)
    migrations.apply(db)
    return [table for table in db.tables if not table.name.startswith("_")]
