"""Copying every row from one database to another, of either kind."""

import itertools
from collections.abc import Collection

from shared_models.errors import FirstwaveError
from sync_server.storage.database import Database, insertion
from sync_server.storage.migrations import schema
from sync_server.storage.store import Store

_ROWS_AT_ONCE = 2000


def copy_rows(source: Database, target: Database, only: Collection[str] = ()) -> dict[str, int]:
    """In place of all that `target` has, or `only` those tables. Returns the rows in each.

    It is one transaction.
    """
    counts = {}
    with source.snapshot(), target.transaction():
        for table in (table for table in schema() if not only or table.name in only):
            # A place is only an order, which the copy keeps under numbers of its own.
            name, columns = table.name, [key for key in table.columns_dict if key != "place"]
            target.run(f"DELETE FROM {name}")
            rows = iter(source.rows(f"SELECT {', '.join(columns)} FROM {name} ORDER BY rowid"))
            while some := list(itertools.islice(rows, _ROWS_AT_ONCE)):
                target.run_each(insertion(name, columns), some)
            counts[name] = target.one(f"SELECT count(*) FROM {name}")
            if counts[name] != source.one(f"SELECT count(*) FROM {name}"):
                raise FirstwaveError(f"The copy of {name} is not whole. Nothing was changed.")
    return counts


def is_unused(store: Store) -> bool:
    return not (store.logs.last()[0] or store.logs.listings(1) or store.credentials.changes())
