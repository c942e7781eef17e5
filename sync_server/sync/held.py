"""What a supervisor does with one device's held records: reads, accepts or sets them aside."""

from collections.abc import Sequence

from shared_models.sync.messages import PAGE_ITEMS, page
from shared_models.sync.waiting import HeldPage
from sync_server.access import shares
from sync_server.storage.log_set import StoredLogSet
from sync_server.storage.logs import Delivery, LogTables
from sync_server.sync.intake import Intake


def held_page(logs: LogTables, log: str, deliverer: str) -> HeldPage:
    waiting = logs.ids_held_from(log, deliverer)
    ids = waiting or logs.ids_held_from(log, deliverer, set_aside=True)
    rows = logs.held_from(log, deliverer, ids[:PAGE_ITEMS])
    shown = page(rows, lambda row: "" if row.is_detail else row.text)
    return HeldPage(
        events=tuple(row.text for row in shown if not row.is_detail),
        details=tuple(row.id for row in shown if row.is_detail),
        more=len(ids) - len(shown),
        is_set_aside=bool(ids and not waiting),
    )


def accept_held(log_set: StoredLogSet, delivery: Delivery, ids: Sequence[str]) -> None:
    """With the details that they name. Any that the log cannot take are set aside, and not lost.

    Command has now seen what the device records, so its shares begin afresh.
    """
    logs, log, device = log_set.store.logs, delivery.log, delivery.deliverer
    rows = {row.id: row for row in logs.held_from(log, device, dict.fromkeys(ids))}
    intake = Intake(log_set, delivery)
    intake.from_accepted((row.text for row in rows.values() if not row.is_detail), ())
    rows |= {row.id: row for row in logs.held_from(log, device, intake.named)}
    intake.from_accepted((), (row.text for row in rows.values() if row.is_detail))
    logs.set_aside(delivery, rows.keys() - set(intake.stored))
    if intake.stored:
        account = shares.account_of(log_set, log, device)
        freed = sum(shares.HELD.cost(rows[key].text) for key in intake.stored)
        account.give_back(shares.HELD, freed)
        account.give_back(shares.LOG)
        account.give_back(shares.DETAILS)
