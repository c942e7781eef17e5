"""Copying the database out and back, each in one step, while a server may be using it."""

import os
import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from shared_models.access.roles import needs_command
from shared_models.errors import FirstwaveError
from sync_server.storage.logs import Delivery
from sync_server.storage.store import DATABASE_NAME, Store, open_store
from sync_server.sync.ledger import Ledger
from sync_server.system import new_id, now_ms


def back_up(folder: Path, out: Path) -> None:
    """`out` is replaced only by a whole copy that has passed SQLite's own check."""
    if out.resolve().parent == folder.resolve() and out.name.startswith(DATABASE_NAME):
        raise FirstwaveError(f"{out} is the database itself. Choose another name.")
    with closing(open_store(folder, create=False)) as store, _scratch(out) as copy:
        store.copy_to(copy)
        _check(copy, folder / DATABASE_NAME)
        with copy.open("rb+") as file:
            os.fsync(file.fileno())
        copy.replace(out)


def restore(backup: Path, folder: Path) -> Path | None:
    """Returns where the database that it replaced is kept, if there was one."""
    _check(backup, backup)
    path, kept = folder / DATABASE_NAME, None
    with _scratch(path, make_folder=True) as copy:
        with closing(_read_only(backup)) as source, closing(sqlite3.connect(copy)) as target:
            source.backup(target)
        # Opening it migrates an older backup, and refuses a newer one.
        with closing(Store(copy)) as prepared:
            prepared.remember("restored", new_id())
            if path.exists():
                kept = folder / f"before-restore-{now_ms()}.db"
                _put_aside(folder, kept, prepared)
            with closing(open_store(folder)) as store:
                store.copy_from(prepared)
    return kept


def _put_aside(folder: Path, kept: Path, prepared: Store) -> None:
    try:
        back_up(folder, kept)
    except (FirstwaveError, sqlite3.DatabaseError):
        if _is_sound(folder / DATABASE_NAME):
            raise
        for ending in ("", "-wal", "-shm"):
            if (damaged := folder / f"{DATABASE_NAME}{ending}").exists():
                damaged.replace(f"{kept}{ending}")
        return
    with closing(open_store(folder)) as present:
        # Nobody who was revoked since the backup gets back in, and no link reopens.
        for credential in present.credentials.every():
            prepared.credentials.save(credential)
        for code in present.credentials.codes():
            prepared.credentials.save_code(code)
        prepared.remember("retain_days", present.setting("retain_days") or "0")
        ledger = Ledger(prepared)
        # Nor does a removed device, or an erased detail.
        with ledger.transaction():
            for log in (*(each.id for each in prepared.logs.listings()), *prepared.logs.centers()):
                held = ledger.shelf.replica(log)
                newer = (each for each in present.logs.events(log) if each.id not in held)
                delivery = Delivery(log, "restore", now_ms())
                ledger.append(delivery, list(filter(needs_command, newer)))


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
def _scratch(beside: Path, *, make_folder: bool = False) -> Iterator[Path]:
    try:
        if make_folder:
            beside.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".firstwave-", dir=beside.parent) as scratch:
            path = Path(scratch, DATABASE_NAME)
            path.touch(mode=0o600)
            yield path
    except OSError as error:
        raise FirstwaveError(f"Cannot write {beside}: {error.strerror}.") from None
