"""The agency on the tablet and a hospital's command on a phone, each filling in forms."""

from shared_models.access.roles import CredentialKind
from shared_models.access.standing_logs import AGENCY_LOG, COUNTY_LOG, hospital_log
from shared_models.centers.entries import EntrySlot, entries_of, entry_in, fill
from shared_models.log.fold import Fold
from sync_server.access.credentials import enrol, issue_code
from tests.support.scene import PLAN

_HOSPITAL = PLAN.hospitals[0].name
HOLDERS = {
    "tablet": (CredentialKind.OPERATIONS, "EMS agency"),
    "one": (CredentialKind.HOSPITAL, _HOSPITAL),
}
LOGS = (AGENCY_LOG, COUNTY_LOG, hospital_log(_HOSPITAL))
_SECTION = "activity"


def codes(county):
    return [issue_code(county.disk, *holder, hours=1, uses=1) for holder in HOLDERS.values()]


def staff(county, phone, device):
    if holder := HOLDERS.get(phone.name):
        kind, name = holder
        code = issue_code(county.disk, kind, name, hours=1, uses=1)
        enrol(county.disk, device.identity.author.writer, code)
        phone.centers = tuple(kind.center_roles(name))
        device.follow(phone.centers)


def filling(chance, device, log):
    """Few entries and fields, so that edits meet. Only a center's own log holds names."""
    personal = frozenset() if log == COUNTY_LOG else frozenset({"who"})
    slot = EntrySlot(section=_SECTION, entry=chance.choice("ab"), personal=personal)
    values = {chance.choice(("who", "what")): f"Words {chance.random()}"}
    return lambda fold: fill(fold, device.identity.author, slot, values, device.details(log))


def disagreement(log, phones, servers, saved_events, saved_details):
    """Blank once the log is whole wherever it belongs. It must be nowhere else."""
    holders = [phone for phone in phones if log in phone.centers]
    folds = [tab.device.local_log(log).own_fold for phone in holders for tab in phone.tabs]
    events = saved_events.union(*(fold.events for fold in folds))
    for phone in phones:
        if phone.held("events", log) != (events if phone in holders else set()):
            return f"{phone.name} has the wrong events of a center"
        if phone.held("unsent", log) or (phone not in holders and phone.held("details", log)):
            return f"{phone.name} has the wrong details of a center, or has not sent all"
    for server in servers:
        if lacking := events - {event.id for event in server.disk.logs.events(log)}:
            return f"{server.name} lacks {len(lacking)} events of a center"
        if server.disk.logs.detail_ids(log, saved_details) != saved_details:
            return f"{server.name} has the wrong details of a center"
    # A device whose clock is days ahead has shelved what it takes for old.
    whole = Fold(log, servers[0].disk.logs.events(log))
    for entry in (entry for fold in folds for entry in entries_of(fold, _SECTION)):
        if entry.versions != entry_in(whole, _SECTION, entry.id).versions:
            return "a center's forms differ"
    return ""
