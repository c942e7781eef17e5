"""Copying the database out and back, each in one step, while a server may be using it."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from shared_models.access.roles import needs_command
from shared_models.details.notes import is_erased
from shared_models.errors import FirstwaveError
from shared_models.sync.log_set import LogSet
from sync_server.storage.copying import copy_rows, is_unused
from sync_server.storage.log_set import StoredLogSet
from sync_server.storage.logs import Delivery
from sync_server.storage.sqlite import Sqlite
from sync_server.storage.store import (
    BACKED_UP,
    DATABASE_NAME,
    EARLIER_PLANS,
    OWN_PLAN,
    PLAN_GIVEN,
    PLAN_MARK,
    PUSH_KEY,
    PUSH_PUBLIC_KEY,
    RETAIN_DAYS,
    SAMPLE_IN_USE,
    UNDATED,
    DataLocation,
    Store,
)
from sync_server.system import file_errors, make_private_folder, new_id, now_ms

_NOTIFICATIONS_KEPT = 10_000


def back_up(location: DataLocation, out: Path) -> None:
    """`out` is replaced only by a whole copy that has passed SQLite's own check."""
    if out.resolve().parent == location.folder.resolve() and out.name.startswith(DATABASE_NAME):
        raise FirstwaveError(f"{out} is the database itself. Choose another name.")
    with closing(location.open(create=False)) as store:
        made_ms = now_ms()
        _write_copy(store, out, location.folder / DATABASE_NAME, made_ms)
        store.remember(BACKED_UP, str(made_ms))


def back_up_beside(location: DataLocation) -> Path:
    """Into the data folder, for an administrator who is not at the server."""
    out = location.folder.resolve() / "backup.db"
    make_private_folder(location.folder)
    back_up(location, out)
    return out


def restore(backup: Path, location: DataLocation) -> Path | None:
    """Returns where the database that it replaced is kept, if there was one."""
    _check(backup, backup)
    path, kept = location.folder / DATABASE_NAME, None
    make_private_folder(location.folder)
    with _scratch(path) as copy:
        with closing(_read_only(backup)) as source, closing(sqlite3.connect(copy)) as target:
            source.backup(target)
        # Opening it migrates an older backup, and refuses a newer one.
        with closing(Sqlite(copy)) as prepared:
            Store(prepared).remember("restored", new_id())
            Store(prepared).alerts.silence()
            if not Store(prepared).setting(BACKED_UP):
                Store(prepared).remember(BACKED_UP, UNDATED)
            if location.url or path.exists():
                kept = location.folder / f"before-restore-{now_ms()}.db"
                _put_aside(location, kept, Store(prepared))
            with closing(location.open()) as store:
                if isinstance(store.database, Sqlite):
                    store.database.copy_from(prepared)
                else:
                    copy_rows(prepared, store.database)
    return kept


def backups_beside(location: DataLocation) -> list[Path]:
    """Those that the server itself has left in the data folder."""
    return [
        *location.folder.glob("backup.db"),
        *sorted(location.folder.glob("before-restore-*.db")),
    ]


def erase_from_backup(backup: Path, location: DataLocation) -> tuple[int, int]:
    """Do to a backup what has been erased since. It is replaced whole, or left as it was.

    Returns how many details went, and how many belong to logs that this server does not have.
    """
    backup = backup.resolve()
    if backup == (location.folder / DATABASE_NAME).resolve() and not location.url:
        raise FirstwaveError(f"{backup} is the database itself, and not a backup.")
    _check(backup, backup)
    with _scratch(backup) as copy, closing(location.open(create=False)) as present:
        with closing(_read_only(backup)) as source, closing(sqlite3.connect(copy)) as target:
            source.backup(target)
        with closing(Store(Sqlite(copy))) as past:
            erased = unknown = 0
            for log in sorted(past.logs.with_details()):
                held = past.logs.detail_ids(log) | past.logs.held_details(log)
                if present.logs.has_events(log):
                    erased += _erase_as_in(present, past, log, held)
                else:
                    unknown += len(held)
            if erased:
                # An older release may have left deleted text in free pages.
                past.database.one("VACUUM")
                _write_copy(past, backup, backup)
    return erased, unknown


def _erase_as_in(present: Store, past: Store, log: str, held: set[str]) -> int:
    """The erasures go in too, so that no device can refill a server restored from it."""
    incident = LogSet(present.logs.events).incident(log)
    gone = {detail for detail in held if is_erased(incident, detail)}
    erasures = {event for detail in gone for event in incident.about(("erasure", detail))}
    with past.transaction():
        past.logs.delete_details([log], gone)
        for event in sorted(erasures, key=lambda event: event.number):
            past.logs.add_events(Delivery(event.log, "restore", now_ms()), [event])
    return len(gone)


