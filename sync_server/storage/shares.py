"""How much of each share a device, or all the devices of one code, has used in a log."""

from typing import NamedTuple

from sync_server.storage.database import Database


class Use(NamedTuple):
    used: int = 0
    reserve_used: int = 0
    """The part of `used` that did not come from its code's pool."""


class ShareTables:
    def __init__(self, db: Database) -> None:
        self._db = db

    def use_of(self, log: str, holder: str, share: str) -> Use:
        query = "SELECT used, reserve_used FROM shares WHERE log = ? AND holder = ? AND share = ?"
        return Use(*next(iter(list(self._db.rows(query, [log, holder, share]))), ()))

    def set_use(self, log: str, holder: str, share: str, use: Use) -> None:
        row = {"log": log, "holder": holder, "share": share, **use._asdict()}
        self._db.save("shares", "log, holder, share", row)