def _write_copy(store: Store, out: Path, name: Path, made_ms: int | None = None) -> None:
    with _scratch(out) as copy:
        if isinstance(store.database, Sqlite):
            store.database.copy_to(copy)
        else:
            with closing(Sqlite(copy)) as file:
                copy_rows(store.database, file)
                file.connection.execute("PRAGMA journal_mode = DELETE")
        _check(copy, name)
        if made_ms:
            with closing(sqlite3.connect(copy)) as connection, connection:
                query = "REPLACE INTO settings (key, value) VALUES (?, ?)"
                connection.execute(query, (BACKED_UP, str(made_ms)))
        with copy.open("rb+") as written:
            os.fsync(written.fileno())
        copy.replace(out)


def _put_aside(location: DataLocation, kept: Path, prepared: Store) -> None:
    path = location.folder / DATABASE_NAME
    try:
        with closing(location.open()) as present:
            _write_copy(present, kept, path)
    except (FirstwaveError, sqlite3.DatabaseError):
        if location.url or _is_sound(path):
            raise
        for ending in ("", "-wal", "-shm"):
            if (damaged := Path(f"{path}{ending}")).exists():
                damaged.replace(f"{kept}{ending}")
        return
    with closing(location.open()) as present:
        if not is_unused(present):
            _carry_over(present, prepared)


def _carry_over(present: Store, prepared: Store) -> None:
    """Nobody who was revoked since gets back in, nothing erased returns, nobody is told twice."""
    for credential in present.credentials.every():
        prepared.credentials.save(credential)
    for code in present.credentials.codes():
        prepared.credentials.save_code(code)
    prepared.remember(RETAIN_DAYS, str(present.retain_days))
    has_own_plan = bool(present.setting(OWN_PLAN))
    plan_keys = (SAMPLE_IN_USE, OWN_PLAN, EARLIER_PLANS, PLAN_GIVEN, PLAN_MARK)
    for key in (BACKED_UP, *(plan_keys if has_own_plan else ())):
        if (value := present.setting(key)) is not None:
            prepared.remember(key, value)
    if has_own_plan:
        prepared.hospitals.save(present.hospitals.renamed())
    for address in prepared.notifications.addresses():
        prepared.notifications.remove_address(address.id)
    for address in present.notifications.addresses():
        prepared.notifications.save_address(address)
    _carry_over_alerts(present, prepared)
    log_set = StoredLogSet(prepared)
    with log_set.transaction():
        for notification in reversed(present.notifications.latest(_NOTIFICATIONS_KEPT)):
            prepared.notifications.update(notification)
        for log in [listing.id for listing in prepared.logs.listings()] + prepared.logs.centers():
            held = log_set.replica(log)
            newer = (event for event in present.logs.events(log) if event.id not in held)
            log_set.append(Delivery(log, "restore", now_ms()), list(filter(needs_command, newer)))


def _carry_over_alerts(present: Store, prepared: Store) -> None:
    """Browsers are subscribed with the present key, whichever the backup has."""
    keys = {key: value for key in (PUSH_KEY, PUSH_PUBLIC_KEY) if (value := present.setting(key))}
    for key, value in keys.items():
        prepared.remember(key, value)
    if keys:
        copy_rows(present.database, prepared.database, only=("subscribers", "news", "pushes"))


def _is_sound(path: Path) -> bool:
    try:
        _check(path, path)
    except FirstwaveError:
        return False
    return True


def _check(path: Path, name: Path) -> None:
    try:
        with closing(_read_only(path)) as connection:
            (verdict,) = connection.execute("PRAGMA integrity_check(1)").fetchone()
            connection.execute("SELECT log, deliverer FROM events LIMIT 1")
    except sqlite3.Error as error:
        verdict = str(error)
    if verdict != "ok":
        raise FirstwaveError(f"{name} is damaged, or is not Firstwave's: {verdict}.")


def _read_only(path: Path) -> sqlite3.Connection:
    return sqlite3.connect(f"{path.resolve().as_uri()}?mode=ro", uri=True)


@contextmanager
def _scratch(beside: Path) -> Iterator[Path]:
    with (
        file_errors("write", beside),
        TemporaryDirectory(prefix=".firstwave-", dir=beside.parent) as scratch,
    ):
        path = Path(scratch, DATABASE_NAME)
        path.touch(mode=0o600)
        yield path
